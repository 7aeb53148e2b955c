"""The sizes for a map of the failure cycle, where the user gives none. All the rules are ours."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.fractal.failure_cycle import MIN_EVENTS
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.neighbours import sum_in_circles

_RADII_KM = (25.0, 50.0, 100.0, 200.0, 400.0)
_AMPLE_EVENTS = 3 * MIN_EVENTS
_MOST_CIRCLES_TRIED = 300
_CELLS_PER_RADIUS = 4
_R2_PER_RADIUS = 0.6
_USUAL_R2_PER_R1 = 4
_LEAST_R2_PER_R1 = 2
_ROW_STRIDE = 1e6  # More than the columns round the Earth, so that a row and a column make one number.


def choose_radius(catalog: Catalog) -> float:
    """The smallest round radius, in km, at which the median circle holds 150 events; at most 400 km."""
    for radius_km in _RADII_KM[:-1]:
        if _median_events_in_circle(catalog, radius_km) >= _AMPLE_EVENTS:
            return radius_km
    return _RADII_KM[-1]


def _median_events_in_circle(catalog: Catalog, radius_km: float) -> float:
    """The circles lie round one event of each active cell, so that a dense cluster counts no more than its area."""
    rows = np.floor(catalog.lat * KM_PER_DEGREE * _CELLS_PER_RADIUS / radius_km)
    columns = np.floor(catalog.lon * KM_PER_DEGREE * _CELLS_PER_RADIUS / radius_km)
    _, first_in_cell = np.unique(rows * _ROW_STRIDE + columns, return_index=True)
    centres = catalog[first_in_cell[:: 1 + first_in_cell.size // _MOST_CIRCLES_TRIED]]
    ones = np.ones((len(catalog), 1))
    return float(np.median(sum_in_circles(catalog.lon, catalog.lat, ones, centres.lon, centres.lat, radius_km)))


def choose_r2(radius_km: float, r1: float | None) -> float:
    """The largest distance for d, in km: 0.6 of the radius, but at least twice an R1 that was given."""
    return max(_R2_PER_RADIUS * radius_km, _LEAST_R2_PER_R1 * (r1 or 0))


def choose_r1(r2: float) -> float:
    """The distance, in km, below which pairs are censored."""
    return r2 / _USUAL_R2_PER_R1


def choose_cell(radius_km: float) -> float:
    """A round side for the map's cells, in degrees."""
    return round_size(radius_km / _CELLS_PER_RADIUS / KM_PER_DEGREE)
