"""Moving each circle's value to the mean position of its events, as in figure 6 of Shebalin et al. (2024)."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import Grid
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.scan import Progress
from seisgeo.geometry.sphere import unit_vectors

_MARGIN_IN_RADII = 2  # A value moves by up to one radius, and is then interpolated over about another.

# The size in cells of ``_nudges``, and arbitrary numbers that make them irregular. The pairs are for row and column.
_NUDGE = 1e-4
_PHASE_BY_EAST = (12.9898, 39.3468)
_PHASE_BY_NORTH = (78.233, 11.135)
_PHASE_MODULUS = 97


@dataclass(frozen=True)
class Circles:
    """The circle round each cell of a grid."""

    grid: Grid
    events: Floats  # Their number.
    total: Floats  # The sum of the values that were given for the events.
    target: Integers  # The cell of their mean position, or -1 if that is off the grid. An empty circle stays put.


def grid_to_scan(grid: Grid, cells: Integers, radius_km: float, *, mean_position: bool) -> tuple[Grid, Integers]:
    """The grid of all the circles that can affect ``cells``, and the numbers that ``cells`` have in it."""
    return grid.widened(_MARGIN_IN_RADII * radius_km if mean_position else 0, cells)


def scan_circles(
    catalog: Catalog,
    grid: Grid,
    radius_km: float,
    values: Floats | None = None,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Circles:
    """Count the events within ``radius_km`` of every cell's centre, sum their ``values``, and find their middle."""
    ones = np.ones(len(catalog))
    terms = np.column_stack([ones, ones if values is None else values, *unit_vectors(catalog.lon, catalog.lat)])
    cells = np.arange(grid.size)
    lon, lat = grid.centres(cells)
    sums = sum_in_circles(catalog.lon, catalog.lat, terms, lon, lat, radius_km, threads=threads, progress=progress)
    events, total, x, y, z = sums.T
    mean_lon = np.degrees(np.arctan2(y, x))
    mean_lat = np.degrees(np.arctan2(z, np.hypot(x, y)))
    return Circles(grid, events, total, np.where(events > 0, grid.locate(mean_lon, mean_lat), cells))


def move_to_mean_positions(circles: Circles, values: Floats, priority: Floats, wanted: Integers) -> Floats:
    """Move the circles' ``values``, which are ``[cell, quantity]`` with NaN for none, to their target cells.

    A cell that gets several keeps the one of highest ``priority``. The ``wanted`` cells that get none are interpolated
    linearly on a Delaunay triangulation; outside it, they keep the value of the circle round them.
    """
    sources = np.flatnonzero((circles.target >= 0) & _has_value(values))
    sources = sources[np.lexsort((priority[sources], circles.target[sources]))]
    is_last_for_its_target = np.diff(circles.target[sources], append=-1) != 0
    sources = sources[is_last_for_its_target]
    moved = np.full(values.shape, np.nan)
    moved[circles.target[sources]] = values[sources]

    is_wanted = np.zeros(circles.grid.size, bool)
    is_wanted[wanted] = True
    gaps = np.flatnonzero(is_wanted & ~_has_value(moved))
    moved[gaps] = _interpolated(circles.grid, moved, gaps)
    return np.where(np.isnan(moved) & is_wanted[:, None], values, moved)


def _has_value(values: Floats) -> Flags:
    """Which cells of ``[cell, quantity]`` have values. A cell has all its quantities or none."""
    return ~np.isnan(values[:, 0])


def _interpolated(grid: Grid, values: Floats, gaps: Integers) -> Floats:
    """Values for the cells ``gaps`` from the cells that have one, or NaN where those do not surround them."""
    from scipy.interpolate import LinearNDInterpolator
    from scipy.ndimage import binary_erosion

    # A cell whose eight neighbours all have values is no corner of a triangle over a gap.
    filled = _has_value(values)
    surrounded = binary_erosion(filled.reshape(grid.rows, grid.columns), np.ones((3, 3))).ravel()
    corners = np.flatnonzero(filled & ~surrounded)
    rows, columns = np.divmod(corners, grid.columns)
    if not gaps.size or not _span_a_triangle(rows, columns):
        return values[gaps]
    vertices = np.stack([rows, columns], axis=1) + _nudges(grid, rows, columns)
    interpolate = LinearNDInterpolator(vertices, values[corners])
    # SciPy calls LAPACK for each triangle. On a busy machine, waking BLAS's threads for that takes ten times the work.
    with _blas().limit(limits=1):
        return interpolate(*np.divmod(gaps, grid.columns))


@cache
def _blas() -> ThreadpoolController:
    """The BLAS libraries in use. SciPy's must have been loaded."""
    return ThreadpoolController().select(user_api="blas")


def _span_a_triangle(rows: Integers, columns: Integers) -> bool:
    return rows.size >= 3 and np.linalg.matrix_rank(np.stack([rows - rows[0], columns - columns[0]])) == 2


def _nudges(grid: Grid, rows: Integers, columns: Integers) -> Floats:
    """Tiny shifts of row and column that depend only on a cell's place on the Earth.

    A lattice has many equally good triangulations. These shifts pick the same one for a map of any extent.
    """
    east = (columns + grid.west_edge) % round(360 / grid.cell)
    north = grid.south_edge + grid.rows - rows
    phase = np.outer(east, _PHASE_BY_EAST) + np.outer(north, _PHASE_BY_NORTH) + (east * north % _PHASE_MODULUS)[:, None]
    return _NUDGE * np.sin(phase)
