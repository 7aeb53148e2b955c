"""Events of two catalogs that are close in time and space, and pairing them one to one."""

from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.sphere import KM_PER_DEGREE, distance_km, wrap_longitude

MAX_PAIRS = 30_000_000
_CHUNK = 1_000_000


class Pairs(NamedTuple):
    """Numbers of events, and the other less the main one as the rows seconds, km east, km north and magnitude."""

    main: Integers
    other: Integers
    differences: Floats

    def take(self, pairs: Integers | Flags) -> "Pairs":
        """Some of the pairs."""
        return Pairs(self.main[pairs], self.other[pairs], self.differences[:, pairs])


def close_pairs(main: Catalog, other: Catalog, seconds: float, km: float, shift: float = 0.0) -> Pairs:
    """All pairs within ``seconds`` and ``km``, once the other's times are moved ``shift`` seconds earlier."""
    order = np.argsort(main.time, kind="stable")
    own, times = main.time[order].view(np.int64), other.time.view(np.int64) - round(shift * 1e6)
    first = np.searchsorted(own, times - round(seconds * 1e6))
    counts = np.searchsorted(own, times + round(seconds * 1e6), side="right") - first
    ends = np.cumsum(counts)
    if counts.sum() > MAX_PAIRS:
        raise InputError(
            f"{counts.sum():,} pairs of events lie within {seconds:g} s of each other; the limit is {MAX_PAIRS:,}. "
            "Give a smaller --max-seconds, or merge shorter periods."
        )
    found = [np.empty((2, 0), np.int64)]
    for start in range(0, counts.sum(), _CHUNK):
        numbers = np.arange(start, min(start + _CHUNK, ends[-1]))
        b = np.searchsorted(ends, numbers, side="right")
        a = order[first[b] + numbers - (ends[b] - counts[b])]
        near = distance_km(main.lon[a], main.lat[a], other.lon[b], other.lat[b]) <= km
        found.append(np.stack([a[near], b[near]]))
    a, b = np.concatenate(found, axis=1)
    east = wrap_longitude(other.lon[b] - main.lon[a]) * np.cos(np.radians(main.lat[a] + other.lat[b]) / 2)
    delay = (times[b] - main.time[a].view(np.int64)) / 1e6
    north, larger = other.lat[b] - main.lat[a], other.magnitude[b] - main.magnitude[a]
    return Pairs(a, b, np.stack([delay, east * KM_PER_DEGREE, north * KM_PER_DEGREE, larger]))


def nearest_first(pairs: Pairs, distance: Floats, limit: float) -> Integers:
    """One-to-one pairs within ``limit``: the nearest is taken, its events are struck out, and so on."""
    left = np.flatnonzero(distance <= limit)
    left, taken = left[np.argsort(distance[left], kind="stable")], [left[:0]]
    while left.size:
        a, b = pairs.main[left], pairs.other[left]
        mutual = np.intersect1d(np.unique(a, return_index=True)[1], np.unique(b, return_index=True)[1], True)
        taken.append(left[mutual])
        left = left[~(np.isin(a, a[mutual]) | np.isin(b, b[mutual]))]
    return np.concatenate(taken)


def best_assignment(pairs: Pairs, gain: Floats) -> Integers:
    """The one-to-one pairs with the largest sum of gains."""
    from scipy.optimize import linear_sum_assignment
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    useful = np.flatnonzero(gain > 0)
    if not useful.size:
        return useful
    a, b = (np.unique(own[useful], return_inverse=True)[1] for own in (pairs.main, pairs.other))
    size = a.max() + b.max() + 2
    group = connected_components(coo_array((np.ones(a.size), (a, b + a.max() + 1)), (size, size)), directed=False)[1][a]
    alone = np.bincount(group)[group] == 1
    taken, rivals = [useful[alone]], np.flatnonzero(~alone)
    rivals = rivals[np.argsort(group[rivals], kind="stable")]
    for own in np.split(rivals, np.flatnonzero(np.diff(group[rivals])) + 1) if rivals.size else []:
        if own.size > 20_000:  # Too large for a full matrix.
            chosen = useful[own]
            taken.append(chosen[nearest_first(Pairs(a[own], b[own], gain[chosen]), -gain[chosen], 0)])
            continue
        rows, columns = (np.unique(side[own], return_inverse=True)[1] for side in (a, b))
        numbers = np.full((rows.max() + 1, columns.max() + 1), -1)
        numbers[rows, columns] = useful[own]
        chosen = numbers[linear_sum_assignment(np.where(numbers < 0, 0, gain[numbers]), maximize=True)]
        taken.append(chosen[chosen >= 0])
    return np.sort(np.concatenate(taken))
