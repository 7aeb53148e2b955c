"""Previews of maps: in longitude and latitude, true to shape at their middle, with a colour bar and a line of notes."""

import math
import textwrap
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator
from matplotlib.transforms import Bbox

from seisgeo.arrays import Floats, Singles
from seisgeo.geometry import Extent, Grid, wrap_longitude
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.sphere import degrees_in_words
from seisgeo.plots.figures import DPI, encode_png, literal, new_figure
from seisgeo.products.cell_shapes import polygons_of
from seisgeo.products.maps import Map
from seisgeo.products.scale import NUMERALS, Scale
from seisgeo.translations import translate

_INKS = {1: "#30303080", 2: "#ffffff80"}  # Of the hatching on light cells, and on dark ones.
_LUMA_OF_RGB = (0.3, 0.59, 0.11)  # How bright red, green and blue look.
_DARK_BELOW_LUMA = 0.4
# In inches.
_LARGEST_MAP = (9.0, 6.0)
_SHORTEST_SIDE = 2.5
_NARROWEST_PAGE = 7.0  # So that the title and the notes fit.
_LEFT = 0.8
_RIGHT = 1.3
_BELOW = 0.8
_ABOVE = 0.5
_BAR_GAP = 0.15
_BAR_WIDTH = 0.18
_TITLE_FROM_TOP = 0.35
_NOTES_FROM_BOTTOM = 0.12
_LONGITUDE_TICKS_PER_INCH = 0.9
_LATITUDE_TICKS_PER_INCH = 1.17

_UNIT_LABEL_IN_BAR_WIDTHS = 4.9
_LEAST_SQUEEZE = 0.1  # Near a pole, where a degree of longitude shrinks to nothing.
_TRACES_BEYOND_KM = 20  # A piece that starts so far outside the map may still reach into it.
_NO_ESTIMATE = "#e9ebee"
_NOTE_COLOUR = "#555555"
# On a user's axes, whose size is not ours to choose.
_BAR_BESIDE_AXES = (1.03, 0.0, 0.04, 1.0)  # Left, bottom, width and height, as shares of the axes.
_NOTE_LETTERS = 80  # In a line.


def preview(shown: Map, traces: Sequence[Traces] = ()) -> Figure:
    """The map as a figure of its own."""
    page = _Page.for_grid(shown.grid)
    page.add_contents(shown, traces)
    page.add_bar(shown.scale, shown.output.unit)
    return page.figure


def preview_png(shown: Map, traces: Sequence[Traces] = ()) -> bytes:
    """The same as a PNG, in the language being spoken. What the maps of one grid share is drawn only once."""
    return _painter(shown.grid).paint(shown, traces)


def draw_on(axes: Axes, shown: Map, traces: Sequence[Traces] = ()) -> None:
    """The same on a user's axes, with every cell, in the language being spoken."""
    box = shown.grid.extent
    _frame_map(axes, box, axes.bbox.width / axes.figure.dpi, axes.bbox.height / axes.figure.dpi)
    _add_map(axes, shown, traces, block=1)
    axes.set_aspect(1 / _squeeze(box))
    axes.set_title(translate(shown.output.label))
    lines = [textwrap.fill(line, _NOTE_LETTERS) for line in _notes(shown).splitlines()]
    axes.set_xlabel("\n".join(lines), fontsize=8, color=_NOTE_COLOUR)
    _fill_bar(axes.inset_axes(_BAR_BESIDE_AXES), shown.scale, shown.output.unit)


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

    def add_contents(self, shown: Map, traces: Sequence[Traces]) -> list[Artist]:
        """The cells, the hatching, the lines and the texts, in the order of drawing."""
        grid = shown.grid
        block = math.ceil(max(grid.columns / self.map_width, grid.rows / self.map_height) / DPI)
        contents = _add_map(self.axes, shown, traces, block)
        inches = self.figure.dpi_scale_trans
        top = self.figure.get_figheight()
        title = translate(shown.output.label)
        contents.append(self.figure.text(_LEFT, top - _TITLE_FROM_TOP, title, fontsize=13, transform=inches))
        notes = _notes(shown)
        contents.append(
            self.figure.text(_LEFT, _NOTES_FROM_BOTTOM, notes, fontsize=8, color=_NOTE_COLOUR, transform=inches)
        )
        return contents

    def add_bar(self, scale: Scale, unit: str) -> Axes:
        """The colour bar, to the right of the map."""
        axes = _add_axes(self.figure, _LEFT + self.map_width + _BAR_GAP, _BAR_WIDTH, self.map_height)
        _fill_bar(axes, scale, unit)
        axes.yaxis.set_label_coords(_UNIT_LABEL_IN_BAR_WIDTHS, 0.5)
        return axes


class _Painter:
    """Keeps the pixels of a grid's empty frame and of each colour bar, and draws only what differs over them."""

    def __init__(self, grid: Grid) -> None:
        self._page = _Page.for_grid(grid)
        self._canvas = FigureCanvasAgg(self._page.figure)
        axes = self._page.axes
        self._graticule = [*axes.get_xgridlines(), *axes.get_ygridlines()]
        self._border = list(axes.spines.values())
        over_the_cells = [*self._graticule, *self._border]
        for line in over_the_cells:
            line.set_visible(False)
        self._canvas.draw()
        for line in over_the_cells:
            line.set_visible(True)
        self._empty = self._canvas.copy_from_bbox(self._page.figure.bbox)
        self._with_bar: dict[tuple[Scale, str], object] = {}

    def paint(self, shown: Map, traces: Sequence[Traces]) -> bytes:
        self._paint_bar(shown.scale, shown.output.unit)
        contents = self._page.add_contents(shown, traces)
        try:
            cells, *over_graticule = contents
            for artist in (cells, *self._graticule, *over_graticule, *self._border):
                self._page.figure.draw_artist(artist)
        finally:
            for artist in contents:
                artist.remove()
        return encode_png(self._canvas)

    def _paint_bar(self, scale: Scale, unit: str) -> None:
        """Start a picture with the frame and the bar."""
        self._canvas.restore_region(self._empty)
        key = (scale, translate(unit))
        if key in self._with_bar:
            self._canvas.restore_region(self._with_bar[key])
            return
        figure = self._page.figure
        bar = self._page.add_bar(scale, unit)
        figure.draw_artist(bar)
        bar.remove()
        right_of_map = Bbox.from_extents(self._page.axes.bbox.x1, 0, figure.bbox.x1, figure.bbox.y1)
        self._with_bar[key] = self._canvas.copy_from_bbox(right_of_map)


@lru_cache(maxsize=1)
def _painter_of_thread(grid: Grid, thread: int) -> _Painter:
    return _Painter(grid)


def _painter(grid: Grid) -> _Painter:
    """That of the last grid is kept. Threads do not share one."""
    return _painter_of_thread(grid, threading.get_ident())


def _frame_map(axes: Axes, box: Extent, width: float, height: float) -> None:
    """The limits, the graticule and its labels, for axes of so many inches."""
    axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north), facecolor=_NO_ESTIMATE, autoscale_on=False)
    for axis, count, hemispheres in (
        (axes.xaxis, width * _LONGITUDE_TICKS_PER_INCH, "EW"),
        (axes.yaxis, height * _LATITUDE_TICKS_PER_INCH, "NS"),
    ):
        axis.set_major_locator(MaxNLocator(max(2, int(count)), steps=[1, 2, 3, 5, 6, 10]))
        axis.set_major_formatter(_degree_labels(hemispheres))
    axes.grid(color="white", linewidth=0.6)
    axes.set_axisbelow(True)


def _add_map(axes: Axes, shown: Map, traces: Sequence[Traces], block: int) -> list[Artist]:
    """The cells, averaged over squares of ``block`` a side; the hatching; and the lines."""
    grid = shown.grid
    box = grid.extent
    values = _block_means(shown.values, block)
    rows, columns = values.shape
    if shown.scale.logarithmic:
        values = np.maximum(values, shown.scale.low / 2)  # Or 0 would pass for no estimate.
    cells = axes.imshow(
        values,
        extent=(box.west, box.west + columns * block * grid.cell, box.north - rows * block * grid.cell, box.north),
        cmap=shown.scale.colours,
        norm=shown.scale.norm,
        aspect="auto",
        interpolation="nearest",
    )
    contents: list[Artist] = [cells]
    if shown.hatching is not None:
        contents += [axes.add_artist(_hatching(shape, box, ink)) for ink, shape in _hatched_by_ink(shown).items()]
    for lines in traces:
        contents += axes.plot(*_as_one_line(lines, box), color="black", linewidth=0.5)
    return contents


def _notes(shown: Map) -> str:
    notes = shown.note
    if shown.hatching is not None:
        notes += f"\nHatched: {shown.output.doubt}."
    if np.isnan(shown.values).any():
        notes += " Grey: no estimate."
    return translate(literal(notes))


def _fill_bar(axes: Axes, scale: Scale, unit: str) -> None:
    colours = ScalarMappable(scale.norm, scale.colours)
    bar = axes.figure.colorbar(colours, cax=axes, extend="neither" if scale.classes else "both")
    bar.set_label(translate(unit))
    if scale.classes:
        bar.set_ticks(range(1, len(NUMERALS) + 1), labels=NUMERALS)
    elif scale.logarithmic:  # Plain numbers are easier to read than powers of ten, and far faster to draw.
        axes.yaxis.set_major_locator(LogLocator(subs=_leading_digits(scale)))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.minorticks_off()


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


def _leading_digits(scale: Scale) -> Sequence[int]:
    """Those of the labels on a logarithmic bar: the longer its range, the fewer."""
    ratio = scale.high / scale.low
    if ratio <= 10:
        return range(1, 10)
    return (1, 2, 5) if ratio <= 1000 else (1,)


def _degree_labels(hemispheres: str) -> FuncFormatter:
    return FuncFormatter(lambda value, _: degrees_in_words(value, *hemispheres))


def _turns_towards(box: Extent, lon: Floats) -> Floats:
    """The multiple of 360° that brings each longitude nearest to the map."""
    return 360 * np.round(((box.west + box.east) / 2 - lon) / 360)


def _hatched_by_ink(shown: Map) -> dict[str, shapely.MultiPolygon]:
    """The doubtful cells, by the colour of lines that can be seen on them."""
    scale = shown.scale
    values = np.clip(shown.values.flat[shown.doubtful_cells], scale.low, scale.high)
    is_dark = scale.colours(scale.norm(values))[:, :3] @ _LUMA_OF_RGB < _DARK_BELOW_LUMA
    shapes = polygons_of(shown.grid, shown.doubtful_cells, np.where(is_dark, 2, 1))
    return {_INKS[number]: shape for number, shape in shapes.items()}


def _hatching(shape: shapely.MultiPolygon, box: Extent, ink: str) -> PathPatch:
    outlines = []
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape))):
        vertices = shapely.get_coordinates(ring)
        vertices[:, 0] += _turns_towards(box, vertices[:, 0].mean())
        outlines.append(Outline(vertices, closed=True))
    outline = Outline.make_compound_path(*outlines)
    return PathPatch(outline, fill=False, hatch="////", linewidth=0, edgecolor=ink)


def _as_one_line(traces: Traces, box: Extent) -> tuple[Floats, Floats]:
    """The pieces near the map, with NaN between them, which matplotlib draws far faster than many lines."""
    near = traces[box.widened(_TRACES_BEYOND_KM).contains(traces.lon[0], traces.lat[0])]
    start_lon, end_lon = near.lon
    start_lat, end_lat = near.lat
    start_x = start_lon + _turns_towards(box, start_lon)
    end_x = start_x + wrap_longitude(end_lon - start_lon)
    gaps = np.full(start_x.size, np.nan)
    return np.stack([start_x, end_x, gaps], axis=1).ravel(), np.stack([start_lat, end_lat, gaps], axis=1).ravel()


def _block_means(values: Singles, block: int) -> Singles:
    """A grid finer than the picture, averaged so that lone cells do not vanish between pixels."""
    if block == 1:
        return values
    padded = np.pad(values, [(0, -side % block) for side in values.shape], constant_values=np.nan)
    blocks = padded.reshape(padded.shape[0] // block, block, -1, block)
    with np.errstate(invalid="ignore"):
        return np.nansum(blocks, axis=(1, 3)) / np.isfinite(blocks).sum(axis=(1, 3))
