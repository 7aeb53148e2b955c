"""The years that a zoning holds back for its tests, and the one level that the scaling law uses. The rules are ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors
from seisgeo.recurrence.levels import Completeness

AMPLE_EVENTS = 10_000  # More do not make a map better, whereas more years always do.
SHORT_YEARS = 20  # A map of fewer years mostly shows a few sequences.

_ENOUGH_EVENTS = 500
_SHARE_OF_FULLEST = 0.9
_WINDOW_RADIUS_KM = 250  # It gives the area of a zoning's widest window, a square of 4°.
_MAIN_SHOCKS_FOR_FIT = 50  # With their aftershocks, about the 100 events that a fit needs.
_SHARE_OF_BEST_SERVED = 0.6

_TESTED_SHARE = 0.25
_MOST_YEARS_TESTED = 15
_EARLY_STRAYS = 0.1  # The share of the events that may lie in thinly recorded early years.
_LEAST_YEARS_TO_ROUND = 2


@dataclass(frozen=True)
class CompletePart:
    """Events from ``min_mag`` up are recorded steadily through ``period``."""

    min_mag: float
    period: Period


def whole_days(span: Period) -> Period:
    """From the midnight before a span to the one after it."""
    first_day = span.start.astype("datetime64[D]")
    day_after = span.end.astype("datetime64[D]") + np.timedelta64(1, "D")
    return Period(first_day.astype("datetime64[us]"), day_after.astype("datetime64[us]"))


def worth(years: float, events: int) -> float:
    """How good a basis for maps a part of a catalog is. Errors of rates fall as the root of the number of events."""
    return years * math.sqrt(min(events, AMPLE_EVENTS))


def best_level(main_shocks: Catalog, completeness: Completeness) -> CompletePart:
    """The level of the greatest ``worth``, for the methods that need one magnitude and one period.

    Windows need events before all. So a level must have 500 of them, or nearly as many as the fullest level, and they
    must lie densely enough for a fit at most of the places where another level's do.
    """
    parts = [CompletePart(magnitude, Period(start, completeness.end)) for magnitude, start in completeness.levels]
    events = {
        part: main_shocks.select(start=part.period.start, end=part.period.end, min_mag=part.min_mag) for part in parts
    }
    fullest = max(events.values(), key=len)
    needed = min(_ENOUGH_EVENTS, _SHARE_OF_FULLEST * len(fullest))
    places = _one_in_each_degree(fullest)
    served = {part: _places_served(events[part], places) for part in parts if len(events[part]) >= needed}
    dense_enough = [part for part in served if served[part] >= _SHARE_OF_BEST_SERVED * max(served.values())]
    return max(dense_enough, key=lambda part: worth(part.period.years, len(events[part])))


def _one_in_each_degree(events: Catalog) -> Catalog:
    """So that a busy trench counts by its area, and not by its events."""
    _, firsts = np.unique(np.floor([events.lon, events.lat]), axis=1, return_index=True)
    return events[np.sort(firsts)]


def _places_served(events: Catalog, places: Catalog) -> int:
    """How many of the places have enough of the events round them for a fit."""
    from scipy.spatial import KDTree

    tree = KDTree(unit_vectors(events.lon, events.lat).T)
    radius = _WINDOW_RADIUS_KM / EARTH_RADIUS_KM
    near = tree.query_ball_point(unit_vectors(places.lon, places.lat).T, radius, return_length=True)
    return int((near >= _MAIN_SHOCKS_FOR_FIT).sum())


def end_of_learning(main_shocks: Catalog, end: np.datetime64) -> np.datetime64:
    """The last quarter of the well-recorded years is held back, up to 15 years. It starts on a new year if it is long.

    The completeness table has no say in it, so a rise of the rate that the table took for a better network is tested.
    """
    times = np.sort(main_shocks.select(end=end).time)
    years = Period(times[int(_EARLY_STRAYS * times.size)], end).years
    years_tested = min(_TESTED_SHARE * years, _MOST_YEARS_TESTED)
    start = end - years_tested * YEAR
    if years_tested >= _LEAST_YEARS_TO_ROUND:
        start = (start + YEAR / 2).astype("datetime64[Y]")
    return start.astype("datetime64[D]").astype("datetime64[us]")
