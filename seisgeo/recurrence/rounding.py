"""Rounded magnitudes: a catalog's 4.5 stands for anything from 4.45 to 4.55."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE

_COARSE_STEPS = (1.0, 0.5, 0.25, 0.2)
USUAL_STEP = 0.1


def on_step(magnitudes: Floats, step: float) -> Flags:
    """Which magnitudes are multiples of ``step``."""
    return np.abs(magnitudes - np.round(magnitudes / step) * step) < MAGNITUDE_TOLERANCE


def magnitude_step(magnitudes: Floats) -> float:
    """The step that nearly all magnitudes are rounded to if it is coarser than 0.1, else 0.1.

    Finer rounding needs no step of its own. One in ten magnitudes rounded to 0.01 is a multiple of 0.1, and a tenth
    of half of 0.1 is just the shift that their rounding makes; so corrections go by the share that is ``on_step``.
    """
    return next((step for step in _COARSE_STEPS if on_step(magnitudes, step).mean() >= 0.95), USUAL_STEP)


def true_thresholds(thresholds: Floats, step: float) -> Floats:
    """The true magnitude from which a rounded one reaches each threshold: 4.45 for 4.5, but 4.75 for 4.75."""
    return (np.ceil((thresholds - MAGNITUDE_TOLERANCE) / step) - 0.5) * step


def placeholder_zeros(magnitudes: Floats) -> Flags:
    """The magnitudes of exactly 0, if they are so many more than their neighbours that they must mean "not given"."""
    zero = magnitudes == 0
    neighbours = np.count_nonzero(np.abs(magnitudes) < 0.25) - zero.sum()
    return zero & (zero.sum() > 1.5 * neighbours + 5 * np.sqrt(neighbours) + 5)
