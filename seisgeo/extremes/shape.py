"""The change of variable between a law of shape ξ and the standard exponential law.

The generalized Pareto law and the GEV are both written with it, and both have a plain limit at ξ = 0.
"""

import numpy as np

from seisgeo.arrays import Floats

NEGLIGIBLE_XI = 1e-9  # A shape nearer to 0 is taken for the limit.
# The shapes that a fit may have. At ξ = −1 and below, the likelihood has no maximum.
LEAST_XI = -0.98
MOST_XI = 3.0


def to_exponential(xi: Floats | float, scaled_excess: Floats) -> Floats:
    """ln(1 + ξ·x)/ξ for an excess x in units of the scale. It is infinite beyond the ends of the law."""
    xi = _nonzero(xi)
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(xi * scaled_excess, -1)) / xi


def from_exponential(xi: Floats | float, exponential: Floats | float) -> Floats:
    """(e^(ξ·y) − 1)/ξ, the inverse of ``to_exponential``."""
    xi = _nonzero(xi)
    return np.expm1(xi * exponential) / xi


def _nonzero(xi: Floats | float) -> Floats:
    return np.where(np.abs(xi) < NEGLIGIBLE_XI, NEGLIGIBLE_XI, xi)
