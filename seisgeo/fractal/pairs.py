"""Counting pairs of events by their distance, and the correlation dimension of Grassberger and Procaccia (1983)."""

import math

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, kernel
from seisgeo.errors import InputError
from seisgeo.fractal.slopes import MIN_SIZES, Slope, fit_slope, straight_range
from seisgeo.geometry.precision import coordinate_step
from seisgeo.geometry.scan import scan
from seisgeo.geometry.sphere import KM_PER_DEGREE
from seisgeo.geometry.tree import Tree, build_tree, positions, squared_arc, squared_gap

MIN_EVENTS = 50
MAX_CENTRES = 4000

_RADII_PER_DECADE = 6
_RADII_KM = 0.01 * 10 ** (np.arange(38) / _RADII_PER_DECADE)  # From 10 m to 14,700 km.
_MIN_FITTED_RADII = 3
_GROUPS = 20  # The centres are dealt into so many groups, whose scatter gives the sampling error.

# Ours: a radius is fitted if it holds so many distances (a pair gives two) but no more than this share of all, in lg.
# Beyond that share the edges of the set flatten the curve. A small set has no choice but to go nearer to them.
_MIN_DISTANCES = 200
_MAX_LG_SHARE = -1.0
_MIN_DISTANCES_OF_SMALL_SET = 50
_MAX_LG_SHARE_OF_SMALL_SET = -0.3

_X, _Y, _Z, _DEPTH = range(4)  # The columns of ``positions``.
_STACK_SIZE = 64  # More than the depth of any tree.


def correlation_dimension(
    lon: Floats,
    lat: Floats,
    depth_km: Floats | None = None,
    *,
    min_size: float | None = None,
    max_size: float | None = None,
    threads: int | None = None,
) -> Slope:
    """The slope of lg C(r) against lg r, where C(r) is the share of pairs of events closer than r.

    It is that of the epicentres unless ``depth_km`` is given. With both ``min_size`` and ``max_size``, in km, that
    whole range is fitted; otherwise its straight part is. Keep ``min_size`` well above the location error.
    Distances run from at most 4,000 events, spread evenly through the set, to all events.

    >>> lon = np.random.default_rng(0).uniform(0, 5, 2000)  # Events along the equator.
    >>> round(correlation_dimension(lon, np.zeros(2000)).dimension, 1)
    1.0
    """
    require_events(lon.size)
    radii = _radii_between(min_size, max_size)
    tree = build_tree(positions(lon, lat, depth_km))
    evenly_spaced = np.linspace(0, lon.size - 1, min(lon.size, MAX_CENTRES)).round().astype(int)
    centres = tree.points[evenly_spaced]
    neighbours = count_neighbours(tree, centres, radii, threads) - 1  # Without the centre itself.

    distances = neighbours.sum(axis=0)
    distances_by_group = np.stack([neighbours[group::_GROUPS].sum(axis=0) for group in range(_GROUPS)])
    with np.errstate(divide="ignore", invalid="ignore"):
        lg_share = np.log10(distances / (len(centres) * (lon.size - 1)))
        replicas = (distances_by_group * _GROUPS / distances - 1) / math.log(10) / math.sqrt(_GROUPS)

    used: Flags | None
    if min_size is not None and max_size is not None:
        used = distances > 0
    else:
        used = _choose_range(radii, lg_share, distances, resolution_km(lon, lat))
    if used is None or used.sum() < _MIN_FITTED_RADII:
        raise InputError(
            f"The {lon.size:,} events have no range of distances that gives a fractal dimension: "
            "they are too few, or their coordinates are too coarse."
        )
    return fit_slope(radii, lg_share, used, replicas)


def require_events(count: int) -> None:
    """Refuse a set that is too small for any dimension."""
    if count < MIN_EVENTS:
        raise InputError(f"{count} events are too few for a fractal dimension, which needs {MIN_EVENTS}.")


def resolution_km(lon: Floats, lat: Floats) -> float:
    """The least distance that the rounding of the coordinates does not distort: two of their steps."""
    return 2 * coordinate_step(lon, lat) * KM_PER_DEGREE


def _radii_between(min_size: float | None, max_size: float | None) -> Floats:
    if min_size is not None and max_size is not None:
        steps = round(_RADII_PER_DECADE * math.log10(max_size / min_size))
        return np.geomspace(min_size, max_size, max(steps + 1, MIN_SIZES))
    radii = _RADII_KM
    if min_size is not None:
        radii = radii[radii >= min_size]
    if max_size is not None:
        radii = radii[radii <= max_size]
    return radii


def _choose_range(radii: Floats, lg_share: Floats, distances: Integers, resolution: float) -> Flags | None:
    """The straight part among the radii that neither rounding, nor chance, nor the set's edges distort."""
    sound = (distances >= _MIN_DISTANCES) & (radii >= resolution) & (lg_share <= _MAX_LG_SHARE)
    used = straight_range(radii, lg_share, sound)
    if used is not None:
        return used
    tolerable = (
        (distances >= _MIN_DISTANCES_OF_SMALL_SET)
        & (radii >= resolution / 2)
        & (lg_share <= _MAX_LG_SHARE_OF_SMALL_SET)
    )
    return straight_range(radii, lg_share, tolerable)


def count_neighbours(tree: Tree, centres: Floats, radii: Floats, threads: int | None = None) -> Integers:
    """The number of the tree's points within each of the rising ``radii`` of each centre, as ``[centre, radius]``."""
    squared_radii = np.append(radii**2, np.inf)  # The last ring takes all that lie beyond the radii.
    in_rings = np.zeros((len(centres), squared_radii.size), np.int64)

    def count_tile(tile: slice) -> None:
        _count_in_rings(tree, centres[tile], squared_radii, in_rings[tile])

    scan(len(centres), count_tile, threads=threads)
    return in_rings.cumsum(axis=1)[:, :-1]


@kernel
def _count_in_rings(tree: Tree, centres: Floats, squared_radii: Floats, in_rings: Integers) -> None:
    """Walk down the tree from each centre. A node that lies wholly in one ring is counted without being opened."""
    points = tree.points
    low, high = tree.low, tree.high
    # A stack of the nodes yet to be visited, each with the innermost ring that it can reach.
    waiting_nodes = np.empty(_STACK_SIZE, np.int64)
    waiting_rings = np.empty(_STACK_SIZE, np.int64)
    for centre in range(len(centres)):
        x, y, z, depth = centres[centre, _X], centres[centre, _Y], centres[centre, _Z], centres[centre, _DEPTH]
        waiting_nodes[0] = 1  # The root.
        waiting_rings[0] = 0
        waiting = 1
        while waiting:
            waiting -= 1
            node = waiting_nodes[waiting]
            ring = waiting_rings[waiting]
            nearest = squared_gap(low, high, node, x, y, z, depth)
            while squared_radii[ring] < nearest:
                ring += 1
            farthest = _squared_distance(
                max(x - low[node, _X], high[node, _X] - x),
                max(y - low[node, _Y], high[node, _Y] - y),
                max(z - low[node, _Z], high[node, _Z] - z),
                max(depth - low[node, _DEPTH], high[node, _DEPTH] - depth),
            )
            if farthest <= squared_radii[ring]:
                in_rings[centre, ring] += tree.stop[node] - tree.first[node]
            elif node < tree.leaves:
                for child in (2 * node, 2 * node + 1):
                    waiting_nodes[waiting] = child
                    waiting_rings[waiting] = ring
                    waiting += 1
            else:
                for point in range(tree.first[node], tree.stop[node]):
                    squared = _squared_distance(
                        points[point, _X] - x,
                        points[point, _Y] - y,
                        points[point, _Z] - z,
                        points[point, _DEPTH] - depth,
                    )
                    ring_of_point = ring
                    while squared_radii[ring_of_point] < squared:
                        ring_of_point += 1
                    in_rings[centre, ring_of_point] += 1


@kernel
def _squared_distance(dx: float, dy: float, dz: float, depth_difference: float) -> float:
    """From the chord between two epicentres, which is bent to follow the surface, and the difference in depth."""
    return squared_arc(dx**2 + dy**2 + dz**2) + depth_difference**2
