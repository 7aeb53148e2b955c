"""Spreading rounded magnitudes within their rounding intervals. The method is ours.

Converted magnitudes lie on a lattice whose step is not 0.1, so some bins of 0.1 would get two of its points and others
none. Drawing each magnitude anew within its own interval leaves the law of magnitudes as it was before the rounding.
"""

import math

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.recurrence.rounding import USUAL_STEP, on_step

_BETA = math.log(10)  # Within an interval, magnitudes follow Gutenberg and Richter's law with b = 1.
_FINE_STEP = 0.01

# A coarse lattice: a few values, evenly spaced and well filled, hold nearly all events.
_MIN_SHARE_ON_LATTICE = 0.95
_MIN_LATTICE_POINTS = 3
_MIN_EVENTS_PER_POINT = 10
_MIN_COARSE_STEP = 0.15
_MAX_COARSE_STEP = 1.0
_MAX_UNEVENNESS = 0.101  # Of the gaps, since the lattice may itself have been rounded to 0.1.

_STEPS_PER_DEGREE = 10_000  # Places are hashed to about 10 m, which any file format keeps.


def written_steps(magnitudes: Floats) -> Floats:
    """The step that each magnitude seems to be rounded to: 0.1, or else 0.01."""
    return np.where(on_step(magnitudes, USUAL_STEP), USUAL_STEP, _FINE_STEP)


def coarse_step(magnitudes: Floats) -> float | None:
    """The step of the lattice that nearly all magnitudes lie on, if it is clearly coarser than 0.1.

    >>> round(coarse_step(np.repeat([2.8, 3.3, 3.9, 4.4], 50)), 2)
    0.53
    """
    values, counts = np.unique(magnitudes.round(2), return_counts=True)
    fullest_first = np.argsort(-counts, kind="stable")
    points = 1 + np.searchsorted(np.cumsum(counts[fullest_first]), _MIN_SHARE_ON_LATTICE * magnitudes.size)
    points = max(int(points), _MIN_LATTICE_POINTS)
    if values.size < points or magnitudes.size < _MIN_EVENTS_PER_POINT * points:
        return None
    gaps = np.diff(np.sort(values[fullest_first[:points]]))
    is_coarse = gaps.min() >= _MIN_COARSE_STEP and gaps.max() <= _MAX_COARSE_STEP
    return float(gaps.mean()) if is_coarse and np.ptp(gaps) <= _MAX_UNEVENNESS else None


def spread_to_tenths(low: Floats, high: Floats, chances: Floats) -> Floats:
    """The quantile ``chances`` of the exponential law between ``low`` and ``high``, rounded to 0.1."""
    share_below_high = -np.expm1(-_BETA * (high - low))
    return np.round(low - np.log1p(-chances * share_below_high) / _BETA, 1)


def own_chances(catalog: Catalog, seed: int) -> Floats:
    """A number between 0 and 1 for each event, which looks random but follows from its own time and place alone."""
    state = np.full(len(catalog), seed, np.uint64)
    milliseconds = (catalog.time.view(np.int64) + 500) // 1000
    east = np.round(catalog.lon % 360 * _STEPS_PER_DEGREE)
    north = np.round(catalog.lat * _STEPS_PER_DEGREE)
    for part in (milliseconds, east, north):
        # The constants are those of Steele, Lea and Flood's generator SplitMix64.
        state = (state ^ part.astype(np.int64).view(np.uint64)) + np.uint64(0x9E3779B97F4A7C15)
        state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        state ^= state >> np.uint64(31)
    return ((state >> np.uint64(32)) + 0.5) / 2**32
