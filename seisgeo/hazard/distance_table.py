"""The distances at which a model is tabulated, so that it need not be evaluated for each pair of site and source."""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel

# Ours: distances are evenly spaced in ln(1 + km / knee). So they lie 75 m apart at first, and 2.5% apart far out.
_KNEE_KM = 3.0
_STEP = 0.025


def table_distances(max_km: float) -> Floats:
    """In km, from 0 to beyond ``max_km``."""
    steps = np.arange(math.log1p(max_km / _KNEE_KM) / _STEP + 2)
    return _KNEE_KM * np.expm1(_STEP * steps)


@kernel
def table_place(km: float) -> tuple[int, float]:
    """The index of the last of ``table_distances`` up to ``km``, and the weight that the next has in interpolating."""
    place = math.log1p(km / _KNEE_KM) / _STEP
    return int(place), place - int(place)
