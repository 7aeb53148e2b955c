"""Declustering by windows in time and distance that grow with magnitude."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors

_MICROSECONDS_PER_DAY = 86_400e6


class _Growth(NamedTuple):
    """lg(size of a window) = slope·M + intercept."""

    slope: float
    intercept: float

    def at(self, magnitude: Floats) -> Floats:
        return 10 ** (self.slope * magnitude + self.intercept)


# The customary fit to the table of Gardner and Knopoff (1974), which OpenQuake's hmtk uses too.
_GARDNER_KNOPOFF_KM = _Growth(slope=0.1238, intercept=0.983)
_GARDNER_KNOPOFF_DAYS = _Growth(slope=0.5409, intercept=-0.547)
_GARDNER_KNOPOFF_DAYS_IF_LARGE = _Growth(slope=0.032, intercept=2.7389)
_GARDNER_KNOPOFF_LARGE_MAGNITUDE = 6.5
# The windows of Knopoff and Kagan, in which time and distance grow alike.
_KNOPOFF_KAGAN_KM = _Growth(slope=0.46, intercept=-0.85)
_KNOPOFF_KAGAN_DAYS = _Growth(slope=0.46, intercept=-0.31)


def window_size(method: str, magnitude: Floats) -> tuple[Floats, Floats]:
    """The length in days and the radius in km of the windows of ``gardner-knopoff`` or ``knopoff-kagan``."""
    if method == "knopoff-kagan":
        return _KNOPOFF_KAGAN_DAYS.at(magnitude), _KNOPOFF_KAGAN_KM.at(magnitude)
    if method != "gardner-knopoff":
        raise InputError(f"There are no windows named {method!r}. Give gardner-knopoff or knopoff-kagan.")
    is_large = magnitude >= _GARDNER_KNOPOFF_LARGE_MAGNITUDE
    days = np.where(is_large, _GARDNER_KNOPOFF_DAYS_IF_LARGE.at(magnitude), _GARDNER_KNOPOFF_DAYS.at(magnitude))
    return days, _GARDNER_KNOPOFF_KM.at(magnitude)


def usual_foreshock_window(method: str) -> float:
    """Gardner and Knopoff's windows usually reach as far back as forward; Knopoff and Kagan's only forward."""
    return 1.0 if method == "gardner-knopoff" else 0.0


def window_parents(catalog: Catalog, method: str, *, foreshock_window: float = 0.0) -> Integers:
    """The index of each event's main shock, or -1 for a main shock itself.

    ``method`` is ``gardner-knopoff`` or ``knopoff-kagan``. Events are taken from the largest down, and equal ones from
    the earliest. Each that is still free becomes a main shock, and claims the free events in its window.
    The window also reaches back in time, by the share ``foreshock_window`` of its length.
    """
    by_time = np.argsort(catalog.time.view(np.int64), kind="stable")
    events = catalog[by_time]
    days, km = window_size(method, events.magnitude)

    time = events.time.view(np.int64)
    opens = time - (days * foreshock_window * _MICROSECONDS_PER_DAY).astype(np.int64)
    closes = time + (days * _MICROSECONDS_PER_DAY).astype(np.int64)
    first = np.searchsorted(time, opens)
    stop = np.searchsorted(time, closes, side="right")
    radians = np.minimum(km / EARTH_RADIUS_KM, np.pi)
    squared_chords = (2 * np.sin(radians / 2)) ** 2

    largest_first = np.argsort(-events.magnitude, kind="stable")
    main_shock = _claim(largest_first, first, stop, unit_vectors(events.lon, events.lat), squared_chords)
    parent = np.empty_like(main_shock)
    parent[by_time] = np.where(main_shock == np.arange(main_shock.size), -1, by_time[main_shock])
    return parent


@kernel
def _claim(
    largest_first: Integers, first: Integers, stop: Integers, vectors: Floats, squared_chords: Floats
) -> Integers:
    """The main shock that claims each event. A window spans the events from ``first`` to before ``stop``."""
    claimed_by = np.full(largest_first.size, -1)
    x, y, z = vectors[0], vectors[1], vectors[2]
    for main in largest_first:
        if claimed_by[main] >= 0:
            continue
        for event in range(first[main], stop[main]):
            squared_chord = (x[event] - x[main]) ** 2 + (y[event] - y[main]) ** 2 + (z[event] - z[main]) ** 2
            if squared_chord <= squared_chords[main] and claimed_by[event] < 0:
                claimed_by[event] = main
    return claimed_by
