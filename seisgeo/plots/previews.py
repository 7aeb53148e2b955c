"""Previews of maps: in longitude and latitude, on the base map, with a colour bar and a line of notes."""

import math
import textwrap
import threading
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox
from PIL import Image

from seisgeo.geometry import Extent, Grid
from seisgeo.plots.base_map import add_land, add_lines, add_shores, add_water
from seisgeo.plots.cells import add_cells, contours_in_degrees, fill_bar
from seisgeo.plots.figures import DPI, degree_labels, encode_png, literal, new_figure, picture_of
from seisgeo.plots.labels import Room, label_contours, label_towns
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.maps import Map
from seisgeo.products.scale import Scale
from seisgeo.translations import translate
from seisgeo.translations.prose import spoken_language

# In inches.
_LARGEST_MAP = (9.0, 6.0)
_SHORTEST_SIDE = 2.5
_NARROWEST_PAGE = 7.0  # So that the title and the notes fit.
_LEFT = 0.95
_RIGHT = 1.3
_BELOW = 0.8
_ABOVE = 0.5
_BAR_GAP = 0.15
_BAR_WIDTH = 0.18
_TITLE_FROM_TOP = 0.35
_NOTES_FROM_BOTTOM = 0.12
_LONGITUDE_TICKS_PER_INCH = 0.8
_LATITUDE_TICKS_PER_INCH = 1.17

_UNIT_LABEL_IN_BAR_WIDTHS = 4.9
_LEAST_SQUEEZE = 0.1  # Near a pole, where a degree of longitude shrinks to nothing.
_NOTE_COLOUR = "#555555"
# On a user's axes, whose size is not ours to choose.
_BAR_BESIDE_AXES = (1.03, 0.0, 0.04, 1.0)  # Left, bottom, width and height, as shares of the axes.
_NOTE_LETTERS = 80  # In a line.


def preview(shown: Map, traces: Sequence[DrawnLines] = ()) -> Figure:
    """The map as a figure of its own."""
    page = _Page.for_grid(shown.grid)
    room = Room(page.axes)
    _add_overlay(room, shown, traces)
    page.add_contents(shown, room)
    page.add_bar(shown.scale, shown.output.unit)
    return page.figure


def preview_png(shown: Map, traces: Sequence[DrawnLines] = ()) -> bytes:
    """The same as a PNG, in the language being spoken. What the maps of one grid share is drawn only once."""
    return _painter(shown.grid, spoken_language(), threading.get_ident()).paint(shown, traces)


def draw_on(axes: Axes, shown: Map, traces: Sequence[DrawnLines] = ()) -> None:
    """The same on a user's axes, with every cell, in the language being spoken."""
    box = shown.grid.extent
    _frame_map(axes, box, axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi)
    contours = contours_in_degrees(shown)
    add_cells(axes, shown, 1, contours)
    axes.set_aspect(1 / _squeeze(box))
    axes.apply_aspect()  # The labels need the axes' final size.
    room = Room(axes)
    _add_overlay(room, shown, traces)
    label_contours(room, contours)
    axes.set_title(translate(shown.output.label))
    lines = [textwrap.fill(line, _NOTE_LETTERS) for line in _notes(shown).splitlines()]
    axes.set_xlabel("\n".join(lines), fontsize=8, color=_NOTE_COLOUR)
    fill_bar(axes.inset_axes(_BAR_BESIDE_AXES), shown.scale, shown.output.unit)


@dataclass(frozen=True)
class _Page:
    """A figure with the empty frame of a grid's maps. Sizes are in inches."""

    figure: Figure
    axes: Axes
    map_width: float
    map_height: float

    @classmethod
    def for_grid(cls, grid: Grid) -> "_Page":
        box = grid.extent
        width, height = _map_size(box)
        figure = new_figure(max(_LEFT + width + _RIGHT, _NARROWEST_PAGE), _BELOW + height + _ABOVE)
        axes = _add_axes(figure, _LEFT, width, height)
        _frame_map(axes, box, width, height)
        return cls(figure, axes, width, height)

    def add_contents(self, shown: Map, room: Room) -> tuple[list[Artist], list[Artist]]:
        """What goes under the overlay, and the texts that go over it."""
        grid = shown.grid
        block = math.ceil(max(grid.columns / self.map_width, grid.rows / self.map_height) / DPI)
        contours = contours_in_degrees(shown)
        cells = add_cells(self.axes, shown, block, contours)
        inches = self.figure.dpi_scale_trans
        top = self.figure.get_figheight()
        title = self.figure.text(
            _LEFT, top - _TITLE_FROM_TOP, translate(shown.output.label), fontsize=13, transform=inches
        )
        notes = self.figure.text(
            _LEFT, _NOTES_FROM_BOTTOM, _notes(shown), fontsize=8, color=_NOTE_COLOUR, transform=inches
        )
        return cells, [*label_contours(room, contours), title, notes]

    def add_bar(self, scale: Scale, unit: str) -> Axes:
        """The colour bar, to the right of the map."""
        axes = _add_axes(self.figure, _LEFT + self.map_width + _BAR_GAP, _BAR_WIDTH, self.map_height)
        fill_bar(axes, scale, unit)
        axes.yaxis.set_label_coords(_UNIT_LABEL_IN_BAR_WIDTHS, 0.5)
        return axes


class _Overlay(NamedTuple):
    """All that lies over the cells, as a transparent picture."""

    pixels: Image.Image
    labels: Sequence[Bbox]


class _Painter:
    """Keeps the pixels of a grid's empty frame, of each colour bar and of each overlay, and draws only the rest."""

    def __init__(self, grid: Grid) -> None:
        self._page = _Page.for_grid(grid)
        self._canvas = FigureCanvasAgg(self._page.figure)
        self._border = list(self._page.axes.spines.values())
        for line in self._border:
            line.set_visible(False)
        self._canvas.draw()
        for line in self._border:
            line.set_visible(True)
        self._empty = self._canvas.copy_from_bbox(self._page.figure.bbox)
        self._with_bar: dict[tuple[Scale, str], object] = {}
        self._overlays: dict[Hashable, _Overlay] = {}

    def paint(self, shown: Map, traces: Sequence[DrawnLines]) -> bytes:
        overlay = self._overlay(shown, traces)
        self._paint_bar(shown.scale, shown.output.unit)
        cells, texts = self._page.add_contents(shown, Room(self._page.axes, overlay.labels))
        try:
            self._draw(cells)
            with_overlay = Image.alpha_composite(picture_of(self._canvas), overlay.pixels)
            np.asarray(self._canvas.buffer_rgba())[:] = np.asarray(with_overlay)
            self._draw(texts)
        finally:
            for artist in (*cells, *texts):
                artist.remove()
        return encode_png(self._canvas)

    def _draw(self, artists: Sequence[Artist]) -> None:
        for artist in sorted(artists, key=Artist.get_zorder):
            self._page.figure.draw_artist(artist)

    def _overlay(self, shown: Map, traces: Sequence[DrawnLines]) -> _Overlay:
        key = (bool(shown.scale.classes), *((kind, lines.lon.tobytes(), lines.lat.tobytes()) for kind, lines in traces))
        if key not in self._overlays:
            room = Room(self._page.axes)
            artists = _add_overlay(room, shown, traces)
            self._canvas.get_renderer().clear()
            self._draw([*artists, *self._border])
            for artist in artists:
                artist.remove()
            self._overlays[key] = _Overlay(picture_of(self._canvas).copy(), room.taken)
        return self._overlays[key]

    def _paint_bar(self, scale: Scale, unit: str) -> None:
        """Start a picture with the frame and the bar."""
        self._canvas.restore_region(self._empty)
        if (scale, unit) in self._with_bar:
            self._canvas.restore_region(self._with_bar[scale, unit])
            return
        figure = self._page.figure
        bar = self._page.add_bar(scale, unit)
        figure.draw_artist(bar)
        bar.remove()
        right_of_map = Bbox.from_extents(self._page.axes.bbox.x1, 0, figure.bbox.x1, figure.bbox.y1)
        self._with_bar[scale, unit] = self._canvas.copy_from_bbox(right_of_map)


@lru_cache(maxsize=1)
def _painter(grid: Grid, language: str, thread: int) -> _Painter:
    """That of the last grid is kept. Threads do not share one."""
    return _Painter(grid)


def _frame_map(axes: Axes, box: Extent, width: float, height: float) -> None:
    """The limits, the labels of the degrees, and the land, for axes of so many inches."""
    axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north), autoscale_on=False)
    for axis, count in (
        (axes.xaxis, width * _LONGITUDE_TICKS_PER_INCH),
        (axes.yaxis, height * _LATITUDE_TICKS_PER_INCH),
    ):
        axis.set_major_locator(MaxNLocator(max(2, int(count)), steps=[1, 2, 3, 5, 6, 10]))
        axis.set_major_formatter(degree_labels(is_latitude=axis is axes.yaxis))
    axes.tick_params(labelsize=9)
    add_land(axes, box)


def _add_overlay(room: Room, shown: Map, traces: Sequence[DrawnLines]) -> list[Artist]:
    """Shaking matters on land, so there the water is drawn over it. Earthquakes at sea matter as much as others."""
    axes = room.axes
    box = shown.grid.extent
    water = [add_water(axes, box)] if shown.scale.classes else []
    return [*water, *add_shores(axes, box), *add_lines(axes, box, traces), *label_towns(room, box)]


def _notes(shown: Map) -> str:
    legend = []
    if shown.hatching is not None:
        legend.append(f"Hatched: {shown.output.doubt}.")
    if np.isnan(shown.values).any():
        legend.append("Grey: no estimate.")
    return translate(literal(f"{shown.note}\n{' '.join(legend)}".strip()))


def _squeeze(box: Extent) -> float:
    """The drawn length of a degree of longitude, in degrees of latitude. A world map keeps square degrees."""
    if box.east - box.west > 180:
        return 1.0
    return max(math.cos(math.radians((box.south + box.north) / 2)), _LEAST_SQUEEZE)


def _map_size(box: Extent) -> tuple[float, float]:
    """The width and height at which the map is true to shape at its middle."""
    degrees_wide = (box.east - box.west) * _squeeze(box)
    degrees_high = box.north - box.south
    widest, highest = _LARGEST_MAP
    zoom = min(widest / degrees_wide, highest / degrees_high)
    return max(degrees_wide * zoom, _SHORTEST_SIDE), max(degrees_high * zoom, _SHORTEST_SIDE)


def _add_axes(figure: Figure, left: float, width: float, height: float) -> Axes:
    """At a place in inches. Setting where labels would go spares matplotlib measuring every tick three times."""
    page_width, page_height = figure.get_size_inches()
    axes = figure.add_axes((left / page_width, _BELOW / page_height, width / page_width, height / page_height))
    axes.set_title("", y=1)
    axes.xaxis.set_label_coords(0.5, 0)
    axes.yaxis.set_label_coords(0, 0.5)
    return axes
