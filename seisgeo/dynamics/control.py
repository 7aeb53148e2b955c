"""The control parameter η = τ·10^(B(5 − M))·L^C of successive events, and the levels that it keeps."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE, distance_km

UNCHANGED = (0.8, 1.2)
_LEAST_DAYS, _LEAST_DEGREES = 1 / 86_400, 0.001  # Rounded times and places coincide.
_BLOCK = 20
_PENALTY = 3.0
_STABLE_SHARE = 0.02  # Of the whole time. Steps of an aftershock sequence are shorter.


@dataclass(frozen=True)
class Level:
    """A run of events whose lg η has one mean."""

    start: np.datetime64
    end: np.datetime64
    events: int
    log_eta: float
    error: float
    stable: bool


def control_parameter(catalog: Catalog, *, b: float, c: float) -> Floats:
    """lg η of each event after the first, which must be in order of time; τ in days and L in degrees of arc."""
    days = np.maximum(np.diff(catalog.time) / np.timedelta64(1, "D"), _LEAST_DAYS)
    arcs = distance_km(catalog.lon[1:], catalog.lat[1:], catalog.lon[:-1], catalog.lat[:-1]) / KM_PER_DEGREE
    return np.log10(days) + b * (5 - catalog.magnitude[1:]) + c * np.log10(np.maximum(arcs, _LEAST_DEGREES))


def find_levels(times: Times, log_eta: Floats, least_events: int = 50) -> list[Level]:
    """Cut where the mean changes significantly, and join neighbours that lie within 80–120% of each other (ours).

    The noise is taken from the differences of successive blocks of events, since neighbouring values are correlated.
    """
    blocks = log_eta[: log_eta.size // _BLOCK * _BLOCK].reshape(-1, _BLOCK).mean(axis=1)
    variance = _BLOCK * (1.4826 * np.median(np.abs(np.diff(blocks)))) ** 2 / 2 if blocks.size > 4 else 0.0
    variance = max(variance, np.diff(log_eta).var() / 2)
    cuts = _best_cuts(log_eta, least_events, _PENALTY * math.log(log_eta.size) * variance)

    levels: list[Level] = []
    for first, stop in pairwise(cuts):
        mean = float(log_eta[first:stop].mean())
        if levels and UNCHANGED[0] <= 10 ** (mean - levels[-1].log_eta) <= UNCHANGED[1]:
            first -= levels.pop().events
        count, end = stop - first, times[min(stop, times.size - 1)]
        levels.append(
            Level(times[first], end, count, float(log_eta[first:stop].mean()), math.sqrt(variance / count), False)
        )
    return [
        replace(own, stable=bool((own.end - own.start) / (times[-1] - times[0]) >= _STABLE_SHARE)) for own in levels
    ]


def _best_cuts(values: Floats, least: int, penalty: float) -> list[int]:
    """The partition with the least squared error plus a penalty for each part, among at most 2,000 places."""
    places = np.unique(np.linspace(0, values.size, min(values.size, 2000) + 1).astype(int))
    sums = np.append(0, np.cumsum(values - values.mean()))[places]
    cost, before = np.full(places.size, np.inf), np.zeros(places.size, int)
    cost[0] = 0
    for k in range(1, places.size):
        lengths = places[k] - places[:k]
        totals = np.where(lengths >= min(least, values.size), cost[:k] - (sums[k] - sums[:k]) ** 2 / lengths, np.inf)
        before[k], cost[k] = totals.argmin(), totals.min() + penalty
    cuts = [places.size - 1]
    while cuts[-1]:
        cuts.append(before[cuts[-1]])
    return places[cuts[::-1]].tolist()


def level_change(levels: list[Level], time: np.datetime64) -> tuple[Level | None, Level | None]:
    """The stable level before an event, and the first that holds after it. They are one if it changed nothing."""
    # A cut is placed to within a few events, so it may fall a little to either side of the event.
    stable = [(own, (own.end - own.start) / own.events * 10) for own in levels if own.stable]
    before = [own for own, slack in stable if own.start + slack < time]
    after = [own for own, slack in stable if own.end - slack > time]
    return before[-1] if before else None, after[0] if after else None
