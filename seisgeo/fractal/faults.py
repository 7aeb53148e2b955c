"""The box dimension of fault traces."""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.fractal.slopes import Slope, fit_slope, sizes_between, straight_range
from seisgeo.geometry.plane import Traces, flatten, project_km
from seisgeo.geometry.scan import Progress, scan

MAX_BOXES = 20_000_000
_PLACEMENTS = placements(24)
_USUAL_BOXES = 500_000
_CORNER_DEGREES = 1.0
_LEAST_KM = 0.001


def detail_km(x: Floats, y: Floats) -> float:
    """The median length of the straight runs, below which lines are merely lines. Added vertices do not change it."""
    east, north = x[1] - x[0], y[1] - y[0]
    turn = np.abs(np.diff(np.unwrap(np.arctan2(north, east))))
    corner = (turn > math.radians(_CORNER_DEGREES)) | (np.hypot(x[0, 1:] - x[1, :-1], y[0, 1:] - y[1, :-1]) > 1e-6)
    return float(np.median(np.add.reduceat(np.hypot(east, north), np.append(0, np.flatnonzero(corner) + 1))))


def box_dimension(
    traces: Traces, *, min_size: float | None = None, max_size: float | None = None, threads: int | None = None
) -> Slope:
    """The slope of the boxes crossed, less one, against their size in km: a mean over 24 turned and shifted grids.

    A line of length L crosses 1 + 4L/πs boxes of size s on average, so the one must go for its slope to be 1. Sizes
    that are not given are those of the widest straight range above the lines' detail.
    """
    if not len(traces):
        raise InputError("There is no line to count boxes on.")
    (x, y, diameter), length = flatten(traces.lon, traces.lat), traces.km.sum()
    if min_size and length / min_size > MAX_BOXES / 4:
        raise InputError(
            f"--min-size {min_size:g} km makes about {length / min_size:,.0f} boxes; the limit is {MAX_BOXES // 4:,}. "
            "Raise it."
        )
    least = min_size or max(length / _USUAL_BOXES, min(detail_km(x, y) / 4, diameter / 1000, (max_size or np.inf) / 16))
    sizes = sizes_between(least, max_size or diameter / 2)
    counts = np.empty((len(_PLACEMENTS), sizes.size))

    def work(tile: slice) -> None:
        counts[tile] = count_crossed(x, y, sizes, _PLACEMENTS[tile])

    scan(len(_PLACEMENTS), work, threads=threads)
    mean = counts.mean(axis=0)
    with np.errstate(divide="ignore", invalid="ignore"):
        lg, replicas = -np.log10(mean - 1), (counts - mean) / (mean - 1) / math.log(10) / math.sqrt(len(counts))
    if min_size and max_size:
        used = mean > 1 if mean[-1] >= 2 else None
    else:
        used = _usual_range(sizes, lg, mean, min_size or 1.4 * detail_km(x, y), open_top=not max_size)
    if used is None:
        raise InputError(
            f"Lines that span {diameter:.3g} km give no range of box sizes from {sizes[0]:.3g} to {sizes[-1]:.3g} km "
            "that "
            "can be fitted. Give a smaller --min-size and --max-size."
        )
    return fit_slope(sizes, lg, used, replicas)


def _usual_range(sizes: Floats, lg: Floats, boxes: Floats, least: float, *, open_top: bool) -> Flags | None:
    """Few boxes feel the outline and lower the slope, so they are used only where there is no choice."""
    ample = straight_range(sizes, lg, (boxes >= 200) & (sizes >= least))
    if open_top and ample is not None and ample.sum() >= 9 and fit_slope(sizes, lg, ample).straight:
        return ample
    smooth = sizes[boxes >= 30].max(initial=0) / 8.5
    for fewest, lowest in ((30 if open_top else 2, least), (10, least), (30, smooth)):
        if (used := straight_range(sizes, lg, (boxes >= fewest) & (sizes >= lowest))) is not None:
            return used
    return None


def feature_dimensions(traces: Traces, features: int, progress: Progress | None = None) -> Floats:
    """Each feature's dimension, error, and least and greatest size of box; NaN for one that has no line.

    The boxes run from a tenth of its span down to its detail: three to six doublings.
    """
    results, places = np.full((features, 4), np.nan), placements(8)
    starts = np.searchsorted(traces.feature, np.arange(features + 1))
    middles = ((starts[:-1] + starts[1:]) // 2)[traces.feature]
    xs, ys = project_km(traces.lon, traces.lat, traces.lon[0, middles], traces.lat[0, middles])
    for feature in np.flatnonzero(np.diff(starts)):
        x, y = (np.ascontiguousarray(own[:, starts[feature] : starts[feature + 1]]) for own in (xs, ys))
        if (top := math.hypot(np.ptp(x), np.ptp(y)) / 10) > _LEAST_KM and np.isfinite(top):
            sizes = top * (min(max(detail_km(x, y), top / 64), top / 8) / top) ** np.linspace(1, 0, 7)
            fit = fit_slope(sizes, -np.log10(count_crossed(x, y, sizes, places).mean(axis=0) - 1), sizes > 0)
            results[feature] = fit.dimension, fit.error, fit.min_size, fit.max_size
        if progress and feature % 100 == 0:
            progress(feature / features)
    return results
