"""Adaptive smoothing after Helmstetter, Kagan and Jackson (2007).

Each event is spread over the plane by the density s/(2π(r² + s²)^1.5). Its *width* s is the distance to its k-th
neighbour. A far group of events is summed as if it were one event, which keeps every cell within about 1% of the
full sum.
"""

import math
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.geometry import KM_PER_DEGREE, Grid
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import local_axes
from seisgeo.geometry.tree import Tree, build_tree, positions

MIN_WIDTH_KM = 0.5

_MIN_CELLS_TO_GROUP = 2  # Ours. A nearer group never counts as one event.
_WEIGHT_OF_UNEQUAL_WIDTHS = 0.1  # A group's size² is the variance of its positions, plus this times the spread of s².
_MAX_WAITING_NODES = 64
_CELLS_IN_A_TILE = 512


class Accuracy(NamedTuple):
    """Where the sum may take its two short cuts (ours)."""

    max_size_over_distance: float  # A group counts as one event if its size is under this share of its distance.
    near_cells: float  # Within so many cells the density is integrated over the cell; beyond, its central value serves.


FINE = Accuracy(max_size_over_distance=0.08, near_cells=8.0)  # Within about 1% of the full sum.
QUICK = Accuracy(max_size_over_distance=0.15, near_cells=3.5)  # Within about 4%.


class Kernels(NamedTuple):
    """Points to be spread over the plane. There is at least one."""

    points: Floats  # As ``positions`` gives them.
    widths: Floats  # s in km.
    weights: Floats  # The number of events that each stands for, above 0.


class _Groups(NamedTuple):
    """The events of each node of the tree, taken as one.

    From afar a kernel's density goes as its *strength*, which is its weight times s. So that weights the means.
    """

    strength: Floats
    position: Floats  # Mean x, y and z in km.
    squared_width: Floats  # The mean of s².
    width: Floats  # Its root.
    squared_size: Floats


class _Cell(NamedTuple):
    """A cell as a flat rectangle."""

    east_west_km: float
    north_south_km: float
    east: tuple[float, float, float]  # Unit vectors along its sides.
    north: tuple[float, float, float]
    near_km: float


def adaptive_rates(
    catalog: Catalog,
    grid: Grid,
    cells: Integers,
    *,
    neighbours: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The expected number of events in each of the grid's ``cells``, over the catalog's whole period.

    ``neighbours`` is k: a larger one gives a smoother map. ``best_blend`` chooses among several by their skill.
    """
    points = positions(catalog.lon, catalog.lat)
    widths = np.maximum(neighbour_km(points, neighbours), MIN_WIDTH_KM)
    kernels = Kernels(points, widths, weights=np.ones(len(catalog)))
    return spread_kernels(kernels, grid, cells, FINE, threads=threads, progress=progress)


def spread_kernels(
    kernels: Kernels,
    grid: Grid,
    cells: Integers,
    accuracy: Accuracy,
    *,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The weight that falls into each of the grid's ``cells``."""
    tree = build_tree(kernels.points)
    widths = kernels.widths[tree.order]
    strengths = widths * kernels.weights[tree.order]
    groups = _groups(tree, widths, strengths)
    lon, lat = grid.centres(cells)
    centres = positions(lon, lat)
    cell_km = grid.cell * KM_PER_DEGREE
    expected = np.empty(cells.size)

    def smooth_tile(tile: slice) -> None:
        _smooth(tree, widths, strengths, groups, lon[tile], lat[tile], centres[tile], cell_km, accuracy, expected[tile])

    scan(cells.size, smooth_tile, threads=threads, progress=progress, tile=_CELLS_IN_A_TILE)
    return expected


def neighbour_km(points: Floats, neighbours: int) -> Floats:
    """The distance from each point to its k-th neighbour, or to its last if it has fewer. It is 0 for a lone point."""
    from scipy.spatial import KDTree

    xyz = points[:, :3]
    rank = min(neighbours, len(xyz) - 1) + 1  # The nearest point is the event itself.
    distances, _ = KDTree(xyz).query(xyz, [rank])
    return distances.ravel()


def _groups(tree: Tree, widths: Floats, strengths: Floats) -> _Groups:
    origin = tree.points[0, :3]  # Variances keep more digits when they are taken about a near point.
    offsets = tree.points[:, :3] - origin
    terms = np.column_stack([np.ones(widths.size), offsets, (offsets**2).sum(axis=1), widths**2, widths**4])
    strength, *weighted_sums = _sums_by_node(tree, terms * strengths[:, None]).T
    x, y, z, squared_offset, squared_width, width_to_the_fourth = (total / strength for total in weighted_sums)

    offset = np.column_stack([x, y, z])
    variance_of_position = np.maximum(squared_offset - (offset**2).sum(axis=1), 0)
    spread_of_squared_width = np.sqrt(np.maximum(width_to_the_fourth - squared_width**2, 0))
    return _Groups(
        strength=strength.copy(),
        position=offset + origin,
        squared_width=squared_width,
        width=np.sqrt(squared_width),
        squared_size=variance_of_position + _WEIGHT_OF_UNEQUAL_WIDTHS * spread_of_squared_width,
    )


def _sums_by_node(tree: Tree, terms: Floats) -> Floats:
    """From ``[event, term]`` to ``[node, term]``. There is no node 0; its row holds ones."""
    sums = np.ones((2 * tree.leaves, terms.shape[1]))
    sums[tree.leaves :] = np.add.reduceat(terms, tree.first[tree.leaves :])
    first = tree.leaves // 2  # A level has the nodes from ``first`` to before twice that.
    while first:
        children = sums[2 * first : 4 * first]
        sums[first : 2 * first] = children[0::2] + children[1::2]
        first //= 2
    return sums


@kernel
def _smooth(
    tree: Tree,
    widths: Floats,
    strengths: Floats,
    groups: _Groups,
    lon: Floats,
    lat: Floats,
    centres: Floats,
    cell_km: float,
    accuracy: Accuracy,
    expected: Floats,
) -> None:
    """Fill in ``expected`` for the cells at these places. A node of the tree is opened only if it is too near."""
    points = tree.points
    waiting = np.empty(_MAX_WAITING_NODES, np.int64)
    for number in range(lon.size):
        cell = _cell_at(lon[number], lat[number], cell_km, accuracy.near_cells)
        x, y, z = centres[number, 0], centres[number, 1], centres[number, 2]
        total = 0.0
        waiting[0] = 1  # The root.
        count = 1
        while count:
            count -= 1
            node = waiting[count]
            dx, dy, dz = groups.position[node, 0] - x, groups.position[node, 1] - y, groups.position[node, 2] - z
            squared_km = dx * dx + dy * dy + dz * dz + groups.squared_width[node]
            is_far = squared_km > (_MIN_CELLS_TO_GROUP * cell_km) ** 2
            if is_far and groups.squared_size[node] < accuracy.max_size_over_distance**2 * squared_km:
                total += groups.strength[node] * _integral(dx, dy, dz, groups.width[node], cell)
            elif node < tree.leaves:
                waiting[count] = 2 * node
                waiting[count + 1] = 2 * node + 1
                count += 2
            else:
                for event in range(tree.first[node], tree.stop[node]):
                    dx, dy, dz = points[event, 0] - x, points[event, 1] - y, points[event, 2] - z
                    total += strengths[event] * _integral(dx, dy, dz, widths[event], cell)
        expected[number] = total / (2 * math.pi)


@kernel
def _cell_at(lon: float, lat: float, cell_km: float, near_cells: float) -> _Cell:
    axes = local_axes(lon, lat)
    east = (axes[0, 0], axes[0, 1], axes[0, 2])
    north = (axes[1, 0], axes[1, 1], axes[1, 2])
    return _Cell(cell_km * math.cos(math.radians(lat)), cell_km, east, north, near_cells * cell_km)


@kernel
def _integral(dx: float, dy: float, dz: float, s: float, cell: _Cell) -> float:
    """The integral of (r² + s²)^−1.5 over a cell, for an event that is dx, dy and dz km from its centre."""
    squared_km = dx * dx + dy * dy + dz * dz + s * s
    if squared_km > cell.near_km**2:
        return cell.east_west_km * cell.north_south_km / (squared_km * math.sqrt(squared_km))
    x = cell.east[0] * dx + cell.east[1] * dy  # East has no part along the Earth's axis.
    y = cell.north[0] * dx + cell.north[1] * dy + cell.north[2] * dz
    west, east = x - cell.east_west_km / 2, x + cell.east_west_km / 2
    south, north = y - cell.north_south_km / 2, y + cell.north_south_km / 2
    return (_corner(east, north, s) - _corner(west, north, s) - _corner(east, south, s) + _corner(west, south, s)) / s


@kernel
def _corner(x: float, y: float, s: float) -> float:
    """The integral of s·(r² + s²)^−1.5 over the rectangle between the origin and the corner (x, y)."""
    return math.atan(x * y / (s * math.sqrt(x * x + y * y + s * s)))
