"""The cells of a raster that a region touches.

A cell shares some area with a region if the outline runs through it. If the outline does not, the cell lies wholly
inside or wholly outside, and its centre tells which. So the work grows with the outline's length plus the number of
cells, and not with their product.
"""

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.geometry.crs import to_degrees
from seisgeo.geometry.field import Field
from seisgeo.geometry.region import Region

# Ours: an outline within this share of a cell from its edge runs along the edge. It is 1 cm in a cell of 0.1°.
_CONTACT_SHARE = 1e-6
# A side that is still longer than a cell after so many halvings jumps across the raster's seam, or over a pole.
_MAX_HALVINGS = 30


def touched_by(region: Region, raster: Field, cells: Integers) -> Flags:
    """Which of the raster's ``cells`` share some area with the region. Contact at an edge or a corner is not enough.

    The region and the raster may each be in any coordinate system. The raster's values are not looked at.
    """
    on_outline = np.isin(cells, _cells_crossed(*_short_sides(region, raster), raster.values.shape))
    return on_outline | region.contains(*raster.points(cells))


def _short_sides(region: Region, raster: Field) -> tuple[Floats, Floats]:
    """Starts and ends of the outline's pieces over the raster, as [piece, column or row]. None is longer than a cell.

    Sides are halved in the region's own system, in which they are straight.
    """
    degrees = to_degrees(region.crs)
    rows, columns = raster.values.shape

    def on_raster(points: Floats) -> Floats:
        return np.column_stack(raster.positions(*degrees.transform(*points.T)))

    starts, ends = region.sides()
    short_starts = []
    short_ends = []
    for _ in range(_MAX_HALVINGS):
        first = on_raster(starts)
        last = on_raster(ends)
        # A point that the raster's projection cannot show is NaN, which fmin and fmax pass over.
        is_near = ((np.fmax(first, last) > -1) & (np.fmin(first, last) < (columns + 1, rows + 1))).all(axis=1)
        is_short = (np.abs(last - first) <= 1).all(axis=1)
        short_starts.append(first[is_near & is_short])
        short_ends.append(last[is_near & is_short])

        to_halve = is_near & ~is_short
        if not to_halve.any():
            break
        middles = (starts[to_halve] + ends[to_halve]) / 2
        starts = np.concatenate([starts[to_halve], middles])
        ends = np.concatenate([middles, ends[to_halve]])
    return np.concatenate(short_starts), np.concatenate(short_ends)


def _cells_crossed(starts: Floats, ends: Floats, shape: tuple[int, ...]) -> Integers:
    """The cells that short sides run through, with repeats.

    A side crosses at most one edge of a column and one of a row. These cut it into three parts, some perhaps of no
    length, and the middle of each part names its cell.
    """
    rows, columns = shape
    steps = ends - starts
    edges = np.floor(np.maximum(starts, ends))
    share_at_edges = np.divide(edges - starts, steps, out=np.zeros_like(steps), where=steps != 0)
    first_cut, second_cut = np.sort(np.clip(share_at_edges, 0, 1), axis=1).T
    shares_at_middles = (first_cut / 2, (first_cut + second_cut) / 2, (second_cut + 1) / 2)
    middles = np.concatenate([starts + share[:, None] * steps for share in shares_at_middles])

    is_off_edges = (np.abs(middles - np.round(middles)) > _CONTACT_SHARE).all(axis=1)
    is_on_raster = ((middles > 0) & (middles < (columns, rows))).all(axis=1)
    column, row = middles[is_off_edges & is_on_raster].astype(np.int64).T
    return row * columns + column
