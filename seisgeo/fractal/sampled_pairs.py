"""Every event's neighbours, counted in a time that does not grow with the density of the events. The method is ours.

Where an event has too many possible neighbours, every k-th of them is measured and counts k times. They are taken in
the order of the tree, so the sample is spread evenly through space. Each event starts from another one, so the counts
have no bias, and their errors cancel in a sum over events. The sum is an incomplete U-statistic: its sampling error
falls with the number of events as its standard error does.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.geometry.scan import scan
from seisgeo.geometry.tree import Tree, build_tree, squared_arc, squared_gap

MAX_MEASURED = 500  # Distances from one event.
_ENOUGH_NODES = 24  # They outline the neighbourhood of an event closely enough.
_GOLDEN_FRACTION = (math.sqrt(5) - 1) / 2  # Its multiples fill the range from 0 to 1 most evenly.
_EVENTS_PER_TILE = 1024
_ROOT = 1
_X, _Y, _Z, _DEPTH = range(4)  # The columns of ``positions``.


def estimate_neighbours(points: Floats, radii: Floats, threads: int | None = None) -> Integers:
    """The number of ``points`` within each of the rising ``radii`` of each of them, as ``[point, radius]``.

    It is exact for a point that has few others near it.
    """
    tree = build_tree(points)
    squared_radii = radii**2
    neighbours = np.zeros((len(points), radii.size), np.int64)

    def count_tile(tile: slice) -> None:
        _count_samples(tree, tile.start, tile.stop, squared_radii, neighbours)

    scan(len(points), count_tile, threads=threads, tile=_EVENTS_PER_TILE)
    return neighbours


@kernel
def _count_samples(
    tree: Tree, first_centre: int, stop_centre: int, squared_radii: Floats, neighbours: Integers
) -> None:
    """Fill in the rows of ``neighbours`` for a range of the tree's points."""
    points = tree.points
    nodes = np.empty(2 * _ENOUGH_NODES, np.int64)
    children = np.empty(2 * _ENOUGH_NODES, np.int64)
    squared_distances = np.empty(MAX_MEASURED)
    for centre in range(first_centre, stop_centre):
        x, y, z, depth = points[centre, _X], points[centre, _Y], points[centre, _Z], points[centre, _DEPTH]
        node_count = _nodes_within(tree, points[centre], squared_radii[-1], nodes, children)
        candidates = 0
        for node in nodes[:node_count]:
            candidates += tree.stop[node] - tree.first[node]
        stride = math.ceil(candidates / MAX_MEASURED)

        measured = 0
        to_skip = int(centre * _GOLDEN_FRACTION % 1 * stride)
        for node in nodes[:node_count]:
            point = tree.first[node] + to_skip
            while point < tree.stop[node]:
                squared_chord = (
                    (points[point, _X] - x) ** 2 + (points[point, _Y] - y) ** 2 + (points[point, _Z] - z) ** 2
                )
                squared_distances[measured] = squared_arc(squared_chord) + (points[point, _DEPTH] - depth) ** 2
                measured += 1
                point += stride
            to_skip = point - tree.stop[node]

        for radius in range(squared_radii.size):
            within = 0
            for sample in range(measured):
                within += squared_distances[sample] <= squared_radii[radius]
            neighbours[tree.order[centre], radius] = within * stride


@kernel
def _nodes_within(tree: Tree, centre: Floats, squared_radius: float, nodes: Integers, children: Integers) -> int:
    """Put into ``nodes`` a few nodes of one level that hold all points within the radius, and return their number."""
    x, y, z, depth = centre[_X], centre[_Y], centre[_Z], centre[_DEPTH]
    low, high = tree.low, tree.high
    nodes[0] = _ROOT
    count = 1
    while count < _ENOUGH_NODES and nodes[0] < tree.leaves:
        kept = 0
        for parent in range(count):
            for child in range(2 * nodes[parent], 2 * nodes[parent] + 2):
                if squared_gap(low, high, child, x, y, z, depth) <= squared_radius:
                    children[kept] = child
                    kept += 1
        for child in range(kept):
            nodes[child] = children[child]
        count = kept
    return count
