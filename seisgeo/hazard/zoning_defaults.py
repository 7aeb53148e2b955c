"""What a zoning takes for its map and its sources where the user says nothing. The rules are ours."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.grid import round_size

REACH_KM = 200.0  # Sources so far beyond the map still count.
MIN_EVENTS = 30  # Within that reach.

_STRAY_SHARE = 0.001  # Of the events on each side, which are often mislocated.
_EXTENT_STEPS_ACROSS = 30  # The extent is rounded outward to a step of about this share of its side,
_EXTENT_STEP_DEGREES = (0.1, 1)  # within these limits.
_CELLS_ACROSS = 90
_CELL_DEGREES = (0.05, 1)
_LOCAL_WINDOW_DEGREES = 4.0
_LOCAL_WINDOW_CELLS = 16
_CAP_MARGIN = 0.5
_LEAST_CAP = 5.0
_GREATEST_EARTHQUAKE = 9.5  # Chile, 1960.
_TOLERATED_MISSES = 0.25


def extent_of_most_events(catalog: Catalog) -> tuple[float, float, float, float]:
    """West, south, east and north of a round box that holds all events but the farthest few."""
    box = Extent.around(catalog.lon, catalog.lat)
    eastward = (catalog.lon - box.west + 1e-6) % 360 + box.west  # Rising across the antimeridian.
    west, east = np.quantile(eastward, (_STRAY_SHARE, 1 - _STRAY_SHARE))
    south, north = np.quantile(catalog.lat, (_STRAY_SHARE, 1 - _STRAY_SHARE))
    side = max(east - west, north - south, _EXTENT_STEP_DEGREES[0])
    step = _within(round_size(side / _EXTENT_STEPS_ACROSS), _EXTENT_STEP_DEGREES)
    rounded = Grid.over(Extent.between(west, south, east, north), step).extent
    return rounded.west, rounded.south, rounded.east - 360 * (rounded.east > 180), rounded.north


def longer_side(box: Extent) -> float:
    """In degrees."""
    return max(box.east - box.west, box.north - box.south)


def cell_for_zoning(box: Extent) -> float:
    """A round size that gives about ninety cells across the map."""
    return _within(round_size(longer_side(box) / _CELLS_ACROSS), _CELL_DEGREES)


def local_window(window: float, cell: float) -> float:
    """The scaling law's window, cut so that quiet places do not inherit the activity of a distant belt."""
    return min(window, max(_LOCAL_WINDOW_DEGREES, _LOCAL_WINDOW_CELLS * cell))


def magnitude_cap(largest_observed: float) -> float:
    """Half a unit above the largest event, from 5 to 9.5, and never below that event."""
    cap = min(largest_observed + _CAP_MARGIN, _GREATEST_EARTHQUAKE)
    return round(max(cap, largest_observed, _LEAST_CAP), 2)


def is_often_exceeded(misses: int, events: int) -> bool:
    """Whether so many later earthquakes shook more than a map allows that it cannot be trusted."""
    return misses > _TOLERATED_MISSES * events


def _within(value: float, limits: tuple[float, float]) -> float:
    lowest, highest = limits
    return min(max(value, lowest), highest)
