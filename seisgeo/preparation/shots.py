"""Finding nuclear tests, which are as large as earthquakes but are fired on the full minute. The rule is ours."""

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.preparation.blasts import DEEPEST_BLAST_KM
from seisgeo.preparation.places import place_numbers

_FIRST_TEST = np.datetime64("1945-07-16")
_SMALLEST = 4.0
_LARGEST = 7.0  # As given. The largest underground tests have mb 6.9.

# Origin times from distant stations are up to some seconds early.
_EARLIEST_SECONDS = -3.5
_LATEST_SECONDS = 1.5
_SHARE_BY_CHANCE = (_LATEST_SECONDS - _EARLIEST_SECONDS) / 60
# A time without seconds is on the full minute too, as is a placeholder. True shots scatter over several values.
_NO_SECONDS = 0.005
_MIN_DISTINCT_SECONDS = 4

_PLACE_SIDES_KM = (45, 135)
_MIN_SHARE_OF_SHOTS = 0.4  # Of a place's events. At most one in eight of those removed is then an earthquake.
_FALSE_ALARMS = 0.01


def find_shots(catalog: Catalog) -> Flags:
    """The events on the full minute at places where far more are so than chance gives."""
    from scipy.special import bdtrc

    could_be = catalog.matches(start=_FIRST_TEST, min_mag=_SMALLEST, max_depth_km=DEEPEST_BLAST_KM)
    could_be &= catalog.magnitude < _LARGEST
    suspects = catalog[could_be]
    seconds = ((suspects.time - np.datetime64(0, "s")) / np.timedelta64(1, "s") + 30) % 60 - 30
    on_minute = (seconds >= _EARLIEST_SECONDS) & (seconds < _LATEST_SECONDS)
    has_seconds = np.abs(seconds) > _NO_SECONDS

    is_shot = np.zeros(len(suspects), bool)
    for side_km in _PLACE_SIDES_KM:
        places = place_numbers(suspects, side_km)
        events = np.bincount(places[has_seconds], minlength=len(suspects))
        timed_shots = np.bincount(places[has_seconds & on_minute], minlength=len(suspects))
        tests = len(_PLACE_SIDES_KM) * max(int((events >= _MIN_DISTINCT_SECONDS).sum()), 1)
        for place in np.flatnonzero(timed_shots >= np.maximum(_MIN_SHARE_OF_SHOTS * events, _MIN_DISTINCT_SECONDS)):
            if bdtrc(timed_shots[place] - 1, events[place], _SHARE_BY_CHANCE) > _FALSE_ALARMS / tests:
                continue
            evidence = (places == place) & on_minute & has_seconds
            if np.unique(seconds[evidence].round(2)).size >= _MIN_DISTINCT_SECONDS:
                times = suspects.time[evidence]
                while_in_use = (suspects.time >= times.min()) & (suspects.time <= times.max())
                is_shot |= (places == place) & on_minute & while_in_use
    shots = np.zeros(len(catalog), bool)
    shots[could_be] = is_shot
    return shots
