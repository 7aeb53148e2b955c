"""A model's numbers of earthquakes beside the observed ones, by magnitude. The limits of the verdicts are ours."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.recurrence.b_value import Estimate
from seisgeo.recurrence.law import MagnitudeBins, at_or_above
from seisgeo.recurrence.poisson import agrees

RATE_ALLOWANCE = 0.25  # Magnitude scales alone make a rate so uncertain.
USUAL_B = (0.6, 1.3)  # Of tectonic main shocks on a scale like Mw.
_B_SIGMAS = 2
_LISTED_UP_TO = 7.0  # The counts are listed at least so far, whatever the cap.
# Whole ones, and halves too where a megathrust or a long fault can outdo the law of the smaller events.
_ROUND_MAGNITUDES = np.array([*range(-2, 8), 7.5, 8, 8.5, 9])


class Count(NamedTuple):
    """The events from a magnitude up, each counted within the complete years of its own magnitude."""

    magnitude: float
    observed: int
    expected: float

    @property
    def agrees(self) -> bool:
        """Whether the observed number lies within the 95% Poisson range, allowing the rate 25%."""
        return agrees(self.observed, self.expected, allowance=RATE_ALLOWANCE)


@dataclass(frozen=True)
class Comparison:
    """The arrays have a value for each magnitude."""

    magnitudes: Floats
    observed: Floats
    expected: Floats

    @classmethod
    def of(cls, bins: MagnitudeBins, magnitudes: Floats, expected_by_bin: Floats) -> "Comparison":
        """From the complete ``magnitudes`` of an area, and what the model expects there in each bin."""
        needed = math.floor((_LISTED_UP_TO - bins.min_mag + MAGNITUDE_TOLERANCE) / bins.step) + 1
        beyond_cap = (0, max(needed - bins.years.size, 0))
        listed = replace(bins, years=np.pad(bins.years, beyond_cap, mode="edge"))
        expected = at_or_above(np.pad(expected_by_bin, beyond_cap))
        return cls(listed.magnitudes, at_or_above(listed.counts_of(magnitudes)), expected)

    def judged(self) -> list[Count]:
        """The counts at the lowest magnitude and at round ones, as far as any event is observed or expected."""
        round_ones = _ROUND_MAGNITUDES[self.magnitudes[-1] + MAGNITUDE_TOLERANCE >= _ROUND_MAGNITUDES]
        rows = np.unique([0, *np.searchsorted(self.magnitudes, round_ones - MAGNITUDE_TOLERANCE)])
        counts = map(Count, self.magnitudes[rows], self.observed[rows].astype(int).tolist(), self.expected[rows])
        return [count for count in counts if count.observed or count.expected >= 1]


def is_unusual_b(estimate: Estimate) -> bool:
    """Whether b lies outside ``USUAL_B`` by more than twice its error."""
    lowest, highest = USUAL_B
    margin = _B_SIGMAS * estimate.error
    return not lowest - margin <= estimate.b <= highest + margin
