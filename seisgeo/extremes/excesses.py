"""Magnitudes above a threshold, with their rounding."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.errors import InputError
from seisgeo.recurrence.b_value import rounding_of
from seisgeo.recurrence.rounding import magnitude_step, on_step

MIN_EXCEEDANCES = 20
FINE_STEP = 0.01  # Magnitudes that are rounded so finely are fitted as if they were exact.
_ROUNDED_SHARE = 0.5  # If this share of the magnitudes is on the step, all are treated as rounded.
_EDGE_TOLERANCE = 1e-6  # In widths of a bin. It puts a value on an edge into the upper bin despite rounding error.


@dataclass(frozen=True)
class Excesses:
    """The amounts by which magnitudes exceed ``threshold``, in rising order.

    With a ``step``, each value stands for the interval of that width round it.
    """

    threshold: float  # In true magnitude: 6.95 where rounded ones count from 7.0.
    values: Floats
    step: float = 0.0

    @classmethod
    def over(cls, magnitudes: Floats, threshold: float) -> "Excesses":
        """From the magnitudes at or above ``threshold``. If most of them are rounded, all are treated so.

        >>> excesses = Excesses.over(np.repeat([6.9, 7.0, 7.1, 7.3], 10), threshold=7)
        >>> len(excesses), round(excesses.threshold, 2), excesses.step
        (30, 6.95, 0.1)
        """
        exceeding = np.sort(magnitudes[magnitudes >= threshold - MAGNITUDE_TOLERANCE])
        if exceeding.size < MIN_EXCEEDANCES:
            raise InputError(
                f"{exceeding.size} main shocks reach M {threshold:g}; a tail needs {MIN_EXCEEDANCES}. "
                "Lower --threshold, or widen the selection."
            )
        step = magnitude_step(exceeding)
        if on_step(exceeding, step).mean() < _ROUNDED_SHARE:
            fine_step = FINE_STEP if on_step(exceeding, FINE_STEP).all() else 0.0
            _, true_threshold = rounding_of(exceeding, threshold, fine_step)
            return cls(true_threshold, np.maximum(exceeding - true_threshold, 0))
        _, true_threshold = rounding_of(exceeding, threshold, step)
        bins = np.floor(np.maximum(exceeding - true_threshold, 0) / step + _EDGE_TOLERANCE)
        return cls(true_threshold, (bins + 0.5) * step, step)

    def __len__(self) -> int:
        return self.values.size

    def intervals(self, least_width: float = FINE_STEP) -> tuple[Floats, Floats, Floats]:
        """The lower ends, upper ends and counts of the bins that hold a value.

        The bins are as wide as the step, or ``least_width`` if the magnitudes are not rounded.
        """
        width = self.step or least_width
        bins, counts = np.unique(np.floor(self.values / width + _EDGE_TOLERANCE), return_counts=True)
        return bins * width, (bins + 1) * width, counts.astype(float)


def round_excesses(exact: Floats, step: float) -> Floats:
    """Simulated excesses as a catalog would give them: each at the middle of its interval of width ``step``."""
    return (np.floor(exact / step) + 0.5) * step if step else exact
