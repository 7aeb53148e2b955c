"""A map's own values on axes in longitude and latitude: its cells, contours and hatching, and its colour bar."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.patches import PathPatch
from matplotlib.ticker import LogLocator

from seisgeo import basemap
from seisgeo.arrays import Floats, Singles
from seisgeo.plots.base_map import outline_of
from seisgeo.products.cell_shapes import polygons_of
from seisgeo.products.contours import contour_lines
from seisgeo.products.maps import Map
from seisgeo.products.scale import Scale
from seisgeo.translations import translate

_INKS = {1: "#30303080", 2: "#ffffff80"}  # Of the hatching on light cells, and on dark ones.
_LUMA_OF_RGB = (0.3, 0.59, 0.11)  # How bright red, green and blue look.
_DARK_BELOW_LUMA = 0.4
_UNDER_WATER = 0.5  # The order of drawing: images have 0, patches 1 and lines 2.


def contours_in_degrees(shown: Map) -> list[tuple[float, Floats]]:
    """The level and the vertices of each, in the longitudes of the map's box."""
    grid = shown.grid
    return contour_lines(shown, (grid.cell, 0, grid.extent.west, 0, -grid.cell, grid.extent.north))


def add_cells(axes: Axes, shown: Map, block: int, contours: Sequence[tuple[float, Floats]]) -> list[Artist]:
    """The cells, averaged over squares of ``block`` a side; the classes between their contours; and the hatching."""
    grid = shown.grid
    box = grid.extent
    scale = shown.scale
    values = _block_means(shown.values, block)
    rows, columns = values.shape
    if scale.logarithmic:
        values = np.maximum(values, scale.low / 2)  # Or 0 would pass for no estimate.
    side = block * grid.cell
    extent = (box.west, box.west + columns * side, box.north - rows * side, box.north)
    artists: list[Artist] = [
        axes.imshow(values, scale.colours, scale.norm, aspect="auto", interpolation="nearest", extent=extent)
    ]
    if contours and min(rows, columns) > 1:
        lon = box.west + side * (np.arange(columns) + 0.5)
        lat = box.north - side * (np.arange(rows) + 0.5)
        levels = [-np.finfo(np.float32).max, *scale.breaks, np.finfo(np.float32).max]
        artists.append(axes.contourf(lon, lat, values, levels, colors=scale.classes, zorder=_UNDER_WATER))
        lines = [vertices for _, vertices in contours]
        collection = LineCollection(lines, colors=basemap.CONTOUR, linewidths=0.4, alpha=0.7, zorder=_UNDER_WATER)
        artists.append(axes.add_collection(collection, autolim=False))
    if shown.hatching is not None:
        for ink, shape in _hatched_by_ink(shown).items():
            outline = outline_of(shape, box)
            hatching = PathPatch(outline, fill=False, hatch="////", linewidth=0, edgecolor=ink, zorder=_UNDER_WATER)
            artists.append(axes.add_artist(hatching))
    return artists


def fill_bar(axes: Axes, scale: Scale, unit: str) -> None:
    """Draw a colour bar into axes of its own."""
    colours = ScalarMappable(scale.norm, scale.colours)
    bar = axes.figure.colorbar(colours, cax=axes, extend="neither" if scale.classes else "both")
    bar.set_label(translate(unit))
    if scale.names:
        bar.set_ticks(range(1, len(scale.names) + 1), labels=scale.names)
    elif scale.classes:
        bar.set_ticks(scale.breaks, labels=[f"{value:g}" for value in scale.breaks])
    elif scale.logarithmic:  # Plain numbers are easier to read than powers of ten, and far faster to draw.
        axes.yaxis.set_major_locator(LogLocator(subs=_leading_digits(scale)))
        axes.yaxis.set_major_formatter("{x:g}")
    axes.minorticks_off()


def _leading_digits(scale: Scale) -> Sequence[int]:
    """Those of the labels on a logarithmic bar: the longer its range, the fewer."""
    ratio = scale.high / scale.low
    if ratio <= 10:
        return range(1, 10)
    return (1, 2, 5) if ratio <= 1000 else (1,)


def _hatched_by_ink(shown: Map) -> dict[str, shapely.MultiPolygon]:
    """The doubtful cells, by the colour of lines that can be seen on them."""
    scale = shown.scale
    values = np.clip(shown.values.flat[shown.doubtful_cells], scale.low, scale.high)
    is_dark = scale.colours(scale.norm(values))[:, :3] @ _LUMA_OF_RGB < _DARK_BELOW_LUMA
    shapes = polygons_of(shown.grid, shown.doubtful_cells, np.where(is_dark, 2, 1))
    return {_INKS[number]: shape for number, shape in shapes.items()}


def _block_means(values: Singles, block: int) -> Singles:
    """A grid finer than the picture, averaged so that lone cells do not vanish between pixels."""
    if block == 1:
        return values
    padded = np.pad(values, [(0, -side % block) for side in values.shape], constant_values=np.nan)
    blocks = padded.reshape(padded.shape[0] // block, block, -1, block)
    with np.errstate(invalid="ignore"):
        return np.nansum(blocks, axis=(1, 3)) / np.isfinite(blocks).sum(axis=(1, 3))
