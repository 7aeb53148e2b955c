"""Rates from the events in a circle round each cell, after Shebalin et al. (2024)."""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import KM_PER_DEGREE, Grid
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.scan import Progress
from seisgeo.regime.mean_position import grid_to_scan, move_to_mean_positions, scan_circles

EMPTY_CIRCLE = 0.1  # The number of events that the paper counts in a circle without any.


def circle_rates(
    catalog: Catalog,
    grid: Grid,
    cells: Integers,
    *,
    radius_km: float,
    dimension: float,
    mean_position: bool = True,
    threads: int | None = None,
    progress: Progress | None = None,
) -> tuple[Floats, Floats]:
    """The expected number of events in each of ``cells`` over the catalog's period, and the count in its circle.

    A circle's count is scaled to a cell by the fractal ``dimension`` of the epicentres (equation 5). The paper's
    radius is 100 km. With ``mean_position`` the value moves to the mean position of the circle's events, and a cell
    keeps the largest that it gets; otherwise the value stays at the circle's centre.
    """
    scanned, mapped = grid_to_scan(grid, cells, radius_km, mean_position=mean_position)
    if not mean_position:
        events = count_in_circles(catalog, scanned, mapped, radius_km, threads=threads, progress=progress)
        return _scaled_to_cells(events, scanned, mapped, radius_km, dimension), events

    circles = scan_circles(catalog, scanned, radius_km, threads=threads, progress=progress)
    at_centres = _scaled_to_cells(circles.events, scanned, np.arange(scanned.size), radius_km, dimension)
    moved = move_to_mean_positions(circles, at_centres[:, None], priority=at_centres, wanted=mapped)
    return moved.ravel()[mapped], circles.events[mapped]


def count_in_circles(
    catalog: Catalog,
    grid: Grid,
    cells: Integers,
    radius_km: float,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The number of events within ``radius_km`` of the centre of each of ``cells``."""
    ones = np.ones((len(catalog), 1))
    lon, lat = grid.centres(cells)
    return sum_in_circles(
        catalog.lon, catalog.lat, ones, lon, lat, radius_km, threads=threads, progress=progress
    ).ravel()


def cell_share(cell: float, lat: Floats, radius_km: float, dimension: float) -> Floats:
    """S_cell / S_circle of equations 5 and 6, for a cell of ``cell`` degrees, which are D km.

    In d dimensions, S_cell = D^d·cos^(d/2)(lat) and S_circle = R^d·π^(d/2)/Γ(1 + d/2). Equation 6 misprints both.
    """
    unit_ball = math.pi ** (dimension / 2) / math.gamma(1 + dimension / 2)
    side_over_radius = cell * KM_PER_DEGREE / radius_km
    return side_over_radius**dimension * np.cos(np.radians(lat)) ** (dimension / 2) / unit_ball


def _scaled_to_cells(events: Floats, grid: Grid, cells: Integers, radius_km: float, dimension: float) -> Floats:
    """Equation 5, from the ``events`` in the circles round ``cells``."""
    _, lat = grid.centres(cells)
    return np.where(events > 0, events, EMPTY_CIRCLE) * cell_share(grid.cell, lat, radius_km, dimension)
