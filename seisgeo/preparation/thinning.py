"""Keeping a catalog to a size that can be worked with."""

import math

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.recurrence.rounding import USUAL_STEP


def lowest_magnitude_leaving(magnitudes: Floats, most: int) -> float:
    """The lowest multiple of 0.1 that at most ``most`` of the magnitudes reach. There must be more than ``most``.

    >>> lowest_magnitude_leaving(np.array([3.0, 3.1, 3.1, 3.25, 4.0]), 3)
    3.2
    """
    largest_left_out = np.sort(magnitudes)[-most - 1]
    steps = math.floor((largest_left_out + MAGNITUDE_TOLERANCE) / USUAL_STEP) + 1
    return round(steps * USUAL_STEP, 1)
