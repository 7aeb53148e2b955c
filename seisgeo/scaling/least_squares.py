"""Weighted least squares for y = a + b·u + c·v, small enough to run for every turn of every window."""

import numpy as np

from seisgeo.arrays import Floats, kernel

# The places in ``sums``, the array of the normal equations.
# With the weights w, _W holds Σw, _UV holds Σw·u·v, and so on.
SUMS = 10
_W, _U, _V, _UU, _UV, _VV, _Y, _YU, _YV, _YY = range(SUMS)

_LEAST_DETERMINANT = 1e-10  # Of the covariance of u and v. Below it, the points (u, v) lie on one line.


@kernel
def add_equation(sums: Floats, u: float, v: float, y: float, weight: float) -> None:
    """Add one observation to ``sums``."""
    sums[_W] += weight
    sums[_U] += weight * u
    sums[_V] += weight * v
    sums[_UU] += weight * u * u
    sums[_UV] += weight * u * v
    sums[_VV] += weight * v * v
    sums[_Y] += weight * y
    sums[_YU] += weight * y * u
    sums[_YV] += weight * y * v
    sums[_YY] += weight * y * y


@kernel
def solve(sums: Floats) -> tuple[float, float, float]:
    """a, b and c; NaN if the observations do not determine them."""
    return _solve_for(sums, sums[_Y], sums[_YU], sums[_YV])


@kernel
def influence(sums: Floats, u: float, v: float, weight: float) -> tuple[float, float, float]:
    """∂a/∂y, ∂b/∂y and ∂c/∂y for one of the observations in ``sums``."""
    return _solve_for(sums, weight, weight * u, weight * v)


@kernel
def _solve_for(sums: Floats, sum_y: float, sum_yu: float, sum_yv: float) -> tuple[float, float, float]:
    """By Cramer's rule, on sums of products about the means."""
    mean_u = sums[_U] / sums[_W]
    mean_v = sums[_V] / sums[_W]
    uu = sums[_UU] - sums[_U] * mean_u
    uv = sums[_UV] - sums[_U] * mean_v
    vv = sums[_VV] - sums[_V] * mean_v
    determinant = uu * vv - uv * uv
    if not determinant > _LEAST_DETERMINANT * sums[_W] ** 2:
        return np.nan, np.nan, np.nan
    yu = sum_yu - sum_y * mean_u
    yv = sum_yv - sum_y * mean_v
    b = (yu * vv - yv * uv) / determinant
    c = (yv * uu - yu * uv) / determinant
    a = sum_y / sums[_W] - b * mean_u - c * mean_v
    return a, b, c


@kernel
def rms_residual(sums: Floats, a: float, b: float, c: float) -> float:
    """The weighted root mean square of what the solution a, b, c leaves."""
    return np.sqrt(max(sums[_YY] - a * sums[_Y] - b * sums[_YU] - c * sums[_YV], 0.0) / sums[_W])
