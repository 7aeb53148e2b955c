"""Declustering by windows in time and distance that grow with magnitude."""

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors


def window_size(method: str, magnitude: Floats) -> tuple[Floats, Floats]:
    """Days and km, for ``gardner-knopoff`` or ``knopoff-kagan``."""
    if method == "knopoff-kagan":
        return 10 ** (0.46 * magnitude - 0.31), 10 ** (0.46 * magnitude - 0.85)
    days = 10 ** np.where(magnitude >= 6.5, 0.032 * magnitude + 2.7389, 0.5409 * magnitude - 0.547)
    return days, 10 ** (0.1238 * magnitude + 0.983)


def window_parents(catalog: Catalog, method: str, *, foreshock_window: float = 0.0) -> Integers:
    """Each event's main shock, or -1 for a main shock itself.

    From the largest event down, and among equals from the earliest, each takes the free events in its window. That
    reaches back by the share ``foreshock_window`` of its length.
    """
    by_time = np.argsort(catalog.time.view(np.int64), kind="stable")
    own = catalog[by_time]
    days, km = window_size(method, own.magnitude)
    time = own.time.view(np.int64)
    first = np.searchsorted(time, time - (days * foreshock_window * 86_400e6).astype(np.int64))
    stop = np.searchsorted(time, time + (days * 86_400e6).astype(np.int64), side="right")
    chords = (2 * np.sin(np.minimum(km / EARTH_RADIUS_KM, np.pi) / 2)) ** 2
    found = _claim(np.argsort(-own.magnitude, kind="stable"), first, stop, unit_vectors(own.lon, own.lat), chords)
    parent = np.empty_like(found)
    parent[by_time] = np.where(found == np.arange(found.size), -1, by_time[found])
    return parent


@kernel
def _claim(by_size: Integers, first: Integers, stop: Integers, vectors: Floats, chords: Floats) -> Integers:
    owner = np.full(by_size.size, -1)
    x, y, z = vectors[0], vectors[1], vectors[2]
    for main in by_size:
        if owner[main] < 0:
            for k in range(first[main], stop[main]):
                if (x[k] - x[main]) ** 2 + (y[k] - y[main]) ** 2 + (z[k] - z[main]) ** 2 <= chords[main] and owner[
                    k
                ] < 0:
                    owner[k] = main
    return owner
