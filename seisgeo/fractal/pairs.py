"""Counting pairs of events by their distance, and the correlation dimension of Grassberger and Procaccia (1983)."""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.errors import InputError
from seisgeo.fractal.slopes import Slope, fit_slope, straight_range
from seisgeo.geometry.precision import coordinate_step
from seisgeo.geometry.scan import scan
from seisgeo.geometry.sphere import KM_PER_DEGREE
from seisgeo.geometry.tree import Tree, build_tree, positions, squared_arc, squared_gap

MIN_EVENTS = 50
MAX_CENTRES = 4000
_RADII = 0.01 * 10 ** (np.arange(38) / 6)
_MIN_PAIRS = 100
_MAX_SHARE = 0.1  # Of all pairs. Beyond it the edges of the set flatten the curve.
_GROUPS = 20


def count_neighbours(tree: Tree, centres: Floats, radii: Floats, threads: int | None = None) -> Integers:
    """The tree's points within each of the rising ``radii`` of each centre, as ``[centre, radius]``."""
    counts = np.zeros((len(centres), radii.size + 1), np.int64)
    squares = np.append(radii**2, np.inf)
    scan(len(centres), lambda tile: _count(tree, centres[tile], squares, counts[tile]), threads=threads)
    return counts.cumsum(axis=1)[:, :-1]


@kernel
def _count(tree: Tree, centres: Floats, squares: Floats, counts: Integers) -> None:
    """A node that lies wholly between two radii is counted without being opened."""
    points, low, high = tree.points, tree.low, tree.high
    nodes, rings = np.empty(64, np.int64), np.empty(64, np.int64)
    for centre in range(len(centres)):
        x, y, z, depth = centres[centre, 0], centres[centre, 1], centres[centre, 2], centres[centre, 3]
        nodes[0], rings[0], waiting = 1, 0, 1
        while waiting:
            waiting -= 1
            node, ring = nodes[waiting], rings[waiting]
            gap = squared_gap(low, high, node, x, y, z, depth)
            while squares[ring] < gap:
                ring += 1
            chord = max(x - low[node, 0], high[node, 0] - x) ** 2 + max(y - low[node, 1], high[node, 1] - y) ** 2
            chord += max(z - low[node, 2], high[node, 2] - z) ** 2
            if squared_arc(chord) + max(depth - low[node, 3], high[node, 3] - depth) ** 2 <= squares[ring]:
                counts[centre, ring] += tree.stop[node] - tree.first[node]
            elif node < tree.leaves:
                nodes[waiting], nodes[waiting + 1] = 2 * node, 2 * node + 1
                rings[waiting] = rings[waiting + 1] = ring
                waiting += 2
            else:
                for k in range(tree.first[node], tree.stop[node]):
                    chord = (points[k, 0] - x) ** 2 + (points[k, 1] - y) ** 2 + (points[k, 2] - z) ** 2
                    squared, own = squared_arc(chord) + (points[k, 3] - depth) ** 2, ring
                    while squares[own] < squared:
                        own += 1
                    counts[centre, own] += 1


def resolution_km(lon: Floats, lat: Floats) -> float:
    """The least distance that the rounding of the coordinates does not distort."""
    return 2 * coordinate_step(lon, lat) * KM_PER_DEGREE


def correlation_dimension(
    lon: Floats,
    lat: Floats,
    depth_km: Floats | None = None,
    *,
    min_size: float | None = None,
    max_size: float | None = None,
    threads: int | None = None,
) -> Slope:
    """The slope of the share of pairs closer than r, over its straight part unless both sizes, in km, are given.

    Distances run from at most 4,000 events, spread evenly through the set, to all events.
    """
    if lon.size < MIN_EVENTS:
        raise InputError(f"{lon.size} events are too few for a fractal dimension, which needs {MIN_EVENTS}.")
    given = min_size is not None and max_size is not None
    radii = (
        _RADII[(min_size or 0) <= _RADII]
        if max_size is None
        else _RADII[((min_size or 0) <= _RADII) & (max_size >= _RADII)]
    )
    if min_size is not None and max_size is not None:
        radii = np.geomspace(min_size, max_size, max(round(6 * math.log10(max_size / min_size)) + 1, 5))
    tree = build_tree(positions(lon, lat, depth_km))
    centres = tree.points[np.linspace(0, lon.size - 1, min(lon.size, MAX_CENTRES)).round().astype(int)]
    counts = count_neighbours(tree, centres, radii, threads) - 1
    total = counts.sum(axis=0)
    groups = np.stack([counts[k::_GROUPS].sum(axis=0) for k in range(_GROUPS)])
    with np.errstate(divide="ignore", invalid="ignore"):
        lg_share = np.log10(total / (len(centres) * (lon.size - 1)))
        replicas = (groups * _GROUPS / total - 1) / math.log(10) / math.sqrt(_GROUPS)
    sound = (total >= 2 * _MIN_PAIRS) & (radii >= resolution_km(lon, lat))
    used = total > 0 if given else straight_range(radii, lg_share, sound & (lg_share <= math.log10(_MAX_SHARE)))
    if used is None and not given:  # A small set has no choice but to go nearer its edges.
        used = straight_range(
            radii, lg_share, (total >= _MIN_PAIRS / 2) & (radii >= resolution_km(lon, lat) / 2) & (lg_share <= -0.3)
        )
    if used is None or used.sum() < 3:
        raise InputError(
            f"The {lon.size:,} events have no range of distances that gives a fractal dimension: they are too few, or "
            "their coordinates are too coarse."
        )
    return fit_slope(radii, lg_share, used, replicas)
