"""The SCE algorithm without its biases.

N_ji counts an event's companions, Σn(n − 1)/(N_j − 1), and not the event itself. The values are averaged over the turns
and fitted once, by weight. Every rule that drops a value looks at larger counts than the value's own: keeping only
what happened to come out high would flatten the slopes.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.recurrence.completeness import lacks_events
from seisgeo.scaling.counting import count_inside, sums_of_squares
from seisgeo.scaling.least_squares import add_equation, rms_residual, solve
from seisgeo.scaling.uncertainty import variances_of
from seisgeo.scaling.window import A_ERROR, EVENTS, LOWEST_BIN, MISFIT, A, B, C, Survey, Window, window_at

MIN_EVENTS = 100  # In the square, from the lowest complete bin up.
_MIN_EVENTS_BELOW = 50  # From the bin below up: about 11 are then due in this one.
_MIN_BIN_EVENTS = 3
_MIN_PAIRS_ABOVE = 20  # At the next coarser level: at least 5 are then due at this one.
_MIN_LEVELS = 3
_MAX_STEPS = 30
_LN10 = math.log(10)


@kernel
def fit_unbiased(
    survey: Survey, lon: Floats, lat: Floats, results: Floats, means: Floats, used: Floats, expected: Floats
) -> None:
    """Fit each node. The last three arrays become the ``values``, ``used`` and ``expected`` of ``UsleFit``."""
    for node in range(lon.size):
        window = window_at(survey, lon[node], lat[node])
        edges = _true_edges(survey, window)
        lowest = _lowest_complete_bin(survey, window, edges)
        companions, above = _companions(window, survey.levels, lowest, means[node])
        results[node, EVENTS], results[node, LOWEST_BIN] = above[0], lowest
        if not _choose_values(means[node], above, lowest, survey.level_ratio, used[node]):
            continue
        gains = _fit(survey, edges, means[node], used[node], expected[node], results[node])
        if not math.isnan(results[node, A]):
            variances = variances_of(window, companions, means[node], gains)
            for k in range(3):
                results[node, A_ERROR + k] = math.sqrt(variances[k])


@kernel
def _true_edges(survey: Survey, window: Window) -> Floats:
    """The bins' edges in true magnitude, by the share of this window's magnitudes that were rounded."""
    rounded = 0
    for event in window.events:
        rounded += survey.on_step[event]
    edges = np.empty(survey.edges.size)
    for j in range(edges.size):
        edges[j] = survey.edges[j] + rounded / max(window.events.size, 1) * (survey.rounded_edges[j] - survey.edges[j])
    return edges


@kernel
def _lowest_complete_bin(survey: Survey, window: Window, edges: Floats) -> int:
    starts = window.starts
    sums_from = np.zeros(starts.size)
    for j in range(starts.size - 2, -1, -1):
        total = sums_from[j + 1]
        for event in window.events[starts[j] : starts[j + 1]]:
            total += survey.magnitude[event]
        sums_from[j] = total
    for j in range(edges.size - 1):
        inside, above = starts[j + 1] - starts[j], starts[-1] - starts[j + 1]
        if not lacks_events(inside, sums_from[j] - sums_from[j + 1], above, sums_from[j + 1], edges[j], edges[j + 1]):
            return j
    return edges.size - 1


@kernel
def _companions(window: Window, levels: int, lowest: int, means: Floats) -> tuple[Floats, Floats]:
    """N_ji as ``[bin, level, turn]`` for the bins that may be fitted, and the square's mean count from each bin up."""
    starts, turns = window.starts, window.cos.size
    bins = lowest
    if starts[-1] - starts[lowest] >= MIN_EVENTS:
        while bins < starts.size - 2 and (bins == lowest or starts[-1] - starts[bins - 1] >= _MIN_EVENTS_BELOW):
            bins += 1
    companions, above = np.zeros((bins, levels, turns)), np.empty(bins + 1)
    above[bins] = count_inside(window.x[starts[bins] :], window.y[starts[bins] :], window.cos, window.sin, levels)
    for j in range(bins - 1, -1, -1):
        first, stop = starts[j], starts[j + 1]
        squares = sums_of_squares(window.x[first:stop], window.y[first:stop], window.cos, window.sin, levels)
        for i in range(levels):
            for turn in range(turns):
                events = math.sqrt(squares[0, turn])
                companions[j, i, turn] = (squares[i, turn] - events) / max(events - 1, 1.0) if i else events
            means[j, i] = companions[j, i].sum() / turns
        above[j] = above[j + 1] + means[j, 0]
    return companions, above


@kernel
def _choose_values(means: Floats, above: Floats, lowest: int, level_ratio: float, used: Floats) -> bool:
    """Mark the N_ji that rest on enough events and pairs. Returns whether they suffice for a fit."""
    if above[lowest] < MIN_EVENTS:
        return False
    levels = means.shape[1]
    bins_used = deepest = 0
    for j in range(lowest, above.size - 1):
        events = means[j, 0]
        if events < _MIN_BIN_EVENTS or (j > lowest and above[j - 1] < _MIN_EVENTS_BELOW):
            break
        used[j, 0] = 1.0
        bins_used += 1
        for i in range(1, levels):
            if means[j, i - 1] * (events - 1) / 2 < _MIN_PAIRS_ABOVE or means[j, i] * (events - 1) / 2 < 0.5:
                break
            if means[j, i - 1] > level_ratio * means[j, i]:
                used[j, i] = 1.0
                deepest = max(deepest, i)
    return bins_used >= 2 and deepest + 1 >= min(_MIN_LEVELS, levels)


@kernel
def bin_term(slope: float, low: float, high: float) -> float:
    """ln of the events from ``low`` to ``high`` over those from 4.75 to 5.25, where the slope is B·ln 10."""
    if abs(slope) < 1e-6:
        return slope * (5 - (low + high) / 2) + math.log(2 * (high - low))
    return slope * (5 - (low + high) / 2) + math.log(math.sinh(slope * (high - low) / 2) / math.sinh(slope / 4))


@kernel
def _fit(survey: Survey, edges: Floats, means: Floats, used: Floats, expected: Floats, result: Floats) -> Floats:
    """Gauss–Newton, since a bin's scale to width 0.5 depends on B. Returns ∂(A, B, C)/∂ln N_ji as ``[k, bin, level]``.

    A value's variance is 1/events + 1/pairs. After the first step both come from the fit, because weights taken from
    the values themselves favour those that came out high. Half the variance is added back, which a logarithm loses.
    """
    bins, levels = used.shape
    weights, levers, sums = np.zeros((bins, levels)), np.zeros(bins), np.empty(10)
    ln_window = math.log(survey.window)
    offset, slope, dimension = 0.0, _LN10, 1.0
    converged = False
    for step in range(_MAX_STEPS):
        sums[:] = 0.0
        for j in range(bins):
            if used[j, 0] == 0:
                continue
            term = bin_term(slope, edges[j], edges[j + 1])
            levers[j] = (bin_term(slope + 1e-4, edges[j], edges[j + 1]) - term) / 1e-4
            events = math.exp(offset + term + dimension * ln_window) if step else means[j, 0]
            for i in range(levels):
                ln_side = ln_window - i * math.log(2)
                expected[j, i] = math.exp(offset + term + dimension * ln_side)
                if used[j, i] > 0:
                    pairs = events * (expected[j, i] if step else means[j, i]) / 2
                    variance = 1 / events + (1 / pairs - 2 / events**2) / 2
                    weights[j, i] = 1 / variance
                    residual = math.log(means[j, i] / expected[j, i]) + min(variance, 0.5) / 2
                    add_equation(sums, levers[j], ln_side, residual, weights[j, i])
        more_offset, more_slope, more_dimension = solve(sums, sums[6], sums[7], sums[8])
        offset, slope, dimension = offset + more_offset, slope + more_slope, dimension + more_dimension
        converged = abs(more_slope) + abs(more_dimension) + abs(more_offset) < 1e-6
        if converged:
            break

    gains = np.zeros((3, bins, levels))
    if converged:
        result[A], result[B], result[C] = (offset - math.log(survey.years)) / _LN10, slope / _LN10, dimension
        result[MISFIT] = rms_residual(sums, 0.0, 0.0, 0.0) / _LN10
        for j in range(bins):
            for i in range(levels):
                weight = weights[j, i]
                a, b, c = solve(sums, weight, weight * levers[j], weight * (ln_window - i * math.log(2)))
                gains[0, j, i], gains[1, j, i], gains[2, j, i] = a / _LN10, b / _LN10, c
    return gains
