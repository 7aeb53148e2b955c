"""What clustering adds to the errors of the unbiased estimator, and how much of a window is one sequence (ours).

Aftershocks are not independent draws, but long blocks of time nearly are. So the period is cut into equal blocks, and
each is left out in turn: a jackknife of blocks. A sequence is then left out whole, and no declustering is needed.
The N_ji are counted anew without each block, because a sequence's pairs grow as the square of its size, which no sum
over single events can follow.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers, Singles, Times, kernel
from seisgeo.scaling.counting import cells_a_side, finest_cell, parent_cell
from seisgeo.scaling.window import COEFFICIENTS, A, B, Survey, Window, some_turns

# With fewer blocks the error is itself too uncertain; with more, they cut sequences apart.
BLOCKS = 20
_SLICES_PER_BLOCK = 10  # The busiest stretch of a block's length may start at any slice.
_SLICES = BLOCKS * _SLICES_PER_BLOCK
_TURNS = 8
_LEAST_COUNT = 0.5  # Of events or pairs. It keeps the logarithm finite where one block holds them all.
# By chance, a variance from so many independent blocks may be too high by this share: two standard deviations.
_CHANCE_EXCESS = 2 * math.sqrt(2 / (BLOCKS - 1))
# The jackknife is right on average, but most catalogs have not yet had their largest sequence, and get too little.
# The factor is ours, from the simulations of benchmarks/usle_errors.py.
_ALLOWANCE_FOR_FEW_SEQUENCES = 2


def slices_of(time: Times) -> Integers:
    """Each event's number among equal slices of the time from the first event to the last.

    If all have one time, it says nothing of sequences, and they are dealt out over the slices.
    """
    elapsed = (time - time.min()).astype(np.float64)
    if not elapsed.any():
        return (np.arange(time.size) % _SLICES).astype(np.uint8)
    return np.minimum(elapsed / elapsed.max() * _SLICES, _SLICES - 1).astype(np.uint8)


@kernel
def busiest_share(survey: Survey, window: Window) -> float:
    """The largest share of the events that any twentieth of the period holds, in a circle of the square's area."""
    squared_radius = cells_a_side(survey.levels - 1) ** 2 / math.pi
    in_slice = np.zeros(_SLICES, np.int64)
    for k in range(window.events.size):
        in_slice[survey.time_slice[window.events[k]]] += window.x[k] ** 2 + window.y[k] ** 2 < squared_radius

    in_stretch = 0
    most = 0
    for last in range(_SLICES):
        in_stretch += in_slice[last]
        if last >= _SLICES_PER_BLOCK:
            in_stretch -= in_slice[last - _SLICES_PER_BLOCK]
        most = max(most, in_stretch)
    return most / max(in_slice.sum(), 1)


@kernel
def clustering_variance(of_blocks: float, of_single_events: float) -> float:
    """The variance to add for clustering, from the excess of one jackknife over the other that chance cannot make."""
    return _ALLOWANCE_FOR_FEW_SEQUENCES * max(of_blocks - of_single_events * (1 + _CHANCE_EXCESS), 0.0)


@kernel
def block_variances(survey: Survey, window: Window, gains: Floats) -> Floats:
    """The variances of A, B and C by the jackknife of blocks. ``gains`` are ∂(A, B, C)/∂ln N_ji."""
    _, bins, levels = gains.shape
    cos, sin = some_turns(window, _TURNS)
    changes = np.zeros((COEFFICIENTS, BLOCKS))  # Of each coefficient, without each block.
    for j in range(bins):
        if gains[A, j, 0] == 0 and gains[B, j, 0] == 0:
            continue  # The bin was not fitted.
        x, y, starts = _sorted_by_block(survey, window, j)
        totals, losses = count_losses(x, y, starts, cos, sin, levels)
        for block in range(BLOCKS):
            events_left = _share_left(totals[0], losses[0, block])
            for i in range(levels):
                # Below level 0, N_ji is the pairs over the events.
                value_left = _share_left(totals[i], losses[i, block]) / events_left if i else events_left
                ln_change = math.log(value_left)
                for coefficient in range(COEFFICIENTS):
                    changes[coefficient, block] += gains[coefficient, j, i] * ln_change

    variances = np.empty(COEFFICIENTS)
    for coefficient in range(COEFFICIENTS):
        variances[coefficient] = (BLOCKS - 1) * changes[coefficient].var()
    return variances


@kernel
def _share_left(total: float, loss: float) -> float:
    return max(total - loss, _LEAST_COUNT) / max(total, _LEAST_COUNT)


@kernel
def _sorted_by_block(survey: Survey, window: Window, j: int) -> tuple[Singles, Singles, Integers]:
    """x and y of the events of bin ``j``, in which block k is the slice ``starts[k]:starts[k + 1]``."""
    first, stop = window.starts[j], window.starts[j + 1]
    starts = np.zeros(BLOCKS + 1, np.int64)
    for k in range(first, stop):
        starts[survey.time_slice[window.events[k]] // _SLICES_PER_BLOCK + 1] += 1
    for block in range(BLOCKS):
        starts[block + 1] += starts[block]

    x = np.empty(stop - first, np.float32)
    y = np.empty(stop - first, np.float32)
    next_free = starts.copy()
    for k in range(first, stop):
        block = survey.time_slice[window.events[k]] // _SLICES_PER_BLOCK
        x[next_free[block]] = window.x[k]
        y[next_free[block]] = window.y[k]
        next_free[block] += 1
    return x, y, starts


@kernel
def count_losses(
    x: Singles, y: Singles, starts: Integers, cos: Singles, sin: Singles, levels: int
) -> tuple[Floats, Floats]:
    """The counts by level, and what they lose with each block as ``[level, block]``; both are means over the turns.

    Level 0 counts the events in the square, and the others the pairs that share a cell.
    """
    blocks = starts.size - 1
    side = cells_a_side(levels - 1)
    totals = np.zeros(levels)
    losses = np.zeros((levels, blocks))
    counts = np.zeros(side * side, np.int32)
    cells = np.empty(x.size, np.uint32)  # Of the events inside the square.
    starts_inside = np.zeros(blocks + 1, np.int64)
    for turn in range(cos.size):
        inside = 0
        for block in range(blocks):
            for event in range(starts[block], starts[block + 1]):
                cells[inside] = finest_cell(x[event], y[event], cos[turn], sin[turn], np.float32(side))
                inside += cells[inside] < side * side
            starts_inside[block + 1] = inside
            losses[0, block] += inside - starts_inside[block]
        totals[0] += inside

        for i in range(levels - 1, 0, -1):
            totals[i] += _add_lost_pairs(cells[:inside], starts_inside, counts, losses[i])
            for event in range(inside):
                cells[event] = parent_cell(cells[event], i)
    return totals / cos.size, losses / cos.size


@kernel
def _add_lost_pairs(cells: Integers, starts: Integers, counts: Integers, losses: Floats) -> int:
    """Add to ``losses`` the pairs in one cell that have an event of each block. Returns the number of all such pairs.

    ``counts`` is room to work in, and is zero before and after.
    """
    pairs = 0
    for cell in cells:
        pairs += counts[cell]
        counts[cell] += 1
    for block in range(losses.size):
        lost = 0
        for event in range(starts[block], starts[block + 1]):
            counts[cells[event]] -= 1
            lost += counts[cells[event]]
        for event in range(starts[block], starts[block + 1]):
            counts[cells[event]] += 1
        losses[block] += lost
    for cell in cells:
        counts[cell] = 0
    return pairs
