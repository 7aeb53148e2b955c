"""Rounded magnitudes: a catalog's 4.5 stands for anything from 4.45 to 4.55."""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.recurrence.lattice import DECIMALS as DECIMALS
from seisgeo.recurrence.lattice import USUAL_STEP as USUAL_STEP
from seisgeo.recurrence.lattice import Lattice, lattice_of

_SAME_STEP = 0.01  # Steps that differ by a smaller share are one, as 0.556 and 1/1.8 are.

# Ours: measured zeros are hardly more than all their neighbours together, even allowing for chance.
_NEIGHBOURS_OF_ZERO = 0.25  # The magnitudes within this of 0.
_MAX_ZEROS_PER_NEIGHBOUR = 1.5
_CHANCE_SIGMAS = 5
_ZEROS_ALWAYS_ALLOWED = 5


def lattice_with_step(magnitudes: Floats, step: float) -> Lattice:
    """The magnitudes' own lattice if it has that step, else the multiples of ``step``."""
    if step == USUAL_STEP:
        return Lattice(step)
    own = lattice_of(magnitudes)
    return own if math.isclose(own.step, step, rel_tol=_SAME_STEP) else Lattice(step)


def on_step(magnitudes: Floats, step: float) -> Flags:
    """Which magnitudes are rounded to ``step``."""
    return lattice_with_step(magnitudes, step).holds(magnitudes)


def magnitude_step(magnitudes: Floats) -> float:
    """The step that nearly all magnitudes are rounded to if it is coarse or that of energy classes, else 0.1.

    Finer rounding needs no step of its own, because corrections are scaled by the share that is ``on_step``.
    Of magnitudes rounded to 0.01, a tenth are multiples of 0.1, and a tenth of the shift of 0.05 is the right 0.005.

    >>> magnitude_step(np.array([4.0, 4.5, 6.0]))
    0.5
    """
    return lattice_of(magnitudes).step


def true_thresholds(thresholds: Floats, step: float) -> Floats:
    """The true magnitude from which a rounded one reaches each threshold.

    With a step of 0.1 that is 4.45 for 4.5. For 4.75 it is 4.75, since the first rounded value to reach it is 4.8.
    This is for multiples of ``step``; for a catalog's own magnitudes, ask their ``lattice_of``.
    """
    return Lattice(step).true_thresholds(thresholds)


def placeholder_zeros(magnitudes: Floats) -> Flags:
    """The magnitudes of exactly 0, if they are so many more than their neighbours that they must mean "not given"."""
    is_zero = magnitudes == 0
    zeros = is_zero.sum()
    neighbours = np.count_nonzero(np.abs(magnitudes) < _NEIGHBOURS_OF_ZERO) - zeros
    most_measured = _MAX_ZEROS_PER_NEIGHBOUR * neighbours + _CHANCE_SIGMAS * np.sqrt(neighbours) + _ZEROS_ALWAYS_ALLOWED
    return is_zero & (zeros > most_measured)
