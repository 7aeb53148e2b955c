"""Least squares for three coefficients, small enough to run for every turn of every window."""

import numpy as np

from seisgeo.arrays import Floats, kernel


@kernel
def add_equation(sums: Floats, u: float, v: float, value: float, weight: float) -> None:
    """Add ``value = a + b·u + c·v`` to the ten ``sums`` of the normal equations."""
    sums[0] += weight
    sums[1] += weight * u
    sums[2] += weight * v
    sums[3] += weight * u * u
    sums[4] += weight * u * v
    sums[5] += weight * v * v
    sums[6] += weight * value
    sums[7] += weight * value * u
    sums[8] += weight * value * v
    sums[9] += weight * value * value


@kernel
def solve(sums: Floats, total: float, along_u: float, along_v: float) -> tuple[float, float, float]:
    """a, b and c for this right-hand side, which for the fit itself is ``sums[6:9]``. NaN if they are undetermined."""
    mean_u, mean_v = sums[1] / sums[0], sums[2] / sums[0]
    uu, uv, vv = sums[3] - sums[1] * mean_u, sums[4] - sums[1] * mean_v, sums[5] - sums[2] * mean_v
    determinant = uu * vv - uv * uv
    if not determinant > 1e-10 * sums[0] ** 2:
        return np.nan, np.nan, np.nan
    along_u, along_v = along_u - total * mean_u, along_v - total * mean_v
    b, c = (along_u * vv - along_v * uv) / determinant, (along_v * uu - along_u * uv) / determinant
    return total / sums[0] - b * mean_u - c * mean_v, b, c


@kernel
def rms_residual(sums: Floats, a: float, b: float, c: float) -> float:
    """The weighted root mean square of what the fit leaves."""
    return np.sqrt(max(sums[9] - a * sums[6] - b * sums[7] - c * sums[8], 0.0) / sums[0])
