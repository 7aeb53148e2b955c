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
from seisgeo.recurrence.lattice import lattice_of
from seisgeo.recurrence.law import MagnitudeBins, at_or_above
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.poisson import misfit_in_sigmas
from seisgeo.recurrence.steadiness import find_shortfall
from seisgeo.recurrence.yearly_record import YearlyRecord

_MIN_LATEST_EVENTS = 100  # To find the most frequent magnitude from.
_MIN_EVENTS_LEFT = 30  # The lowest magnitude is never raised so far as to leave fewer.

# The share by which a count may miss the law, besides chance: at the lowest magnitude, and two units or more above it.
_ALLOWANCES = (0.05, 0.1)
_ALLOWANCE_GROWS_OVER = 2.0
_MIN_EVENTS_TO_JUDGE = 5  # Expected or observed.
_TAPER_WIDTH = 1.0  # A lack of events so near to the largest tells of the cap, and not of the law.

_BOTTOM_WIDTH = 0.3  # The lowest magnitudes, which are tested against the law of the others,
_MOST_SHARE_MISSING = 0.05  # and may lack so much.

# In standard deviations. The Mc of the latest years stands unless its law misses clearly.
_CLEAR_MISFIT = 2.5
_GOOD_FIT = 2.0
_WORTHWHILE_GAIN = 0.5  # If no law fits, a higher start must lessen the misfit by so much.

_WELL_ABOVE_MC = 1.0
_EVENTS_FOR_PATTERN = 1000
_EVENLY_RECORDED = 5.0  # Worldwide networks record this magnitude alike everywhere, so no pattern need start higher.
EVENTS_FOR_LAW = 3000  # They give b within 0.02. More add only the errors of small magnitudes.


@dataclass(frozen=True)
class _Candidate:
    completeness: Completeness
    events: int
    misfit: float  # In standard deviations.


def find_completeness(
    main_shocks: Catalog, span: Period, *, min_mag: float | None = None, ample_events: int | None = None
) -> Completeness:
    """The table of these main shocks within ``span``. A ``min_mag`` that is given is its lowest level.

    With ``ample_events``, the search starts as far above Mc as leaves so many, up to one unit.
    """
    events = main_shocks.select(start=span.start, end=span.end)
    record = YearlyRecord.of(events, span)
    if min_mag is not None:
        return complete_years(record, min_mag)

    first_table = complete_years(record, _latest_mc(events, record))
    if ample_events:
        first_table = _well_above_mc(first_table, events, ample_events)
    lowest = first_table.min_mag
    lattice = lattice_of(events.select(min_mag=lowest).magnitude)
    candidates = [_judged(events, complete_years(record, lowest).joined_with(first_table))]
    tolerated = _CLEAR_MISFIT
    while candidates[-1].misfit > tolerated:
        tolerated = _GOOD_FIT
        higher = float(lattice.values_from(lowest, len(candidates) + 1)[-1])
        # What is complete from a lower magnitude is complete from this one too.
        inherited = candidates[-1].completeness.from_magnitude(higher)
        candidate = _judged(events, complete_years(record, higher).joined_with(inherited))
        if candidate.events < _MIN_EVENTS_LEFT:
            return _lowest_of_the_best(candidates)
        candidates.append(candidate)
    return candidates[-1].completeness


def levels_from_mc(main_shocks: Catalog, span: Period) -> Completeness:
    """The table from the Mc of the latest years, whether or not one law holds from there."""
    record = YearlyRecord.of(main_shocks, span)
    return complete_years(record, _latest_mc(main_shocks.select(end=span.end), record))


def levels_for_pattern(main_shocks: Catalog, for_rate: Completeness) -> Completeness:
    """The table of the main shocks that should say where the rate lies.

    A pattern needs many events, so it may start below a law that fits only the large ones.
    """
    table = levels_from_mc(main_shocks, for_rate.period).joined_with(for_rate)
    raised = _well_above_mc(table, main_shocks, _EVENTS_FOR_PATTERN)
    return table.from_magnitude(_EVENLY_RECORDED) if raised.min_mag > _EVENLY_RECORDED else raised


def _well_above_mc(table: Completeness, main_shocks: Catalog, events_wanted: int) -> Completeness:
    """The table from one unit higher, or from as high as leaves enough events. Those near Mc mirror the network."""
    lattice = lattice_of(main_shocks.select(min_mag=table.min_mag).magnitude)
    starts = lattice.values_from(table.min_mag, round(_WELL_ABOVE_MC / lattice.step) + 1)
    for min_mag in starts[::-1]:
        raised = table.from_magnitude(float(min_mag))
        if raised.holds(main_shocks).sum() >= events_wanted:
            return raised
    return table


def _lowest_of_the_best(candidates: list[_Candidate]) -> Completeness:
    """Where no law fits, the lowest start that does nearly as well as any."""
    good_enough = min(candidate.misfit for candidate in candidates) + _WORTHWHILE_GAIN
    return next(candidate.completeness for candidate in candidates if candidate.misfit <= good_enough)


def _latest_mc(events: Catalog, record: YearlyRecord) -> float:
    """Mc by maximum curvature in the latest years, or in more of them if those have too few events."""
    latest = events.select(start=record.edges[record.first_of_latest(LEAST_YEARS)])
    if len(latest) < _MIN_LATEST_EVENTS:
        latest = events[np.argsort(events.time)[-_MIN_LATEST_EVENTS:]]
    return min(mc_by_curvature(latest.magnitude), float(latest.magnitude.max()))


def _judged(events: Catalog, completeness: Completeness) -> _Candidate:
    complete = events[completeness.holds(events)]
    if not len(complete):
        return _Candidate(completeness, 0, math.inf)
    bins = MagnitudeBins.of(complete.magnitude, completeness, choose_max_mag(complete.magnitude))
    misfit = max(_misfit_of_law(complete, bins), _lack_of_smallest(complete, bins))
    if _has_thin_ends(complete, completeness):
        misfit = math.inf
    return _Candidate(completeness, len(complete), misfit)


def _lack_of_smallest(complete: Catalog, bins: MagnitudeBins) -> float:
    """By how many standard deviations the lowest bins fall short of the law that the others follow."""
    bottom_bins = max(round(_BOTTOM_WIDTH / bins.step), 1)
    is_above = bins.bin_of(complete.magnitude) >= bottom_bins
    above = complete.magnitude[is_above]
    smallest = len(complete) - above.size
    if above.size < _MIN_EVENTS_LEFT:
        return 0.0
    upper_law = bins.without_lowest(bottom_bins).estimate_b(above)
    by_bin = bins.expected_counts(np.ones(1), np.array([upper_law.b]))
    expected = above.size * by_bin[:bottom_bins].sum() / by_bin[bottom_bins:].sum()
    lever = above.mean() - bins.min_mag - _BOTTOM_WIDTH / 2  # Over which the error of b acts.
    variance = 1 / expected + 1 / above.size + (math.log(10) * lever * upper_law.error) ** 2
    lack = math.log(expected * (1 - _MOST_SHARE_MISSING) / max(smallest, 1))
    return float(np.nan_to_num(lack / math.sqrt(variance)))


def _misfit_of_law(complete: Catalog, bins: MagnitudeBins) -> float:
    """The largest among the counts at or above each magnitude, in standard deviations."""
    b = np.array([bins.estimate_b(complete.magnitude).b])
    if np.isnan(b).any():
        return math.inf
    expected = at_or_above(bins.expected_counts(len(complete) / bins.effective_years(b), b))
    observed = at_or_above(bins.counts_of(complete.magnitude))
    allowance = np.interp(bins.magnitudes - bins.min_mag, (0, _ALLOWANCE_GROWS_OVER), _ALLOWANCES)
    is_taper = (observed < expected) & (bins.magnitudes > complete.magnitude.max() - _TAPER_WIDTH)
    judged = (np.maximum(observed, expected) >= _MIN_EVENTS_TO_JUDGE) & ~is_taper
    return float(misfit_in_sigmas(observed, expected, allowance)[judged].max(initial=0))


def _has_thin_ends(complete: Catalog, completeness: Completeness) -> bool:
    """Whether the lowest magnitude is not recorded all through its years, as when an agency starts or stops."""
    period = completeness.period_of(completeness.min_mag)
    return find_shortfall(complete.select(start=period.start).time, period) is not None
