"""Pages and text of print layouts. Lengths are in millimetres."""

from __future__ import annotations

from typing import Any

from qgis import core
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont

from ..compatibility import set_font

WIDTH, HEIGHT, MARGIN = 297, 210, 12
INK = "#27476e"


def literal(text: str) -> str:
    """Text that a label will not work out as an expression or a date."""
    return "[% '$' %]".join(part.replace("[%", "[% '[' %]%") for part in text.split("$"))


def font(points: float, *, bold: bool = False) -> Any:
    """A sans-serif face that has Greek and Cyrillic."""
    face = QFont("DejaVu Sans")
    face.setStyleHint(QFont.StyleHint.SansSerif)
    face.setPointSizeF(points)
    face.setBold(bold)
    return face


def new_layout(project: Any) -> Any:
    """An empty A4 sheet, lying."""
    layout = core.QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(core.QgsLayoutSize(WIDTH, HEIGHT))
    return layout


def place(item: Any, name: str, *box: float) -> Any:
    """Put an item on its layout, at left, top, width and height."""
    item.setId(name)
    item.layout().addLayoutItem(item)
    item.attemptSetSceneRect(QRectF(*box))
    return item


def label(layout: Any, name: str, text: str, points: float, *box: float, heading: bool = False) -> Any:
    """Plain text, which wraps within its box."""
    item = core.QgsLayoutItemLabel(layout)
    item.setText(literal(text))
    set_font(item, font(points, bold=heading), QColor(INK if heading else "#1d232b"))
    return place(item, name, *box)


def heading(layout: Any, title: str, subtitle: str) -> None:
    """The two lines at the top of every page."""
    width = WIDTH - 2 * MARGIN
    label(layout, "title", title, min(15, 1250 / max(len(title), 1)), MARGIN, 8, width, 8, heading=True)
    label(layout, "subtitle", subtitle, 9.5, MARGIN, 16, width, 6)
