"""Whether a catalog's last years belong with the rest. They are often not yet reviewed. The method is ours."""

from dataclasses import dataclass

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.recurrence.complete_years import LEAST_YEARS
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.poisson import chance_of_so_far_off
from seisgeo.recurrence.steadiness import find_shortfall
from seisgeo.recurrence.yearly_record import YearlyRecord, usual_rate

_MOST_YEARS = 5  # That can be set aside. A change that has lasted longer is taken to be the new rule.
_LEAST_FACTOR = 2.0
_CHANCE = 0.001
_MIN_EVENTS = 50  # In the years before, to judge by.
# A changed network alters the number of small events only, which the completeness table allows for.
# So the larger events must depart too: those half a unit above Mc, and the 40 largest of the years before.
_ABOVE_MC = 0.5
_LARGEST_EVENTS = 40


@dataclass(frozen=True)
class OddEnd:
    """Last years whose main shocks are far more or far fewer than before, at every size."""

    start: np.datetime64
    factor: float  # Their rate over that of the years before.


def find_odd_end(main_shocks: Catalog, span: Period) -> OddEnd | None:
    """Up to five last years that depart from the ten before them; or any number that hold only a few stray events."""
    strays = _stray_end(main_shocks, span)
    if strays:
        return strays
    record = YearlyRecord.of(main_shocks, span)
    years = record.lengths.size
    firsts = range(max(years - _MOST_YEARS, LEAST_YEARS), years)
    departures = [departure for first in firsts if (departure := _departure(record, first))]
    if not departures:
        return None
    _, odd_end = max(departures, key=lambda departure: departure[0])
    return odd_end


def _stray_end(main_shocks: Catalog, span: Period) -> OddEnd | None:
    """Thin years that are too many for ``_departure``, as when one event is dated decades after the others."""
    larger = main_shocks.select(min_mag=mc_by_curvature(main_shocks.magnitude) + _ABOVE_MC)
    for events in (larger, main_shocks):
        shortfall = find_shortfall(events.time, span)
        if shortfall is None:
            continue
        steady = shortfall.steady
        thin = Period(steady.end, span.end)
        if thin.years <= _MOST_YEARS:
            return None
        steady_rate = len(events.select(start=steady.start, end=steady.end)) / steady.years
        return OddEnd(steady.end, len(events.select(start=steady.end)) / thin.years / steady_rate)
    return None


def _departure(record: YearlyRecord, first: int) -> tuple[float, OddEnd] | None:
    """How strongly the years from ``first`` depart, as the log-likelihood that a rate of their own gains."""
    before = slice(first - LEAST_YEARS, first)
    is_before = (record.year_of_event >= before.start) & (record.year_of_event < before.stop)
    if is_before.sum() < _MIN_EVENTS:
        return None
    magnitudes_before = np.sort(record.magnitudes[is_before])
    mc = mc_by_curvature(magnitudes_before)
    lengths = record.lengths
    observed_and_due = []
    for min_mag in (mc, mc + _ABOVE_MC, max(mc, magnitudes_before[-_LARGEST_EVENTS])):
        counts = record.counts(min_mag)
        due = usual_rate(counts[before], lengths[before]) * lengths[first:].sum()
        observed_and_due.append((counts[first:].sum(), due))

    all_rise = all(observed > _LEAST_FACTOR * due for observed, due in observed_and_due)
    all_fall = all(observed < due / _LEAST_FACTOR for observed, due in observed_and_due)
    observed, due = observed_and_due[0]
    if not (due and (all_rise or all_fall)) or chance_of_so_far_off(int(observed), due, allowance=0.5) > _CHANCE:
        return None
    gain = observed * np.log(max(observed, 1) / due) - (observed - due)
    return gain, OddEnd(record.edges[first], observed / due)
