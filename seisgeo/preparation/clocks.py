"""Noticing that one of two catalogs is in local time. The method is ours."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.preparation.pairs import close_pairs

_TIME_ZONES = np.arange(-14, 14.1, 0.5)  # Hours.
_SECONDS_PER_HOUR = 3600
_LARGEST_EVENTS = 3000  # Only these are compared: they are the likeliest to be in both catalogs.

# Two records agree if they are this close.
_AGREEING_SECONDS = 10
_AGREEING_KM = 100

# An offset stands out with so many times the usual number of agreeing events, and a few more.
_MIN_RATIO = 3
_MIN_SURPLUS = 5


def hours_apart(main: Catalog, other: Catalog) -> float:
    """How many hours later ``other`` lists the same events as ``main``, in half hours up to ±14.

    It is 0 unless far more events agree at one offset than both without an offset and at a typical one.
    """
    largest = other[np.sort(np.argsort(-other.magnitude, kind="stable")[:_LARGEST_EVENTS])]
    main = main[np.argsort(main.time, kind="stable")]  # Once, which speeds up each search below.
    agreeing = np.array([_count_agreeing(main, largest, hours) for hours in _TIME_ZONES])
    usual = max(agreeing[_TIME_ZONES == 0].item(), np.median(agreeing))
    if agreeing.max() >= _MIN_SURPLUS + _MIN_RATIO * usual:
        return float(_TIME_ZONES[agreeing.argmax()])
    return 0.0


def _count_agreeing(main: Catalog, other: Catalog, hours: float) -> int:
    pairs = close_pairs(main, other, _AGREEING_SECONDS, _AGREEING_KM, shift=_SECONDS_PER_HOUR * hours)
    return np.unique(pairs.other).size
