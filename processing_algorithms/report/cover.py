"""The first page: the title, the author, the date and the contents. Lengths are in millimetres."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from qgis.core import QgsPrintLayout
from qgis.PyQt.QtCore import Qt

from ...seisgeo.document import Document
from ...seisgeo.translations.prose import say
from .flow import ALERT, ALERT_BACKGROUND, BODY, HEADING
from .items import HEADING_COLOUR, QUIET_COLOUR, Box, Type, add_lines, add_text, set_background

_SUBJECT = (Type(15, colour=HEADING_COLOUR), BODY._replace(top=22, height=8))
_TITLE = (Type(28, bold=True, colour=HEADING_COLOUR), BODY._replace(top=31, height=24))
_AUTHOR = (Type(10.5), BODY._replace(top=57, height=9))
_DATE = (Type(10.5), BODY._replace(top=66, height=5))
_ALERT_BOX = BODY._replace(top=74, height=12)
_CAUTION = (Type(8.5, colour=QUIET_COLOUR), BODY._replace(top=BODY.bottom - 11, height=12))
_LINE_TO_SIGN = "_" * 30

_CONTENTS_BOX = BODY._replace(top=90, height=7)
_ENTRIES_BOX = BODY._replace(top=98, height=164)
_CHAPTER = Type(9.5, bold=True)
_SECTION = Type(8.5)
_ROW_HEIGHTS = (3.9, 5.6)  # The least and the greatest.
_INDENT = 5
_NUMBER_WIDTH = 12


class Entry(NamedTuple):
    """A line of the contents."""

    text: str
    page: int
    is_chapter: bool


def fill_cover(layout: QgsPrintLayout, document: Document, entries: Sequence[Entry]) -> None:
    """The contents list only the chapters if they would not fit otherwise."""
    add_text(layout, "subtitle", document.subject, *_SUBJECT)
    add_text(layout, "title", document.title, *_TITLE)
    add_text(layout, "author", say("Author: {author}", author=document.author or _LINE_TO_SIGN), *_AUTHOR)
    add_text(layout, "date", say("Date: {date}", date=document.date), *_DATE)
    if document.alert:
        label = add_text(layout, "failure", document.alert, ALERT, _ALERT_BOX)
        label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
        set_background(label, ALERT_BACKGROUND)
    add_text(layout, "contents", say("Contents"), HEADING, _CONTENTS_BOX)
    _add_entries(layout, entries)
    add_text(layout, "note", document.caution, *_CAUTION)


def _add_entries(layout: QgsPrintLayout, entries: Sequence[Entry]) -> None:
    least, greatest = _ROW_HEIGHTS
    if len(entries) * least > _ENTRIES_BOX.height:
        entries = [entry for entry in entries if entry.is_chapter]
    height = min(_ENTRIES_BOX.height / len(entries), greatest)
    for number, entry in enumerate(entries):
        style, indent = (_CHAPTER, 0) if entry.is_chapter else (_SECTION, _INDENT)
        top = _ENTRIES_BOX.top + number * height
        box = Box(BODY.left + indent, top, BODY.width - indent - _NUMBER_WIDTH, height)
        dots = int((0.95 * box.width - style.width_of(entry.text)) / style.width_of(" ."))
        add_text(layout, "entry", entry.text + " ." * dots, style, box)
        add_lines(
            layout,
            "entry's page",
            [str(entry.page)],
            style,
            Box(box.right, top, _NUMBER_WIDTH, height + 1),
            to_right=True,
        )
