"""Finding the events of an older catalog that the main one has too. The rules are ours.

``duplicates`` suits instrumental catalogs, whose records of one event differ by seconds. An older record may be off by
minutes, be in local time, or give only a date. Counting such an event twice does more harm than taking two alike
neighbours for one, so the limits here are wide, and the likeliest pairs are taken first.
"""

from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE, distance_km, unit_vectors
from seisgeo.preparation.clocks import hours_apart
from seisgeo.preparation.pairs import MAGNITUDE, SECONDS, Pairs, close_pairs, km_apart, nearest_first

_HOUR = 3600  # Seconds.
_DAY = 24 * _HOUR
_LARGEST_TIME_ZONE = 14 * _HOUR

# Two records are surely one event within these limits, unless a third is nearer.
_SURE_SECONDS = 10
_SURE_KM = 50
_SURE_MAGNITUDES = 0.7

# Records whose times agree may differ much in the rest, since early epicentres and saturated magnitudes are far off.
_AGREEING_SECONDS = 90
REACH_KM = 500
_AGREEING_MAGNITUDES = 2.0

# Records whose times only may agree must be more alike.
_VAGUE_SECONDS = 30 * 60
_VAGUE_SECONDS_IN_LOCAL_TIME = 5 * 60
_VAGUE_KM = 120
_VAGUE_MAGNITUDES = 1.0

# A pair's cost is about minus the logarithm of its likelihood: each of these differences adds 1.
_COST_SECONDS = 10
_COST_KM = 30
_COST_MAGNITUDES = 0.2
_COST_OF_LOCAL_TIME = 3
_COST_OF_DATE_ALONE = 5

_CANDIDATES = 16  # Of each event, the nearest in place, time and magnitude together.
_EVENTS_AT_ONCE = 50_000


@dataclass(frozen=True)
class SharedEvents:
    """The events that both catalogs list, by their numbers in each."""

    main: Integers
    history: Integers
    hours_later: float  # How far the history's clock is ahead throughout, if it is.


def find_shared_events(main: Catalog, history: Catalog) -> SharedEvents:
    """Pair the records one to one: first the sure ones, and then the likeliest of what is left."""
    if not len(main) or not len(history):
        return SharedEvents(np.empty(0, np.int64), np.empty(0, np.int64), 0.0)
    hours = hours_apart(main, history)
    close = close_pairs(main, history, _SURE_SECONDS, _SURE_KM, shift=hours * _HOUR)
    close = close.take(np.abs(close.differences[MAGNITUDE]) <= _SURE_MAGNITUDES)
    cost = _time_cost(close.differences[SECONDS]) + _other_cost(
        km_apart(close.differences), close.differences[MAGNITUDE]
    )
    sure = close.take(nearest_first(close, cost, np.inf))

    main_left = np.delete(np.arange(len(main)), sure.main)
    history_left = np.delete(np.arange(len(history)), sure.other)
    likely = _likely_pairs(main[main_left], history[history_left], hours)
    return SharedEvents(
        main=np.concatenate([sure.main, main_left[likely.main]]),
        history=np.concatenate([sure.other, history_left[likely.other]]),
        hours_later=hours,
    )


def _likely_pairs(main: Catalog, history: Catalog, hours: float) -> Pairs:
    """The one-to-one pairs of least cost. ``hours`` is how far the history's clock is known to be ahead."""
    main_spans = _unknown_seconds(main.time)
    history_spans = _unknown_seconds(history.time)
    on_main_clock = replace(history, time=history.time - np.timedelta64(round(hours * _HOUR), "s"))
    in_history, in_main = _candidates(on_main_clock, history_spans, main)
    dated_main = np.flatnonzero(main_spans > _DAY)
    more_in_main, more_in_history = _candidates(main[dated_main], main_spans[dated_main], on_main_clock)
    in_main = np.concatenate([in_main, dated_main[more_in_main]])
    in_history = np.concatenate([in_history, more_in_history])

    seconds = (on_main_clock.time[in_history] - main.time[in_main]) / np.timedelta64(1, "s")
    km = distance_km(main.lon[in_main], main.lat[in_main], history.lon[in_history], history.lat[in_history])
    magnitudes = np.abs(history.magnitude[in_history] - main.magnitude[in_main])
    cost = _cost_of_times(seconds, main_spans[in_main], history_spans[in_history]) + _other_cost(km, magnitudes)

    are_timed = (main_spans[in_main] == 0) & (history_spans[in_history] == 0)
    agree = are_timed & (np.abs(seconds) <= _AGREEING_SECONDS) & (km <= REACH_KM) & (magnitudes <= _AGREEING_MAGNITUDES)
    are_alike = (km <= _VAGUE_KM) & (magnitudes <= _VAGUE_MAGNITUDES)
    same_origin = are_timed & (np.abs(seconds) <= _SURE_SECONDS) & (km <= _SURE_KM)
    possible = (same_origin | agree | are_alike) & np.isfinite(cost)
    pairs = Pairs(in_main, in_history, cost[np.newaxis]).take(possible)
    return pairs.take(nearest_first(pairs, cost[possible], np.inf))


def _unknown_seconds(times: Times) -> Floats:
    """How much later than its time each event may be. What a record lacks is read as the start of the hour or year."""
    spans = np.zeros(times.size)
    for unit, seconds in (("h", _HOUR), ("D", _DAY), ("M", 31 * _DAY), ("Y", 366 * _DAY)):
        spans[times == times.astype(f"datetime64[{unit}]")] = seconds
    return spans


def _cost_of_times(seconds: Floats, main_spans: Floats, history_spans: Floats) -> Floats:
    """The least cost of explaining why the history's time is ``seconds`` later; infinite if nothing does."""
    by_slip = np.where(np.abs(seconds) <= _VAGUE_SECONDS, _time_cost(seconds), np.inf)

    off_half_hours = np.abs(seconds - np.round(seconds / (_HOUR / 2)) * (_HOUR / 2))
    may_be_local = (off_half_hours <= _VAGUE_SECONDS_IN_LOCAL_TIME) & (np.abs(seconds) <= _LARGEST_TIME_ZONE)
    by_local_time = np.where(may_be_local, _COST_OF_LOCAL_TIME + _time_cost(off_half_hours), np.inf)

    gap = np.maximum(np.maximum(seconds - main_spans, -seconds - history_spans), 0)
    may_be_in_span = (main_spans + history_spans > 0) & (gap <= _LARGEST_TIME_ZONE)
    by_date = np.where(may_be_in_span, _COST_OF_DATE_ALONE + gap / _LARGEST_TIME_ZONE, np.inf)
    return np.minimum.reduce([by_slip, by_local_time, by_date])


def _time_cost(seconds: Floats) -> Floats:
    return np.log1p(np.abs(seconds) / _COST_SECONDS)


def _other_cost(km: Floats, magnitudes: Floats) -> Floats:
    return km / _COST_KM + np.abs(magnitudes) / _COST_MAGNITUDES


def _candidates(events: Catalog, spans: Floats, among: Catalog) -> tuple[Integers, Integers]:
    """Pairs of one of ``events`` and one of ``among`` that may be the same, with some that cannot."""
    if not len(events) or not len(among):
        return np.empty(0, np.int64), np.empty(0, np.int64)
    agreeing = close_pairs(among, events, _AGREEING_SECONDS, REACH_KM)
    found = [(agreeing.other, agreeing.main)]
    spans = np.maximum(spans, _DAY)  # An event of ``among`` may have only a date.
    for span in np.unique(spans):
        members = np.flatnonzero(spans == span)
        in_members, in_among = _nearest_alike(events[members], among, span + _LARGEST_TIME_ZONE)
        found.append((members[in_members], in_among))
    in_events, in_among = np.concatenate(found, axis=1)
    return in_events, in_among


def _nearest_alike(events: Catalog, among: Catalog, seconds: float) -> tuple[Integers, Integers]:
    """For each event, the most alike of ``among`` within about ``seconds``."""
    from scipy.spatial import KDTree

    tree = KDTree(_in_units_of_limits(among, seconds), balanced_tree=False)
    points = _in_units_of_limits(events, seconds)
    found = []
    for first in range(0, len(events), _EVENTS_AT_ONCE):
        _, nearest = tree.query(points[first : first + _EVENTS_AT_ONCE], _CANDIDATES, distance_upper_bound=np.sqrt(3))
        rows, columns = np.nonzero(nearest < len(among))
        found.append((first + rows, nearest[rows, columns]))
    in_events, in_among = np.concatenate(found, axis=1)
    return in_events, in_among


def _in_units_of_limits(catalog: Catalog, seconds: float) -> Floats:
    """Points whose distances in place, in time and in magnitude are each at most 1 for records that may be one."""
    place = unit_vectors(catalog.lon, catalog.lat) * np.degrees(KM_PER_DEGREE) / _VAGUE_KM
    time = (catalog.time - np.datetime64(0, "s")) / np.timedelta64(1, "s") / seconds
    return np.column_stack([*place, time, catalog.magnitude / _VAGUE_MAGNITUDES])
