"""Whether exceedances of a map are more or fewer than it expects, although they come in clusters (ours)."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers

SIGNIFICANCE = 0.05  # A check fails below this p-value.
RATE_TOLERANCE = 1.25  # A rate is an estimate, so one that is wrong by this factor counts as right.
WRONG_RATE_FACTOR = 3  # A check may pass only if it would catch a rate that is wrong by this factor,
LEAST_POWER = 0.8  # with this probability.

_FEWEST_EVENTS_FOR_CLUSTERING = 20


@dataclass(frozen=True)
class SequenceTest:
    """A test of the number of ``sequences`` that hold a miss, which is Poisson as the number of misses is not.

    A map expects so many misses, but does not say how they cluster. So its expected number of sequences lies between
    ``expected`` / ``events_per_sequence`` and ``expected``, and each tail is tested against the nearer end.
    """

    sequences: int
    expected: float
    events_per_sequence: float
    counts_aftershocks: bool  # Whether the map's rates are known to be those of all events.

    @property
    def has_too_many(self) -> bool:
        """On which side of the expected number the count lies."""
        return self.sequences > self.expected

    @property
    def p_value(self) -> float:
        """Two-sided."""
        from scipy.stats import poisson

        as_many = poisson.sf(self.sequences - 1, self._most_expected)
        as_few = poisson.cdf(self.sequences, self._least_expected)
        return float(min(2 * as_many, 2 * as_few, 1))

    @property
    def power_if_too_low(self) -> float:
        """The probability that the test fails a map whose rates are a third of the true ones."""
        from scipy.stats import poisson

        most_passed = poisson.isf(SIGNIFICANCE / 2, self._most_expected) if self.expected else 0
        return float(poisson.sf(most_passed, WRONG_RATE_FACTOR * self.expected / self.events_per_sequence))

    @property
    def power_if_too_high(self) -> float:
        """The same for three times the true ones."""
        from scipy.stats import poisson

        if not self.expected:
            return 0.0
        fewest_passed = poisson.ppf(SIGNIFICANCE / 2, self._least_expected)
        sequences = self.expected / self.events_per_sequence if self.counts_aftershocks else self.expected
        return float(poisson.cdf(fewest_passed - 1, sequences / WRONG_RATE_FACTOR))

    @property
    def passed(self) -> bool | None:
        """None if the count is as expected, but might well be so under a wrong rate."""
        if self.p_value < SIGNIFICANCE:
            return False
        return True if min(self.power_if_too_low, self.power_if_too_high) >= LEAST_POWER else None

    @property
    def _most_expected(self) -> float:
        return self.expected * RATE_TOLERANCE

    @property
    def _least_expected(self) -> float:
        return self.expected / self.events_per_sequence / RATE_TOLERANCE


def events_per_sequence(magnitudes: Floats, sequence: Integers, misses: int) -> float:
    """How events as rare as the misses cluster: measured on as many of the largest, and on 20 at least."""
    largest = np.argsort(magnitudes)[-max(misses, _FEWEST_EVENTS_FOR_CLUSTERING) :]
    return largest.size / np.unique(sequence[largest]).size


def excess_p_value(by_earthquake: Floats, expected: float) -> float:
    """The one-sided p-value of a sum, to which each independent earthquake adds its part, such as the places it shook.

    The sum is compound Poisson. Its variance is Σ part² / Σ part times its mean, and it is tested
    as a Poisson count in that unit. So one earthquake counts as one, however many places it shook:

    >>> excess_p_value(np.array([30.0]), expected=10) > 0.3, excess_p_value(np.ones(30), expected=10) < 0.001
    (True, True)
    """
    from scipy.special import gammainc

    total = by_earthquake.sum()
    if not total:
        return 1.0
    unit = (by_earthquake**2).sum() / total
    return float(gammainc(total / unit, expected * RATE_TOLERANCE / unit))
