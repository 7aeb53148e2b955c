"""A balanced k-d tree of epicentres or hypocentres.

Node 1 is the root, and node k has the children 2k and 2k + 1. Points have four coordinates in km: a position on the
sphere, and the depth. The straight distance between them is never more than the true one, which follows the surface.
"""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors

_LEAF_SIZE = 24


class Tree(NamedTuple):
    """Node k holds ``points[first[k]:stop[k]]``, within the box from ``low[k]`` to ``high[k]``."""

    order: Integers  # The caller's number for each point.
    points: Floats
    first: Integers
    stop: Integers
    low: Floats
    high: Floats
    leaves: int  # Their number, which is also the number of the first.


def positions(lon: Floats, lat: Floats, depth_km: Floats | None = None) -> Floats:
    """Points as rows of four coordinates."""
    points = np.zeros((lon.size, 4))
    points[:, :3] = unit_vectors(lon, lat).T * EARTH_RADIUS_KM
    points[:, 3] = 0 if depth_km is None else depth_km
    return points


def build_tree(points: Floats) -> Tree:
    """The tree of ``positions``, of which there must be at least one."""
    leaves = 2 ** max(math.ceil(math.log2(len(points) / _LEAF_SIZE)), 0)
    first, stop = np.zeros((2, 2 * leaves), np.int64)
    low, high = np.zeros((2, 2 * leaves, 4))
    tree = Tree(np.arange(len(points)), points.copy(), first, stop, low, high, leaves)
    _split(tree)
    return tree


@kernel
def _split(tree: Tree) -> None:
    tree.stop[1] = tree.order.size
    points = tree.points
    for node in range(1, 2 * tree.leaves):
        first, stop, widest = tree.first[node], tree.stop[node], 0
        low, high = tree.low[node], tree.high[node]
        for axis in range(4):
            least = most = points[first, axis]
            for k in range(first, stop):
                least, most = min(least, points[k, axis]), max(most, points[k, axis])
            low[axis], high[axis] = least, most
            if most - least > high[widest] - low[widest]:
                widest = axis
        if node < tree.leaves:
            middle = (first + stop) // 2
            _select(points, tree.order, widest, first, stop - 1, middle)
            tree.first[2 * node], tree.stop[2 * node] = first, middle
            tree.first[2 * node + 1], tree.stop[2 * node + 1] = middle, stop


@kernel
def _select(points: Floats, order: Integers, axis: int, left: int, right: int, middle: int) -> None:
    """Hoare's selection: no point before ``middle`` lies further along ``axis`` than any from it on."""
    while left < right:
        a, b, c = points[left, axis], points[middle, axis], points[right, axis]
        pivot, i, j = max(min(a, b), min(max(a, b), c)), left, right
        while i <= j:
            while points[i, axis] < pivot:
                i += 1
            while points[j, axis] > pivot:
                j -= 1
            if i <= j:
                order[i], order[j] = order[j], order[i]
                for own in range(4):
                    points[i, own], points[j, own] = points[j, own], points[i, own]
                i, j = i + 1, j - 1
        if j < middle:
            left = i
        if middle < i:
            right = j


@kernel
def squared_gap(low: Floats, high: Floats, node: int, x: float, y: float, z: float, depth: float) -> float:
    """The squared straight distance from a point to a node's box."""
    dx, dy = max(low[node, 0] - x, x - high[node, 0], 0.0), max(low[node, 1] - y, y - high[node, 1], 0.0)
    dz, dd = max(low[node, 2] - z, z - high[node, 2], 0.0), max(low[node, 3] - depth, depth - high[node, 3], 0.0)
    return dx * dx + dy * dy + dz * dz + dd * dd


@kernel
def squared_arc(squared_chord: float) -> float:
    """The squared distance along the surface."""
    u = squared_chord / (4 * EARTH_RADIUS_KM**2)
    if u < 1e-3:  # Up to 400 km, the series of asin² is exact to twelve digits.
        return squared_chord * (1 + u * (1 / 3 + u * (8 / 45 + u * 4 / 35)))
    return (2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(u, 1.0)))) ** 2
