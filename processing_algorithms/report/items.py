"""Pages and text of print layouts. Lengths are in millimetres, and sizes of text in points."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import QgsLayoutItem, QgsLayoutItemLabel, QgsLayoutSize, QgsPrintLayout, QgsProject
from qgis.PyQt.QtCore import QRectF
from qgis.PyQt.QtGui import QColor, QFont

from ..compatibility import set_font


class Box(NamedTuple):
    """A place on the page, measured from its upper left corner."""

    left: float
    top: float
    width: float
    height: float

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def moved(self, *, right: float = 0, down: float = 0) -> Box:
        return Box(self.left + right, self.top + down, self.width, self.height)


class ShrinkingSize(NamedTuple):
    """The size of a line of text that shrinks when the text is long, so that it stays within its box."""

    largest_points: float
    letters_at_one_point: float  # How many would fit in the box. At 10 points, a tenth of them do.

    def points_for(self, text: str) -> float:
        return min(self.largest_points, self.letters_at_one_point / max(len(text), 1))


# A4 in landscape.
PAGE_WIDTH = 297
PAGE_HEIGHT = 210
MARGIN = 12
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN

_HEADING_COLOUR = "#27476e"
_TEXT_COLOUR = "#1d232b"

_TITLE_BOX = Box(left=MARGIN, top=8, width=TEXT_WIDTH, height=8)
_TITLE_SIZE = ShrinkingSize(largest_points=15, letters_at_one_point=1250)
_SUBTITLE_BOX = Box(left=MARGIN, top=16, width=TEXT_WIDTH, height=6)
_SUBTITLE_POINTS = 9.5


def literal(text: str) -> str:
    """Text that a label prints as it is.

    A label would work out ``[% … %]`` and ``$CURRENT_DATE``, so their first signs become expressions that give them.
    """
    return text.replace("[%", "[% '[' %]%").replace("$", "[% '$' %]")


def font(points: float, *, bold: bool = False) -> QFont:
    """A sans-serif face that has Greek and Cyrillic."""
    face = QFont("DejaVu Sans")
    face.setStyleHint(QFont.StyleHint.SansSerif)
    face.setPointSizeF(points)
    face.setBold(bold)
    return face


def new_layout(project: QgsProject) -> QgsPrintLayout:
    """A layout of one empty page."""
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    layout.pageCollection().page(0).setPageSize(QgsLayoutSize(PAGE_WIDTH, PAGE_HEIGHT))
    return layout


def place(item: QgsLayoutItem, item_id: str, box: Box) -> None:
    """Put an item on the layout that it was made for."""
    item.setId(item_id)
    item.layout().addLayoutItem(item)
    item.attemptSetSceneRect(QRectF(*box))


def add_label(
    layout: QgsPrintLayout, item_id: str, text: str, size: float | ShrinkingSize, box: Box, *, heading: bool = False
) -> None:
    """Add plain text, which wraps within its box."""
    points = size.points_for(text) if isinstance(size, ShrinkingSize) else size
    label = QgsLayoutItemLabel(layout)
    label.setText(literal(text))
    set_font(label, font(points, bold=heading), QColor(_HEADING_COLOUR if heading else _TEXT_COLOUR))
    place(label, item_id, box)


def add_heading(layout: QgsPrintLayout, title: str, subtitle: str) -> None:
    """Add the two lines at the top of a page."""
    add_label(layout, "title", title, _TITLE_SIZE, _TITLE_BOX, heading=True)
    add_label(layout, "subtitle", subtitle, _SUBTITLE_POINTS, _SUBTITLE_BOX)


def find_label(layout: QgsPrintLayout, item_id: str) -> QgsLayoutItemLabel | None:
    """The label with this id, which a user's template may lack."""
    item = layout.itemById(item_id)
    return item if isinstance(item, QgsLayoutItemLabel) else None


def find_item(layout: QgsPrintLayout, item_id: str, item_type: type[QgsLayoutItem]) -> QgsLayoutItem | None:
    """The item with this id and type, or else the first of this type."""
    candidates = [layout.itemById(item_id), *layout.items()]
    return next((item for item in candidates if isinstance(item, item_type)), None)
