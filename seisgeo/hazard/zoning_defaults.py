"""What a zoning takes for its map and its sources where the user says nothing. The rules are ours."""

import math

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.geometry import KM_PER_DEGREE, Extent, Grid
from seisgeo.geometry.grid import round_size

REACH_KM = 300.0  # Sources so far beyond the map still count. A deep one shakes hard at 200 km.
REACH_OF_LAW_KM = 200.0  # The scaling law's sources so near to the map have whole windows. Farther ones count too.
MIN_EVENTS = 30  # Within that reach.

_STRAY_SHARE = 0.001  # Of the events on each side, which are often mislocated.
_EXTENT_STEPS_ACROSS = 30  # The extent is rounded outward to a step of about this share of its side,
_EXTENT_STEP_DEGREES = (0.1, 1)  # within these limits.
_REGIONAL_CATALOG_KM = 4000.0  # The longer side of one whose events all share one model.
_STUDY_REACH_KM = 1000.0  # Round a map that is cut from a wider catalog.
_CELLS_ACROSS = 90
_CELL_DEGREES = (0.05, 1)
_LOCAL_WINDOW_DEGREES = 4.0
_LOCAL_WINDOW_CELLS = 16
_CAP_MARGIN = 0.5
_LEAST_CAP = 5.0
_GREATEST_EARTHQUAKE = 9.5  # Chile, 1960.
_DEEPEST_SOURCE_KM = 300.0  # The nests of Vrancea, Bucaramanga and the Hindu Kush lie above it.
_AMPLE_EVENTS = 100_000  # Smaller ones would add time, and no skill.
_MOST_CONVERSION = 1.0  # By which a magnitude rises when it is brought to Mw.


def extent_of_most_events(catalog: Catalog) -> tuple[float, float, float, float]:
    """West, south, east and north of a round box that holds all events but the farthest few."""
    box = Extent.around(catalog.lon, catalog.lat)
    eastward = (catalog.lon - box.west + 1e-6) % 360 + box.west  # Rising across the antimeridian.
    west, east = np.quantile(eastward, (_STRAY_SHARE, 1 - _STRAY_SHARE))
    south, north = np.quantile(catalog.lat, (_STRAY_SHARE, 1 - _STRAY_SHARE))
    side = max(east - west, north - south, _EXTENT_STEP_DEGREES[0])
    step = _within(round_size(side / _EXTENT_STEPS_ACROSS), _EXTENT_STEP_DEGREES)
    return Grid.over(Extent.between(west, south, east, north), step).extent.as_option()


def study_area(events: Catalog, box: Extent) -> Extent:
    """Where a model is fitted. It is the same for every map of a regional catalog, so that those maps agree."""
    covered = Extent.between(*extent_of_most_events(events))
    middle = math.radians((covered.south + covered.north) / 2)
    side_km = KM_PER_DEGREE * max((covered.east - covered.west) * math.cos(middle), covered.north - covered.south)
    return covered.widened(REACH_KM) if side_km <= _REGIONAL_CATALOG_KM else box.widened(_STUDY_REACH_KM)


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


def deepest_that_matters(events: Catalog, min_depth_km: float | None) -> float | None:
    """The depth at which a zoning cuts its events, or None if none is deeper, or only deeper ones are asked for."""
    is_asked_for = min_depth_km is not None and min_depth_km >= _DEEPEST_SOURCE_KM
    return _DEEPEST_SOURCE_KM if (events.depth_km > _DEEPEST_SOURCE_KM).any() and not is_asked_for else None


def reach_of_windows_km(window: float | None, cell: float) -> float:
    """How far from the map an event can lie in the scaling law's window round a source. Windows are turned.

    A window that the zoning chose does not change it, so saved settings give the same events.
    """
    side = max(window or 0, local_window(math.inf, cell))
    return max(REACH_OF_LAW_KM + side * KM_PER_DEGREE / math.sqrt(2), REACH_KM)


def most_events(events: Catalog, min_mag: float | None) -> int:
    """How many of the largest events a zoning works with. It has room for all that a given minimum asks for."""
    if min_mag is None:
        return _AMPLE_EVENTS
    return max(_AMPLE_EVENTS, int(events.matches(min_mag=min_mag - _MOST_CONVERSION).sum()))


def _within(value: float, limits: tuple[float, float]) -> float:
    lowest, highest = limits
    return min(max(value, lowest), highest)
