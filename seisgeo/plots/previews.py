"""PNG previews of maps."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import FuncFormatter, MaxNLocator

from seisgeo.arrays import Floats, Singles
from seisgeo.geometry import Extent, wrap_longitude
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.sphere import degrees_in_words
from seisgeo.plots.figures import DPI, literal, new_figure
from seisgeo.products.maps import Map
from seisgeo.products.scale import NUMERALS

_MAX_INCHES = (9.0, 6.0)
_MIN_INCHES = 2.5
_LEFT, _RIGHT, _BELOW, _ABOVE = 0.8, 1.3, 0.8, 0.5


def preview(shown: Map, lines: Sequence[Traces] = ()) -> Figure:
    """The map in longitude and latitude, true to shape at its middle, with a colour bar and a line of notes."""
    grid, values, scale, hatched = shown.grid, shown.values, shown.scale, shown.hatching
    title, unit = shown.output.label, shown.output.unit
    note = shown.note if hatched is None else f"{shown.note}\nHatched: {shown.output.doubt}."
    box = grid.extent
    squeeze = 1.0 if box.east - box.west > 180 else max(math.cos(math.radians((box.south + box.north) / 2)), 0.1)
    shape = ((box.east - box.west) * squeeze, box.north - box.south)
    zoom = min(limit / side for limit, side in zip(_MAX_INCHES, shape, strict=True))
    width, height = (max(side * zoom, _MIN_INCHES) for side in shape)
    whole = (max(_LEFT + width + _RIGHT, 7.0), _BELOW + height + _ABOVE)
    figure = new_figure(*whole)
    axes = figure.add_axes((_LEFT / whole[0], _BELOW / whole[1], width / whole[0], height / whole[1]))
    bar = figure.add_axes(((_LEFT + width + 0.15) / whole[0], _BELOW / whole[1], 0.18 / whole[0], height / whole[1]))

    block = math.ceil(max(grid.columns / width, grid.rows / height) / DPI)
    means = _block_means(values, block)
    east, south = box.west + means.shape[1] * block * grid.cell, box.north - means.shape[0] * block * grid.cell
    image = axes.imshow(
        np.maximum(means, scale.low / 2) if scale.logarithmic else means,
        extent=(box.west, east, south, box.north),
        cmap=scale.colours,
        norm=scale.norm,
        aspect="auto",
        interpolation="nearest",
    )
    _draw_over(axes, box, hatched, lines)
    axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north), facecolor="#e9ebee")
    for axis, inches, letters in ((axes.xaxis, width, "EW"), (axes.yaxis, height * 1.3, "NS")):
        axis.set_major_locator(MaxNLocator(max(2, int(inches * 0.9)), steps=[1, 2, 3, 5, 6, 10]))
        axis.set_major_formatter(FuncFormatter(lambda value, _, letters=letters: degrees_in_words(value, *letters)))
    axes.grid(color="white", linewidth=0.6)
    axes.set_axisbelow(True)
    legend = figure.colorbar(image, cax=bar, extend="neither" if scale.classes else "both", label=unit)
    if scale.classes:
        legend.set_ticks(range(1, len(NUMERALS) + 1), labels=NUMERALS)
    for own in (axes, bar):  # Placing labels by hand spares matplotlib measuring every tick three times.
        own.set_title("", y=1)
        own.xaxis.set_label_coords(0.5, 0)
        own.yaxis.set_label_coords(4.9, 0.5)
    figure.text(_LEFT / whole[0], 1 - 0.35 / whole[1], title, fontsize=13)
    figure.text(
        _LEFT / whole[0],
        0.12 / whole[1],
        literal(f"{note} Grey: no estimate." if np.isnan(values).any() else note),
        fontsize=8,
        color="#555555",
    )
    return figure


def _draw_over(axes: Axes, box: Extent, hatched: Any, lines: Sequence[Traces]) -> None:
    def unwrapped(lon: Floats) -> Floats:
        """The turn to add to each longitude, to bring it nearest to the map."""
        return 360 * np.round(((box.west + box.east) / 2 - lon) / 360)

    if hatched is not None:
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(hatched)))
        outlines = [
            Outline(xy + np.array([unwrapped(xy[:, 0].mean()), 0]), closed=True)
            for xy in map(shapely.get_coordinates, rings)
        ]
        axes.add_artist(
            PathPatch(
                Outline.make_compound_path(*outlines), fill=False, hatch="////", linewidth=0, edgecolor="#30303080"
            )
        )
    for own in lines:
        own = own[box.widened(20).contains(own.lon[0], own.lat[0])]
        lon = own.lon[0] + unwrapped(own.lon[0])
        gaps = np.full(lon.size, np.nan)
        x = np.stack([lon, lon + wrap_longitude(own.lon[1] - own.lon[0]), gaps], axis=1)
        axes.plot(
            x.ravel(),
            np.stack([*own.lat, gaps], axis=1).ravel(),
            color="black",
            linewidth=0.5,
            scalex=False,
            scaley=False,
        )


def _block_means(values: Singles, block: int) -> Singles:
    """A grid finer than the picture, averaged so that lone cells do not vanish between pixels."""
    if block == 1:
        return values
    padded = np.pad(values, [(0, -side % block) for side in values.shape], constant_values=np.nan)
    blocks = padded.reshape(padded.shape[0] // block, block, -1, block)
    with np.errstate(invalid="ignore"):
        return np.nansum(blocks, axis=(1, 3)) / np.isfinite(blocks).sum(axis=(1, 3))
