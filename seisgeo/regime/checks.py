"""The checks that Shebalin et al. (2024) make of maps of λ and b. The limits of the verdicts are ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent
from seisgeo.regime.b_map import BMap

MAX_B_MISMATCH = 0.1
_MIN_EVENTS_FOR_TOTAL = 10
_MIN_TOTAL_RATIO = 0.8
_MAX_TOTAL_RATIO = 1.2
_MIN_EVENTS_IN_CIRCLE = 5
_MAX_B_ERROR = 0.15


@dataclass(frozen=True)
class TotalCheck:
    """The number of events that a map expects in all its cells, against the number that were observed there."""

    expected: float
    observed: int

    @property
    def ratio(self) -> float | None:
        """Expected over observed, or None if no event was observed."""
        return self.expected / self.observed if self.observed else None

    @property
    def has_enough_events(self) -> bool:
        """Whether the observed number is precise enough to judge or rescale the map by."""
        return self.observed >= _MIN_EVENTS_FOR_TOTAL

    @property
    def agrees(self) -> bool:
        """Whether the expected number is within 20% of the observed."""
        return self.ratio is not None and _MIN_TOTAL_RATIO <= self.ratio <= _MAX_TOTAL_RATIO

    def rescaled(self, expected_by_cell: Floats) -> Floats:
        """The map scaled to the observed total, or as it is if the events are too few for that."""
        if self.ratio is None or not self.has_enough_events:
            return expected_by_cell
        return expected_by_cell / self.ratio


def rates_above(rate: Floats, b: Floats, above_mc: float) -> Floats:
    """Each cell's rate from a magnitude that is ``above_mc`` units higher: λ·10^(−b(M − Mc)), equation 7."""
    return rate * 10 ** (-b * above_mc)


def rebuilt_rates(rate: Floats, b: Floats, above_mc: Floats) -> Floats:
    """The region's recurrence graph from its cells' λ and b: Σλ·10^(−b(M − Mc)) for each M − Mc, equation 8."""
    return np.array([rate @ 10 ** (-b * difference) for difference in above_mc])


def rebuilt_b(rate: Floats, b: Floats) -> float:
    """The b that Aki's estimator would give for all the cells' events together: the harmonic mean, weighted by λ."""
    shares = rate / rate.sum()
    return float(1 / math.fsum(shares / b))


def b_values_differ(rebuilt: float, regional: float) -> bool:
    """Whether the maps fail to give the region's b back."""
    return abs(rebuilt - regional) > MAX_B_MISMATCH


def beyond_the_events(catalog: Catalog, lon: Floats, lat: Floats, radius_km: float) -> Flags:
    """Which places lie further than ``radius_km`` outside the box round the catalog, where it may have no coverage."""
    return ~Extent.around(catalog.lon, catalog.lat).widened(radius_km).contains(lon, lat)


def is_rate_uncertain(events_in_circle: Floats) -> Flags:
    """Which cells' rates rest on very few events."""
    return events_in_circle < _MIN_EVENTS_IN_CIRCLE


def is_b_uncertain(b_map: BMap) -> Flags:
    """Which cells have no local b, or one with a large error."""
    return b_map.regional | (b_map.error > _MAX_B_ERROR)
