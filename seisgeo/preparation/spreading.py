"""Spreading rounded magnitudes within their rounding intervals. The method is ours.

Converted magnitudes lie on a lattice whose step is not 0.1, so some bins of 0.1 would get two of its points and others
none. Drawing each magnitude anew within its own interval leaves the law of magnitudes as it was before the rounding.
"""

import math

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.recurrence.lattice import USUAL_STEP, Lattice, lattice_of

_BETA = math.log(10)  # Within an interval, magnitudes follow Gutenberg and Richter's law with b = 1.
_FINE_STEP = 0.01

# Fewer magnitudes than this may lie on a coarse lattice by chance.
_MIN_EVENTS = 30
_MIN_VALUES = 3

_STEPS_PER_DEGREE = 10_000  # Places are hashed to about 10 m, which any file format keeps.


def odd_lattice(magnitudes: Floats) -> Lattice | None:
    """The lattice that nearly all magnitudes lie on, unless it is that of tenths or they are too few to show it."""
    if magnitudes.size < _MIN_EVENTS or np.unique(magnitudes).size < _MIN_VALUES:
        return None
    lattice = lattice_of(magnitudes)
    return None if lattice.step == USUAL_STEP else lattice


def rounding_intervals(magnitudes: Floats, lattice: Lattice | None) -> tuple[Floats, Floats]:
    """The least and the most that each magnitude stands for. Off the lattice, it is rounded to 0.1 or else to 0.01."""
    steps = np.where(Lattice(USUAL_STEP).holds(magnitudes), USUAL_STEP, _FINE_STEP)
    if lattice:
        steps = np.where(lattice.holds(magnitudes), lattice.step, steps)
        magnitudes = lattice.evenly_spaced(magnitudes)
    return magnitudes - steps / 2, magnitudes + steps / 2


def spread_to_tenths(low: Floats, high: Floats, chances: Floats) -> Floats:
    """The quantile ``chances`` of the exponential law between ``low`` and ``high``, rounded to 0.1."""
    share_below_high = -np.expm1(-_BETA * (high - low))
    return np.round(low - np.log1p(-chances * share_below_high) / _BETA, 1)


def own_chances(catalog: Catalog, seed: int) -> Floats:
    """A number between 0 and 1 for each event, which looks random but follows from its own time and place alone."""
    state = np.full(len(catalog), seed, np.uint64)
    milliseconds = (catalog.time.view(np.int64) + 500) // 1000
    east = np.round(catalog.lon % 360 * _STEPS_PER_DEGREE)
    north = np.round(catalog.lat * _STEPS_PER_DEGREE)
    for part in (milliseconds, east, north):
        # The constants are those of Steele, Lea and Flood's generator SplitMix64.
        state = (state ^ part.astype(np.int64).view(np.uint64)) + np.uint64(0x9E3779B97F4A7C15)
        state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        state ^= state >> np.uint64(31)
    return ((state >> np.uint64(32)) + 0.5) / 2**32
