"""The SCE algorithm without its biases. The changes are ours.

N_ji counts an event's companions in its cell, Σn(n − 1)/(N_j − 1), and not the event itself. The values are averaged
over the turns and fitted once, by weight. Every rule that drops a value looks at larger counts than that of the value
itself: keeping only what happened to come out high would flatten the slopes.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.recurrence.completeness import lacks_events
from seisgeo.scaling.counting import count_inside, sums_of_squares
from seisgeo.scaling.time_blocks import busiest_share
from seisgeo.scaling.uncertainty import variances_of
from seisgeo.scaling.weighted_fit import fit_by_weight
from seisgeo.scaling.window import (
    A_ERROR,
    BUSIEST_SHARE,
    COEFFICIENTS,
    EVENTS,
    LOWEST_BIN,
    A,
    Survey,
    Window,
    count_bins,
    events_from_bin,
    events_in_bin,
    window_at,
)

MIN_EVENTS = 100  # In the square, from the lowest complete bin up.
_MIN_EVENTS_FROM_BIN_BELOW = 50  # About 11 are then expected in the bin itself.
_MIN_BIN_EVENTS = 3
_MIN_PAIRS_AT_COARSER_LEVEL = 20  # At least 5 are then expected at the level itself.
_MIN_PAIRS = 0.5  # As a mean over the turns. It only keeps the logarithm finite.
_MIN_BINS = 2
_MIN_LEVELS = 3


@kernel
def fit_unbiased(
    survey: Survey, lon: Floats, lat: Floats, results: Floats, means: Floats, used: Floats, expected: Floats
) -> None:
    """Fill in a row of ``results`` for each node.

    The last three arrays become the ``values``, ``used`` and ``expected`` of ``UsleFit``.
    """
    for node in range(lon.size):
        result = results[node]
        window = window_at(survey, lon[node], lat[node])
        edges = _true_edges(survey, window)
        lowest_bin = _lowest_complete_bin(survey, window, edges)
        companions, events_from = _count_companions(window, survey.levels, lowest_bin, means[node])
        result[EVENTS] = events_from[0]
        result[LOWEST_BIN] = lowest_bin
        result[BUSIEST_SHARE] = busiest_share(survey, window)
        if not _choose_values(means[node], events_from, lowest_bin, survey.level_ratio, used[node]):
            continue
        gains = fit_by_weight(survey, edges, means[node], used[node], expected[node], result)
        if not math.isnan(result[A]):
            variances = variances_of(survey, window, companions, means[node], gains)
            for coefficient in range(COEFFICIENTS):
                result[A_ERROR + coefficient] = math.sqrt(variances[coefficient])


@kernel
def _true_edges(survey: Survey, window: Window) -> Floats:
    """The bins' edges in true magnitude, by the share of this window's magnitudes that were rounded."""
    rounded = 0
    for event in window.events:
        rounded += survey.on_step[event]
    rounded_share = rounded / max(window.events.size, 1)
    edges = np.empty(survey.edges.size)
    for j in range(edges.size):
        edges[j] = survey.edges[j] + rounded_share * (survey.rounded_edges[j] - survey.edges[j])
    return edges


@kernel
def _lowest_complete_bin(survey: Survey, window: Window, edges: Floats) -> int:
    """The first bin that holds as many events as the larger ones imply; the extra bin if none does."""
    bins = count_bins(window)
    magnitude_sum_from = np.zeros(window.starts.size)
    for j in range(bins, -1, -1):
        total = magnitude_sum_from[j + 1]
        for event in window.events[window.starts[j] : window.starts[j + 1]]:
            total += survey.magnitude[event]
        magnitude_sum_from[j] = total

    for j in range(bins):
        inside = events_in_bin(window, j)
        above = events_from_bin(window, j + 1)
        sum_above = magnitude_sum_from[j + 1]
        sum_inside = magnitude_sum_from[j] - sum_above
        if not lacks_events(inside, sum_inside, above, sum_above, edges[j], edges[j + 1]):
            return j
    return bins


@kernel
def _bins_worth_counting(window: Window, lowest_bin: int) -> int:
    """How many bins, from the first, could pass ``_choose_values`` even if every event within reach were inside."""
    if events_from_bin(window, lowest_bin) < MIN_EVENTS:
        return lowest_bin
    for j in range(lowest_bin + 1, count_bins(window)):
        if events_from_bin(window, j - 1) < _MIN_EVENTS_FROM_BIN_BELOW:
            return j
    return count_bins(window)


@kernel
def _count_companions(window: Window, levels: int, lowest_bin: int, means: Floats) -> tuple[Floats, Floats]:
    """N_ji as ``[bin, level, turn]``, and the mean number of events in the square from each bin up.

    At level 0, N_ji is N_j itself. ``means`` gets the means of N_ji over the turns.
    """
    turns = window.cos.size
    bins = _bins_worth_counting(window, lowest_bin)
    companions = np.zeros((bins, levels, turns))
    events_from = np.empty(bins + 1)
    first_above = window.starts[bins]
    events_from[bins] = count_inside(window.x[first_above:], window.y[first_above:], window.cos, window.sin, levels)
    for j in range(bins - 1, -1, -1):
        first, stop = window.starts[j], window.starts[j + 1]
        squares = sums_of_squares(window.x[first:stop], window.y[first:stop], window.cos, window.sin, levels)
        for i in range(levels):
            for turn in range(turns):
                events = math.sqrt(squares[0, turn])
                companions[j, i, turn] = (squares[i, turn] - events) / max(events - 1, 1.0) if i else events
            means[j, i] = companions[j, i].sum() / turns
        events_from[j] = events_from[j + 1] + means[j, 0]
    return companions, events_from


@kernel
def _choose_values(means: Floats, events_from: Floats, lowest_bin: int, level_ratio: float, used: Floats) -> bool:
    """Mark in ``used`` the N_ji that rest on enough events and pairs. Returns whether they suffice for a fit."""
    if events_from[lowest_bin] < MIN_EVENTS:
        return False
    levels = means.shape[1]
    bins_used = 0
    finest_level_used = 0
    for j in range(lowest_bin, events_from.size - 1):
        events = means[j, 0]
        if events < _MIN_BIN_EVENTS or (j > lowest_bin and events_from[j - 1] < _MIN_EVENTS_FROM_BIN_BELOW):
            break
        used[j, 0] = 1.0
        bins_used += 1
        for i in range(1, levels):
            pairs = means[j, i] * (events - 1) / 2
            pairs_at_coarser_level = means[j, i - 1] * (events - 1) / 2
            if pairs_at_coarser_level < _MIN_PAIRS_AT_COARSER_LEVEL or pairs < _MIN_PAIRS:
                break
            if means[j, i - 1] > level_ratio * means[j, i]:
                used[j, i] = 1.0
                finest_level_used = max(finest_level_used, i)
    return bins_used >= _MIN_BINS and finest_level_used + 1 >= min(_MIN_LEVELS, levels)
