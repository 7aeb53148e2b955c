"""Waiting times in cells, and how nearly their distributions coincide."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from seisgeo.arrays import Floats, Times


def waiting_days(x: Floats, y: Floats, times: Times, side: float) -> Floats:
    """The times between successive events of each square cell, pooled and sorted; those of 0 are left out."""
    columns, rows = np.floor(x / side), np.floor(y / side)
    order = np.lexsort((times, rows, columns))
    days = np.diff(times[order]) / np.timedelta64(1, "D")
    return np.sort(days[(np.diff(columns[order]) == 0) & (np.diff(rows[order]) == 0) & (days > 0)])


def curve_distances(samples: Sequence[Floats]) -> Floats:
    """For each pair of sorted samples, the largest difference of their cumulative shares: 0 if alike, 1 if apart."""
    points = np.unique(np.concatenate([own[:: 1 + own.size // 2000] for own in samples]))
    shares = [np.searchsorted(own, points, side="right") / own.size for own in samples]
    return np.array([np.abs(first - second).max() for first, second in combinations(shares, 2)])
