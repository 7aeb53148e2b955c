"""Errors of the unbiased estimator: sampling, clustering, and what the orientation of the square really changes.

To first order a coefficient is a weighted sum of the ln N_ji, with the ``gains`` of the fit as weights. If events are
independent then so are bins, and within a bin the jackknife of single events gives the sampling variance. What a
jackknife of ``time_blocks`` finds beyond that is added for clustering.

The spread over the turns cannot simply be added to that. On a plane all of it is sampling noise, which the mean over
turns has already removed, and adding it would overstate C's error by half. So only the excess is added.
"""

import numpy as np

from seisgeo.arrays import Floats, Integers, Singles, kernel
from seisgeo.scaling.counting import cells_a_side, count_finest, finest_cell, merge_cells, parent_cell
from seisgeo.scaling.time_blocks import block_variances, clustering_variance
from seisgeo.scaling.window import COEFFICIENTS, A, B, Survey, Window, some_turns

_JACKKNIFE_TURNS = 16
# The chance that a pair which shares a cell still does after a turn: 4/9 on a plane, 2/3 on a line.
_PAIR_PERSISTENCE = 0.5


@kernel
def variances_of(survey: Survey, window: Window, companions: Floats, means: Floats, gains: Floats) -> Floats:
    """The variances of A, B and C. ``companions`` is N_ji as ``[bin, level, turn]``, and ``means`` its means."""
    bins, levels, turns = companions.shape
    cos, sin = some_turns(window, _JACKKNIFE_TURNS)
    # The share of the pairs' noise that is left in the mean over those turns.
    persistence = _PAIR_PERSISTENCE + (1 - _PAIR_PERSISTENCE) / cos.size

    of_single_events = np.zeros(COEFFICIENTS)  # It counts pairs twice, as the jackknife of blocks does.
    variance_of_mean = np.zeros(COEFFICIENTS)
    variance_of_one_turn = np.zeros(COEFFICIENTS)
    departures = np.zeros((COEFFICIENTS, turns))  # Of each turn's coefficients from the mean's.
    derivatives = np.zeros((COEFFICIENTS, levels))  # ∂(A, B, C)/∂N_ji for the bin at hand.
    for j in range(bins):
        if gains[A, j, 0] == 0 and gains[B, j, 0] == 0:
            continue  # The bin was not fitted.
        for coefficient in range(COEFFICIENTS):
            for i in range(levels):
                derivative = gains[coefficient, j, i] / means[j, i] if means[j, i] > 0 else 0.0
                derivatives[coefficient, i] = derivative
                for turn in range(turns):
                    departures[coefficient, turn] += derivative * (companions[j, i, turn] - means[j, i])

        first, stop = window.starts[j], window.starts[j + 1]
        of_mean, of_one_turn = _jackknife(window.x[first:stop], window.y[first:stop], cos, sin, derivatives)
        for coefficient in range(COEFFICIENTS):
            of_single_events[coefficient] += of_mean[coefficient]
            pair_noise = _pair_variance(gains[coefficient, j], means[j])
            variance_of_mean[coefficient] += _counting_pairs_once(of_mean[coefficient], persistence * pair_noise)
            variance_of_one_turn[coefficient] += _counting_pairs_once(of_one_turn[coefficient], pair_noise)

    of_blocks = block_variances(survey, window, gains)
    variances = np.empty(COEFFICIENTS)
    for coefficient in range(COEFFICIENTS):
        over_turns = 0.0
        for turn in range(turns):
            over_turns += departures[coefficient, turn] ** 2 / turns
        explained_by_sampling = max(variance_of_one_turn[coefficient] - variance_of_mean[coefficient], 0.0)
        orientation = max(over_turns - explained_by_sampling, 0.0)
        clustering = clustering_variance(of_blocks[coefficient], of_single_events[coefficient])
        variances[coefficient] = variance_of_mean[coefficient] + clustering + orientation
    return variances


@kernel
def _counting_pairs_once(jackknife_variance: float, pair_noise: float) -> float:
    """The jackknife counts the noise of each pair at both of its ends, so up to half of its variance is too much."""
    return max(jackknife_variance - pair_noise, jackknife_variance / 2)


@kernel
def _pair_variance(gains: Floats, means: Floats) -> float:
    """A coefficient's variance, for one bin and one turn, that comes from pairs sharing a cell by chance."""
    events = means[0]
    variance = 0.0
    for i in range(gains.size):
        for other_i in range(gains.size):
            if gains[i] != 0 and gains[other_i] != 0:
                coarser = min(i, other_i)
                variance += gains[i] * gains[other_i] * (events / means[coarser] - 1)
    return 2 * variance / events**2


@kernel
def _jackknife(x: Singles, y: Singles, cos: Singles, sin: Singles, derivatives: Floats) -> tuple[Floats, Floats]:
    """The sums, over one bin's events, of the squared changes in A, B and C when the event is left out.

    The first sums are for the mean over the turns, and the second for a single turn.
    """
    levels = derivatives.shape[1]
    turns = cos.size
    side = cells_a_side(levels - 1)
    counts_from_finest = [count_finest(x, y, cos, sin, side)]
    squares = np.zeros((levels, counts_from_finest[0].shape[1]))
    for i in range(levels - 1, 0, -1):
        counts_from_finest.append(merge_cells(counts_from_finest[-1], cells_a_side(i), squares[i]))
    changes = _changes_by_cell(counts_from_finest, squares, derivatives)

    of_mean = np.zeros(COEFFICIENTS)
    of_one_turn = np.zeros(COEFFICIENTS)
    sum_over_turns = np.zeros(COEFFICIENTS)
    for event in range(x.size):
        sum_over_turns[:] = 0.0
        for turn in range(turns):
            cell = np.uint64(finest_cell(x[event], y[event], cos[turn], sin[turn], np.float32(side)))
            for coefficient in range(COEFFICIENTS):
                change = changes[cell, coefficient, turn]
                sum_over_turns[coefficient] += change
                of_one_turn[coefficient] += change**2 / turns
        for coefficient in range(COEFFICIENTS):
            of_mean[coefficient] += (sum_over_turns[coefficient] / turns) ** 2
    return of_mean, of_one_turn


@kernel
def _changes_by_cell(counts_from_finest: list[Integers], squares: Floats, derivatives: Floats) -> Singles:
    """By how much A, B and C fall if an event of a finest cell is left out, as ``[cell, coefficient, turn]``.

    N_j falls by 1, and N_ji by (2(n − 1) − N_ji)/(N_j − 2), where n is the count of the event's cell at level i.
    The parts without n are the same all over the square, and are summed first. Then each level adds its part with n to
    what its cells inherit from the coarser level. The last row is for events outside the square, and stays zero.
    """
    levels, turns = squares.shape
    events = counts_from_finest[-1][0]
    changes = np.zeros((2, COEFFICIENTS, turns), np.float32)  # The whole square, and outside.
    fall_per_n = np.empty(turns, np.float32)
    for turn in range(turns):
        fall_per_n[turn] = 2 / max(events[turn] - 2, 1)
        for coefficient in range(COEFFICIENTS):
            changes[0, coefficient, turn] = derivatives[coefficient, 0]
            for i in range(1, levels):
                companions = (squares[i, turn] - events[turn]) / max(events[turn] - 1, 1)
                changes[0, coefficient, turn] -= derivatives[coefficient, i] * (1 + companions / 2) * fall_per_n[turn]

    for i in range(1, levels):
        side = cells_a_side(i)
        counts = counts_from_finest[levels - 1 - i]
        finer = np.zeros((side * side + 1, COEFFICIENTS, turns), np.float32)
        for cell in range(side * side):
            parent = parent_cell(cell, i)
            for coefficient in range(COEFFICIENTS):
                derivative = np.float32(derivatives[coefficient, i])
                for turn in range(turns):
                    part_with_n = derivative * fall_per_n[turn] * np.float32(counts[cell, turn])
                    finer[cell, coefficient, turn] = changes[parent, coefficient, turn] + part_with_n
        changes = finer
    return changes
