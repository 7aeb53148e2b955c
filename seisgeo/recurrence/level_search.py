"""The completeness table of a catalog's main shocks, from the lowest magnitude that a model can rest on (ours).

A law that is fitted from too low a magnitude is ruled by the many small events, and misses the large ones that matter.
Small events may be missing in a part of the region, or be measured on another scale. So the lowest magnitude is raised
until the law that starts there gives the observed counts of all larger ones.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.recurrence.complete_years import LEAST_YEARS, complete_years
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.defaults import choose_max_mag
from seisgeo.recurrence.law import MagnitudeBins, at_or_above
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.poisson import misfit_in_sigmas
from seisgeo.recurrence.rounding import DECIMALS, magnitude_step
from seisgeo.recurrence.steadiness import find_shortfall
from seisgeo.recurrence.yearly_record import YearlyRecord

_MIN_LATEST_EVENTS = 100  # To find the most frequent magnitude from.
_MIN_EVENTS_LEFT = 100  # The lowest magnitude is never raised so far as to leave fewer.
_ALLOWANCE = 0.05  # The share by which a count may miss the law, besides chance.
_MOST_SIGMAS = 2.0
_MIN_EVENTS_TO_JUDGE = 5  # Expected or observed. The few largest events tell of the cap, and not of the law.
_WORTHWHILE_SIGMAS = 0.5  # If no law fits, a higher start must lessen the misfit by so much.


@dataclass(frozen=True)
class _Candidate:
    completeness: Completeness
    events: int
    misfit: float  # The largest among the counts at or above each magnitude, in standard deviations.


def find_completeness(main_shocks: Catalog, span: Period, *, min_mag: float | None = None) -> Completeness:
    """The table of these main shocks within ``span``. A ``min_mag`` that is given is its lowest level."""
    events = main_shocks.select(start=span.start, end=span.end)
    record = YearlyRecord.of(events, span)
    if min_mag is not None:
        return complete_years(record, min_mag)

    lowest = _latest_mc(events, record)
    step = magnitude_step(events.select(min_mag=lowest).magnitude) if lowest <= events.magnitude.max() else math.inf
    candidates = [_judged(events, complete_years(record, lowest))]
    while candidates[-1].misfit > _MOST_SIGMAS and math.isfinite(step):
        higher = round(lowest + step * len(candidates), DECIMALS)
        candidate = _judged(events, complete_years(record, higher))
        if candidate.events < _MIN_EVENTS_LEFT:
            break
        candidates.append(candidate)
    good_enough = max(min(candidate.misfit for candidate in candidates) + _WORTHWHILE_SIGMAS, _MOST_SIGMAS)
    if candidates[-1].misfit <= _MOST_SIGMAS:
        return candidates[-1].completeness
    return next(candidate.completeness for candidate in candidates if candidate.misfit <= good_enough)


def _latest_mc(events: Catalog, record: YearlyRecord) -> float:
    """Mc by maximum curvature in the latest years, or in more of them if those have too few events."""
    latest = events.select(start=record.edges[record.first_of_latest(LEAST_YEARS)])
    if len(latest) < _MIN_LATEST_EVENTS:
        latest = events[np.argsort(events.time)[-_MIN_LATEST_EVENTS:]]
    return mc_by_curvature(latest.magnitude)


def _judged(events: Catalog, completeness: Completeness) -> _Candidate:
    complete = events[completeness.holds(events)]
    if not len(complete):
        return _Candidate(completeness, 0, math.inf)
    misfit = _misfit_of_law(complete, completeness)
    if _thins_out(complete, completeness):
        misfit = math.inf
    return _Candidate(completeness, len(complete), misfit)


def _misfit_of_law(complete: Catalog, completeness: Completeness) -> float:
    bins = MagnitudeBins.of(complete.magnitude, completeness, choose_max_mag(complete.magnitude))
    b = np.array([bins.estimate_b(complete.magnitude).b])
    if np.isnan(b).any():
        return math.inf
    expected = at_or_above(bins.expected_counts(len(complete) / bins.effective_years(b), b))
    observed = at_or_above(bins.counts_of(complete.magnitude))
    judged = np.maximum(observed, expected) >= _MIN_EVENTS_TO_JUDGE
    pairs = zip(observed[judged], expected[judged], strict=True)
    return max((misfit_in_sigmas(*pair, allowance=_ALLOWANCE) for pair in pairs), default=0.0)


def _thins_out(complete: Catalog, completeness: Completeness) -> bool:
    """Whether the lowest magnitude is recorded less in its last years than before, as when an agency stops reporting."""
    period = completeness.period_of(completeness.min_mag)
    shortfall = find_shortfall(complete.select(start=period.start).time, period)
    return shortfall is not None and shortfall.steady.end < period.end
