"""The box dimension of faults in a moving window."""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.fractal.boxes import placements, rows_crossed
from seisgeo.fractal.slopes import slope_weights
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.neighbours import Neighbours, events_near, index_events
from seisgeo.geometry.plane import Traces
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import local_axes, unit_vectors

SIDE, LEVELS = 64, 4  # Boxes from a 64th to an 8th of the window.
MIN_BOXES = 6.0


def map_box_dimension(
    traces: Traces,
    lon: Floats,
    lat: Floats,
    *,
    window_km: float,
    threads: int | None = None,
    progress: Progress | None = None,
) -> tuple[Floats, Floats]:
    """D0 and its error in a square round each node; NaN where lines cross fewer than six of the largest boxes.

    The square turns and shifts with its grid, so no box is cut by its edge. The error is half the difference between
    the slopes of the smaller and the larger boxes.
    """
    reach = (0.8 * window_km + traces.km.max()) / KM_PER_DEGREE
    index = index_events(traces.lon[0], traces.lat[0], reach)
    ends = unit_vectors(traces.lon[1, index.order], traces.lat[1, index.order])
    counts, places, scale = np.zeros((lon.size, LEVELS)), placements(16), SIDE * KM_PER_DEGREE / window_km
    scan(
        lon.size,
        lambda k: _count(index, ends, lon[k], lat[k], reach, scale, places, counts[k]),
        threads=threads,
        progress=progress,
    )
    with np.errstate(divide="ignore", invalid="ignore"):
        lg = np.where(counts[:, -1:] >= MIN_BOXES, -np.log10(counts), np.nan)
    sizes, level = np.exp2(np.arange(LEVELS), dtype=np.float64), np.arange(LEVELS)
    whole, fine, coarse = (lg @ slope_weights(sizes, used) for used in (level >= 0, level < LEVELS - 1, level > 0))
    return whole, np.abs(fine - coarse) / 2


@kernel
def _count(
    index: Neighbours,
    ends: Floats,
    lon: Floats,
    lat: Floats,
    reach: float,
    scale: float,
    places: Floats,
    counts: Floats,
) -> None:
    boxes = np.zeros((SIDE, SIDE), np.uint8)
    for node in range(lon.size):
        found, xs, ys = events_near(index, lon[node], lat[node], reach)
        axes, us, vs = local_axes(lon[node], lat[node]), np.empty(found.size), np.empty(found.size)
        for k, piece in enumerate(found):
            px, py, pz = ends[0, piece], ends[1, piece], ends[2, piece]
            factor = math.degrees(math.sqrt(2 / (1 + axes[2, 0] * px + axes[2, 1] * py + axes[2, 2] * pz)))
            us[k] = (axes[0, 0] * px + axes[0, 1] * py) * factor
            vs[k] = (axes[1, 0] * px + axes[1, 1] * py + axes[1, 2] * pz) * factor
        for place in range(len(places) if found.size else 0):
            cos, sin = math.cos(places[place, 0]) * scale, math.sin(places[place, 0]) * scale
            east, north = SIDE / 2 + 8 * places[place, 1] - 4, SIDE / 2 + 8 * places[place, 2] - 4
            boxes[:] = 0
            for k in range(found.size):
                x0, y0 = xs[k] * cos + ys[k] * sin + east, ys[k] * cos - xs[k] * sin + north
                x1, y1 = us[k] * cos + vs[k] * sin + east, vs[k] * cos - us[k] * sin + north
                if x1 < x0:
                    x0, y0, x1, y1 = x1, y1, x0, y0
                for column in range(max(math.floor(x0), 0), min(math.floor(x1) + 1, SIDE)):
                    first, last = rows_crossed(x0, y0, x1, y1, column)
                    for row in range(max(first, 0), min(last + 1, SIDE)):
                        boxes[column, row] = 1
            for level in range(LEVELS):
                crossed = 0
                for i in range(SIDE >> (level + 1)):
                    for j in range(SIDE >> (level + 1)):
                        four = (
                            boxes[2 * i, 2 * j]
                            + boxes[2 * i, 2 * j + 1]
                            + boxes[2 * i + 1, 2 * j]
                            + boxes[2 * i + 1, 2 * j + 1]
                        )
                        crossed += four
                        boxes[i, j] = four > 0
                counts[node, level] += crossed / len(places)
