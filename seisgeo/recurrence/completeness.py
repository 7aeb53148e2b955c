"""Whether a catalog holds all events of a magnitude, judged by the Gutenberg–Richter law above it."""

import math
from itertools import pairwise

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.recurrence.rounding import magnitude_step, on_step, true_thresholds
from seisgeo.recurrence.steadiness import find_shortfall

_ONE_PERCENT_Z = 2.33
_MAX_MISSING = 0.1
_MIN_EVENTS_ABOVE = 10
_CURVATURE_MARGIN = 0.2  # Woessner and Wiemer (2005): the most frequent magnitude lies about this far below Mc.
_TEST_WIDTH = 0.5
_SLICES, _MIN_SLICE_EVENTS = 10, 100
_MIN_EVENTS_LEFT = 2000


@kernel
def lacks_events(inside: int, inside_sum: float, above: int, above_sum: float, low: float, high: float) -> bool:
    """Whether the magnitudes from ``low`` to ``high`` are too few for those above, given each group's count and sum.

    Under Gutenberg–Richter the slopes fitted inside the bin and above it are independent estimates of one number.
    The bin fails if its slope is lower at the 1% level and it lacks over a tenth of its events; without the second
    condition any slight curvature would condemn a large sample.
    """
    if above < _MIN_EVENTS_ABOVE:
        return False
    if inside == 0:
        return True
    slope_inside = inside / max(inside_sum - inside * low + above * (high - low), 1e-9)
    slope_above = above / max(above_sum - above * high, 1e-9)
    significant = math.log(slope_above / slope_inside) > _ONE_PERCENT_Z * math.sqrt(1 / inside + 1 / above)
    return significant and inside < (1 - _MAX_MISSING) * above * math.expm1(slope_above * (high - low))


def choose_min_mag(catalog: Catalog, period: Period) -> float:
    """A magnitude from which the catalog is complete all through ``period``, as far as there is one.

    Recent years hold most of a catalog's events, so its most frequent magnitude speaks for them alone. The magnitude
    is raised until the period has no thinly recorded ends, and then until under a tenth of its events are missing.
    If no magnitude mends the ends, they are ignored here; ``find_shortfall`` reports them.
    """
    step, lowest = magnitude_step(catalog.magnitude), mc_by_curvature(catalog.magnitude)
    kept = catalog.select(min_mag=lowest)
    highest = np.sort(kept.magnitude)[-_MIN_EVENTS_LEFT] if len(kept) > _MIN_EVENTS_LEFT else lowest
    candidates = np.round(np.arange(lowest, highest + step / 2, step), 6)
    for min_mag in candidates:
        kept = kept.select(min_mag=min_mag)
        if find_shortfall(kept.time, period) is None:
            candidates = candidates[candidates >= min_mag]
            break
    else:
        shortfall = find_shortfall(catalog.select(min_mag=lowest).time, period)
        period = shortfall.steady if shortfall else period

    edges = period.start + (period.end - period.start) / _SLICES * np.arange(_SLICES + 1)
    slices = [catalog.magnitude[(catalog.time >= start) & (catalog.time < end)] for start, end in pairwise(edges)]
    limits = [(np.sort(own), mc_by_curvature(own)) for own in slices if own.size >= _MIN_SLICE_EVENTS]

    def recorded_share(min_mag: float) -> float:
        seen = due = 0.0
        for own, limit in limits:
            counts = own.size - np.searchsorted(own, np.array([min_mag, max(limit, min_mag)]) - MAGNITUDE_TOLERANCE)
            seen, due = seen + counts[0], due + max(counts[0], counts[1] * 10 ** (limit - min_mag))  # With b = 1.
        return seen / due if due else 1.0

    return float(next((own for own in candidates if recorded_share(own) >= 1 - _MAX_MISSING), candidates[-1]))


def mc_by_curvature(magnitudes: Floats) -> float:
    """The magnitude of completeness by maximum curvature.

    This is the most frequent magnitude plus 0.2. A catalog that was cut where it is already complete keeps its lowest
    magnitude, since the margin would only throw a third of it away.
    """
    step = magnitude_step(magnitudes)
    bins, counts = np.unique(np.floor((magnitudes + MAGNITUDE_TOLERANCE) / step), return_counts=True)
    peak = np.flatnonzero(counts >= counts.max() - 2 * math.sqrt(counts.max()))[0]
    mode = float(bins[peak] * step)
    was_cut = counts[:peak].sum() <= counts[peak] and (peak == 0 or counts[: peak - 1].sum() < 0.05 * counts[peak])
    if was_cut and not _is_incomplete(magnitudes, mode, step):
        return round(mode, 6)
    return round(float(bins[counts.argmax()] * step) + math.ceil(_CURVATURE_MARGIN / step - 1e-9) * step, 6)


def _is_incomplete(magnitudes: Floats, low: float, step: float) -> bool:
    edges = np.array([low, low + max(_TEST_WIDTH, step)])
    kept = magnitudes[magnitudes >= low - MAGNITUDE_TOLERANCE]
    above = kept >= edges[1] - MAGNITUDE_TOLERANCE
    edges += on_step(kept, step).mean() * (true_thresholds(edges, step) - edges)
    return lacks_events(int((~above).sum()), kept[~above].sum(), int(above.sum()), kept[above].sum(), *edges)
