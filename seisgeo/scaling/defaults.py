"""Sound settings for a catalog that the user has not tuned."""

import math
from collections.abc import Sequence

import numpy as np

from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.neighbours import events_near, index_events
from seisgeo.geometry.precision import coordinate_step
from seisgeo.recurrence.rounding import magnitude_step
from seisgeo.scaling.unbiased import MIN_EVENTS

# Below 0.5° the finest of five levels would be smaller than a good network's location error of 3 km.
_WINDOWS = (0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
_WANTED_EVENTS = 300  # B's error is then about 0.1.
_PAPERS_WINDOW = 8.0
_PROBES = 200
_LEVELS, _MIN_LEVELS = 5, 3
_STEPS_PER_CELL = 2.5
_CELLS_PER_WINDOW = 8  # As in the global map of the paper.
_BIN_WIDTH = 0.5


def choose_mag_edges(catalog: Catalog, min_mag: float) -> Sequence[float]:
    """Bins 0.5 wide from ``min_mag`` up to the largest event; wider if the magnitudes' rounding demands it."""
    step = magnitude_step(catalog.magnitude)
    width = step * math.ceil(_BIN_WIDTH / step - 1e-9)
    bins = math.floor((catalog.magnitude.max() - min_mag + MAGNITUDE_TOLERANCE) / width) + 1
    return [round(min_mag + width * edge, 6) for edge in range(max(bins, 2) + 1)]


def choose_window(catalog: Catalog) -> float:
    """The smallest side, from 0.5° to 16° by doubling, at which the median window holds 300 events (150 at 8°).

    The median is over active cells and not over events, or one aftershock sequence would decide it. Below 8°, four
    windows in five must also hold enough for a fit. The window stays large enough for three levels above the rounding
    of the coordinates, and no larger than the catalog needs.
    """
    smallest = coordinate_step(catalog.lon, catalog.lat) * _STEPS_PER_CELL * 2 ** (_MIN_LEVELS - 1)
    for window in _WINDOWS[:-1]:
        sparse, median = np.percentile(_events_in_windows(catalog, window), [20, 50])
        covered = window >= _PAPERS_WINDOW or sparse >= min(MIN_EVENTS, len(catalog) / 2)
        if (
            window >= smallest
            and covered
            and median >= min(_WANTED_EVENTS / (1 + (window >= _PAPERS_WINDOW)), 0.8 * len(catalog))
        ):
            return window
    return _WINDOWS[-1]


def choose_levels(catalog: Catalog, window: float) -> int:
    """Five, or as few as three where finer cells would come near the rounding of the coordinates."""
    finest = coordinate_step(catalog.lon, catalog.lat) * _STEPS_PER_CELL
    return next(
        (levels for levels in range(_LEVELS, _MIN_LEVELS, -1) if window / 2 ** (levels - 1) >= finest), _MIN_LEVELS
    )


def choose_cell(window: float) -> float:
    """The round size nearest to an eighth of the window."""
    return round_size(window / _CELLS_PER_WINDOW)


def _events_in_windows(catalog: Catalog, window: float) -> list[int]:
    cell = window / _CELLS_PER_WINDOW
    cells = np.floor(catalog.lat / cell) * 1e6 + np.floor(catalog.lon % 360 / cell)
    active = np.unique(cells)
    probes = active[np.linspace(0, active.size - 1, min(_PROBES, active.size)).astype(int)]
    rows, columns = np.divmod(probes, 1e6)
    radius = window / math.sqrt(math.pi)  # The circle of the square's area.
    index = index_events(catalog.lon, catalog.lat, radius)
    centres = zip((columns + 0.5) * cell, np.minimum((rows + 0.5) * cell, 90), strict=True)
    return [events_near(index, lon, lat, radius)[0].size for lon, lat in centres]
