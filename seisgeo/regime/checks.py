"""The recurrence graph of a whole region, rebuilt from its cells."""

import math

import numpy as np

from seisgeo.arrays import Floats


def rebuilt_rates(rate: Floats, b: Floats, above_mc: Floats) -> Floats:
    """Σλ·10^(−b(M − Mc)) for each M − Mc."""
    return np.array([rate @ 10 ** (-b * own) for own in above_mc])


def rebuilt_b(rate: Floats, b: Floats) -> float:
    """The b that Aki's estimator would give for all the cells' events together."""
    return float(1 / math.fsum(rate / rate.sum() / b))
