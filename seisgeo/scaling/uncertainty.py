"""Errors of the unbiased estimator: sampling, plus what the orientation of the square really changes.

To first order a coefficient is a weighted sum of the ln N_ji, with the ``gains`` of the fit as weights. Bins are
independent, and within a bin the jackknife gives the sampling variance.

The spread over the turns cannot simply be added to that. On a plane all of it is sampling noise, which the mean over
turns has already removed, and adding it would overstate C's error by half. So only the excess is added.
"""

import numpy as np

from seisgeo.arrays import Floats, Singles, kernel
from seisgeo.scaling.counting import count_finest, finest_cell, merge_cells
from seisgeo.scaling.window import Window

_JACKKNIFE_TURNS = 16
# The chance that a pair which shares a cell still does after a turn: 4/9 on a plane, 2/3 on a line.
_PAIR_PERSISTENCE = 0.5


@kernel
def variances_of(window: Window, companions: Floats, means: Floats, gains: Floats) -> Floats:
    """The variances of A, B and C."""
    bins, levels, turns = companions.shape
    few = min(turns, _JACKKNIFE_TURNS)
    cos, sin = np.empty(few, np.float32), np.empty(few, np.float32)
    for k in range(few):
        cos[k], sin[k] = window.cos[k * turns // few], window.sin[k * turns // few]
    persistence = _PAIR_PERSISTENCE + (1 - _PAIR_PERSISTENCE) / few

    of_mean, of_one_turn, shifts = np.zeros(3), np.zeros(3), np.zeros((3, turns))
    slopes = np.zeros((3, levels))
    for j in range(bins):
        if gains[0, j, 0] == 0 and gains[1, j, 0] == 0:
            continue
        for k in range(3):
            for i in range(levels):
                slopes[k, i] = gains[k, j, i] / means[j, i] if means[j, i] > 0 else 0.0
                for turn in range(turns):
                    shifts[k, turn] += slopes[k, i] * (companions[j, i, turn] - means[j, i])
        first, stop = window.starts[j], window.starts[j + 1]
        jackknife = _jackknife(window.x[first:stop], window.y[first:stop], cos, sin, slopes)
        for k in range(3):
            # The jackknife counts the noise of each pair at both of its ends.
            twice_counted = _pair_variance(gains[k, j], means[j])
            of_mean[k] += max(jackknife[0, k] - persistence * twice_counted, jackknife[0, k] / 2)
            of_one_turn[k] += max(jackknife[1, k] - twice_counted, jackknife[1, k] / 2)

    for k in range(3):
        spread = 0.0
        for turn in range(turns):
            spread += shifts[k, turn] ** 2 / turns
        of_mean[k] += max(spread - max(of_one_turn[k] - of_mean[k], 0.0), 0.0)
    return of_mean


@kernel
def _pair_variance(gains: Floats, means: Floats) -> float:
    """The variance, for one turn, that comes from pairs sharing a cell by chance."""
    variance = 0.0
    for i in range(gains.size):
        for other in range(gains.size):
            if gains[i] != 0 and gains[other] != 0:
                variance += gains[i] * gains[other] * (means[0] / means[min(i, other)] - 1)
    return 2 * variance / means[0] ** 2


@kernel
def _jackknife(x: Singles, y: Singles, cos: Singles, sin: Singles, slopes: Floats) -> Floats:
    """Σ over events of the squared change in A, B and C when the event is left out.

    Row 0 is for the mean over the turns and row 1 for a single turn. ``slopes`` is ∂(A, B, C)/∂N_ji.
    """
    levels, turns = slopes.shape[1], cos.size
    side = 1 << (levels - 1)
    counts = [count_finest(x, y, cos, sin, side)]
    squares = np.zeros((levels, counts[0].shape[1]))
    for level in range(levels - 1, 0, -1):
        counts.append(merge_cells(counts[-1], 1 << level, squares[level]))
    changes = _changes_by_cell(counts, squares, slopes)

    sums, total = np.zeros((2, 3)), np.zeros(3)
    for event in range(x.size):
        total[:] = 0.0
        for turn in range(turns):
            cell = np.uint64(finest_cell(x[event], y[event], cos[turn], sin[turn], np.float32(side)))
            for k in range(3):
                total[k] += changes[cell, k, turn]
                sums[1, k] += changes[cell, k, turn] ** 2 / turns
        for k in range(3):
            sums[0, k] += (total[k] / turns) ** 2
    return sums


@kernel
def _changes_by_cell(counts: list[np.ndarray], squares: Floats, slopes: Floats) -> Singles:
    """What leaving out one event of a finest cell does, as ``[cell, coefficient, turn]``; the last row is outside.

    N_ji falls by (2(n − 1) − N_ji)/(N_j − 2), with n the count of the event's cell at level i.
    """
    levels, turns = squares.shape
    events = counts[-1][0]
    changes = np.zeros((2, 3, turns), np.float32)
    per_event = np.empty(turns, np.float32)
    for turn in range(turns):
        per_event[turn] = 2 / max(events[turn] - 2, 1)
        for k in range(3):
            changes[0, k, turn] = slopes[k, 0]
            for i in range(1, levels):
                companions = (squares[i, turn] - events[turn]) / max(events[turn] - 1, 1)
                changes[0, k, turn] -= slopes[k, i] * (1 + companions / 2) * per_event[turn]
    for i in range(1, levels):
        side, level = 1 << i, counts[levels - 1 - i]
        finer = np.zeros((side * side + 1, 3, turns), np.float32)
        for cell in range(side * side):
            parent = (cell >> (i + 1) << (i - 1)) + ((cell & (side - 1)) >> 1)
            for k in range(3):
                slope = np.float32(slopes[k, i])
                for turn in range(turns):
                    finer[cell, k, turn] = changes[parent, k, turn] + slope * per_event[turn] * np.float32(
                        level[cell, turn]
                    )
        changes = finer
    return changes
