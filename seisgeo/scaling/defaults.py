"""Sound settings for a catalog that the user has not tuned. The rules are ours."""

import math
from collections.abc import Sequence

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.neighbours import events_near, index_events
from seisgeo.geometry.precision import coordinate_step
from seisgeo.geometry.sphere import KM_PER_DEGREE
from seisgeo.recurrence.lattice import lattice_of
from seisgeo.scaling.law import BIN_WIDTH
from seisgeo.scaling.unbiased import MIN_EVENTS
from seisgeo.scaling.usle import MIN_BINS, UsleMethod

BUSIEST_SITE_RADIUS_KM = 50  # Without a site, the law is fitted at the fullest circle of this size.

# Below 0.5° the finest of five levels would be smaller than a good network's location error of 3 km.
_WINDOWS = (0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
_PAPERS_WINDOW = 8.0
_WANTED_EVENTS = 300  # B's error is then about 0.1.
_WANTED_EVENTS_AT_PAPERS_WINDOW = 150
_SPARSE_PERCENTILE = 20
# No window is asked to hold more than these shares of a small catalog.
_MOST_SHARE_IN_MEDIAN_WINDOW = 0.8
_MOST_SHARE_IN_SPARSE_WINDOW = 0.5
_PROBED_CELLS = 200
_CELL_NUMBERS_PER_ROW = 1e6  # More than a row has cells, so that one number holds a cell's row and column.

_USUAL_LEVELS = 5
_FEWEST_LEVELS = 3
_STEPS_PER_CELL = 2.5  # The finest cell is at least so many times the step that coordinates were rounded to.
_CELLS_PER_WINDOW = 8  # As in the global map of the paper.


def choose_mag_edges(catalog: Catalog, min_mag: float) -> Sequence[float]:
    """Bins 0.5 wide from ``min_mag`` to beyond the largest event; wider if 0.5 is no multiple of the rounding step."""
    lattice = lattice_of(catalog.magnitude)
    steps_per_bin = math.ceil((BIN_WIDTH - MAGNITUDE_TOLERANCE) / lattice.step)
    if not lattice.is_ordinary:  # Edges are then the catalog's own values, or a bin could hold a class too many.
        bins = int(lattice.bins_from(catalog.magnitude, min_mag).max()) // steps_per_bin + 1
        values = lattice.values_from(min_mag, max(bins, MIN_BINS) * steps_per_bin + 1)
        return [float(edge) for edge in values[::steps_per_bin]]
    width = lattice.step * steps_per_bin
    bins = math.floor((catalog.magnitude.max() - min_mag + MAGNITUDE_TOLERANCE) / width) + 1
    return [round(min_mag + width * edge, 6) for edge in range(max(bins, MIN_BINS) + 1)]


def cut_mag_edges(mag_edges: tuple[float, ...], min_mag: float) -> tuple[float, ...]:
    """The edges from ``min_mag`` up. A bin that it cuts into starts there, as the whole bin would look too empty.

    >>> cut_mag_edges((4, 4.75, 5.25, 5.75), min_mag=4.5)
    (4.5, 4.75, 5.25, 5.75)
    """
    if mag_edges[0] >= min_mag - MAGNITUDE_TOLERANCE:
        return mag_edges
    upper_edges = [edge for edge in mag_edges if edge > min_mag + MAGNITUDE_TOLERANCE]
    if len(upper_edges) < MIN_BINS:
        raise InputError(f"--min-mag {min_mag:g} leaves fewer than two bins of --mag-edges. Lower it, or add edges.")
    return (min_mag, *upper_edges)


def choose_window(catalog: Catalog) -> float:
    """The smallest side, from 0.5° to 16° by doubling, at which the median window holds 300 events (150 at 8°).

    The median is over active cells and not over events, or one aftershock sequence would decide it. Below 8°, four
    windows in five must also hold enough for a fit. The window stays large enough for three levels above the rounding
    of the coordinates, and no larger than the catalog needs.
    """
    smallest = _finest_sound_cell(catalog) * 2 ** (_FEWEST_LEVELS - 1)
    *candidates, largest = _WINDOWS
    for window in candidates:
        if window >= smallest and _holds_enough_events(catalog, window):
            return window
    return largest


def choose_levels(catalog: Catalog, window: float) -> int:
    """Five, or as few as three where finer cells would come near the rounding of the coordinates."""
    finest = _finest_sound_cell(catalog)
    for levels in range(_USUAL_LEVELS, _FEWEST_LEVELS, -1):
        if window / 2 ** (levels - 1) >= finest:
            return levels
    return _FEWEST_LEVELS


def choose_cell(window: float) -> float:
    """The round size in degrees that is nearest to an eighth of the window.

    >>> choose_cell(8), choose_cell(2)
    (1.0, 0.25)
    """
    return round_size(window / _CELLS_PER_WINDOW)


def method_for_circle(catalog: Catalog, min_mag: float, radius_km: float) -> UsleMethod:
    """The default method, with a square that just holds a circle of this radius."""
    window = 2 * radius_km / KM_PER_DEGREE
    return UsleMethod(choose_mag_edges(catalog, min_mag), window, choose_levels(catalog, window))


def _finest_sound_cell(catalog: Catalog) -> float:
    return coordinate_step(catalog.lon, catalog.lat) * _STEPS_PER_CELL


def _holds_enough_events(catalog: Catalog, window: float) -> bool:
    in_sparse_window, in_median_window = np.percentile(_events_in_windows(catalog, window), [_SPARSE_PERCENTILE, 50])
    most_for_median = _MOST_SHARE_IN_MEDIAN_WINDOW * len(catalog)
    if window >= _PAPERS_WINDOW:
        return in_median_window >= min(_WANTED_EVENTS_AT_PAPERS_WINDOW, most_for_median)
    wanted_in_median = min(_WANTED_EVENTS, most_for_median)
    wanted_in_sparse = min(MIN_EVENTS, _MOST_SHARE_IN_SPARSE_WINDOW * len(catalog))
    return in_median_window >= wanted_in_median and in_sparse_window >= wanted_in_sparse


def _events_in_windows(catalog: Catalog, window: float) -> list[int]:
    """Round some of the active cells, each counted in a circle with the area of the square."""
    radius = window / math.sqrt(math.pi)
    index = index_events(catalog.lon, catalog.lat, radius)
    counts = []
    for lon, lat in zip(*_some_active_cells(catalog, window / _CELLS_PER_WINDOW), strict=True):
        events, _, _ = events_near(index, lon, lat, radius)
        counts.append(events.size)
    return counts


def _some_active_cells(catalog: Catalog, cell: float) -> tuple[Floats, Floats]:
    """The longitudes and latitudes of the centres of up to 200 cells that hold an event, spread evenly over all."""
    active = np.unique(np.floor(catalog.lat / cell) * _CELL_NUMBERS_PER_ROW + np.floor(catalog.lon % 360 / cell))
    probed = active[np.linspace(0, active.size - 1, min(_PROBED_CELLS, active.size)).astype(int)]
    rows, columns = np.divmod(probed, _CELL_NUMBERS_PER_ROW)
    return (columns + 0.5) * cell, np.minimum((rows + 0.5) * cell, 90)
