"""The box dimension of faults in a moving window. Its sizes and limits are ours."""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, kernel
from seisgeo.fractal.boxes import on_grid, placements, rows_crossed
from seisgeo.fractal.slopes import slope_weights
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.neighbours import Neighbours, events_near, index_events
from seisgeo.geometry.plane import Traces, flatten
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import local_axes, unit_vectors

# Boxes have four sizes, each twice the last: from a 64th to an 8th of the window.
_LEVELS = 4
SMALLEST_BOXES_ACROSS = 64
LARGEST_BOXES_ACROSS = 8
_LARGEST_BOX = SMALLEST_BOXES_ACROSS // LARGEST_BOXES_ACROSS  # In units of the smallest.
_MIN_LARGEST_BOXES = 6

_GRIDS = placements(16)
_WINDOW_REACH = 0.8  # Of its side: half its diagonal, and the farthest that its grid is shifted.

_WINDOWS_ACROSS_NETWORK = 3
_MAX_DEFAULT_WINDOW_KM = 400
_MAX_SURE_ERROR = 0.1


def choose_window(traces: Traces) -> float:
    """A round side for the window, in km: about a third of the traces' diameter, and at most 400."""
    _, _, diameter = flatten(traces.lon, traces.lat)
    return min(round_size(diameter / _WINDOWS_ACROSS_NETWORK), _MAX_DEFAULT_WINDOW_KM)


def choose_cell(window_km: float) -> float:
    """A round side for the map's cells, in degrees: about that of the window's largest boxes."""
    return round_size(window_km / LARGEST_BOXES_ACROSS / KM_PER_DEGREE)


def is_uncertain(d0_error: Floats) -> Flags:
    """Which estimates of D0 have so large an error that a map hatches them."""
    return d0_error > _MAX_SURE_ERROR


def map_box_dimension(
    traces: Traces,
    lon: Floats,
    lat: Floats,
    *,
    window_km: float,
    threads: int | None = None,
    progress: Progress | None = None,
) -> tuple[Floats, Floats]:
    """D0 and its error in a square of side ``window_km`` round each of the nodes ``lon``, ``lat``.

    Boxes run from a 64th to an 8th of the side, and D0 depends on their sizes, so compare only maps of one window.
    Both values are NaN where lines cross fewer than six of the largest boxes. The square turns and shifts with its
    grid, so no box is cut by its edge. The error is half the difference between the slopes of the three smaller and
    the three larger sizes.

    >>> import shapely
    >>> equator = Traces.of([shapely.LineString([(-5, 0), (5, 0)])])
    >>> d0, error = map_box_dimension(equator, np.array([0.0, 0.0]), np.array([0.0, 30.0]), window_km=200)
    >>> d0.round(1).tolist()
    [1.0, nan]
    """
    # Pieces are found by their starts, which may lie a piece's length outside the window.
    reach_degrees = (_WINDOW_REACH * window_km + traces.km.max()) / KM_PER_DEGREE
    starts = index_events(traces.lon[0], traces.lat[0], reach_degrees)
    ends = unit_vectors(traces.lon[1, starts.order], traces.lat[1, starts.order])
    boxes_per_degree = SMALLEST_BOXES_ACROSS * KM_PER_DEGREE / window_km
    counts = np.zeros((lon.size, _LEVELS))

    def count_tile(tile: slice) -> None:
        _count_in_windows(starts, ends, lon[tile], lat[tile], reach_degrees, boxes_per_degree, _GRIDS, counts[tile])

    scan(lon.size, count_tile, threads=threads, progress=progress)

    enough = counts[:, -1:] >= _MIN_LARGEST_BOXES
    with np.errstate(divide="ignore", invalid="ignore"):
        lg_measure = np.where(enough, -np.log10(counts), np.nan)
    level = np.arange(_LEVELS)
    sizes = np.exp2(level, dtype=np.float64)
    d0 = lg_measure @ slope_weights(sizes, used=np.ones(_LEVELS, bool))
    slope_of_smaller = lg_measure @ slope_weights(sizes, used=level < _LEVELS - 1)
    slope_of_larger = lg_measure @ slope_weights(sizes, used=level > 0)
    return d0, np.abs(slope_of_smaller - slope_of_larger) / 2


@kernel
def _count_in_windows(
    starts: Neighbours,
    ends: Floats,
    lon: Floats,
    lat: Floats,
    reach_degrees: float,
    boxes_per_degree: float,
    grids: Floats,
    counts: Floats,
) -> None:
    """Add to ``counts``, which is ``[node, level]``, the mean number of boxes crossed over the ``grids``."""
    crossed = np.zeros((SMALLEST_BOXES_ACROSS, SMALLEST_BOXES_ACROSS), np.uint8)
    for node in range(lon.size):
        pieces, start_x, start_y = events_near(starts, lon[node], lat[node], reach_degrees)
        if not pieces.size:
            continue
        end_x, end_y = _project(ends, pieces, lon[node], lat[node])
        for grid_index in range(len(grids)):
            crossed[:] = 0
            _mark_crossed(start_x, start_y, end_x, end_y, boxes_per_degree, grids[grid_index], crossed)
            for level in range(_LEVELS):
                boxes_across = SMALLEST_BOXES_ACROSS >> level
                counts[node, level] += _count_and_merge(crossed, boxes_across) / len(grids)


@kernel
def _project(vectors: Floats, pieces: Integers, lon: float, lat: float) -> tuple[Floats, Floats]:
    """Some unit vectors as degrees east and north of a node, in the equal-area projection of ``events_near``."""
    axes = local_axes(lon, lat)
    east, north, up = axes[0], axes[1], axes[2]
    x = np.empty(pieces.size)
    y = np.empty(pieces.size)
    for index, piece in enumerate(pieces):
        px, py, pz = vectors[0, piece], vectors[1, piece], vectors[2, piece]
        scale = math.degrees(math.sqrt(2 / (1 + up[0] * px + up[1] * py + up[2] * pz)))
        x[index] = (east[0] * px + east[1] * py) * scale
        y[index] = (north[0] * px + north[1] * py + north[2] * pz) * scale
    return x, y


@kernel
def _mark_crossed(
    start_x: Floats,
    start_y: Floats,
    end_x: Floats,
    end_y: Floats,
    boxes_per_degree: float,
    placement: Floats,
    crossed: Integers,
) -> None:
    """Set to 1 the smallest boxes of the window that the pieces cross."""
    angle, shift_x, shift_y, _ = placement
    cos = math.cos(angle) * boxes_per_degree
    sin = math.sin(angle) * boxes_per_degree
    # The node lies within half a largest box of the window's middle.
    node_x = SMALLEST_BOXES_ACROSS / 2 + _LARGEST_BOX * shift_x - _LARGEST_BOX / 2
    node_y = SMALLEST_BOXES_ACROSS / 2 + _LARGEST_BOX * shift_y - _LARGEST_BOX / 2
    for piece in range(start_x.size):
        x0, y0 = on_grid(start_x[piece], start_y[piece], cos, sin, node_x, node_y)
        x1, y1 = on_grid(end_x[piece], end_y[piece], cos, sin, node_x, node_y)
        if x1 < x0:
            x0, y0, x1, y1 = x1, y1, x0, y0
        for column in range(max(math.floor(x0), 0), min(math.floor(x1) + 1, SMALLEST_BOXES_ACROSS)):
            first_row, last_row = rows_crossed(x0, y0, x1, y1, column)
            for row in range(max(first_row, 0), min(last_row + 1, SMALLEST_BOXES_ACROSS)):
                crossed[column, row] = 1


@kernel
def _count_and_merge(crossed: Integers, boxes_across: int) -> int:
    """Count the crossed boxes in the array's first corner, and overwrite it with the boxes of twice their size."""
    count = 0
    for column in range(boxes_across // 2):
        for row in range(boxes_across // 2):
            west, south = 2 * column, 2 * row
            in_western_half = crossed[west, south] + crossed[west, south + 1]
            in_eastern_half = crossed[west + 1, south] + crossed[west + 1, south + 1]
            of_four = in_western_half + in_eastern_half
            count += of_four
            crossed[column, row] = of_four > 0
    return count
