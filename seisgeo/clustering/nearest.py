"""Each event's nearest earlier neighbour by η = t·r^d·10^(−b·m), in days and km. The search is exact.

Events enter a tree in order of time. Each node keeps a staircase of those of its events that no later one exceeds in
magnitude; only they can give the node's least t·10^(−b·m). With the distance to the node's box that bounds η from
below, so nearly all nodes are passed over.

To stay in the cache, each block of time is first searched alone. Its events then look into the tree of all earlier
ones, in order of place.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.geometry.scan import Progress, default_threads, scan
from seisgeo.geometry.tree import Tree, build_tree, positions, squared_arc, squared_gap

MIN_KM = 0.01  # Rounded epicentres coincide, and would have η = 0.
_STEPS = 7
_BLOCK = 8192
_MAX_COPIES = 8  # Each thread needs staircases of its own.
_MICROSECONDS_A_DAY = 86_400e6
# A float's leading bits, less these, index a table of powers that is a close lower bound and far quicker than pow.
_DROPPED_BITS = 46
_FIRST_ENTRY = int(np.float64(MIN_KM**2).view(np.int64)) >> _DROPPED_BITS
_ENTRIES = 45 * 64


@dataclass(frozen=True)
class Proximity:
    """For each event its nearest neighbour, or -1 and NaN if nothing came before it. Ties go to the earlier event."""

    neighbour: Integers
    log_eta: Floats
    log_time: Floats  # lg T = lg t − b·m/2
    log_distance: Floats  # lg R = d·lg r − b·m/2


class _Events(NamedTuple):
    """In the tree's order."""

    time: Integers
    weight: Floats
    by_time: Integers
    leaf: Integers
    powers: Floats
    exponent: float


def nearest_neighbours(
    catalog: Catalog,
    *,
    b: float,
    dimension: float,
    hypocentral: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Proximity:
    """Events at the same time are not each other's neighbours. ``hypocentral`` needs every depth."""
    points = positions(catalog.lon, catalog.lat, catalog.depth_km if hypocentral else None)
    time = catalog.time.view(np.int64)
    neighbour, log_eta = _nearest(points, time, 10 ** (-b * catalog.magnitude), dimension, threads, progress)
    days = np.where(neighbour < 0, np.nan, (time - time[neighbour]) / _MICROSECONDS_A_DAY)
    log_time = np.log10(days) - b * catalog.magnitude[neighbour] / 2
    return Proximity(neighbour, log_eta, log_time, log_eta - log_time)


def _nearest(
    points: Floats, time: Integers, weight: Floats, dimension: float, threads: int | None, progress: Progress | None
) -> tuple[Integers, Floats]:
    by_time = np.argsort(time, kind="stable")
    if (np.diff(time) < 0).any():
        points, time, weight = points[by_time], time[by_time], weight[by_time]
    floors = ((np.arange(_ENTRIES) + _FIRST_ENTRY) << _DROPPED_BITS).view(np.float64)
    powers = floors ** (dimension / 2) * (1 - 1e-9)
    found, eta = np.full(time.size, -1), np.full(time.size, np.inf)

    def prepare(own: slice) -> tuple[Tree, _Events]:
        tree = build_tree(points[own])
        place = np.empty_like(tree.order)
        place[tree.order] = np.arange(place.size)
        leaf = np.repeat(np.arange(tree.leaves, 2 * tree.leaves), (tree.stop - tree.first)[tree.leaves :])
        return tree, _Events(time[own][tree.order], weight[own][tree.order], place, leaf, powers, dimension / 2)

    def within_blocks(tile: slice) -> None:
        for start in range(tile.start * _BLOCK, tile.stop * _BLOCK, _BLOCK):
            own = slice(start, start + _BLOCK)
            numbers = np.arange(time[own].size)
            _search(*prepare(own), numbers, np.searchsorted(time[own], time[own]), found[own], eta[own])
            found[own] += np.where(found[own] < 0, 0, start)

    def before_blocks(tile: slice) -> None:
        numbers = np.concatenate(shares[tile])
        numbers = numbers[np.argsort(numbers // _BLOCK * time.size + events.by_time[numbers])]
        _search(tree, events, numbers, numbers // _BLOCK * _BLOCK, found, eta)

    scan(
        math.ceil(time.size / _BLOCK),
        within_blocks,
        threads=threads,
        progress=progress and (lambda share: progress(share / 2)),
        tile=1,
    )
    if time.size > _BLOCK:
        tree, events = prepare(slice(None))
        shares = np.array_split(np.arange(_BLOCK, time.size), min(threads or default_threads(), _MAX_COPIES))
        scan(len(shares), before_blocks, threads=threads)
    neighbour, log_eta = np.empty_like(found), np.empty_like(eta)
    neighbour[by_time] = np.where(found < 0, -1, by_time[found])
    log_eta[by_time] = np.where(found < 0, np.nan, np.log10(eta / _MICROSECONDS_A_DAY))
    return neighbour, log_eta


@kernel
def _power(powers: Floats, squared: float) -> float:
    return powers[max(int(np.float64(squared).view(np.int64) >> _DROPPED_BITS) - _FIRST_ENTRY, 0)]


@kernel
def _search(tree: Tree, events: _Events, numbers: Integers, horizons: Integers, found: Integers, etas: Floats) -> None:
    """Improve ``found`` and ``etas`` for each of ``numbers``, among at least so many first events as its horizon."""
    points, low, high, time, weight, powers = (
        tree.points,
        tree.low,
        tree.high,
        events.time,
        events.weight,
        events.powers,
    )
    step_time, step_weight = np.zeros((2 * tree.leaves, _STEPS), np.int64), np.zeros((2 * tree.leaves, _STEPS))
    steps, waiting, entered = np.zeros(2 * tree.leaves, np.uint8), np.empty(128, np.int64), 0
    for query in range(numbers.size):
        number = numbers[query]
        own = events.by_time[number]
        now, x, y, z, depth = time[own], points[own, 0], points[own, 1], points[own, 2], points[own, 3]
        while entered < horizons[query]:
            k = events.by_time[entered]
            _enter(step_time, step_weight, steps, events.leaf[k], time[k], weight[k])
            entered += 1

        count, leaf = 0, events.leaf[own]
        for level in range(30, -1, -1):  # The own leaf comes first, then the siblings of its ancestors.
            if leaf >> level > 1:
                waiting[count] = (leaf >> level) ^ 1
                count += 1
        waiting[count] = leaf
        best, nearest = etas[number], found[number]
        while count >= 0:
            node, soonest = waiting[count], np.inf
            count -= 1
            for step in range(steps[node]):
                soonest = min(soonest, (now - step_time[node, step]) * step_weight[node, step])
            if not steps[node] or soonest * _power(powers, squared_gap(low, high, node, x, y, z, depth)) > best:
                continue
            if node < tree.leaves:
                waiting[count + 1], waiting[count + 2] = 2 * node, 2 * node + 1
                count += 2
                continue
            for k in range(tree.first[node], tree.stop[node]):
                chord = (points[k, 0] - x) ** 2 + (points[k, 1] - y) ** 2 + (points[k, 2] - z) ** 2
                upright, scaled = (points[k, 3] - depth) ** 2, (now - time[k]) * weight[k]
                if time[k] < now and scaled * _power(powers, chord + upright) <= best:
                    eta = scaled * math.pow(max(squared_arc(chord) + upright, MIN_KM**2), events.exponent)
                    if eta < best or (eta == best and tree.order[k] < nearest):
                        best, nearest = eta, tree.order[k]
        found[number], etas[number] = nearest, best


@kernel
def _enter(step_time: Integers, step_weight: Floats, steps: Integers, node: int, time: int, weight: float) -> None:
    """Put an event on the staircases from its leaf up. A full one joins its last two steps, which keeps the bound."""
    while node:
        count = np.int64(steps[node])
        while count and step_weight[node, count - 1] >= weight:
            count -= 1
        if count == _STEPS:
            step_time[node, count - 1] = time
        else:
            step_time[node, count], step_weight[node, count], steps[node] = time, weight, count + 1
        node >>= 1
