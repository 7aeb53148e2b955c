"""Adaptive smoothing after Helmstetter, Kagan and Jackson (2007).

Each event is spread by the kernel s/(2π(r² + s²)^1.5), with s the distance to its k-th neighbour. Far groups of events
are summed as one, which keeps every cell within about 1% of the full sum.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.catalog import Catalog
from seisgeo.geometry import KM_PER_DEGREE, Grid
from seisgeo.geometry.scan import Progress, scan
from seisgeo.geometry.sphere import local_axes
from seisgeo.geometry.tree import Tree, build_tree, positions

MIN_WIDTH_KM = 0.5
_OPENING = 0.08**2  # A group's variance over its squared distance.
_NEAR_CELLS = 8.0  # Within so many cells the kernel is integrated over the cell; beyond, its central value serves.


def adaptive_rates(
    catalog: Catalog,
    grid: Grid,
    cells: Integers,
    *,
    neighbours: int,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Floats:
    """The events that each of ``cells`` is due over the catalog's period."""
    from scipy.spatial import KDTree

    tree = build_tree(positions(catalog.lon, catalog.lat))
    rank = min(neighbours, len(catalog) - 1) + 1
    widths = np.maximum(KDTree(tree.points[:, :3]).query(tree.points[:, :3], [rank])[0][:, 0], MIN_WIDTH_KM)
    groups = _groups(tree, widths)
    lon, lat = grid.centres(cells)
    centres, due, side = positions(lon, lat), np.empty(cells.size), grid.cell * KM_PER_DEGREE

    def work(k: slice) -> None:
        _smooth(tree, widths, groups, lon[k], lat[k], centres[k], side, due[k])

    scan(cells.size, work, threads=threads, progress=progress, tile=512)
    return due


def _groups(tree: Tree, widths: Floats) -> Floats:
    """For each node Σs, then as means weighted by s: x, y, z, s², the variance of position, and that of s²."""
    xyz = tree.points[:, :3] - tree.points[0, :3]
    terms = np.column_stack([np.ones(widths.size), xyz, widths**2, (xyz**2).sum(axis=1), widths**4]) * widths[:, None]
    sums = np.ones((2 * tree.leaves, 7))
    sums[tree.leaves :], level = np.add.reduceat(terms, tree.first[tree.leaves :]), tree.leaves
    while level := level // 2:
        sums[level : 2 * level] = sums[2 * level : 4 * level : 2] + sums[2 * level + 1 : 4 * level : 2]
    sums[:, 1:] /= sums[:, :1]
    sums[:, 5] = np.maximum(sums[:, 5] - (sums[:, 1:4] ** 2).sum(axis=1), 0)
    sums[:, 6] = np.sqrt(np.maximum(sums[:, 6] - sums[:, 4] ** 2, 0))
    sums[:, 1:4] += tree.points[0, :3]
    return sums


@kernel
def _corner(x: float, y: float, s: float) -> float:
    return math.atan(x * y / (s * math.sqrt(x * x + y * y + s * s)))


@kernel
def _in_cell(dx: float, dy: float, dz: float, s: float, axes: Floats, width: float, height: float) -> float:
    """2π/s times the kernel's integral over a cell, for an event this far from its centre."""
    squared = dx * dx + dy * dy + dz * dz + s * s
    if squared > (_NEAR_CELLS * height) ** 2:
        return width * height / (squared * math.sqrt(squared))
    x, y = axes[0, 0] * dx + axes[0, 1] * dy, axes[1, 0] * dx + axes[1, 1] * dy + axes[1, 2] * dz
    west, east, south, north = x - width / 2, x + width / 2, y - height / 2, y + height / 2
    return (_corner(east, north, s) - _corner(west, north, s) - _corner(east, south, s) + _corner(west, south, s)) / s


@kernel
def _smooth(
    tree: Tree, widths: Floats, groups: Floats, lon: Floats, lat: Floats, centres: Floats, side: float, due: Floats
) -> None:
    points, waiting = tree.points, np.empty(64, np.int64)
    for cell in range(lon.size):
        axes, width = local_axes(lon[cell], lat[cell]), side * math.cos(math.radians(lat[cell]))
        x, y, z = centres[cell, 0], centres[cell, 1], centres[cell, 2]
        waiting[0], count, total = 1, 1, 0.0
        while count:
            count -= 1
            node = waiting[count]
            dx, dy, dz = groups[node, 1] - x, groups[node, 2] - y, groups[node, 3] - z
            squared = dx * dx + dy * dy + dz * dz + groups[node, 4]
            if squared > (2 * side) ** 2 and groups[node, 5] + 0.1 * groups[node, 6] < _OPENING * squared:
                total += groups[node, 0] * _in_cell(dx, dy, dz, math.sqrt(groups[node, 4]), axes, width, side)
            elif node < tree.leaves:
                waiting[count], waiting[count + 1] = 2 * node, 2 * node + 1
                count += 2
            else:
                for k in range(tree.first[node], tree.stop[node]):
                    dx, dy, dz = points[k, 0] - x, points[k, 1] - y, points[k, 2] - z
                    total += widths[k] * _in_cell(dx, dy, dz, widths[k], axes, width, side)
        due[cell] = total / (2 * math.pi)
