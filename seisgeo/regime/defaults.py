"""The sizes and bounds of the maps of λ and b where the user gives none."""

import math

from seisgeo.arrays import Floats
from seisgeo.geometry import KM_PER_DEGREE, Extent
from seisgeo.geometry.grid import round_size
from seisgeo.recurrence.b_value import rounding_of

# Those of Shebalin et al. (2024).
PAPER_CELL = 0.1
PAPER_RATE_RADIUS_KM = 100
PAPER_B_RADIUS_KM = 200

# Ours.
MAX_MAG_MARGIN = 0.5
_USUAL_CELLS = 400_000
_MIN_DIMENSION = 0.1
_DIMENSION_OF_A_PLANE = 2


def choose_cell(box: Extent) -> float:
    """The paper's cell in degrees, or the round size that covers a very large map in about 400,000 cells."""
    square_degrees = (box.east - box.west) * (box.north - box.south)
    side = math.sqrt(square_degrees / _USUAL_CELLS)
    return max(PAPER_CELL, round_size(side or PAPER_CELL))


def choose_radius(paper_km: int, cell: float) -> int:
    """One of the paper's radii. For large cells both grow alike, so that the radius for λ is a cell's side."""
    return max(paper_km, round(cell * KM_PER_DEGREE * paper_km / PAPER_RATE_RADIUS_KM))


def choose_max_mag(magnitudes: Floats) -> float:
    """A bound for Bender's estimator. The largest observed magnitude itself would make b too low."""
    return round(magnitudes.max() + MAX_MAG_MARGIN, 2)


def dimension_for_circles(fitted: float) -> float:
    """The fitted dimension, kept within what epicentres can have."""
    return round(min(max(fitted, _MIN_DIMENSION), _DIMENSION_OF_A_PLANE), 3)


def true_mc(magnitudes: Floats, mc: float) -> float:
    """The true magnitude from which these rounded ones reach ``mc``, such as 3.45 for 3.5."""
    _, threshold = rounding_of(magnitudes, mc)
    return round(threshold, 3)
