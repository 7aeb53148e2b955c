"""Rounded magnitudes: a catalog's 4.5 stands for anything from 4.45 to 4.55."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE

USUAL_STEP = 0.1
DECIMALS = 6  # Computed magnitudes are rounded to so many, so that 4.1 + 0.2 is 4.3.

_COARSE_STEPS = (1.0, 0.5, 0.25, 0.2)
_MIN_SHARE_ON_STEP = 0.95

# Ours: measured zeros are hardly more than all their neighbours together, even allowing for chance.
_NEIGHBOURS_OF_ZERO = 0.25  # The magnitudes within this of 0.
_MAX_ZEROS_PER_NEIGHBOUR = 1.5
_CHANCE_SIGMAS = 5
_ZEROS_ALWAYS_ALLOWED = 5


def on_step(magnitudes: Floats, step: float) -> Flags:
    """Which magnitudes are multiples of ``step``."""
    return np.abs(magnitudes - np.round(magnitudes / step) * step) < MAGNITUDE_TOLERANCE


def magnitude_step(magnitudes: Floats) -> float:
    """The step that nearly all magnitudes are rounded to if it is coarser than 0.1, else 0.1.

    Finer rounding needs no step of its own, because corrections are scaled by the share that is ``on_step``.
    Of magnitudes rounded to 0.01, a tenth are multiples of 0.1, and a tenth of the shift of 0.05 is the right 0.005.

    >>> magnitude_step(np.array([4.0, 4.5, 6.0]))
    0.5
    """
    for step in _COARSE_STEPS:
        if on_step(magnitudes, step).mean() >= _MIN_SHARE_ON_STEP:
            return step
    return USUAL_STEP


def true_thresholds(thresholds: Floats, step: float) -> Floats:
    """The true magnitude from which a rounded one reaches each threshold.

    With a step of 0.1 that is 4.45 for 4.5. For 4.75 it is 4.75, since the first rounded value to reach it is 4.8.
    """
    return (np.ceil((thresholds - MAGNITUDE_TOLERANCE) / step) - 0.5) * step


def placeholder_zeros(magnitudes: Floats) -> Flags:
    """The magnitudes of exactly 0, if they are so many more than their neighbours that they must mean "not given"."""
    is_zero = magnitudes == 0
    zeros = is_zero.sum()
    neighbours = np.count_nonzero(np.abs(magnitudes) < _NEIGHBOURS_OF_ZERO) - zeros
    most_measured = _MAX_ZEROS_PER_NEIGHBOUR * neighbours + _CHANCE_SIGMAS * np.sqrt(neighbours) + _ZEROS_ALWAYS_ALLOWED
    return is_zero & (zeros > most_measured)
