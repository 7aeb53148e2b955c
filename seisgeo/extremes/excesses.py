"""Magnitudes above a threshold, with their rounding."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.errors import InputError
from seisgeo.recurrence.b_value import rounding_of
from seisgeo.recurrence.rounding import magnitude_step, on_step

MIN_EXCEEDANCES = 20


@dataclass(frozen=True)
class Excesses:
    """Magnitudes less ``threshold``, sorted. With a ``step``, each stands for the interval of that width round it."""

    threshold: float  # In true magnitude: 6.95 where rounded ones count from 7.0.
    values: Floats
    step: float = 0.0

    @classmethod
    def over(cls, magnitudes: Floats, threshold: float) -> "Excesses":
        """The magnitudes at or above ``threshold``. If most of them are rounded, all are treated so."""
        kept = np.sort(magnitudes[magnitudes >= threshold - MAGNITUDE_TOLERANCE])
        if kept.size < MIN_EXCEEDANCES:
            raise InputError(
                f"{kept.size} main shocks reach M {threshold:g}; a tail needs {MIN_EXCEEDANCES}. Lower --threshold, "
                "or widen the selection."
            )
        step = magnitude_step(kept)
        if on_step(kept, step).mean() < 0.5:
            edge = rounding_of(kept, threshold, 0.01 if on_step(kept, 0.01).all() else 0.0)[1]
            return cls(edge, np.maximum(kept - edge, 0))
        edge = rounding_of(kept, threshold, step)[1]
        return cls(edge, (np.floor(np.maximum(kept - edge, 0) / step + 1e-6) + 0.5) * step, step)

    def __len__(self) -> int:
        return self.values.size

    def intervals(self, least_width: float = 0.01) -> tuple[Floats, Floats, Floats]:
        """Lower ends, upper ends and counts, for bins of the step or of ``least_width``."""
        width = self.step or least_width
        bins, counts = np.unique(np.floor(self.values / width + 1e-6), return_counts=True)
        return bins * width, (bins + 1) * width, counts.astype(float)
