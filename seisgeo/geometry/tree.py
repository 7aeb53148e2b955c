"""A balanced k-d tree of epicentres or hypocentres.

Node 1 is the root, and node k has the children 2k and 2k + 1. Points have four coordinates in km: a position on the
sphere, and the depth. The straight distance between them is never more than the true one, which follows the surface.
"""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors

# The columns of an array of points.
_X = 0
_Y = 1
_Z = 2
_DEPTH = 3
_AXES = 4

_ROOT = 1
_LEAF_SIZE = 24  # The most points in a leaf.
_LARGEST_FOR_SERIES = 1e-3  # Of the squared sine of half an arc, which is then 400 km long.


class Tree(NamedTuple):
    """Node k holds ``points[first[k]:stop[k]]``, within the box from ``low[k]`` to ``high[k]``."""

    order: Integers  # The caller's number for each point.
    points: Floats
    first: Integers
    stop: Integers
    low: Floats
    high: Floats
    leaves: int  # How many there are. They are the nodes from this number on.


def positions(lon: Floats, lat: Floats, depth_km: Floats | None = None) -> Floats:
    """Points as rows of x, y, z and depth, in km. Without depths, all lie at the surface."""
    points = np.zeros((lon.size, _AXES))
    points[:, :_DEPTH] = unit_vectors(lon, lat).T * EARTH_RADIUS_KM
    if depth_km is not None:
        points[:, _DEPTH] = depth_km
    return points


def build_tree(points: Floats) -> Tree:
    """The tree of points as ``positions`` gives them. There must be at least one."""
    halvings = max(math.ceil(math.log2(len(points) / _LEAF_SIZE)), 0)
    leaves = 2**halvings
    node_count = 2 * leaves  # With node 0, which is not used.
    tree = Tree(
        order=np.arange(len(points)),
        points=points.copy(),
        first=np.zeros(node_count, np.int64),
        stop=np.zeros(node_count, np.int64),
        low=np.zeros((node_count, _AXES)),
        high=np.zeros((node_count, _AXES)),
        leaves=leaves,
    )
    _fill_nodes(tree)
    return tree


@kernel
def _fill_nodes(tree: Tree) -> None:
    """From the root down, find each node's box, and halve its points along the box's longest side."""
    tree.stop[_ROOT] = tree.order.size
    points = tree.points
    for node in range(_ROOT, 2 * tree.leaves):
        first, stop = tree.first[node], tree.stop[node]
        low, high = tree.low[node], tree.high[node]
        longest_axis = 0
        for axis in range(_AXES):
            least = most = points[first, axis]
            for point in range(first, stop):
                least = min(least, points[point, axis])
                most = max(most, points[point, axis])
            low[axis] = least
            high[axis] = most
            if most - least > high[longest_axis] - low[longest_axis]:
                longest_axis = axis
        if node < tree.leaves:
            middle = (first + stop) // 2
            _partition(points, tree.order, longest_axis, first, stop - 1, middle)
            lower_child = 2 * node
            upper_child = 2 * node + 1
            tree.first[lower_child], tree.stop[lower_child] = first, middle
            tree.first[upper_child], tree.stop[upper_child] = middle, stop


@kernel
def _partition(points: Floats, order: Integers, axis: int, left: int, right: int, middle: int) -> None:
    """Hoare's selection, on the points from ``left`` to ``right`` inclusive. ``order`` is permuted with them.

    Afterwards no point before ``middle`` lies further along ``axis`` than any from ``middle`` on.
    """
    while left < right:
        at_left, at_middle, at_right = points[left, axis], points[middle, axis], points[right, axis]
        pivot = max(min(at_left, at_middle), min(max(at_left, at_middle), at_right))  # The median of the three.
        rising = left
        falling = right
        while rising <= falling:
            while points[rising, axis] < pivot:
                rising += 1
            while points[falling, axis] > pivot:
                falling -= 1
            if rising <= falling:
                order[rising], order[falling] = order[falling], order[rising]
                for column in range(_AXES):
                    points[rising, column], points[falling, column] = points[falling, column], points[rising, column]
                rising += 1
                falling -= 1
        if falling < middle:
            left = rising
        if middle < rising:
            right = falling


@kernel
def squared_gap(low: Floats, high: Floats, node: int, x: float, y: float, z: float, depth: float) -> float:
    """The squared straight distance from a point to a node's box, in km². It is 0 within the box."""
    gap_x = max(low[node, _X] - x, x - high[node, _X], 0.0)
    gap_y = max(low[node, _Y] - y, y - high[node, _Y], 0.0)
    gap_z = max(low[node, _Z] - z, z - high[node, _Z], 0.0)
    gap_depth = max(low[node, _DEPTH] - depth, depth - high[node, _DEPTH], 0.0)
    return gap_x * gap_x + gap_y * gap_y + gap_z * gap_z + gap_depth * gap_depth


@kernel
def squared_arc(squared_chord: float) -> float:
    """The squared distance along the surface between points whose squared straight distance is given, in km².

    With s = chord / 2R, the arc is 2R·asin(s). Short arcs use asin²(s) = s²·(1 + s²/3 + 8s⁴/45 + 4s⁶/35 + …), which is
    faster, and exact to twelve digits there.
    """
    s_squared = squared_chord / (4 * EARTH_RADIUS_KM**2)
    if s_squared < _LARGEST_FOR_SERIES:
        return squared_chord * (1 + s_squared * (1 / 3 + s_squared * (8 / 45 + s_squared * 4 / 35)))
    return (2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(s_squared, 1.0)))) ** 2
