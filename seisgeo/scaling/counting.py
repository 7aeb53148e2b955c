"""Counting events in the cells of a turned square: where nearly all of the time goes.

Coordinates are in units of the finest cell, from the centre of the square, and ``side`` is a number of cells.
Counts are laid out as ``[cell, turn]``, so that every loop runs along the turns and the compiler can vectorise it.
"""

import numpy as np

from seisgeo.arrays import Floats, Integers, Singles, kernel

_BATCH = 16  # Events that are placed before any is counted: a count that follows its own vector store would stall.
# The turns that one pass of a vector loop takes, in merging cells and in placing events.
_MERGING_WIDTH = 16
_PLACING_WIDTH = 32
# Turns are taken a few at a time, so that the counts stay in cache and their positions are exact in float32.
_MOST_LEVELS_OF_SMALL_GRID = 6
_TURNS_OF_SMALL_GRID = 128
_TURNS_OF_LARGE_GRID = 16


@kernel
def finest_cell(x: np.float32, y: np.float32, cos: np.float32, sin: np.float32, side: np.float32) -> np.float32:
    """The number of a point's cell in the turned square, row by row; ``side``² for a point outside."""
    half = side * np.float32(0.5)
    turned_x = x * cos + y * sin
    turned_y = y * cos - x * sin
    if max(abs(turned_x), abs(turned_y)) < half:
        return (np.floor(turned_y) + half) * side + (np.floor(turned_x) + half)
    return side * side


@kernel
def _padded(turns: int, width: int) -> int:
    """The next multiple of ``width``. A vector loop takes half as long again if a few turns are left over."""
    return (turns + width - 1) // width * width


@kernel
def count_finest(x: Singles, y: Singles, cos: Singles, sin: Singles, side: int) -> Integers:
    """The events in each of the ``side``² finest cells. An extra row holds those outside; spare columns are zero."""
    turns = cos.size
    columns = _padded(turns, _MERGING_WIDTH)
    padded_turns = _padded(turns, _PLACING_WIDTH)
    padded_cos = np.zeros(padded_turns, np.float32)
    padded_sin = np.zeros(padded_turns, np.float32)
    column_of_turn = np.zeros(padded_turns, np.float32)
    for turn in range(turns):
        padded_cos[turn] = cos[turn]
        padded_sin[turn] = sin[turn]
        column_of_turn[turn] = turn

    counts = np.zeros((side * side + 1) * columns, np.int32)
    # A position in ``counts`` for each event and turn. An event's padding is overwritten by the next event.
    positions = np.empty(_BATCH * turns + padded_turns, np.uint32)
    side_as_float = np.float32(side)
    row_length = np.float32(columns)
    for first in range(0, x.size, _BATCH):
        batch_size = min(_BATCH, x.size - first)
        for event in range(batch_size):
            east, north = x[first + event], y[first + event]
            positions_of_event = positions[event * turns :]
            for turn in range(padded_turns):
                cell = finest_cell(east, north, padded_cos[turn], padded_sin[turn], side_as_float)
                positions_of_event[turn] = np.int32(cell * row_length + column_of_turn[turn])
        for entry in range(batch_size * turns):
            counts[positions[entry]] += 1
    return counts.reshape(side * side + 1, columns)


@kernel
def merge_cells(fine: Integers, side: int, squares: Floats) -> Integers:
    """The next coarser level, in which each cell is the sum of four. Adds the fine cells' Σn² to ``squares``."""
    coarse_side = side // 2
    padded_turns = fine.shape[1]
    coarse = np.empty((coarse_side * coarse_side, padded_turns), np.int32)
    for row in range(coarse_side):
        for column in range(coarse_side):
            # The cells' numbers are unsigned, to spare the test for negative indices.
            merged = np.uint64(row * coarse_side + column)
            south_west = np.uint64(2 * (row * side + column))
            south_east = south_west + np.uint64(1)
            north_west = south_west + np.uint64(side)
            north_east = south_west + np.uint64(side + 1)
            for turn in range(padded_turns):
                n1, n2 = fine[south_west, turn], fine[south_east, turn]
                n3, n4 = fine[north_west, turn], fine[north_east, turn]
                coarse[merged, turn] = n1 + n2 + n3 + n4
                squares[turn] += np.float64(n1) ** 2 + np.float64(n2) ** 2 + np.float64(n3) ** 2 + np.float64(n4) ** 2
    return coarse


@kernel
def sums_of_squares(x: Singles, y: Singles, cos: Singles, sin: Singles, levels: int) -> Floats:
    """Σn² over the cells of each level, as ``[level, turn]``. Level 0 is the whole square, so it holds N²."""
    turns = cos.size
    turns_at_a_time = _TURNS_OF_SMALL_GRID if levels <= _MOST_LEVELS_OF_SMALL_GRID else _TURNS_OF_LARGE_GRID
    squares = np.zeros((levels, _padded(turns, _MERGING_WIDTH)))
    for first in range(0, turns, turns_at_a_time):
        stop = min(first + turns_at_a_time, turns)
        counts = count_finest(x, y, cos[first:stop], sin[first:stop], cells_a_side(levels - 1))
        for level in range(levels - 1, 0, -1):
            counts = merge_cells(counts, cells_a_side(level), squares[level][first:])
        for turn in range(first, stop):
            squares[0, turn] = np.float64(counts[0, turn - first]) ** 2
    return squares


@kernel
def cells_a_side(level: int) -> int:
    """2 to the power of ``level``."""
    return 1 << level


@kernel
def parent_cell(cell: int, level: int) -> int:
    """The cell of the next coarser level that holds this one. Sides are powers of two, so shifts can divide."""
    row = cell >> level
    column = cell & (cells_a_side(level) - 1)
    return (row >> 1) * cells_a_side(level - 1) + (column >> 1)


@kernel
def count_inside(x: Singles, y: Singles, cos: Singles, sin: Singles, levels: int) -> float:
    """The number of events in the whole square, as a mean over the turns."""
    half = np.float32(cells_a_side(levels - 1) / 2)
    inside = 0
    for event in range(x.size):
        for turn in range(cos.size):
            turned_x = x[event] * cos[turn] + y[event] * sin[turn]
            turned_y = y[event] * cos[turn] - x[event] * sin[turn]
            inside += max(abs(turned_x), abs(turned_y)) < half
    return inside / cos.size
