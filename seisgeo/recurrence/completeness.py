"""Whether a catalog holds all events of a magnitude, judged by the Gutenberg–Richter law above it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.recurrence.lattice import Lattice, lattice_of
from seisgeo.recurrence.steadiness import find_shortfall

_CURVATURE_MARGIN = 0.2  # Woessner and Wiemer (2005): the most frequent magnitude lies about this far below Mc.
_ONE_PERCENT_Z = 2.33  # A standard normal variable exceeds it with a probability of 1%.
_TINY = 1e-9

# The rest are ours.
_MAX_SHARE_MISSING = 0.1  # A catalog that lacks less counts as complete.
_MIN_EVENTS_ABOVE = 10  # To judge a bin by.
_TESTED_WIDTH = 0.5  # Of the bin at the bottom of a catalog that seems to have been cut.
_PEAK_SIGMAS = 2  # A count within so many Poisson errors of the highest may be the true peak.
_MAX_SHARE_BELOW_CUT = 0.05  # Of the peak's count: the stray events that a catalog may have well below its cut.
_SLICES = 10  # Of the period, each with an Mc of its own.
_MIN_SLICE_EVENTS = 100
_MIN_EVENTS_LEFT = 2000  # The minimum magnitude is never raised so far as to leave fewer.


class _Slice(NamedTuple):
    """The events of a part of the period."""

    sorted_magnitudes: Floats
    mc: float

    def count_from(self, magnitude: float) -> int:
        """The number of events at or above a magnitude."""
        below = np.searchsorted(self.sorted_magnitudes, magnitude - MAGNITUDE_TOLERANCE)
        return self.sorted_magnitudes.size - int(below)


def mc_by_curvature(magnitudes: Floats) -> float:
    """The magnitude of completeness by maximum curvature (Wiemer and Wyss, 2000).

    This is the most frequent magnitude plus 0.2. A catalog that was cut where it is already complete keeps its lowest
    magnitude, since the margin would only throw a third of it away.

    >>> mc_by_curvature(np.repeat([1.8, 1.9, 2.0, 2.1, 2.2], [100, 300, 500, 400, 320]))
    2.2
    """
    lattice = lattice_of(magnitudes)
    bins, counts = np.unique(lattice.bins_from(magnitudes, float(lattice.written(np.array(0)))), return_counts=True)
    near_highest = counts >= counts.max() - _PEAK_SIGMAS * math.sqrt(counts.max())
    first_peak = np.flatnonzero(near_highest)[0]
    if _begins_abruptly(counts, first_peak) and not _is_incomplete(magnitudes, bins[first_peak], lattice):
        return float(lattice.written(bins[first_peak]))

    margin_in_steps = math.ceil(_CURVATURE_MARGIN / lattice.step - _TINY)
    return float(lattice.written(bins[counts.argmax()] + margin_in_steps))


def _begins_abruptly(counts: Integers, peak: int) -> bool:
    """Whether the bins below the peak are as empty as a cut leaves them. It may have gone through the nearest one."""
    if peak == 0:
        return True
    below = counts[:peak]
    return bool(below.sum() <= counts[peak] and below[:-1].sum() < _MAX_SHARE_BELOW_CUT * counts[peak])


def _is_incomplete(magnitudes: Floats, lowest_bin: Floats, lattice: Lattice) -> bool:
    """Whether the half magnitude from the lattice's point of that number up lacks events."""
    magnitudes = lattice.evenly_spaced(magnitudes)
    lattice = replace(lattice, decimals=None)
    low = float(lattice.points(lowest_bin))
    high = low + max(_TESTED_WIDTH, lattice.step)
    tested = magnitudes[magnitudes >= low - MAGNITUDE_TOLERANCE]
    is_above = tested >= high - MAGNITUDE_TOLERANCE
    inside = tested[~is_above]
    above = tested[is_above]

    edges = np.array([low, high])
    share_rounded = lattice.holds(tested).mean()
    true_low, true_high = edges + share_rounded * (lattice.true_thresholds(edges) - edges)
    class_width = 0.0 if lattice.is_ordinary else lattice.step
    return lacks_events(inside.size, inside.sum(), above.size, above.sum(), true_low, true_high, class_width)


@kernel
def lacks_events(
    inside: int, inside_sum: float, above: int, above_sum: float, low: float, high: float, class_width: float = 0.0
) -> bool:
    """Whether the magnitudes from ``low`` to ``high`` are too few for those above, given each group's count and sum.

    Under Gutenberg–Richter the slopes β = b·ln 10 fitted inside the bin and above it are independent estimates of one
    number. The bin fails if its slope is lower at the 1% level and it lacks over a tenth of its events. Without the
    second condition any slight curvature would condemn a large sample.

    Magnitudes in classes of a ``class_width`` δ give both slopes as (2/δ)·tanh(β·δ/2), which is solved for β.
    """
    if above < _MIN_EVENTS_ABOVE:
        return False
    if inside == 0:
        return True
    # The likeliest slope is a count over the summed excess. Within the bin, an event above it adds the bin's width.
    width = high - low
    slope_inside = inside / max(inside_sum - inside * low + above * width, _TINY)
    slope_above = above / max(above_sum - above * high, _TINY)

    error_of_log_ratio = math.sqrt(1 / inside + 1 / above)
    significant = math.log(slope_above / slope_inside) > _ONE_PERCENT_Z * error_of_log_ratio
    if class_width:
        slope_above = 2 / class_width * math.atanh(min(slope_above * class_width / 2, 1 - _TINY))
    # The law expects above·(e^(β·width) − 1) events inside.
    return significant and inside < (1 - _MAX_SHARE_MISSING) * above * math.expm1(slope_above * width)


def choose_min_mag(catalog: Catalog, period: Period) -> float:
    """A magnitude from which the catalog is complete all through ``period``, as far as there is one.

    Recent years hold most of a catalog's events, so its most frequent magnitude speaks for them alone. The magnitude
    is raised until the period has no thinly recorded ends, and then until under a tenth of its events are missing.
    If no magnitude mends the ends, they are ignored here; ``find_shortfall`` reports them.
    """
    lowest = mc_by_curvature(catalog.magnitude)
    from_lowest = catalog.select(min_mag=lowest)
    candidates = _candidates(from_lowest.magnitude, lowest, lattice_of(catalog.magnitude))

    steady_mag = _lowest_without_shortfall(from_lowest, period, candidates)
    if steady_mag is not None:
        candidates = candidates[candidates >= steady_mag]
    elif shortfall := find_shortfall(from_lowest.time, period):
        period = shortfall.steady

    slices = _slices(catalog, period)
    for min_mag in candidates:
        if _share_recorded(slices, min_mag) >= 1 - _MAX_SHARE_MISSING:
            return float(min_mag)
    return float(candidates[-1])


def _candidates(magnitudes: Floats, lowest: float, lattice: Lattice) -> Floats:
    """The minimum magnitudes to try: from ``lowest`` up, while enough events are left."""
    highest = np.sort(magnitudes)[-_MIN_EVENTS_LEFT] if magnitudes.size > _MIN_EVENTS_LEFT else lowest
    return lattice.values_from(lowest, math.ceil((highest + lattice.step / 2 - lowest) / lattice.step))


def _lowest_without_shortfall(catalog: Catalog, period: Period, candidates: Floats) -> float | None:
    """The first of the rising ``candidates`` from which the period has no thinly recorded ends."""
    for min_mag in candidates:
        catalog = catalog.select(min_mag=min_mag)
        if find_shortfall(catalog.time, period) is None:
            return float(min_mag)
    return None


def _slices(catalog: Catalog, period: Period) -> list[_Slice]:
    """Equal parts of the period, without those that have too few events for an Mc."""
    edges = period.start + (period.end - period.start) / _SLICES * np.arange(_SLICES + 1)
    slices = []
    for start, end in pairwise(edges):
        magnitudes = catalog.magnitude[(catalog.time >= start) & (catalog.time < end)]
        if magnitudes.size >= _MIN_SLICE_EVENTS:
            slices.append(_Slice(np.sort(magnitudes), mc_by_curvature(magnitudes)))
    return slices


def _share_recorded(slices: Sequence[_Slice], min_mag: float) -> float:
    """The events from ``min_mag`` up, over the number that each slice's complete events imply with b = 1."""
    recorded = 0.0
    expected = 0.0
    for part in slices:
        count = part.count_from(min_mag)
        extrapolated = part.count_from(max(part.mc, min_mag)) * 10 ** (part.mc - min_mag)
        recorded += count
        expected += max(count, extrapolated)
    return recorded / expected if expected else 1.0
