"""The box dimension of a network of fault traces. The rules for its range of sizes are ours."""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.fractal.slopes import Slope, fit_slope, sizes_between, straight_range
from seisgeo.geometry.plane import Traces, flatten
from seisgeo.geometry.scan import scan

_GRIDS = placements(24)

# The smallest box that is counted. The lines' length divided by its size is about the number of boxes.
MAX_BOXES = 5_000_000
_MAX_BOXES_BY_DEFAULT = 500_000
_BOXES_PER_DETAIL = 4
_BOXES_PER_DIAMETER = 1000
_BOXES_PER_MAX_SIZE = 16

# The sizes that are fitted. A count of few boxes feels the network's outline, which lowers the slope.
_FIRST_FITTED_SIZE_PER_DETAIL = 1.4
_AMPLE_BOXES = 200
_ENOUGH_BOXES = 30
_FEW_BOXES = 10
_FEWEST_BOXES = 2
_AMPLE_SIZES = 9  # Four doublings.
_NARROWEST_SIZE_RATIO = 8.5  # Three doublings, with a margin.

# A straight run of a trace ends at a turn or a gap larger than these.
_CORNER_DEGREES = 1.0
_GAP_KM = 1e-6


def box_dimension(
    traces: Traces, *, min_size: float | None = None, max_size: float | None = None, threads: int | None = None
) -> Slope:
    """The slope of lg(boxes crossed − 1) against lg(1/size), with the counts averaged over 24 placements of the grid.

    A straight line of length L crosses 1 + 4L/πs boxes of size s on average, so the 1 must go for its slope to be 1.
    Sizes are in km. Those that are not given end the widest straight range above the lines' ``detail_km``. Real traces
    give 1 below their spacing and more above it, so quote the range with the dimension.

    >>> import shapely
    >>> line = Traces.of([shapely.LineString([(0, 0), (3, 4)])])
    >>> round(box_dimension(line).dimension, 1)
    1.0
    """
    if not len(traces):
        raise InputError("There is no line to count boxes on.")
    x, y, diameter = flatten(traces.lon, traces.lat)
    length = traces.km.sum()
    if min_size and length / min_size > MAX_BOXES:
        raise InputError(
            f"--min-size {min_size:g} km makes about {length / min_size:,.0f} boxes; the limit is {MAX_BOXES:,}. "
            "Raise it."
        )
    smallest = min_size or _smallest_box(length, diameter, detail_km(x, y), max_size)
    sizes = sizes_between(smallest, max_size or diameter / 2)

    counts = _count_on_each_grid(x, y, sizes, threads)
    boxes = counts.mean(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        lg_measure = -np.log10(boxes - 1)
        replicas = (counts - boxes) / (boxes - 1) / math.log(10) / math.sqrt(len(counts))

    if min_size and max_size:
        used = boxes > 1 if boxes[-1] >= _FEWEST_BOXES else None
    else:
        first_size = min_size or _FIRST_FITTED_SIZE_PER_DETAIL * detail_km(x, y)
        used = _choose_range(sizes, lg_measure, boxes, first_size, max_is_given=bool(max_size))
    if used is None:
        raise InputError(
            f"Lines that span {diameter:.3g} km give no range of box sizes "
            f"from {sizes[0]:.3g} to {sizes[-1]:.3g} km that can be fitted. "
            "Give a smaller --min-size and --max-size."
        )
    return fit_slope(sizes, lg_measure, used, replicas)


def boxes_counted(fit: Slope) -> Floats:
    """The mean number of boxes at each size of a fit that ``box_dimension`` gave."""
    return 10**-fit.lg_measure + 1


def detail_km(x: Floats, y: Floats) -> float:
    """The median length of the straight runs of segments given as ``[end, segment]``.

    In smaller boxes any trace is merely a line. Vertices that are added along a straight run do not change it.
    """
    east = x[1] - x[0]
    north = y[1] - y[0]
    turns = np.abs(np.diff(np.unwrap(np.arctan2(north, east))))
    gaps = np.hypot(x[0, 1:] - x[1, :-1], y[0, 1:] - y[1, :-1])
    ends_run = (turns > math.radians(_CORNER_DEGREES)) | (gaps > _GAP_KM)
    first_of_run = np.append(0, np.flatnonzero(ends_run) + 1)
    return float(np.median(np.add.reduceat(np.hypot(east, north), first_of_run)))


def _smallest_box(length: float, diameter: float, detail: float, max_size: float | None) -> float:
    """Small enough to show the curve below any fitted range, unless that would make too many boxes."""
    wanted = min(detail / _BOXES_PER_DETAIL, diameter / _BOXES_PER_DIAMETER, (max_size or np.inf) / _BOXES_PER_MAX_SIZE)
    return max(length / _MAX_BOXES_BY_DEFAULT, wanted)


def _count_on_each_grid(x: Floats, y: Floats, sizes: Floats, threads: int | None) -> Floats:
    counts = np.empty((len(_GRIDS), sizes.size))

    def count_tile(tile: slice) -> None:
        counts[tile] = count_crossed(x, y, sizes, _GRIDS[tile])

    scan(len(_GRIDS), count_tile, threads=threads)
    return counts


def _choose_range(
    sizes: Floats, lg_measure: Floats, boxes: Floats, first_size: float, *, max_is_given: bool
) -> Flags | None:
    """Which sizes to fit. Those with few boxes are used only where there is no choice."""
    if not max_is_given:
        ample = straight_range(sizes, lg_measure, (boxes >= _AMPLE_BOXES) & (sizes >= first_size))
        if ample is not None and ample.sum() >= _AMPLE_SIZES and fit_slope(sizes, lg_measure, ample).straight:
            return ample

    # Lines as smooth as a lone segment have no range above their detail, and get the largest sizes with enough boxes.
    first_size_if_smooth = sizes[boxes >= _ENOUGH_BOXES].max(initial=0) / _NARROWEST_SIZE_RATIO
    from_strict_to_lenient = (
        (boxes >= (_FEWEST_BOXES if max_is_given else _ENOUGH_BOXES)) & (sizes >= first_size),
        (boxes >= _FEW_BOXES) & (sizes >= first_size),
        (boxes >= _ENOUGH_BOXES) & (sizes >= first_size_if_smooth),
    )
    for allowed in from_strict_to_lenient:
        used = straight_range(sizes, lg_measure, allowed)
        if used is not None:
            return used
    return None
