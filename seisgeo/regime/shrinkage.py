"""Drawing an uncertain b toward a better known one, by the weights of their variances (empirical Bayes).

An error of 0.15 in b is a factor of 2 in the rate two magnitudes higher. Such errors do not cancel in a sum over
cells, since the rate is exponential in b. The spreads are ours.
"""

import math
from dataclasses import replace

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.recurrence.b_value import Estimate
from seisgeo.regime.b_map import BMap

_WORLD_B = 1.0
SPREAD_AMONG_REGIONS = 0.25  # The standard deviation of true b about the world's,
SPREAD_WITHIN_REGION = 0.15  # and of a depth layer about its region's. That of cells is measured, up to this.


def shrunk(estimate: Estimate, *, toward: float, spread: float) -> Estimate:
    """The mean of an estimate and of a prior value with this ``spread``. Without an estimate, that value.

    >>> shrunk(Estimate(b=0.6, error=0.25, events=20), toward=1.0, spread=0.25).b
    0.8
    """
    if math.isnan(estimate.b):
        return Estimate(toward, spread, estimate.events)
    weight = spread**2 / (spread**2 + estimate.error**2)
    return Estimate(toward + weight * (estimate.b - toward), estimate.error * math.sqrt(weight), estimate.events)


def regional_b_for_forecasts(estimate: Estimate) -> Estimate:
    """A region's b, drawn toward the world's. That matters only below a few hundred events."""
    return shrunk(estimate, toward=_WORLD_B, spread=SPREAD_AMONG_REGIONS)


def shrunk_map(b_map: BMap, regional: Estimate, activity: Floats) -> BMap:
    """Keep as much of the cells' departures from the regional b as exceeds their own errors.

    The true variance of b is that of the estimates less their mean squared error, with each cell weighted by its
    ``activity``.
    """
    is_local = ~b_map.regional
    if not is_local.any():
        return b_map
    departure = b_map.b - regional.b
    excess_variance = 0.0
    if activity[is_local].any():
        excess_variance = np.average((departure**2 - b_map.error**2)[is_local], weights=activity[is_local])
    variance = float(np.clip(excess_variance, 0, SPREAD_WITHIN_REGION**2))
    weight = np.where(is_local, variance / (variance + b_map.error**2), 0)
    # What is not taken from the cell's own events carries the regional error, and the true spread about it.
    error = np.sqrt((1 - weight) * variance + ((1 - weight) * regional.error) ** 2)
    return replace(b_map, b=regional.b + weight * departure, error=error)
