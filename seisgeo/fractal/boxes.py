"""Counting the boxes of a turned and shifted grid that segments cross, or that points fill.

A count depends on where the grid happens to lie, so every dimension is a mean over several placements of it.
Most boxes are empty, so only the others are stored, in a hash table.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel

# Multiples of irrational steps, taken modulo 1, spread evenly and never repeat (Weyl's sequence).
_SHIFT_STEPS = np.sqrt([2, 3, 7])

# Large odd numbers that scatter neighbouring boxes over the table. They change the speed, not the counts.
_KEY_MULTIPLIER = 0x2545F4914F6CDD1D
_SLOT_MULTIPLIER = 0x5851F42D4C957F2D
_SLOTS_PER_BOX = 1.5
_SPARE_SLOTS = 8

_MOST_BOXES_PER_SIDE_LENGTH = 4  # A curve as long as a box's side meets at most so many boxes.


def placements(count: int) -> Floats:
    """Ways to lay a grid, spread evenly over all that are possible.

    Each row is an angle in radians, up to a right angle, and the shifts in x, y and z as shares of a box.
    """
    numbers = np.arange(count)[:, None] + 0.5
    angles = numbers * (math.pi / 2 / count)
    shifts = numbers * _SHIFT_STEPS % 1
    return np.hstack([angles, shifts])


@kernel
def on_grid(x: float, y: float, cos: float, sin: float, shift_x: float, shift_y: float) -> tuple[float, float]:
    """A point in units of boxes. ``cos`` and ``sin`` are those of the grid's angle, divided by the size of a box."""
    return x * cos + y * sin + shift_x, y * cos - x * sin + shift_y


@kernel
def rows_crossed(x0: float, y0: float, x1: float, y1: float, column: int) -> tuple[int, int]:
    """The first and last row in which a segment, with x0 ≤ x1 and in units of boxes, meets a column."""
    y_entering = y0
    y_leaving = y1
    if x1 > x0:
        slope = (y1 - y0) / (x1 - x0)
        y_entering += slope * (max(column, x0) - x0)
        y_leaving += slope * (min(column + 1, x1) - x1)
    return math.floor(min(y_entering, y_leaving)), math.floor(max(y_entering, y_leaving))


@kernel
def count_crossed(x: Floats, y: Floats, sizes: Floats, grids: Floats) -> Floats:
    """The number of boxes that segments cross, as ``[placement, size]``.

    ``x`` and ``y`` are ``[end, segment]``, and ``grids`` are rows of ``placements``. A box counts wherever a segment
    passes through it, whether or not it holds a vertex.
    """
    length, curves = _length_and_curves(x, y)
    counts = np.zeros((len(grids), sizes.size))
    for size_index, size in enumerate(sizes):
        table = _empty_table(_MOST_BOXES_PER_SIDE_LENGTH * (length / size + curves))
        for grid_index in range(len(grids)):
            table[:] = 0
            counts[grid_index, size_index] = _count_on_one_grid(x, y, size, grids[grid_index], table)
    return counts


@kernel
def _length_and_curves(x: Floats, y: Floats) -> tuple[float, int]:
    """The segments' total length, and the number of unbroken curves that they form."""
    length = 0.0
    curves = 1
    for segment in range(x.shape[1]):
        length += math.hypot(x[1, segment] - x[0, segment], y[1, segment] - y[0, segment])
        if segment > 0 and (x[0, segment] != x[1, segment - 1] or y[0, segment] != y[1, segment - 1]):
            curves += 1
    return length, curves


@kernel
def _count_on_one_grid(x: Floats, y: Floats, size: float, placement: Floats, table: Integers) -> int:
    angle, shift_x, shift_y, _ = placement
    cos = math.cos(angle) / size
    sin = math.sin(angle) / size
    boxes = 0
    for segment in range(x.shape[1]):
        x0, y0 = on_grid(x[0, segment], y[0, segment], cos, sin, shift_x, shift_y)
        x1, y1 = on_grid(x[1, segment], y[1, segment], cos, sin, shift_x, shift_y)
        if x1 < x0:
            x0, y0, x1, y1 = x1, y1, x0, y0
        for column in range(math.floor(x0), math.floor(x1) + 1):
            first_row, last_row = rows_crossed(x0, y0, x1, y1, column)
            for row in range(first_row, last_row + 1):
                _slot, is_new = _store_box(table, column, row, 0)
                boxes += is_new
    return boxes


@kernel
def occupancy(x: Floats, y: Floats, z: Floats, size: float, placement: Floats) -> Integers:
    """The number of points in each box that holds any, in no order and with zeros between them."""
    angle, shift_x, shift_y, shift_z = placement
    cos = math.cos(angle) / size
    sin = math.sin(angle) / size
    table = _empty_table(x.size)
    counts = np.zeros(table.size, np.int32)
    for point in range(x.size):
        column, row = on_grid(x[point], y[point], cos, sin, shift_x, shift_y)
        layer = z[point] / size + shift_z
        slot, _is_new = _store_box(table, math.floor(column), math.floor(row), math.floor(layer))
        counts[slot] += 1
    return counts


@kernel
def _empty_table(most_boxes: float) -> Integers:
    """A hash table whose size is a power of two. 0 marks a free slot."""
    return np.zeros(1 << math.ceil(math.log2(_SLOTS_PER_BOX * most_boxes + _SPARE_SLOTS)), np.int64)


@kernel
def _store_box(table: Integers, column: int, row: int, layer: int) -> tuple[int, bool]:
    """Put a box into the table. Return its slot, and whether it was not there before."""
    key = ((column * _KEY_MULTIPLIER + row) * _KEY_MULTIPLIER + layer) * 2 + 1  # Odd, and so never 0.
    last_slot = table.size - 1
    slot = ((key * _SLOT_MULTIPLIER) >> 32) & last_slot  # The upper half of a product's bits is the better mixed.
    while table[slot] and table[slot] != key:
        slot = (slot + 1) & last_slot
    is_new = table[slot] == 0
    table[slot] = key
    return slot, is_new
