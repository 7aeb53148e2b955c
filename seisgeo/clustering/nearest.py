"""Each event's nearest earlier neighbour by η = t·r^d·10^(−b·m), equation 1 of Shebalin et al. (2024).

t is the time between two events in days, r their distance in km, and m the earlier one's magnitude. Below, an event's
*weight* is 10^(−b·m), and a *weighted time* is t times that.

The search is exact. Events enter a k-d tree in order of time. Each node keeps a *staircase*: those of its events that
no later one equals in magnitude. Only they can give the node's least weighted time. That time and the distance to
the node's box bound η from below, so nearly all nodes are passed over.

To stay in the processor's cache, each block of successive events is first searched alone. Its events then look into
the tree of all earlier blocks, in order of place.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, TypedDict

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.geometry.scan import Progress, default_threads, scan
from seisgeo.geometry.tree import Tree, build_tree, positions, squared_arc, squared_gap

MIN_KM = 0.01  # The least distance. Rounded epicentres coincide, and would have η = 0.
_MICROSECONDS_PER_DAY = 86_400e6

# These set the speed of the search, and do not change its result.
_BLOCK = 8192  # Events.
_MAX_STEPS = 7  # Of a staircase.
_MAX_THREADS = 8  # Each needs a copy of the staircases.
_MAX_TREE_DEPTH = 31
_MAX_WAITING_NODES = 128

# pow is slow, so a table gives a close lower bound of r^d. Its index is the exponent of r² as a float64 and the
# leading bits of its 52-bit fraction.
_INDEX_BITS = 6
_DROPPED_BITS = 52 - _INDEX_BITS
_FIRST_INDEX = int(np.float64(MIN_KM**2).view(np.int64)) >> _DROPPED_BITS
_DOUBLINGS = 45  # Of r², from MIN_KM² to beyond the square of the Earth's circumference.
_BELOW_ROUNDING = 1 - 1e-9


@dataclass(frozen=True)
class Proximity:
    """Each event's nearest earlier neighbour, and how near that is.

    Where nothing came before an event, its ``neighbour`` is -1 and the other fields are NaN.
    """

    neighbour: Integers  # An index into the catalog. Of equally near events, the earliest.
    log_eta: Floats  # lg η = lg T + lg R
    log_time: Floats  # lg T = lg t − b·m/2
    log_distance: Floats  # lg R = d·lg r − b·m/2


class _RequiredMetric(TypedDict):
    b: float
    dimension: float


class Metric(_RequiredMetric, total=False):
    """The keywords of ``nearest_neighbours``, for functions that must search again in the same way."""

    hypocentral: bool
    threads: int | None


def nearest_neighbours(
    catalog: Catalog,
    *,
    b: float,
    dimension: float,
    hypocentral: bool = False,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Proximity:
    """Find for each event the earlier one with the least η. Events at the same time are not each other's neighbours.

    ``b`` is the catalog's b-value, and ``dimension`` the fractal dimension of its events; 1 and 1.6 are usual.
    With ``hypocentral``, distances include depth, which every event must then have.
    """
    points = positions(catalog.lon, catalog.lat, catalog.depth_km if hypocentral else None)
    time = catalog.time.view(np.int64)
    weight = 10 ** (-b * catalog.magnitude)
    by_time = np.argsort(time, kind="stable")
    is_sorted = (np.diff(time) >= 0).all()
    order = slice(None) if is_sorted else by_time  # A slice copies nothing.

    search = _Search(points[order], time[order], weight[order], dimension)
    search.within_blocks(threads, progress and (lambda share: progress(share / 2)))
    search.in_earlier_blocks(threads)

    neighbour = np.empty_like(search.nearest)
    neighbour[by_time] = np.where(search.nearest < 0, -1, by_time[search.nearest])
    log_eta = np.empty_like(search.eta)
    log_eta[by_time] = np.where(search.nearest < 0, np.nan, np.log10(search.eta / _MICROSECONDS_PER_DAY))
    days = np.where(neighbour < 0, np.nan, (time - time[neighbour]) / _MICROSECONDS_PER_DAY)
    log_time = np.log10(days) - b * catalog.magnitude[neighbour] / 2
    return Proximity(neighbour, log_eta, log_time, log_eta - log_time)


def load_kernels() -> None:
    """Compile the search, or read it from the cache, by running it on two events."""
    ones = np.ones(2)
    nearest_neighbours(Catalog(np.arange(2).astype("datetime64[us]"), ones, ones, ones, ones), b=1, dimension=1)


class _Events(NamedTuple):
    """What the search needs beside a tree. An event's *place* is its row in the tree's points."""

    place: Integers  # Of the first event in time, of the second, and so on.
    time: Integers  # By place, in microseconds.
    weight: Floats  # By place.
    leaf: Integers  # By place: the node that holds the event.
    half_dimension: float  # r^d is (r²)^(d/2).
    powers: Floats  # The table of ``_power_at_most``.


class _Search:
    """The nearest neighbours found so far, of events in order of time. ``eta`` has its time in microseconds."""

    def __init__(self, points: Floats, time: Integers, weight: Floats, dimension: float) -> None:
        self.nearest = np.full(time.size, -1)
        self.eta = np.full(time.size, np.inf)
        self._points = points
        self._time = time
        self._weight = weight
        self._half_dimension = dimension / 2
        indices = np.arange(_DOUBLINGS << _INDEX_BITS) + _FIRST_INDEX
        least_squares = (indices << _DROPPED_BITS).view(np.float64)
        self._powers = least_squares**self._half_dimension * _BELOW_ROUNDING

    def within_blocks(self, threads: int | None, progress: Progress | None) -> None:
        """Look for each event's neighbour in the block that it belongs to."""

        def search_blocks(tile: slice) -> None:
            for start in range(tile.start * _BLOCK, tile.stop * _BLOCK, _BLOCK):
                block = slice(start, start + _BLOCK)
                time = self._time[block]
                earlier_events = np.searchsorted(time, time)
                nearest = self.nearest[block]
                _improve(*self._index(block), np.arange(time.size), earlier_events, nearest, self.eta[block])
                nearest[nearest >= 0] += start

        scan(math.ceil(self._time.size / _BLOCK), search_blocks, threads=threads, progress=progress, tile=1)

    def in_earlier_blocks(self, threads: int | None) -> None:
        """Look for a still nearer neighbour in all the blocks before."""
        count = self._time.size
        if count <= _BLOCK:
            return
        tree, events = self._index(slice(None))
        parts = np.array_split(np.arange(_BLOCK, count), min(threads or default_threads(), _MAX_THREADS))

        def search_parts(tile: slice) -> None:
            queries = np.concatenate(parts[tile])
            by_block_then_place = np.argsort(queries // _BLOCK * count + events.place[queries])
            queries = queries[by_block_then_place]
            block_starts = queries // _BLOCK * _BLOCK
            _improve(tree, events, queries, block_starts, self.nearest, self.eta)

        scan(len(parts), search_parts, threads=threads)

    def _index(self, part: slice) -> tuple[Tree, _Events]:
        tree = build_tree(self._points[part])
        place = np.empty_like(tree.order)
        place[tree.order] = np.arange(place.size)
        leaves = np.arange(tree.leaves, 2 * tree.leaves)
        events = _Events(
            place=place,
            time=self._time[part][tree.order],
            weight=self._weight[part][tree.order],
            leaf=np.repeat(leaves, tree.stop[leaves] - tree.first[leaves]),
            half_dimension=self._half_dimension,
            powers=self._powers,
        )
        return tree, events


@kernel
def _improve(
    tree: Tree, events: _Events, queries: Integers, horizons: Integers, nearest: Integers, etas: Floats
) -> None:
    """Update ``nearest`` and ``etas`` wherever the tree holds a nearer neighbour for one of ``queries``.

    Events are numbered in order of time. Those before a query's horizon are all considered; horizons must not fall.
    """
    points = tree.points
    time = events.time
    weight = events.weight
    powers = events.powers
    step_time = np.zeros((2 * tree.leaves, _MAX_STEPS), np.int64)
    step_weight = np.zeros((2 * tree.leaves, _MAX_STEPS))
    steps = np.zeros(2 * tree.leaves, np.uint8)
    waiting = np.empty(_MAX_WAITING_NODES, np.int64)
    entered = 0

    for turn in range(queries.size):
        while entered < horizons[turn]:
            place = events.place[entered]
            _enter(step_time, step_weight, steps, events.leaf[place], time[place], weight[place])
            entered += 1

        query = queries[turn]
        place = events.place[query]
        now = time[place]
        x, y, z, depth = points[place, 0], points[place, 1], points[place, 2], points[place, 3]
        best_eta = etas[query]
        best_event = nearest[query]
        count = _stack_outward_from(events.leaf[place], waiting)
        while count:
            count -= 1
            node = waiting[count]
            if not steps[node]:
                continue
            least_weighted_time = np.inf
            for step in range(steps[node]):
                least_weighted_time = min(least_weighted_time, (now - step_time[node, step]) * step_weight[node, step])
            least_square = squared_gap(tree.low, tree.high, node, x, y, z, depth)
            if least_weighted_time * _power_at_most(powers, least_square) > best_eta:
                continue
            if node < tree.leaves:
                waiting[count] = 2 * node
                waiting[count + 1] = 2 * node + 1
                count += 2
                continue

            for other in range(tree.first[node], tree.stop[node]):
                squared_chord = (points[other, 0] - x) ** 2 + (points[other, 1] - y) ** 2 + (points[other, 2] - z) ** 2
                squared_rise = (points[other, 3] - depth) ** 2
                weighted_time = (now - time[other]) * weight[other]
                if (
                    time[other] >= now
                    or weighted_time * _power_at_most(powers, squared_chord + squared_rise) > best_eta
                ):
                    continue
                squared_km = max(squared_arc(squared_chord) + squared_rise, MIN_KM**2)
                eta = weighted_time * math.pow(squared_km, events.half_dimension)
                if eta < best_eta or (eta == best_eta and tree.order[other] < best_event):
                    best_eta = eta
                    best_event = tree.order[other]
        nearest[query] = best_event
        etas[query] = best_eta


@kernel
def _power_at_most(powers: Floats, squared_km: float) -> float:
    """A number just below r^d, from r²."""
    index = int(np.float64(squared_km).view(np.int64) >> _DROPPED_BITS) - _FIRST_INDEX
    return powers[max(index, 0)]


@kernel
def _stack_outward_from(leaf: int, waiting: Integers) -> int:
    """Fill the stack with nodes that cover the tree, and return their number.

    The leaf is on top, then its sibling, then its parent's sibling, and so on: near events are met first.
    """
    count = 0
    for levels_up in range(_MAX_TREE_DEPTH - 1, -1, -1):
        ancestor = leaf >> levels_up
        if ancestor > 1:
            waiting[count] = ancestor ^ 1  # Its sibling.
            count += 1
    waiting[count] = leaf
    return count + 1


@kernel
def _enter(step_time: Integers, step_weight: Floats, steps: Integers, node: int, time: int, weight: float) -> None:
    """Put an event on the staircases of its leaf ``node`` and of all that node's ancestors."""
    while node:
        count = np.int64(steps[node])
        while count and step_weight[node, count - 1] >= weight:  # Earlier and no larger, so never nearer in time.
            count -= 1
        if count == _MAX_STEPS:
            # There is no room. The last step keeps its lower weight and takes the new time, which is a bound for both.
            step_time[node, count - 1] = time
        else:
            step_time[node, count] = time
            step_weight[node, count] = weight
            steps[node] = count + 1
        node >>= 1
