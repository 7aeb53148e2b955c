"""What the law says of scaling a rate by area (Nekrasova and Kossobokov, 2020)."""

import math

from seisgeo.arrays import Floats
from seisgeo.scaling.law import PLANE_DIMENSION


def area_factor(c: Floats, c_error: Floats, size_ratio: float) -> tuple[Floats, Floats]:
    """How many times a town's rate is underestimated if its region's rate is scaled by area; and the error of that.

    The rate goes as L^C and the area as L², so the factor is ``size_ratio``^(2 − C), for a region whose side is
    ``size_ratio`` times the town's.
    """
    factor = size_ratio ** (PLANE_DIMENSION - c)
    return factor, factor * math.log(size_ratio) * c_error
