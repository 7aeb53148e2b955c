"""The pages of a report that hold no map: its summary, its checks and its warnings.

Lengths are in millimetres, and sizes of text in points.
"""

from __future__ import annotations

import math
from pathlib import Path

from qgis.core import QgsLayoutItemPicture, QgsPrintLayout
from qgis.PyQt.QtGui import QImageReader

from .contents import Contents, Figure, Picture
from .items import MARGIN, PAGE_HEIGHT, TEXT_WIDTH, Box, ShrinkingSize, add_heading, add_label, new_layout, place
from .project import Project

# The summary: a title, two lists side by side, and a note.
_SUBJECT_BOX = Box(left=20, top=20, width=257, height=9)
_SUBJECT_POINTS = 15
_TITLE_BOX = Box(left=20, top=30, width=257, height=16)
_TITLE_SIZE = ShrinkingSize(largest_points=26, letters_at_one_point=1100)
_FAILURE_BOX = Box(left=20, top=45, width=257, height=8)
_FAILURE_SIZE = ShrinkingSize(largest_points=9, letters_at_one_point=2400)
_NOTE_BOX = Box(left=20, top=168, width=257, height=34)
_LIST_HEADING_POINTS = 11
_SUMMARY_POINTS = 9
_LIST_ROW_HEIGHT = 6.3

_FIGURES_HEADING_BOX = Box(left=20, top=54, width=125, height=7)
_FIRST_FIGURE_LABEL_BOX = Box(left=20, top=63, width=103, height=6)
_FIRST_FIGURE_VALUE_BOX = Box(left=124, top=63, width=28, height=6)
_FIGURE_LABEL_SIZE = ShrinkingSize(largest_points=_SUMMARY_POINTS, letters_at_one_point=480)
_MOST_FIGURES = 16  # More would run into the note.

_MAPS_HEADING_BOX = Box(left=160, top=54, width=120, height=7)
_FIRST_MAP_NAME_BOX = Box(left=160, top=63, width=127, height=6)
_MAP_NAME_SIZE = ShrinkingSize(largest_points=_SUMMARY_POINTS, letters_at_one_point=590)
_FIRST_MAP_PAGE = 2

# The checks and the warnings fill the space under a page's heading.
_BODY_TOP = 27
_BODY_BOTTOM = PAGE_HEIGHT - 10
_BODY_POINTS = 8.5

_LARGEST_PIXEL = 0.24  # A small plot is not blown up further.
_GAP_UNDER_PLOT = 4
_TABLE_COLUMNS = 3
_TABLE_COLUMN_WIDTH = TEXT_WIDTH / _TABLE_COLUMNS
_TABLE_COLUMN_GAP = 2
_TABLE_ROW_HEIGHT = 5
_TABLE_TEXT_SIZE = ShrinkingSize(largest_points=_BODY_POINTS, letters_at_one_point=410)

_LETTERS_PER_LINE = 150
_LINE_HEIGHT = 4.2
_GAP_BETWEEN_WARNINGS = 1.5


def summary_page(project: Project) -> QgsPrintLayout:
    """The title, the main figures and the list of maps."""
    contents = project.contents
    layout = new_layout(project.qgis)
    subject = contents.say("Seismic zoning" if contents.is_zoning else contents.tool.title)
    add_label(layout, "subtitle", subject, _SUBJECT_POINTS, _SUBJECT_BOX)
    add_label(layout, "title", contents.title, _TITLE_SIZE, _TITLE_BOX, heading=True)
    if contents.failed_checks:
        _add_failure(layout, contents)
    _add_main_figures(layout, contents)
    _add_list_of_maps(layout, contents)
    note = f"{contents.say(contents.tool.caution)}\n\n{contents.sources}".strip()
    add_label(layout, "note", note, _SUMMARY_POINTS, _NOTE_BOX)
    return layout


def _add_failure(layout: QgsPrintLayout, contents: Contents) -> None:
    """The first failed check. All of them head the pages of warnings."""
    first, *others = contents.failed_checks
    text = f"{contents.say('A check failed.')} {first}"
    if others:
        text += " " + contents.say("Other failed checks are among the warnings.")
    add_label(layout, "failure", text, _FAILURE_SIZE, _FAILURE_BOX, heading=True)


def _add_main_figures(layout: QgsPrintLayout, contents: Contents) -> None:
    add_label(layout, "results", contents.say("Main figures"), _LIST_HEADING_POINTS, _FIGURES_HEADING_BOX, heading=True)
    figures = contents.figures(contents.tool, contents.summary)
    for row, figure in enumerate(figures[:_MOST_FIGURES]):
        label_box = _FIRST_FIGURE_LABEL_BOX.moved(down=_LIST_ROW_HEIGHT * row)
        value_box = _FIRST_FIGURE_VALUE_BOX.moved(down=_LIST_ROW_HEIGHT * row)
        add_label(layout, f"name {row}", figure.label, _FIGURE_LABEL_SIZE, label_box)
        add_label(layout, f"value {row}", figure.value, _SUMMARY_POINTS, value_box)


def _add_list_of_maps(layout: QgsPrintLayout, contents: Contents) -> None:
    add_label(layout, "contents", contents.say("Maps"), _LIST_HEADING_POINTS, _MAPS_HEADING_BOX, heading=True)
    for row, picture in enumerate(contents.maps):
        text = f"{_FIRST_MAP_PAGE + row}.  {contents.say(picture.output.label)}"
        add_label(layout, f"map {row}", text, _MAP_NAME_SIZE, _FIRST_MAP_NAME_BOX.moved(down=_LIST_ROW_HEIGHT * row))


def check_page(project: Project, plot: Picture) -> QgsPrintLayout:
    """A plot that tests the maps, over a table of the figures of its step."""
    contents = project.contents
    layout = new_layout(project.qgis)
    subtitle = f"{contents.title} · {contents.say('Checks')}. {contents.say(plot.tool.summary)}"
    add_heading(layout, contents.say(plot.tool.title), subtitle)

    figures = contents.figures(plot.tool, plot.summary)
    row_count = math.ceil(len(figures) / _TABLE_COLUMNS)
    free_height = _BODY_BOTTOM - _BODY_TOP - _TABLE_ROW_HEIGHT * row_count - _GAP_UNDER_PLOT
    plot_box = _add_plot(layout, plot.path, free_height)
    _add_table(layout, figures, row_count, top=plot_box.bottom + _GAP_UNDER_PLOT)
    return layout


def _add_plot(layout: QgsPrintLayout, path: Path, free_height: float) -> Box:
    """Add an image as large as fits, and return its place."""
    pixels = QImageReader(str(path)).size()
    pixel_size = min(TEXT_WIDTH / max(pixels.width(), 1), free_height / max(pixels.height(), 1), _LARGEST_PIXEL)
    box = Box(left=MARGIN, top=_BODY_TOP, width=pixels.width() * pixel_size, height=pixels.height() * pixel_size)
    image = QgsLayoutItemPicture(layout)
    place(image, "plot", box)
    image.setPicturePath(str(path))
    return box


def _add_table(layout: QgsPrintLayout, figures: list[Figure], row_count: int, top: float) -> None:
    """Add the figures column by column."""
    first_cell = Box(left=MARGIN, top=top, width=_TABLE_COLUMN_WIDTH - _TABLE_COLUMN_GAP, height=_TABLE_ROW_HEIGHT)
    for number, figure in enumerate(figures):
        column, row = divmod(number, row_count)
        cell = first_cell.moved(right=column * _TABLE_COLUMN_WIDTH, down=row * _TABLE_ROW_HEIGHT)
        add_label(layout, f"figure {number}", f"{figure.label}: {figure.value}", _TABLE_TEXT_SIZE, cell)


def warning_pages(project: Project) -> list[QgsPrintLayout]:
    """Every warning of the run, on as many pages as they need."""
    contents = project.contents
    pages: list[QgsPrintLayout] = []
    top: float = _BODY_TOP
    for number, warning in enumerate(contents.warnings):
        line_count = math.ceil(len(warning) / _LETTERS_PER_LINE)
        height = _LINE_HEIGHT * line_count + _GAP_BETWEEN_WARNINGS
        if not pages or top + height > _BODY_BOTTOM:
            pages.append(new_layout(project.qgis))
            add_heading(pages[-1], contents.say("Warnings"), contents.title)
            top = _BODY_TOP
        box = Box(left=MARGIN, top=top, width=TEXT_WIDTH, height=height)
        add_label(pages[-1], f"warning {number}", f"•  {warning}", _BODY_POINTS, box)
        top = box.bottom
    return pages
