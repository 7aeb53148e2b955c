"""The truncated Gutenberg–Richter law in bins that were watched for unequal times, after Weichert (1980).

Bin i holds the share pᵢ(b) of a source's events, and was watched for tᵢ years. A source of λ events a year then leaves
λ·Σpᵢtᵢ in the catalog. The likeliest b is the one for which their mean bin is the observed one. With one level of
completeness, this is Bender's (1983) estimator.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.recurrence.b_value import Estimate, count_bins
from seisgeo.recurrence.lattice import Lattice, lattice_of
from seisgeo.recurrence.levels import Completeness

# The law is tabulated at these b, and interpolated between them to about six digits.
_TABULATED_B = np.geomspace(0.01, 10, 3000)


class _Tabulated(NamedTuple):
    """For each of ``_TABULATED_B``: of the events that a source of one a year leaves in the catalog."""

    events: Floats
    mean_bin: Floats
    variance_of_bin: Floats


@dataclass(frozen=True)
class MagnitudeBins:
    """Bins of one width, from the lowest complete magnitude to the cap."""

    min_mag: float
    lattice: Lattice  # That of the catalog's magnitudes.
    years: Floats  # For which each was watched.

    @classmethod
    def of(cls, magnitudes: Floats, completeness: Completeness, max_mag: float) -> "MagnitudeBins":
        """Bins as wide as the step of these complete ``magnitudes``. They reach the largest one, whatever the cap."""
        min_mag = completeness.min_mag
        lattice = lattice_of(magnitudes)
        count = count_bins(lattice.bins_from(magnitudes, min_mag), lattice.step, min_mag, max_mag)
        return cls(min_mag, lattice, completeness.years_of(lattice.values_from(min_mag, count)))

    def capped_at(self, max_mag: float) -> "MagnitudeBins":
        """Without the bins above that of ``max_mag``."""
        last = self.bin_of(np.array([max_mag]))[0]
        return replace(self, years=self.years[: max(last, 0) + 1])

    def without_lowest(self, count: int) -> "MagnitudeBins":
        """The bins above the first so many."""
        return replace(self, min_mag=float(self.magnitudes[count]), years=self.years[count:])

    @property
    def step(self) -> float:
        """The width of a bin."""
        return self.lattice.step

    @property
    def magnitudes(self) -> Floats:
        """The least magnitude of each bin, as the catalog writes it."""
        return self.lattice.values_from(self.min_mag, self.years.size)

    def bin_of(self, magnitudes: Floats) -> Integers:
        """Each magnitude's bin, counted from 0."""
        return self.lattice.bins_from(magnitudes, self.min_mag).astype(int)

    def counts_of(self, magnitudes: Floats) -> Integers:
        """The number of these complete magnitudes in each bin."""
        return np.bincount(self.bin_of(magnitudes), minlength=self.years.size)

    def shares(self, b: Floats) -> Floats:
        """pᵢ, as ``[source, bin]``."""
        powers = 10 ** (-np.outer(b, self.step * np.arange(self.years.size)))
        return powers / powers.sum(axis=1, keepdims=True)

    def effective_years(self, b: Floats) -> Floats:
        """Σpᵢtᵢ for each b. A count of complete events, divided by it, is the yearly rate from the lowest bin up."""
        return np.interp(b, _TABULATED_B, self._tabulated.events)

    def mean_bin(self, b: Floats) -> Floats:
        """That of the events which a source of each b leaves in the catalog."""
        return np.interp(b, _TABULATED_B, self._tabulated.mean_bin)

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
        """The likeliest b of these complete magnitudes. It is NaN if they give none."""
        if not magnitudes.size:
            return Estimate(math.nan, math.nan, 0)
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
