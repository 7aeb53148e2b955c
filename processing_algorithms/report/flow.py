"""Text, tables and plots that run down upright pages. Lengths are in millimetres."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import QgsLayoutItemPicture, QgsPrintLayout
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QImageReader

from ...seisgeo.document.blocks import Paragraph, Plot, Table
from .items import HEADING_COLOUR, LONG_SIDE, QUIET_COLOUR, SHORT_SIDE, Box, Type, add_lines, place, set_background

BODY = Box(left=18, top=20, width=SHORT_SIDE - 36, height=LONG_SIDE - 40)
CHAPTER = Type(16, bold=True, colour=HEADING_COLOUR)
HEADING = Type(11.5, bold=True, colour=HEADING_COLOUR)
ALERT = Type(9.5, bold=True, colour="#8c1d18")
ALERT_BACKGROUND = "#fdeaea"

_TYPES = {"body": Type(9.5), "alert": ALERT, "item": Type(9), "note": Type(8, colour=QUIET_COLOUR)}
_CAPTION_OF_TABLE = Type(8.5, bold=True)
_CELL = Type(8)
_HEADER = Type(7.5, bold=True, colour="#ffffff")
_STRIPE = "#f1f4f8"

_GAP = 2.2  # After a paragraph.
_GAP_BEFORE_HEADING = 3
_KEPT_WITH_HEADING = 22  # So much of what follows must fit under it.
_INDENT = 4
_PADDING = 1.1  # In a cell, and round an alert.
_ROW_PADDING = 0.85
_ROWS_KEPT_TOGETHER = 14  # A table of no more rows is not divided.
_NARROW_TABLE_SHARE = 0.5  # Of the width, for a table of two columns of numbers.
_LARGEST_PIXEL = 0.2  # A small plot is not blown up further.
_LEAST_SHRINKING = 0.75  # A plot shrinks so far to fit on the page, and otherwise goes to the next.


class Flow:
    """``new_page`` gives an empty layout, when the last is full or has been closed."""

    def __init__(self, new_page: Callable[[], QgsPrintLayout]) -> None:
        self._new_page = new_page
        self._layout: QgsPrintLayout | None = None
        self._top = BODY.top

    def close_page(self) -> None:
        """Whatever comes next starts a page."""
        self._layout = None

    def make_room(self, height: float) -> QgsPrintLayout:
        """Start a page unless this one has so much room left, and return the page."""
        if self._layout is None or (self._top > BODY.top and self._top + height > BODY.bottom):
            self._layout = self._new_page()
            self._top = BODY.top
        return self._layout

    def add_heading(self, text: str, style: Type) -> None:
        """It is never the last thing on a page."""
        lines = style.wrapped(text, BODY.width)
        self.make_room(_GAP_BEFORE_HEADING + style.height_of(len(lines)) + _KEPT_WITH_HEADING)
        if self._top > BODY.top:
            self._top += _GAP_BEFORE_HEADING * (2 if style is CHAPTER else 1)
        self._add_lines("heading", lines, style)

    def add_paragraph(self, paragraph: Paragraph) -> None:
        """One that is longer than a page goes on to the next."""
        style = _TYPES[paragraph.style]
        indent = {"item": _INDENT, "alert": 2 * _PADDING}.get(paragraph.style, 0)
        lines = style.wrapped(paragraph.text, BODY.width - 2 * indent)
        lines_on_page = int((BODY.height - 4 * _PADDING) / style.height_of(1))
        for first in range(0, len(lines), lines_on_page):
            part = lines[first : first + lines_on_page]
            if paragraph.style == "alert":
                self._add_alert(part)
                continue
            layout = self.make_room(style.height_of(len(part)))
            if indent and not first:
                add_lines(layout, "bullet", ["•"], style, Box(BODY.left, self._top, indent, style.height_of(1) + _GAP))
            self._add_lines("text", part, style, indent)

    def add_table(self, table: Table) -> None:
        """Its header is repeated on each page."""
        is_narrow = len(table.columns) == 2 and all(column.is_number for column in table.columns)
        widths = _widths(table, BODY.width * (_NARROW_TABLE_SHARE if is_narrow else 1))
        header = _Row([column.title for column in table.columns], widths, _HEADER)
        rows = [_Row(cells, widths, _CELL) for cells in table.rows]
        caption = _CAPTION_OF_TABLE.wrapped(table.caption, BODY.width) if table.caption else []

        kept = rows if len(rows) <= _ROWS_KEPT_TOGETHER else rows[:3]
        self.make_room(
            _CAPTION_OF_TABLE.height_of(len(caption)) + 2 * _GAP + sum(row.height for row in (header, *kept))
        )
        if caption:
            self._top += _GAP / 2
            self._add_lines("caption", caption, _CAPTION_OF_TABLE)
        headed = None
        for number, row in enumerate(rows):
            layout = self.make_room(row.height)
            if layout is not headed:
                self._add_row(layout, header, table, HEADING_COLOUR)
                headed = layout
            self._add_row(layout, row, table, _STRIPE if number % 2 else "")
        self._top += 1.5 * _GAP

    def add_plot(self, plot: Plot) -> None:
        """As large as fits, over its caption."""
        style = _TYPES["note"]
        caption = style.wrapped(plot.caption, BODY.width)
        under = style.height_of(len(caption)) + _GAP
        pixels = QImageReader(str(plot.path)).size()
        columns, rows = max(pixels.width(), 1), max(pixels.height(), 1)
        pixel = min(BODY.width / columns, _LARGEST_PIXEL)
        layout = self.make_room(_LEAST_SHRINKING * pixel * rows + under)
        pixel = min(pixel, (BODY.bottom - self._top - under) / rows)

        image = QgsLayoutItemPicture(layout)
        box = Box(BODY.left + (BODY.width - pixel * columns) / 2, self._top, pixel * columns, pixel * rows)
        place(image, "plot", box)
        image.setPicturePath(str(plot.path))
        self._top = box.bottom + _GAP / 2
        self._add_lines("caption", caption, style)
        self._top += _GAP

    def _add_lines(self, item_id: str, lines: list[str], style: Type, indent: float = 0) -> None:
        """Where room has been made for them."""
        height = style.height_of(len(lines)) + _GAP
        add_lines(self._layout, item_id, lines, style, Box(BODY.left + indent, self._top, BODY.width - indent, height))
        self._top += height

    def _add_alert(self, lines: list[str]) -> None:
        height = ALERT.height_of(len(lines)) + 4 * _PADDING
        label = add_lines(self.make_room(height), "failure", lines, ALERT, BODY._replace(top=self._top, height=height))
        label.setMarginX(2 * _PADDING)
        label.setVAlign(Qt.AlignmentFlag.AlignVCenter)
        set_background(label, ALERT_BACKGROUND)
        self._top += height + _GAP

    def _add_row(self, layout: QgsPrintLayout, row: _Row, table: Table, background: str) -> None:
        left = BODY.left
        if background:
            band = add_lines(layout, "band", [], row.style, Box(left, self._top, sum(row.widths), row.height))
            set_background(band, background)
        for lines, width, column in zip(row.cells, row.widths, table.columns):
            box = Box(left + _PADDING, self._top, width - 2 * _PADDING, row.height)
            cell = add_lines(layout, "cell", lines, row.style, box, to_right=column.is_number)
            cell.setVAlign(Qt.AlignmentFlag.AlignVCenter)
            left += width
        self._top += row.height


class _Row:
    """A row of a table, wrapped to its columns."""

    def __init__(self, texts: Sequence[str], widths: Sequence[float], style: Type) -> None:
        self.widths = widths
        self.style = style
        self.cells = [style.wrapped(text, width - 2 * _PADDING) for text, width in zip(texts, widths)]
        self.height = style.height_of(max(map(len, self.cells))) + 2 * _ROW_PADDING


def _widths(table: Table, total: float) -> list[float]:
    """As the columns ask, but each wide enough for the words of its title. The others give up the room for that."""
    units = sum(column.width for column in table.columns)
    asked = [total * column.width / units for column in table.columns]
    least = [max(map(_HEADER.width_of, column.title.split(" "))) + 3 * _PADDING for column in table.columns]
    lacking = sum(max(needed - width, 0) for needed, width in zip(least, asked))
    spare = [max(width - needed, 0) for needed, width in zip(least, asked)]
    kept = max(1 - lacking / sum(spare), 0) if any(spare) else 0
    return [needed + kept * room for needed, room in zip(least, spare)]
