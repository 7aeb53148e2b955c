"""Drawing magnitudes, and rounding them as a catalog does."""

import numpy as np

from seisgeo.arrays import Floats

USUAL_B = 1.0
USUAL_MIN_MAG = 4.0
_ON_A_STEP = 1e-6  # In steps: 4.3 / 0.1 need not come out as exactly 43.


def draw_magnitudes(rng: np.random.Generator, b: Floats, low: float, high: float) -> Floats:
    """One magnitude for each b, from the Gutenberg–Richter law between ``low`` and ``high``."""
    share_below_high = 1 - 10 ** (-b * (high - low))
    return low - np.log10(1 - rng.random(b.size) * share_below_high) / b


def rounded(magnitudes: Floats, delta_m: float) -> Floats:
    """To the nearest multiple of ``delta_m``, or as they are if that is 0."""
    if not delta_m:
        return magnitudes
    return np.round(np.round(magnitudes / delta_m) * delta_m, 6)  # The second rounding makes 4.300000000000001 4.3.


def lowest_true_magnitude(min_mag: float, delta_m: float) -> float:
    """The magnitude to draw from, so that the first rounded value from ``min_mag`` up gets all its events."""
    if not delta_m:
        return min_mag
    first_step = np.ceil(min_mag / delta_m - _ON_A_STEP)
    return (first_step - 0.5) * delta_m


def assumed_true_mc(mc: float, delta_m: float) -> float:
    """The true threshold of a map that does not state its rounding. It is taken to be that of the simulation."""
    return mc - delta_m / 2
