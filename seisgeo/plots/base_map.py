"""The bundled base map, and the user's lines, on axes in longitude and latitude."""

from collections.abc import Sequence

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline

from seisgeo import basemap
from seisgeo.arrays import Floats, Shapes
from seisgeo.geometry import Extent, wrap_longitude
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.sphere import turns_towards
from seisgeo.products.drawn_lines import DrawnLines, LineKind
from seisgeo.reading.base_map import land_in, rivers_in

_TRACES_BEYOND_KM = 20  # A piece that starts so far outside the map may still reach into it.
_UNDER_IMAGES = -1
_LINES: dict[LineKind, dict[str, object]] = {
    "fault": {"color": basemap.FAULT, "linewidth": 0.35, "alpha": 0.55},
    "outline": {"color": basemap.OUTLINE, "linewidth": 1.0},
    "border": {"color": basemap.BORDER, "linewidth": 0.9},
}


def add_land(axes: Axes, box: Extent) -> None:
    """Sea and land, which show where a map has no value."""
    axes.set_facecolor(basemap.WATER)
    axes.add_artist(PathPatch(outline_of(land_in(box)), facecolor=basemap.LAND, linewidth=0, zorder=_UNDER_IMAGES))


def add_water(axes: Axes, box: Extent) -> Artist:
    """Sea and lakes, which fade the values under them."""
    water = shapely.difference(shapely.box(box.west, box.south, box.east, box.north), land_in(box))
    return axes.add_artist(PathPatch(outline_of(water), facecolor=basemap.WATER, alpha=basemap.FADING, linewidth=0))


def add_shores(axes: Axes, box: Extent) -> list[Artist]:
    """Rivers, and the shores of seas and lakes."""
    shores = shapely.get_rings(shapely.get_parts(land_in(box)))
    return [
        *axes.plot(*_with_gaps(rivers_in(box)), color=basemap.RIVER, linewidth=0.4, scalex=False, scaley=False),
        *axes.plot(*_with_gaps(shores), color=basemap.COAST, linewidth=0.6, scalex=False, scaley=False),
    ]


def add_lines(axes: Axes, box: Extent, drawn: Sequence[DrawnLines]) -> list[Artist]:
    """Faults, outlines and borders."""
    artists: list[Artist] = []
    for kind, traces in drawn:
        (line,) = axes.plot(*_pieces_near(traces, box))
        line.set(**_LINES[kind])
        artists.append(line)
    return artists


def outline_of(shape: shapely.Geometry, box: Extent | None = None) -> Outline:
    """Polygons as one path. With a ``box``, each ring is moved by whole turns to lie nearest to it."""
    outlines = []
    for ring in shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape))):
        vertices = shapely.get_coordinates(ring)
        if box:
            vertices[:, 0] += turns_towards((box.west + box.east) / 2, vertices[:, 0].mean())
        outlines.append(Outline(vertices, closed=True))
    return Outline.make_compound_path(*outlines)


def _with_gaps(lines: Shapes) -> tuple[Floats, Floats]:
    """Lines as one, with NaN between them, which matplotlib draws far faster than many."""
    vertices, line_of_vertex = shapely.get_coordinates(lines, return_index=True)
    x, y = np.insert(vertices, np.flatnonzero(np.diff(line_of_vertex)) + 1, np.nan, axis=0).T
    return x, y


def _pieces_near(traces: Traces, box: Extent) -> tuple[Floats, Floats]:
    near = traces[box.widened(_TRACES_BEYOND_KM).contains(traces.lon[0], traces.lat[0])]
    start_lon, end_lon = near.lon
    start_lat, end_lat = near.lat
    start_x = start_lon + turns_towards((box.west + box.east) / 2, start_lon)
    end_x = start_x + wrap_longitude(end_lon - start_lon)
    gaps = np.full(start_x.size, np.nan)
    return np.stack([start_x, end_x, gaps], axis=1).ravel(), np.stack([start_lat, end_lat, gaps], axis=1).ravel()
