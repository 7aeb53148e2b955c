"""Scanning with circles, and moving each circle's value to the mean position of its events (Shebalin et al. 2024)."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import KM_PER_DEGREE, Grid
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.scan import Progress
from seisgeo.geometry.sphere import unit_vectors

EMPTY_CIRCLE = 0.1  # The events that the paper counts in one.


@dataclass(frozen=True)
class Circles:
    """One value for each cell of a grid."""

    grid: Grid
    events: Floats
    total: Floats  # Of the values that were given for the events.
    target: Integers  # The cell of the events' mean position; the own for an empty circle, and -1 off the grid.


def scan_circles(
    catalog: Catalog,
    grid: Grid,
    radius_km: float,
    values: Floats | None = None,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Circles:
    """Count the events within ``radius_km`` of every cell's centre."""
    cells, ones = np.arange(grid.size), np.ones(len(catalog))
    own = np.column_stack([ones, ones if values is None else values, *unit_vectors(catalog.lon, catalog.lat)])
    sums = sum_in_circles(
        catalog.lon, catalog.lat, own, *grid.centres(cells), radius_km, threads=threads, progress=progress
    )
    events, total, x, y, z = sums.T
    target = grid.locate(np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))))
    return Circles(grid, events, total, np.where(events > 0, target, cells))


def cell_share(cell: float, lat: Floats, radius_km: float, dimension: float) -> Floats:
    """The measure of a cell over that of a circle, both in ``dimension`` dimensions."""
    ball = math.pi ** (dimension / 2) / math.gamma(1 + dimension / 2)
    return (cell * KM_PER_DEGREE / radius_km) ** dimension * np.cos(np.radians(lat)) ** (dimension / 2) / ball


def move_to_mean_positions(circles: Circles, values: Floats, rank: Floats, wanted: Flags) -> Floats:
    """``values``, as ``[cell, quantity]``, at their circles' mean positions; NaN values are none.

    Of several in one cell, that of the highest ``rank`` is kept. ``wanted`` cells that get none are interpolated
    linearly on a Delaunay triangulation, or keep their own circle's value outside it.
    """
    from scipy.interpolate import LinearNDInterpolator
    from scipy.ndimage import binary_erosion

    sources = np.flatnonzero((circles.target >= 0) & ~np.isnan(values[:, 0]))
    sources = sources[np.lexsort((rank[sources], circles.target[sources]))]
    sources = sources[np.diff(circles.target[sources], append=-1) != 0]
    moved = np.full(values.shape, np.nan)
    moved[circles.target[sources]] = values[sources]

    grid, filled = circles.grid, ~np.isnan(moved[:, 0])
    inner = binary_erosion(filled.reshape(grid.rows, grid.columns), np.ones((3, 3))).ravel()  # They span no gap.
    corners, gaps = np.flatnonzero(filled & ~inner), np.flatnonzero(wanted & ~filled)
    rows, columns = np.divmod(corners, grid.columns)
    if gaps.size and corners.size > 2 and np.linalg.matrix_rank(np.stack([rows - rows[0], columns - columns[0]])) == 2:
        # A lattice has many equal triangulations. A nudge that depends on the position alone picks one for any extent.
        east, north = (columns + grid.west_edge) % round(360 / grid.cell), grid.south_edge + grid.rows - rows
        nudge = 1e-4 * np.sin(
            np.outer(east, (12.9898, 39.3468)) + np.outer(north, (78.233, 11.135)) + (east * north % 97)[:, None]
        )
        interpolate = LinearNDInterpolator(np.stack([rows, columns], axis=1) + nudge, moved[corners])
        moved[gaps] = interpolate(*np.divmod(gaps, grid.columns))
    return np.where(np.isnan(moved) & wanted[:, None], values, moved)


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
    """The events that each of ``cells`` is due over the catalog's period, and the events in its circle."""
    wide, own = grid.widened(2 * radius_km if mean_position else 0, cells)
    circles = scan_circles(catalog, wide, radius_km, threads=threads, progress=progress)
    share = cell_share(grid.cell, wide.centres(np.arange(wide.size))[1], radius_km, dimension)
    due = np.where(circles.events > 0, circles.events, EMPTY_CIRCLE) * share
    if mean_position:
        wanted = np.isin(np.arange(wide.size), own)
        due = move_to_mean_positions(circles, due[:, None], due, wanted)[:, 0]
    return due[own], circles.events[own]
