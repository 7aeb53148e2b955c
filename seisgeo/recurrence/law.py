"""The truncated Gutenberg–Richter law in bins that were watched for unequal times, after Weichert (1980).

Bin i holds the share pᵢ(b) of a source's events, and was watched for tᵢ years. A source of λ events a year then leaves
λ·Σpᵢtᵢ in the catalog. The likeliest b is the one for which their mean bin is the observed one. With one level of
completeness, this is Bender's (1983) estimator.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.recurrence.b_value import Estimate, bin_numbers, count_bins
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.rounding import DECIMALS

# The law is tabulated at these b, and interpolated between them to about six digits.
_TABULATED_B = np.geomspace(0.01, 10, 3000)


class _Tabulated(NamedTuple):
    """For each of ``_TABULATED_B``: of the events that a source of one a year leaves in the catalog."""

    count: Floats
    mean_bin: Floats
    variance_of_bin: Floats


@dataclass(frozen=True)
class MagnitudeBins:
    """Bins of one width, from the lowest complete magnitude to the cap."""

    min_mag: float
    step: float
    years: Floats  # For which each was watched.

    @classmethod
    def of(cls, magnitudes: Floats, completeness: Completeness, max_mag: float) -> "MagnitudeBins":
        """Bins as wide as the step of these complete ``magnitudes``. They reach the largest one, whatever the cap."""
        min_mag = completeness.min_mag
        event_bins, step = bin_numbers(magnitudes, min_mag)
        return cls.up_to(count_bins(event_bins, step, min_mag, max_mag), step, completeness)

    @classmethod
    def up_to(cls, count: int, step: float, completeness: Completeness) -> "MagnitudeBins":
        """So many bins. A level that starts inside a bin applies from the next."""
        lower_edges = completeness.min_mag + step * np.arange(count)
        return cls(completeness.min_mag, step, completeness.years_of(lower_edges))

    @property
    def magnitudes(self) -> Floats:
        """The least magnitude of each bin, as the catalog writes it."""
        return np.round(self.min_mag + self.step * np.arange(self.years.size), DECIMALS)

    def bin_of(self, magnitudes: Floats) -> Integers:
        """Each magnitude's bin, counted from 0."""
        return np.floor((magnitudes - self.min_mag + MAGNITUDE_TOLERANCE) / self.step).astype(int)

    def counts_of(self, magnitudes: Floats) -> Integers:
        """The number of these complete magnitudes in each bin."""
        return np.bincount(self.bin_of(magnitudes), minlength=self.years.size)

    def shares(self, b: Floats) -> Floats:
        """pᵢ, as ``[source, bin]``."""
        powers = 10 ** (-np.outer(b, self.step * np.arange(self.years.size)))
        return powers / powers.sum(axis=1, keepdims=True)

    def effective_years(self, b: Floats) -> Floats:
        """Σpᵢtᵢ for each b. A count of complete events, divided by it, is the yearly rate from the lowest bin up."""
        return np.interp(b, _TABULATED_B, self._tabulated.count)

    def expected_counts(self, rates: Floats, b: Floats) -> Floats:
        """The events that sources of these yearly rates and b leave in each bin, all together."""
        distinct_b, source_b = np.unique(b.round(4), return_inverse=True)
        return np.bincount(source_b, rates) @ self.shares(distinct_b) * self.years

    def likeliest_b(self, mean_bin: Floats, events: Floats) -> tuple[Floats, Floats]:
        """b and its standard error for samples of so many events. NaN where b lies outside 0.01 to 10."""
        table = self._tabulated
        b = np.interp(-mean_bin, -table.mean_bin, _TABULATED_B, left=np.nan, right=np.nan)
        variance_of_bin = np.interp(b, _TABULATED_B, table.variance_of_bin)
        with np.errstate(divide="ignore"):
            return b, 1 / (math.log(10) * self.step * np.sqrt(events * variance_of_bin))

    def estimate_b(self, magnitudes: Floats) -> Estimate:
        """The likeliest b of these complete magnitudes."""
        b, error = self.likeliest_b(np.array([self.bin_of(magnitudes).mean()]), np.array([magnitudes.size], float))
        return Estimate(float(b[0]), float(error[0]), magnitudes.size)

    @cached_property
    def _tabulated(self) -> _Tabulated:
        in_catalog = self.shares(_TABULATED_B) * self.years
        count = in_catalog.sum(axis=1)
        numbers = np.arange(self.years.size)
        mean_bin = (in_catalog * numbers).sum(axis=1) / count
        variance_of_bin = (in_catalog * (numbers - mean_bin[:, None]) ** 2).sum(axis=1) / count
        return _Tabulated(count, mean_bin, variance_of_bin)


def at_or_above(counts: Floats | Integers) -> Floats:
    """Counts by bin, summed from each bin up."""
    return np.cumsum(counts[::-1], dtype=float)[::-1]
