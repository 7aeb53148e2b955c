"""From which year each magnitude is complete, judged by the main shocks of each year. The method is ours.

The latest years show the rate of the lowest magnitude. Going back from them, each year adds its evidence that it has
that rate and not a lower one, and the level starts where the sum is greatest. It starts later if the earlier years
clearly lack the level's smallest events beside its larger ones. Each higher level learns its rate from the years of
the level below, and goes back from there in the same way.

Years with too many events never end a level, and neither does a single quiet year. So a few years more or less
change the table little.
"""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.periods import Level
from seisgeo.recurrence.yearly_record import YearlyRecord, usual_rate, without_bursts

LEAST_YEARS = 10  # Of a level. Fewer may be those of one sequence, or of a bulletin that is not yet reviewed.
_LEAST_EVENTS = 40  # In the latest years, for a first estimate of the rate.
_LEVEL_SPACING = 0.5
_PASSES = 3  # The rate is estimated anew from the years that the last pass found.

# Where a level has few events, the level below speaks for it, with b = 1 and the weight of so many events.
_EVENTS_OF_LAW = 10

# The complete rate is tested against this share of itself. With few events only a smaller share can be told from it.
_RIVAL_SHARES = (0.3, 0.6)
_RIVAL_SIGMAS = 3

# Large events cluster over decades, so their rate proves little. Years that record far smaller events hold them all,
# unless the rate is under half. For small events that does not follow, since a dense network may cover just a corner.
_LARGE = 5.5
_FAR_SMALLER_BY = 0.7
_LEAST_RATIO_TO_LARGE = 3  # A complete record with b = 1 has 5 times as many from there up.
_YEARS_AROUND = 9  # Over which that ratio is taken.
_LEAST_YEARLY_SURPLUS = 1  # Of smaller events beyond that ratio, so that a few do not pass by chance.
_RIVAL_SHARE_OF_LARGE = 0.2

# A level's smallest events are those within this of it. They are tested against half their complete number.
_BOTTOM_WIDTH = 0.2
_RIVAL_SHARE_OF_BOTTOM = 0.5
_CLEAR_EVIDENCE = 3.0  # In log-likelihood: odds of 20 to 1.


def complete_years(record: YearlyRecord, min_mag: float) -> Completeness:
    """The table from ``min_mag`` up, which is taken to be complete in the latest years.

    The higher levels lie on multiples of 0.5.
    """
    first, rate = _extend_level(record, min_mag, _first_of_reference(record, min_mag), rate_by_law=None)
    table: list[Level] = [(min_mag, record.edges[first])]
    below = min_mag
    for magnitude in _higher_levels(min_mag, record.magnitudes.max(initial=min_mag)):
        first, rate = _extend_level(record, magnitude, first, rate_by_law=rate * 10 ** (below - magnitude))
        table.append((magnitude, record.edges[first]))
        below = magnitude
    return Completeness.within(record.span, table)


def _first_of_reference(record: YearlyRecord, min_mag: float) -> int:
    """The first of the latest years. They go further back until they hold enough events, or half of them all."""
    events_from = _summed_to_the_end(record.counts(min_mag))
    wanted = min(_LEAST_EVENTS, events_from[0] / 2)
    return min(record.first_of_latest(LEAST_YEARS), int(np.count_nonzero(events_from >= wanted)) - 1)


def _higher_levels(min_mag: float, largest: float) -> list[float]:
    lowest = math.floor((min_mag + MAGNITUDE_TOLERANCE) / _LEVEL_SPACING) + 1
    highest = math.floor((largest + MAGNITUDE_TOLERANCE) / _LEVEL_SPACING)
    return [number * _LEVEL_SPACING for number in range(lowest, highest + 1)]


def _extend_level(record: YearlyRecord, magnitude: float, known: int, rate_by_law: float | None) -> tuple[int, float]:
    """The first complete year of a magnitude, and its yearly rate, given that it is complete from year ``known``."""
    counts = record.counts(magnitude)
    lengths = record.lengths
    above_bottom = record.counts(magnitude + max(_BOTTOM_WIDTH, record.step))
    earliest = _first_with_smallest_events(counts, above_bottom, known)
    is_well_recorded = _records_far_smaller(record, magnitude)
    first = known
    for _ in range(_PASSES):
        years = lengths[first:].sum()
        rate = usual_rate(counts[first:], lengths[first:])
        if rate_by_law:
            rate = (rate * years + _EVENTS_OF_LAW) / (years + _EVENTS_OF_LAW / rate_by_law)
        first = max(_first_with_rate(counts, lengths, is_well_recorded, rate, first), earliest)
    return first, rate


def _records_far_smaller(record: YearlyRecord, magnitude: float) -> Flags:
    """For a large magnitude, which years have many events well below it."""
    from scipy.ndimage import uniform_filter1d

    large, smaller = (record.counts(least) for least in (magnitude, magnitude - _FAR_SMALLER_BY))
    has_many_smaller = uniform_filter1d(smaller - _LEAST_RATIO_TO_LARGE * large, _YEARS_AROUND) > _LEAST_YEARLY_SURPLUS
    return has_many_smaller & (magnitude >= _LARGE - MAGNITUDE_TOLERANCE)


def _first_with_rate(counts: Floats, lengths: Floats, is_well_recorded: Flags, rate: float, known: int) -> int:
    """The first of the years that have ``rate``, given that those from ``known`` on do.

    A year with n events where μ are due has the log-likelihood ratio n·ln(1/f) − (1 − f)·μ against the share f of μ.
    """
    if not known or not rate:
        return known
    known_events = rate * lengths[known:].sum()
    usual_rival = np.clip(1 - _RIVAL_SIGMAS / math.sqrt(known_events), *_RIVAL_SHARES)
    rival = np.where(is_well_recorded[:known], _RIVAL_SHARE_OF_LARGE, usual_rival)
    due = rate * lengths[:known]
    evidence = without_bursts(counts[:known], due) * np.log(1 / rival) - (1 - rival) * due
    summed = _summed_to_the_end(evidence)
    if summed.max() <= 0:
        return known
    # The sum is greatest just at an event. Starting there would count that event without the wait for it.
    years_between_events = int(1 / rate)
    return max(int(summed.argmax()) - years_between_events, 0)


def _first_with_smallest_events(counts: Floats, above_bottom: Floats, known: int) -> int:
    """The first year from which the smallest events are not clearly too few for the rest. Rates play no part in it.

    If the smallest are the share p of a complete year's events, then s of n have the log-likelihood ratio
    s·ln(1/f) + n·ln(1 − p + f·p) against a record that holds only the share f of them.
    """
    smallest = counts - above_bottom
    share_by_law = 1 - 10**-_BOTTOM_WIDTH
    share = (smallest[known:].sum() + _EVENTS_OF_LAW * share_by_law) / (counts[known:].sum() + _EVENTS_OF_LAW)
    rival = _RIVAL_SHARE_OF_BOTTOM
    evidence = smallest[:known] * math.log(1 / rival) + counts[:known] * math.log(1 - share + rival * share)
    summed = np.append(_summed_to_the_end(evidence), 0)
    return int(np.flatnonzero(summed > summed.max() - _CLEAR_EVIDENCE)[0])


def _summed_to_the_end(evidence: Floats) -> Floats:
    return np.cumsum(evidence[::-1])[::-1]
