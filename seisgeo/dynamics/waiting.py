"""Waiting times in cells, and how nearly their distributions coincide (Nekrasova and Kossobokov, 2020, section 2.1).

Under the Unified Scaling Law, the times T between events of M or more in cells of side L have one distribution of
x = T·L^C·10^(B(5 − M)), whatever L and M are. The defaults and limits here are ours.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog
from seisgeo.dynamics.control import REFERENCE_MAGNITUDE
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.sphere import KM_PER_DEGREE

MIN_WAITS = 200  # For one curve.
_MOST_DISTANCE_IF_COLLAPSED = 0.15
_CELLS_ACROSS = 8  # The largest cells, across all events.
_LEAST_DIAMETER_KM = 1
_THRESHOLDS_ABOVE_MIN_MAG = (0.0, 0.5, 1.0)
_POINTS_PER_SAMPLE = 2000
_BINS_PER_DECADE = 4


class Curve(NamedTuple):
    """Which waiting times: those in cells of ``side`` degrees of arc, between events from ``threshold`` up."""

    side: float
    threshold: float


def choose_sides(diameter_km: float) -> tuple[float, float, float]:
    """Three sides in degrees, each twice the last, up to about an eighth of the diameter of the events."""
    largest = round_size(max(diameter_km, _LEAST_DIAMETER_KM) / _CELLS_ACROSS / KM_PER_DEGREE)
    return largest / 4, largest / 2, largest


def choose_thresholds(min_mag: float) -> tuple[float, ...]:
    """Three magnitudes half a unit apart."""
    return tuple(round(min_mag + rise, 6) for rise in _THRESHOLDS_ABOVE_MIN_MAG)


def pair_distances_km(sides: Sequence[float]) -> tuple[float, float]:
    """The distances over which C is measured for these cells: from half the smallest side to the largest."""
    return min(sides) * KM_PER_DEGREE / 2, max(sides) * KM_PER_DEGREE


def waiting_days(x: Floats, y: Floats, times: Times, side: float) -> Floats:
    """The days between successive events of each square cell, pooled and sorted. Those of 0 are left out.

    ``x``, ``y`` and ``side`` are in one unit, on a plane.
    """
    columns = np.floor(x / side)
    rows = np.floor(y / side)
    by_cell_and_time = np.lexsort((times, rows, columns))
    days = np.diff(times[by_cell_and_time]) / np.timedelta64(1, "D")
    in_same_cell = (np.diff(columns[by_cell_and_time]) == 0) & (np.diff(rows[by_cell_and_time]) == 0)
    return np.sort(days[in_same_cell & (days > 0)])


def collect_waits(
    catalog: Catalog, x_km: Floats, y_km: Floats, sides: Sequence[float], thresholds: Sequence[float]
) -> dict[Curve, Floats]:
    """``waiting_days`` for every threshold and side. ``x_km`` and ``y_km`` place the catalog's events on a plane."""
    waits = {}
    for threshold in thresholds:
        large = catalog.matches(min_mag=threshold)
        for side in sides:
            days = waiting_days(x_km[large], y_km[large], catalog.time[large], side * KM_PER_DEGREE)
            waits[Curve(side, threshold)] = days
    return waits


def rescale(waits: Mapping[Curve, Floats], *, b: float, c: float) -> dict[Curve, Floats]:
    """x = T·L^C·10^(B(5 − M)) for each curve."""
    return {
        curve: days * curve.side**c * 10 ** (b * (REFERENCE_MAGNITUDE - curve.threshold))
        for curve, days in waits.items()
    }


def curve_distances(samples: Sequence[Floats]) -> Floats:
    """Kolmogorov's distance for each pair of sorted samples: the largest difference of their cumulative shares.

    It is 0 if they coincide and 1 if they do not overlap. Long samples are compared at 2,000 of their values.

    >>> curve_distances([np.array([1.0, 2, 3, 4]), np.array([3.0, 4, 5, 6])])
    array([0.5])
    """
    points = np.unique(np.concatenate([sample[:: 1 + sample.size // _POINTS_PER_SAMPLE] for sample in samples]))
    shares = [np.searchsorted(sample, points, side="right") / sample.size for sample in samples]
    return np.array([np.abs(first - second).max() for first, second in combinations(shares, 2)])


def fail_to_collapse(distances: Floats) -> bool:
    """Whether any two rescaled curves are too far apart to be called one."""
    return bool(distances.max() > _MOST_DISTANCE_IF_COLLAPSED)


def log_density(values: Floats) -> tuple[Floats, Floats]:
    """The centres of the bins that hold a value, four to a decade, and the probability density in each."""
    bins, counts = np.unique(np.floor(_BINS_PER_DECADE * np.log10(values)), return_counts=True)
    centres = 10 ** ((bins + 0.5) / _BINS_PER_DECADE)
    widths = 10 ** ((bins + 1) / _BINS_PER_DECADE) - 10 ** (bins / _BINS_PER_DECADE)
    return centres, counts / values.size / widths
