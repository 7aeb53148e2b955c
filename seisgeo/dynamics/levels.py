"""The levels that the control parameter keeps. The way they are found is ours."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from seisgeo.arrays import Floats, Times

# A level of η between these multiples of the one before counts as unchanged, as in the paper.
LEAST_UNCHANGED_RATIO = 0.8
MOST_UNCHANGED_RATIO = 1.2

_STABLE_SHARE = 0.02  # Of the whole time. The steps of an aftershock sequence are shorter.
_PENALTY = 3.0  # A cut must lower the squared error by this times ln(values) times the noise's variance.
_MOST_PLACES_TO_CUT = 2000
_EVENTS_PER_BLOCK = 20
_FEWEST_BLOCKS = 5
_DEVIATION_PER_MEDIAN = 1.4826  # Of a normal law: its standard deviation over its median absolute value.
_CUT_PRECISION_EVENTS = 10


@dataclass(frozen=True)
class Level:
    """A run of events whose lg η has one mean. It is ``stable`` if it lasts at least 2% of the whole time."""

    start: np.datetime64
    end: np.datetime64
    events: int
    log_eta: float
    error: float  # The standard error of ``log_eta``.
    stable: bool


def find_levels(times: Times, log_eta: Floats, least_events: int = 50) -> list[Level]:
    """Cut lg η where its mean changes significantly, and join neighbours whose η lie within 80–120% of each other.

    ``times`` has the time of each value. No level has fewer than ``least_events``.
    """
    variance = _noise_variance(log_eta)
    cuts = _best_cuts(log_eta, least_events, penalty=_PENALTY * math.log(log_eta.size) * variance)

    def level_of(first: int, stop: int) -> Level:
        start = times[first]
        end = times[min(stop, times.size - 1)]
        events = stop - first
        stable = bool((end - start) / (times[-1] - times[0]) >= _STABLE_SHARE)
        return Level(start, end, events, float(log_eta[first:stop].mean()), math.sqrt(variance / events), stable)

    levels: list[Level] = []
    for first, stop in pairwise(cuts):
        level = level_of(first, stop)
        if levels and LEAST_UNCHANGED_RATIO <= eta_ratio(levels[-1], level) <= MOST_UNCHANGED_RATIO:
            previous = levels.pop()
            level = level_of(first - previous.events, stop)
        levels.append(level)
    return levels


def eta_ratio(before: Level, after: Level) -> float:
    """The later η over the earlier."""
    return 10 ** (after.log_eta - before.log_eta)


def _noise_variance(log_eta: Floats) -> float:
    """The variance of independent values whose means would scatter as those of these values do.

    It is taken from differences of neighbours, which a change of level hardly affects. Successive values are
    correlated, so the means of blocks are tried too, and the larger variance is kept.
    """
    from_values = np.diff(log_eta).var() / 2
    blocks = log_eta.size // _EVENTS_PER_BLOCK
    if blocks < _FEWEST_BLOCKS:
        return from_values
    block_means = log_eta[: blocks * _EVENTS_PER_BLOCK].reshape(blocks, _EVENTS_PER_BLOCK).mean(axis=1)
    deviation_of_differences = _DEVIATION_PER_MEDIAN * np.median(np.abs(np.diff(block_means)))
    from_blocks = _EVENTS_PER_BLOCK * deviation_of_differences**2 / 2
    return max(from_blocks, from_values)


def _best_cuts(values: Floats, shortest: int, penalty: float) -> list[int]:
    """The ends of the parts that have the least squared error plus a ``penalty`` each, by dynamic programming.

    A part of n values with the sum S has the squared error Σx² − S²/n. The sum of the Σx² is the same for every
    partition, and is left out.
    """
    places = np.unique(np.linspace(0, values.size, min(values.size, _MOST_PLACES_TO_CUT) + 1).astype(int))
    sum_up_to = np.append(0, np.cumsum(values - values.mean()))[places]
    least_cost_up_to = np.full(places.size, np.inf)
    least_cost_up_to[0] = 0
    previous_cut = np.zeros(places.size, int)
    for end in range(1, places.size):
        # For each place at which the last part might start:
        lengths = places[end] - places[:end]
        costs = least_cost_up_to[:end] - (sum_up_to[end] - sum_up_to[:end]) ** 2 / lengths
        costs[lengths < min(shortest, values.size)] = np.inf
        previous_cut[end] = costs.argmin()
        least_cost_up_to[end] = costs.min() + penalty

    cuts_from_last = [places.size - 1]
    while cuts_from_last[-1] > 0:
        cuts_from_last.append(previous_cut[cuts_from_last[-1]])
    return places[cuts_from_last[::-1]].tolist()


def level_change(levels: list[Level], time: np.datetime64) -> tuple[Level | None, Level | None]:
    """The stable level before an event, and the first that holds after it. They are the same if it changed nothing."""
    stable = [level for level in levels if level.stable]
    begun = [level for level in stable if level.start + _cut_precision(level) < time]
    unfinished = [level for level in stable if level.end - _cut_precision(level) > time]
    before = begun[-1] if begun else None
    after = unfinished[0] if unfinished else None
    return before, after


def _cut_precision(level: Level) -> np.timedelta64:
    """A cut is placed to within a few events, so it may fall this far to either side of the event that caused it."""
    return (level.end - level.start) / level.events * _CUT_PRECISION_EVENTS
