"""Where a fit of the law deserves doubt. The limits are ours."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.scaling.usle import UsleFit

MAX_SURE_ERROR = 0.15
# Epicentres cannot fill more than a plane. An estimate may pass that by three errors, and always by 0.1.
_PLANE_DIMENSION = 2
_ERRORS_ALLOWED = 3
_LEAST_ALLOWANCE = 0.1


def is_uncertain(error: Floats) -> Flags:
    """Which estimates of A, B or C have so large a standard error that a map hatches them."""
    return error > MAX_SURE_ERROR


def breaks_the_law(fit: UsleFit) -> Flags:
    """Which nodes have coefficients that no set of earthquakes can have."""
    largest_c = _PLANE_DIMENSION + np.fmax(_LEAST_ALLOWANCE, _ERRORS_ALLOWED * fit.c_error)
    return (fit.b <= 0) | (fit.c < 0) | (fit.c > largest_c)
