"""Which layouts a report has, and in what order."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from qgis.core import QgsPrintLayout, QgsProcessingException

from .atlas import zone_atlas
from .pages import check_page, summary_page, warning_pages
from .project import Project
from .sheets import map_sheet

MAX_ZONES = 200


class _Section(NamedTuple):
    file_stem: str
    title: str
    layout: QgsPrintLayout


def add_layouts(project: Project, template: Path | None) -> dict[str, QgsPrintLayout]:
    """Add the numbered layouts to the project, and return them by the names of their sheets, such as ``02_usle_A``."""
    sections = list(_sections(project, template))
    layouts = {}
    for number, section in enumerate(sections, start=1):
        section.layout.setName(f"{number:02} {section.title}")
        project.qgis.layoutManager().addLayout(section.layout)
        layouts[f"{number:02}_{section.file_stem}"] = section.layout
    return layouts


def _sections(project: Project, template: Path | None) -> Iterator[_Section]:
    say = project.contents.say
    yield _Section("summary", say("Main figures"), summary_page(project))
    for drawn in project.maps:
        yield _Section(drawn.picture.name, say(drawn.picture.output.label), map_sheet(project, drawn, template))
    if project.zones is not None:
        zone_count = project.zones.featureCount()
        if zone_count > MAX_ZONES:
            raise QgsProcessingException(f"There are {zone_count} zones; the limit is {MAX_ZONES}.")
        yield _Section("zone", say("Zones"), zone_atlas(project, project.zones, template))
    for plot in project.contents.plots:
        yield _Section(plot.tool.module, say(plot.tool.title), check_page(project, plot))
    for page in warning_pages(project):
        yield _Section("warnings", say("Warnings"), page)
