"""Counting the boxes of a turned and shifted grid that segments cross, or that points fill."""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel


def placements(count: int) -> Floats:
    """Rows of an angle and three shifts in boxes, spread evenly over all that are possible."""
    steps = np.arange(count)[:, None] + 0.5
    return np.hstack([steps * (math.pi / 2 / count), steps * np.sqrt([2, 3, 7]) % 1])


@kernel
def _slot(keys: Integers, column: int, row: int, layer: int) -> tuple[int, bool]:
    """A box's place in a hash table whose size is a power of two, and whether it was new."""
    key = ((column * 0x2545F4914F6CDD1D + row) * 0x2545F4914F6CDD1D + layer) * 2 + 1
    slot = (key * 0x5851F42D4C957F2D) >> 32 & (keys.size - 1)
    while keys[slot] and keys[slot] != key:
        slot = (slot + 1) & (keys.size - 1)
    new = keys[slot] == 0
    keys[slot] = key
    return slot, new


@kernel
def _table(entries: float) -> Integers:
    return np.zeros(1 << math.ceil(math.log2(1.5 * entries + 8)), np.int64)


@kernel
def rows_crossed(x0: float, y0: float, x1: float, y1: float, column: int) -> tuple[int, int]:
    """The first and last row in which a segment, with x0 ≤ x1 and in units of boxes, meets a column."""
    if x1 > x0:
        slope = (y1 - y0) / (x1 - x0)
        y0, y1 = y0 + slope * (max(column, x0) - x0), y1 + slope * (min(column + 1, x1) - x1)
    return math.floor(min(y0, y1)), math.floor(max(y0, y1))


@kernel
def count_crossed(x: Floats, y: Floats, sizes: Floats, places: Floats) -> Floats:
    """The boxes that segments, given as ``[end, segment]``, really cross: ``[placement, size]``."""
    length, pens = 0.0, 1
    for k in range(x.shape[1]):
        length += math.hypot(x[1, k] - x[0, k], y[1, k] - y[0, k])
        pens += k > 0 and (x[0, k] != x[1, k - 1] or y[0, k] != y[1, k - 1])
    counts = np.zeros((len(places), sizes.size))
    for step, size in enumerate(sizes):
        keys = _table(4 * (length / size + pens))  # A curve one box long meets at most four.
        for place in range(len(places)):
            cos, sin = math.cos(places[place, 0]) / size, math.sin(places[place, 0]) / size
            keys[:], boxes = 0, 0
            for k in range(x.shape[1]):
                x0, y0 = (
                    x[0, k] * cos + y[0, k] * sin + places[place, 1],
                    y[0, k] * cos - x[0, k] * sin + places[place, 2],
                )
                x1, y1 = (
                    x[1, k] * cos + y[1, k] * sin + places[place, 1],
                    y[1, k] * cos - x[1, k] * sin + places[place, 2],
                )
                if x1 < x0:
                    x0, y0, x1, y1 = x1, y1, x0, y0
                for column in range(math.floor(x0), math.floor(x1) + 1):
                    first, last = rows_crossed(x0, y0, x1, y1, column)
                    for row in range(first, last + 1):
                        boxes += _slot(keys, column, row, 0)[1]
            counts[place, step] = boxes
    return counts


@kernel
def occupancy(x: Floats, y: Floats, z: Floats, size: float, place: Floats) -> tuple[Integers, Integers]:
    """The number of points in each slot of a table of boxes, with 0 in unused slots; and each point's slot."""
    keys = _table(x.size)
    counts, slots = np.zeros(keys.size, np.int32), np.empty(x.size, np.int64)
    cos, sin = math.cos(place[0]) / size, math.sin(place[0]) / size
    for k in range(x.size):
        column, row = math.floor(x[k] * cos + y[k] * sin + place[1]), math.floor(y[k] * cos - x[k] * sin + place[2])
        slots[k] = _slot(keys, column, row, math.floor(z[k] / size + place[3]))[0]
        counts[slots[k]] += 1
    return counts, slots
