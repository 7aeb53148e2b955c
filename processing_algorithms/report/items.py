"""Pages and text of print layouts. Lengths are in millimetres, and sizes of text in points."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from qgis.core import QgsLayoutItem, QgsLayoutItemLabel, QgsLayoutSize, QgsPrintLayout, QgsProject
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QFont, QFontMetricsF

from ..compatibility import set_font

# The sides of A4.
SHORT_SIDE = 210
LONG_SIDE = 297

HEADING_COLOUR = "#27476e"
TEXT_COLOUR = "#1d232b"
QUIET_COLOUR = "#4a5058"

_MM_PER_POINT = 25.4 / 72
_MEASURED_PIXELS = 500  # Text is measured at this size, at which its widths are not rounded.
_USABLE_SHARE = 0.97  # Of a box's width. QGIS measures a little otherwise, and would wrap a full line again.
_SPARE_HEIGHT = 1.0
_SHRINKING = 0.95
_SMALLEST_POINTS = 6


class Box(NamedTuple):
    """A place on the page, measured from its upper left corner."""

    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def right(self) -> float:
        return self.left + self.width


class Type(NamedTuple):
    """How a text is set."""

    points: float
    bold: bool = False
    colour: str = TEXT_COLOUR

    def width_of(self, text: str) -> float:
        return _metrics(self.bold).horizontalAdvance(text) * self._mm_per_pixel

    def height_of(self, lines: int) -> float:
        return lines * _metrics(self.bold).lineSpacing() * self._mm_per_pixel

    def wrapped(self, text: str, width: float) -> list[str]:
        """The lines that fit a width. A word that is wider than that is cut, at a hyphen if it has one."""
        usable = _USABLE_SHARE * width
        lines = [""]
        for word in filter(None, text.replace("\n", " ").split(" ")):
            longer = f"{lines[-1]} {word}".lstrip(" ")
            if self.width_of(longer) <= usable:
                lines[-1] = longer
                continue
            if lines[-1]:
                lines.append("")
            for letter in word:
                if lines[-1] and self.width_of(lines[-1] + letter) > usable:
                    head, hyphen, tail = lines[-1].rpartition("-")
                    lines[-1:] = [head + hyphen, tail] if head else [lines[-1], ""]
                lines[-1] += letter
        return lines

    def fitted(self, text: str, box: Box) -> tuple[Type, list[str]]:
        """As large as lets the text fit a box, and its lines. What does not fit even in small type is cut off."""
        fitting = self
        lines = fitting.wrapped(text, box.width)
        while fitting.height_of(len(lines)) > box.height and fitting.points > _SMALLEST_POINTS:
            fitting = fitting._replace(points=fitting.points * _SHRINKING)
            lines = fitting.wrapped(text, box.width)
        room = max(int(box.height / fitting.height_of(1)), 1)
        return fitting, lines if len(lines) <= room else [*lines[: room - 1], f"{lines[room - 1][:-1]}…"]

    @property
    def _mm_per_pixel(self) -> float:
        return self.points * _MM_PER_POINT / _MEASURED_PIXELS


@cache
def _metrics(bold: bool) -> QFontMetricsF:
    face = font(1, bold=bold)
    face.setPixelSize(_MEASURED_PIXELS)
    return QFontMetricsF(face)


def literal(text: str) -> str:
    """Text that a label prints as it is.

    A label would work out ``[% … %]`` and ``$CURRENT_DATE``, so their first signs become expressions that give them.
    """
    return text.replace("[%", "[% '[' %]%").replace("$", "[% '$' %]")


def font(points: float, *, bold: bool = False) -> QFont:
    """A sans-serif face that has Greek and Cyrillic."""
    face = QFont("DejaVu Sans")
    face.setStyleHint(QFont.StyleHint.SansSerif, QFont.StyleStrategy.PreferNoShaping)  # Ligatures defeat a search.
    face.setPointSizeF(points)
    face.setBold(bold)
    return face


def new_layout(project: QgsProject, width: float, height: float) -> QgsPrintLayout:
    """A layout of one empty page."""
    layout = QgsPrintLayout(project)
    layout.undoStack().blockCommands(True)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(width, height))
    return layout


def place(item: QgsLayoutItem, item_id: str, box: Box) -> None:
    """Put an item on the layout that it was made for."""
    item.setId(item_id)
    item.layout().addLayoutItem(item)
    item.attemptSetSceneRect(QRectF(*box))


def add_lines(
    layout: QgsPrintLayout, item_id: str, lines: list[str], style: Type, box: Box, *, to_right: bool = False
) -> QgsLayoutItemLabel:
    """Add plain text that is already wrapped."""
    label = QgsLayoutItemLabel(layout)
    _set_lines(label, lines, style)
    label.setHAlign(Qt.AlignmentFlag.AlignRight if to_right else Qt.AlignmentFlag.AlignLeft)
    place(label, item_id, box)
    return label


def add_text(
    layout: QgsPrintLayout, item_id: str, text: str, style: Type, box: Box, *, to_right: bool = False
) -> QgsLayoutItemLabel:
    """Add plain text, which shrinks if it must to fit its box."""
    fitting, lines = style.fitted(text, box)
    return add_lines(
        layout, item_id, lines, fitting, box._replace(height=box.height + _SPARE_HEIGHT), to_right=to_right
    )


def _set_lines(label: QgsLayoutItemLabel, lines: list[str], style: Type) -> None:
    label.setText(literal("\n".join(lines)))
    set_font(label, font(style.points, bold=style.bold), QColor(style.colour))


def set_background(item: QgsLayoutItem, colour: str) -> None:
    """Fill an item's box."""
    item.setBackgroundEnabled(True)
    item.setBackgroundColor(QColor(colour))


def find_label(layout: QgsPrintLayout, item_id: str) -> QgsLayoutItemLabel | None:
    """The label with this id, which a user's template may lack."""
    item = layout.itemById(item_id)
    return item if isinstance(item, QgsLayoutItemLabel) else None


def find_item(layout: QgsPrintLayout, item_id: str, item_type: type[QgsLayoutItem]) -> QgsLayoutItem | None:
    """The item with this id and type, or else the first of this type."""
    candidates = [layout.itemById(item_id), *layout.items()]
    return next((item for item in candidates if isinstance(item, item_type)), None)
