"""Sorting events into places of about equal area, for tests that are made place by place."""

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import KM_PER_DEGREE

_MOST_COLUMNS = 100_000  # Round the equator, for sides from 0.5 km up.


def place_numbers(catalog: Catalog, side_km: float) -> Integers:
    """The square that each event lies in. Those that hold events are numbered from 0 without gaps."""
    side_degrees = side_km / KM_PER_DEGREE
    row = np.floor(catalog.lat / side_degrees)
    middle_latitude = np.radians((row + 0.5) * side_degrees)
    column = np.floor(catalog.lon % 360 * np.abs(np.cos(middle_latitude)) / side_degrees)
    _, numbers = np.unique((row * _MOST_COLUMNS + column).astype(np.int64), return_inverse=True)
    return numbers
