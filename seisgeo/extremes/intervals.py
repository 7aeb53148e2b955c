"""The figures of a fitted tail, each with its 90% interval."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.extremes.gpd import Pareto

INTERVAL_ENDS = (0.05, 0.95)


class Interval(NamedTuple):
    """A best value, and the range of nine in ten likely ones."""

    best: float
    low: float
    high: float

    @classmethod
    def of(cls, best: Floats | float, draws: Floats | float) -> "Interval":
        """The ends are draws themselves: interpolating would give NaN beside an infinite one."""
        low, high = np.quantile(draws, INTERVAL_ENDS, method="nearest")
        return cls(float(best), float(low), float(high))


class TailIntervals(NamedTuple):
    """What is reported of a Pareto law or a GEV."""

    xi: Interval
    scale: Interval
    m_max: Interval
    quantile: Interval


def tail_intervals(
    fit: Pareto, likely: Pareto, probability: float, years: float, *, location: Floats | float = 0.0
) -> TailIntervals:
    """From a fit and its likely laws. For a GEV, ``location`` is added to the magnitudes of the likely laws."""
    return TailIntervals(
        xi=Interval.of(fit.xi, likely.xi),
        scale=Interval.of(fit.scale, likely.scale),
        m_max=Interval.of(fit.m_max, likely.m_max + location),
        quantile=Interval.of(fit.quantile(probability, years), likely.quantile(probability, years) + location),
    )
