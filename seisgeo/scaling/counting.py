"""Counting events in the cells of a turned square: where nearly all of the time goes.

Counts are laid out as ``[cell, turn]``, so that every loop runs along the turns and the compiler can vectorise it.
"""

import numpy as np

from seisgeo.arrays import Floats, Integers, Singles, kernel

_BATCH = 16  # Events placed before any is counted: a count that follows its own vector store would stall.


@kernel
def finest_cell(x: np.float32, y: np.float32, cos: np.float32, sin: np.float32, side: np.float32) -> np.float32:
    """The cell of a point in the turned square, row by row; ``side``² for a point outside."""
    half = side * np.float32(0.5)
    across, along = x * cos + y * sin, y * cos - x * sin
    if max(abs(across), abs(along)) < half:
        return (np.floor(along) + half) * side + (np.floor(across) + half)
    return side * side


@kernel
def _padded(turns: int, multiple: int) -> int:
    """Vector loops run half as long again when a few turns are left over for a scalar tail."""
    return (turns + multiple - 1) // multiple * multiple


@kernel
def turns_at_a_time(levels: int) -> int:
    """Few enough that the counts stay in cache, and that their positions are exact in float32."""
    return 128 if levels <= 6 else 16


@kernel
def count_finest(x: Singles, y: Singles, cos: Singles, sin: Singles, side: int) -> Integers:
    """Events in each of the ``side``² finest cells. An extra row holds those outside; spare columns are zero."""
    turns, columns, lanes = cos.size, _padded(cos.size, 16), _padded(cos.size, 32)
    cosines, sines, offsets = np.zeros(lanes, np.float32), np.zeros(lanes, np.float32), np.zeros(lanes, np.float32)
    for turn in range(turns):
        cosines[turn], sines[turn], offsets[turn] = cos[turn], sin[turn], turn
    counts = np.zeros((side * side + 1) * columns, np.int32)
    places = np.empty(_BATCH * turns + lanes, np.uint32)
    cells_a_side, stride = np.float32(side), np.float32(columns)
    for first in range(0, x.size, _BATCH):
        batch = min(_BATCH, x.size - first)
        for event in range(batch):
            east, north, own = x[first + event], y[first + event], places[event * turns :]
            for turn in range(lanes):
                cell = finest_cell(east, north, cosines[turn], sines[turn], cells_a_side)
                own[turn] = np.int32(cell * stride + offsets[turn])
        for place in range(batch * turns):
            counts[places[place]] += 1
    return counts.reshape(side * side + 1, columns)


@kernel
def merge_cells(fine: Integers, side: int, squares: Floats) -> Integers:
    """The next coarser level, each cell the sum of four. Adds the fine cells' Σn² to ``squares``."""
    half, columns = side // 2, fine.shape[1]
    coarse = np.empty((half * half, columns), np.int32)
    for row in range(half):
        for column in range(half):
            # Unsigned, to spare the test for negative indices.
            merged, sw = np.uint64(row * half + column), np.uint64(2 * (row * side + column))
            se, nw, ne = sw + np.uint64(1), sw + np.uint64(side), sw + np.uint64(side + 1)
            for turn in range(columns):
                a, b, c, d = fine[sw, turn], fine[se, turn], fine[nw, turn], fine[ne, turn]
                coarse[merged, turn] = a + b + c + d
                squares[turn] += np.float64(a) ** 2 + np.float64(b) ** 2 + np.float64(c) ** 2 + np.float64(d) ** 2
    return coarse


@kernel
def sums_of_squares(x: Singles, y: Singles, cos: Singles, sin: Singles, levels: int) -> Floats:
    """Σn² over the cells of each level, as ``[level, turn]``. Level 0 is the whole square, so it holds N²."""
    squares = np.zeros((levels, _padded(cos.size, 16)))
    for first in range(0, cos.size, turns_at_a_time(levels)):
        stop = min(first + turns_at_a_time(levels), cos.size)
        counts = count_finest(x, y, cos[first:stop], sin[first:stop], 1 << (levels - 1))
        for level in range(levels - 1, 0, -1):
            counts = merge_cells(counts, 1 << level, squares[level][first:])
        for turn in range(first, stop):
            squares[0, turn] = np.float64(counts[0, turn - first]) ** 2
    return squares


@kernel
def count_inside(x: Singles, y: Singles, cos: Singles, sin: Singles, levels: int) -> float:
    """The mean over the turns of the number of events in the whole square."""
    half = np.float32(2.0 ** (levels - 2))
    inside = 0
    for event in range(x.size):
        for turn in range(cos.size):
            across, along = x[event] * cos[turn] + y[event] * sin[turn], y[event] * cos[turn] - x[event] * sin[turn]
            inside += max(abs(across), abs(along)) < half
    return inside / cos.size
