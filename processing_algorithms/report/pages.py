"""The pages of a report that hold no map: its summary, its checks and its warnings."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import QgsLayoutItemPicture
from qgis.PyQt.QtGui import QImageReader

from .contents import Picture
from .items import HEIGHT, MARGIN, WIDTH, heading, label, new_layout, place
from .project import Project

_WIDE = WIDTH - 2 * MARGIN
_TOP, _BOTTOM = 27, HEIGHT - 10
_LETTERS, _LINE = 150, 4.2  # Of 8.5-point text across the page.


def summary_page(project: Project) -> Any:
    """The title, the main figures and the list of maps."""
    contents, layout = project.contents, new_layout(project.qgis)
    say, title = contents.say, contents.title
    label(layout, "subtitle", say("Seismic zoning" if contents.is_zoning else contents.tool.title), 15, 20, 20, 257, 9)
    label(layout, "title", title, min(26, 1100 / max(len(title), 1)), 20, 30, 257, 16, heading=True)
    label(layout, "results", say("Main figures"), 11, 20, 54, 125, 7, heading=True)
    figures = contents.figures(contents.tool, contents.summary)[:16]
    for row, (name, value) in enumerate(figures):
        label(layout, f"name {row}", name, min(9, 480 / len(name)), 20, 63 + 6.3 * row, 103, 6)
        label(layout, f"value {row}", value, 9, 124, 63 + 6.3 * row, 28, 6)
    label(layout, "contents", say("Maps"), 11, 160, 54, 120, 7, heading=True)
    for row, picture in enumerate(contents.maps):
        text = f"{row + 2}.  {say(picture.output.label)}"
        label(layout, f"map {row}", text, min(9, 590 / len(text)), 160, 63 + 6.3 * row, 127, 6)
    label(layout, "note", f"{say(contents.tool.caution)}\n\n{contents.sources}".strip(), 9, 20, 168, 257, 34)
    return layout


def check_page(project: Project, picture: Picture) -> Any:
    """A plot that tests the maps, over the figures of its step."""
    contents, layout = project.contents, new_layout(project.qgis)
    say, size = contents.say, QImageReader(str(picture.path)).size()
    heading(layout, say(picture.tool.title), f"{contents.title} · {say('Checks')}. {say(picture.tool.summary)}")
    figures = contents.figures(picture.tool, picture.summary)
    rows = math.ceil(len(figures) / 3)
    zoom = min(_WIDE / max(size.width(), 1), (_BOTTOM - _TOP - 5 * rows - 4) / max(size.height(), 1), 0.24)
    item = place(QgsLayoutItemPicture(layout), "plot", MARGIN, _TOP, size.width() * zoom, size.height() * zoom)
    item.setPicturePath(str(picture.path))
    for number, (name, value) in enumerate(figures):
        left, top = MARGIN + number // rows * _WIDE / 3, _TOP + size.height() * zoom + 4 + number % rows * 5
        text = f"{name}: {value}"
        label(layout, f"figure {number}", text, min(8.5, 410 / len(text)), left, top, _WIDE / 3 - 2, 5)
    return layout


def warning_pages(project: Project) -> list[Any]:
    """Every warning of the run, on as many pages as they need."""
    contents, top = project.contents, math.inf
    layouts: list[Any] = []
    for number, text in enumerate(contents.warnings):
        height = _LINE * math.ceil(len(text) / _LETTERS) + 1.5
        if top + height > _BOTTOM:
            layouts.append(new_layout(project.qgis))
            heading(layouts[-1], contents.say("Warnings"), contents.title)
            top = _TOP
        label(layouts[-1], f"warning {number}", f"•  {text}", 8.5, MARGIN, top, _WIDE, height)
        top += height
    return layouts
