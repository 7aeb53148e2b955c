"""How far a main shock's sequence can reach, and the cutting of families of linked events to that. The rules are ours.

Links chain: each is short, but together they span years and a whole arc. So events are taken from the largest down.
Each that is still free becomes a main shock, and claims the free events of its own family within its reach.
"""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.clustering.clusters import roots_of
from seisgeo.clustering.windows import window_size
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors

_MICROSECONDS_PER_DAY = 86_400e6

# lg(length of a rupture in km) on a subduction interface, by Strasser et al. (2010).
_LG_RUPTURE_KM_AT_MAGNITUDE_0 = -2.477
_LG_RUPTURE_KM_PER_MAGNITUDE = 0.585
_RUPTURE_LENGTHS = 1.5  # A rupture may run one way from its epicentre, and be longer than usual.
_MIN_DAYS = 365.0  # A swarm lasts longer than the window of its largest event.
_MAX_DEPTH_DIFFERENCE_KM = 60.0

# Hazard practice counts large main shocks by Gardner and Knopoff's windows. So between these magnitudes the windows
# take over from the links, gradually, since a step would put a kink into the distribution of magnitudes.
_LINKS_ALONE_UP_TO = 5.0
_WINDOWS_ALONE_FROM = 7.0


class _Candidates(NamedTuple):
    """For each event as a main shock, the events that it may claim: ``events[first:stop]``, if they are near enough."""

    events: Integers
    first: Integers
    stop: Integers
    km: Floats


def parents_within_reach(catalog: Catalog, parent: Integers) -> Integers:
    """The links ``parent``, without those that lead from one main shock's reach to another's.

    An event that so loses the way to its main shock gets that for its parent.
    """
    by_time = np.argsort(catalog.time.view(np.int64), kind="stable")
    main_shock = np.empty_like(parent)
    main_shock[by_time] = by_time[_main_shocks(catalog[by_time], roots_of(parent)[by_time])]

    kept = np.where((parent >= 0) & (main_shock[parent] == main_shock), parent, -1)
    root = roots_of(kept)
    is_cut_off = (kept < 0) & (root != root[main_shock])
    return np.where(is_cut_off, main_shock, kept)


def _main_shocks(events: Catalog, family: Integers) -> Integers:
    """The index of each event's main shock. The events are in order of time."""
    time = events.time.view(np.int64)
    window_days, window_km = window_size("gardner-knopoff", events.magnitude)
    rupture_km = 10 ** (_LG_RUPTURE_KM_AT_MAGNITUDE_0 + _LG_RUPTURE_KM_PER_MAGNITUDE * events.magnitude)
    share_of_window = np.interp(events.magnitude, [_LINKS_ALONE_UP_TO, _WINDOWS_ALONE_FROM], [0, 1])

    # Ordered by this key, each family lies together and in order of time.
    key = family * time.size + np.arange(time.size)
    small = np.flatnonzero(share_of_window < 1)
    by_family = small[np.argsort(key[small])]
    first, stop = _within_days(time, time, np.maximum(window_days, _MIN_DAYS))
    relatives = _Candidates(
        events=by_family,
        first=np.searchsorted(key[by_family], family * time.size + first),
        stop=np.searchsorted(key[by_family], family * time.size + stop),
        km=window_km + _RUPTURE_LENGTHS * rupture_km,
    )
    large = np.flatnonzero(share_of_window > 0)
    in_window = _Candidates(large, *_within_days(time[large], time, window_days), window_km)

    largest_first = np.argsort(-events.magnitude, kind="stable")
    places = np.vstack([unit_vectors(events.lon, events.lat) * EARTH_RADIUS_KM, events.depth_km])
    days = (time - time[:1]) / _MICROSECONDS_PER_DAY
    return _claim(largest_first, places, relatives, in_window, days, window_days, share_of_window)


def _within_days(sorted_times: Integers, times: Integers, days: Floats) -> tuple[Integers, Integers]:
    """For each of ``times``, the slice of ``sorted_times`` that is at most so many days before or after it."""
    span = (days * _MICROSECONDS_PER_DAY).astype(np.int64)
    return np.searchsorted(sorted_times, times - span), np.searchsorted(sorted_times, times + span, side="right")


@kernel
def _claim(
    largest_first: Integers,
    places: Floats,
    relatives: _Candidates,
    in_window: _Candidates,
    days: Floats,
    window_days: Floats,
    share_of_window: Floats,
) -> Integers:
    """The main shock that claims each event, as its relative or within the event's share of its window."""
    claimed_by = np.full(largest_first.size, -1)
    for main in largest_first:
        if claimed_by[main] >= 0:
            continue
        claimed_by[main] = main
        for event in relatives.events[relatives.first[main] : relatives.stop[main]]:
            if claimed_by[event] < 0 and _are_near(places, main, event, relatives.km[main]):
                claimed_by[event] = main
        for event in in_window.events[in_window.first[main] : in_window.stop[main]]:
            is_soon = abs(days[event] - days[main]) <= share_of_window[event] * window_days[main]
            if is_soon and claimed_by[event] < 0 and _are_near(places, main, event, in_window.km[main]):
                claimed_by[event] = main
    return claimed_by


@kernel
def _are_near(places: Floats, one: int, other: int, km: float) -> bool:
    """Whether the epicentres are within a chord of ``km``, at like depths. An unknown depth is like any."""
    if abs(places[3, one] - places[3, other]) > _MAX_DEPTH_DIFFERENCE_KM:
        return False
    squared_km = 0.0
    for axis in range(3):
        squared_km += (places[axis, one] - places[axis, other]) ** 2
    return squared_km <= km**2
