"""A document as numbered layouts."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsPrintLayout, QgsProcessingException

from ...seisgeo.document.blocks import Block, Chapter, Heading, Paragraph, Plot, Sheet, Table
from .atlas import zone_atlas
from .cover import Entry, fill_cover
from .flow import CHAPTER, HEADING, Flow
from .items import LONG_SIDE, QUIET_COLOUR, SHORT_SIDE, Box, Type, add_text, new_layout
from .project import Project
from .sheets import map_sheet

MAX_ZONES = 200

_ON_PAGES_OF_THEIR_OWN = ("findings", "hazard")
_ROOM_FOR_CHAPTER = 110  # In millimetres. With less left on a page, a chapter starts the next.

_FOOTER = Type(7.5, colour=QUIET_COLOUR)
_FOOTER_FROM_SIDES = 18
_FOOTER_FROM_BOTTOM = 9
_FOOTER_HEIGHT = 3.6
_PAGE_NUMBER_WIDTH = 22
_LONGEST_TITLE_IN_FOOTER = 60


class _Section(NamedTuple):
    """One layout. An atlas is printed once for each of its zones."""

    file_stem: str
    title: str
    layout: QgsPrintLayout
    chapter: str
    first_page: int
    copies: int

    @property
    def pages(self) -> int:
        return self.copies * self.layout.pageCollection().pageCount()


def add_layouts(project: Project, template: Path | None) -> dict[str, QgsPrintLayout]:
    """Add the numbered layouts to the project, and return them by their sheets' names, such as ``04_psha_pga``."""
    outline = _Outline(project, template)
    cover = outline.add_section("summary", project.document.subject, new_layout(project.qgis, SHORT_SIDE, LONG_SIDE))
    for chapter in project.document.chapters:
        outline.add_chapter(chapter)
    fill_cover(cover, project.document, outline.entries)

    layouts = {}
    for number, section in enumerate(outline.sections, start=1):
        _add_footers(section, project, outline.page_count)
        section.layout.undoStack().blockCommands(False)
        section.layout.setName(f"{number:02} {section.title}")
        project.qgis.layoutManager().addLayout(section.layout)
        layouts[f"{number:02}_{section.file_stem}"] = section.layout
    return layouts


class _Outline:
    """Lays the blocks out in their order, and notes the page of each that the contents list."""

    def __init__(self, project: Project, template: Path | None) -> None:
        self.sections: list[_Section] = []
        self.entries: list[Entry] = []
        self._project = project
        self._template = template
        self._flow = Flow(self._new_page_of_text)
        self._chapter = Chapter("", 0, "", ())

    @property
    def page_count(self) -> int:
        return sum(section.pages for section in self.sections)

    def add_section(self, file_stem: str, title: str, layout: QgsPrintLayout, copies: int = 1) -> QgsPrintLayout:
        self.sections.append(_Section(file_stem, title, layout, self._chapter.title, self.page_count + 1, copies))
        return layout

    def add_chapter(self, chapter: Chapter) -> None:
        """One that opens with a map has no page for its heading alone."""
        self._chapter = chapter
        if isinstance(chapter.blocks[0], Sheet):
            self.entries.append(Entry(chapter.heading, self.page_count + 1, is_chapter=True))
        else:
            if chapter.key in _ON_PAGES_OF_THEIR_OWN:
                self._flow.close_page()
            self._flow.make_room(_ROOM_FOR_CHAPTER)
            self._flow.add_heading(chapter.heading, CHAPTER)
            self.entries.append(Entry(chapter.heading, self.page_count, is_chapter=True))
        for block in chapter.blocks:
            self._add_block(block)

    def _add_block(self, block: Block) -> None:
        if isinstance(block, Heading):
            self._add_heading(block)
        elif isinstance(block, Paragraph):
            self._flow.add_paragraph(block)
        elif isinstance(block, Table):
            self._flow.add_table(block)
        elif isinstance(block, Plot):
            self._flow.add_plot(block)
        elif isinstance(block, Sheet):
            self._add_sheet(block.picture.name, block.title, map_sheet(self._project, block, self._template))
        else:
            self._add_atlas(block.sheet, block.title)

    def _add_heading(self, heading: Heading) -> None:
        if heading.starts_page:
            self._flow.close_page()
            self.entries.append(Entry(heading.text, self.page_count + 1, is_chapter=False))
        self._flow.add_heading(heading.text, HEADING)

    def _add_sheet(self, file_stem: str, title: str, layout: QgsPrintLayout, copies: int = 1) -> None:
        self._flow.close_page()
        self.entries.append(Entry(title, self.page_count + 1, is_chapter=False))
        self.add_section(file_stem, title, layout, copies)

    def _add_atlas(self, sheet: Sheet, title: str) -> None:
        zones = self._project.zones
        if zones is None:
            return
        if zones.featureCount() > MAX_ZONES:
            raise QgsProcessingException(f"There are {zones.featureCount()} zones; the limit is {MAX_ZONES}.")
        self._add_sheet("zone", title, zone_atlas(self._project, zones, sheet, self._template), zones.featureCount())

    def _new_page_of_text(self) -> QgsPrintLayout:
        layout = new_layout(self._project.qgis, SHORT_SIDE, LONG_SIDE)
        return self.add_section(self._chapter.key, self._chapter.title, layout)


def _add_footers(section: _Section, project: Project, page_count: int) -> None:
    """A template that was saved from a report has that report's footer, which goes."""
    layout = section.layout
    for item_id in ("footer", "page"):
        while item := layout.itemById(item_id):
            layout.removeLayoutItem(item)
    document = project.document
    text = " · ".join(filter(None, (document.title[:_LONGEST_TITLE_IN_FOOTER], section.chapter, document.program)))
    pages = layout.pageCollection().pages()
    for number, page in enumerate(pages):
        size = page.rect().size()
        top = page.pos().y() + size.height() - _FOOTER_FROM_BOTTOM
        box = Box(_FOOTER_FROM_SIDES, top, size.width() - 2 * _FOOTER_FROM_SIDES - _PAGE_NUMBER_WIDTH, _FOOTER_HEIGHT)
        add_text(layout, "footer", text, _FOOTER, box)
        label = add_text(
            layout, "page", "", _FOOTER, box._replace(left=box.right, width=_PAGE_NUMBER_WIDTH), to_right=True
        )
        own = str(section.first_page + number)
        if layout.atlas().enabled():
            own = f"[% {own} + {len(pages)} * (@atlas_featurenumber - 1) %]"
        label.setText(f"{own} / {page_count}")
