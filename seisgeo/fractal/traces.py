"""Where fault traces lie: within a region, and on a map's grid."""

import math
from collections.abc import Callable

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.geometry import KM_PER_DEGREE, Extent, Grid
from seisgeo.geometry.plane import Traces

_PARTS_AT_AN_OUTLINE = 32  # A piece is at most 10 km long, so a line is cut to within about 300 m.
_POINTS_PER_CELL = 4
_MAX_PARTS = 3_000_000


def extent_of(traces: Traces) -> Extent:
    """The box round the traces."""
    return Extent.around(traces.lon.ravel(), traces.lat.ravel())


def clip_traces(traces: Traces, contains: Callable[[Floats, Floats], Flags]) -> Traces:
    """The parts of the traces within a region. ``contains`` tells which longitudes and latitudes lie in it."""
    starts_inside = contains(traces.lon[0], traces.lat[0])
    ends_inside = contains(traces.lon[1], traces.lat[1])
    whole = traces[starts_inside & ends_inside]
    crossing = traces[starts_inside != ends_inside].split(_PARTS_AT_AN_OUTLINE)
    cut = crossing[contains(crossing.lon[0], crossing.lat[0])]
    joined = Traces(
        lon=np.hstack([whole.lon, cut.lon]),
        lat=np.hstack([whole.lat, cut.lat]),
        feature=np.append(whole.feature, cut.feature),
    )
    return joined[np.argsort(joined.feature, kind="stable")]


def cells_crossed(traces: Traces, grid: Grid) -> Integers:
    """The rising numbers of the cells that traces pass through, with -1 for any place off the grid.

    They are found from points along the traces, so a cell that is only clipped at a corner may be missed.
    """
    wanted_parts = math.ceil(_POINTS_PER_CELL * traces.km.max() / (grid.cell * KM_PER_DEGREE))
    affordable_parts = _MAX_PARTS // len(traces)
    fine = traces.split(max(min(wanted_parts, affordable_parts), 1))
    return np.unique(grid.locate(fine.lon.ravel(), fine.lat.ravel()))
