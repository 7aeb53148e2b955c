"""The SCE algorithm as Kossobokov and Nekrasova (2004) give it."""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.scaling.counting import count_inside, sums_of_squares
from seisgeo.scaling.least_squares import add_equation, rms_residual, solve
from seisgeo.scaling.window import A_ERROR, EVENTS, LOWEST_BIN, MISFIT, A, B, C, Survey, Window, window_at

MIN_BIN_EVENTS = 32
# The paper asks for lg of the ratio to exceed 2, which would need B > 4; the ratio itself is meant.
MAGNITUDE_RATIO = 2.0


@kernel
def fit_published(
    survey: Survey, lon: Floats, lat: Floats, results: Floats, means: Floats, used: Floats, expected: Floats
) -> None:
    """Fit every turn of each node's square alone; the mean is the estimate and the spread its error.

    The last three arrays are filled as ``UsleFit`` describes its ``values``, ``used`` and ``expected``.
    """
    for node in range(lon.size):
        window = window_at(survey, lon[node], lat[node])
        integrals, results[node, EVENTS] = _correlation_integrals(window, survey.levels, means[node])
        fits = _fit_turns(survey, integrals, used[node])
        fitted = fits.shape[0]
        if 2 * fitted < survey.rotations:
            continue
        for k in range(3):
            mean = fits[:, k].sum() / fitted
            spread = 0.0
            for turn in range(fitted):
                spread += (fits[turn, k] - mean) ** 2
            results[node, A + k], results[node, A_ERROR + k] = mean, math.sqrt(spread / (fitted - 1))
        results[node, MISFIT] = fits[:, 3].sum() / fitted
        for j in range(integrals.shape[0] - 1, -1, -1):
            if used[node, j].sum() > 0:
                results[node, LOWEST_BIN] = j
            lg_rate = results[node, A] + results[node, B] * (5 - (survey.edges[j] + survey.edges[j + 1]) / 2)
            for i in range(survey.levels):
                expected[node, j, i] = survey.years * 10**lg_rate * (survey.window / 2**i) ** results[node, C]


@kernel
def _correlation_integrals(window: Window, levels: int, means: Floats) -> tuple[Floats, float]:
    """N_ji = Σn²/N_j as ``[bin, level, turn]``, and the mean number of events in the square."""
    starts, turns = window.starts, window.cos.size
    bins = 0  # Up to one above the last that may be fitted, since that one enters a ratio.
    for j in range(starts.size - 2):
        if starts[j + 1] - starts[j] >= MIN_BIN_EVENTS:
            bins = min(j + 2, starts.size - 2)
    integrals = np.zeros((bins, levels, turns))
    events = count_inside(window.x[starts[bins] :], window.y[starts[bins] :], window.cos, window.sin, levels)
    for j in range(bins):
        first, stop = starts[j], starts[j + 1]
        squares = sums_of_squares(window.x[first:stop], window.y[first:stop], window.cos, window.sin, levels)
        for i in range(levels):
            for turn in range(turns):
                integrals[j, i, turn] = squares[i, turn] / max(math.sqrt(squares[0, turn]), 1.0)
            means[j, i] = integrals[j, i].sum() / turns
        events += means[j, 0]
    return integrals, events


@kernel
def _fit_turns(survey: Survey, integrals: Floats, used: Floats) -> Floats:
    """A, B, C and the misfit for each turn whose values determine them."""
    bins, levels, turns = integrals.shape
    fits, fitted = np.empty((turns, 4)), 0
    sums = np.empty(10)
    edges, level_ratio = survey.edges, survey.level_ratio
    lg_window, lg_years = math.log10(survey.window), math.log10(survey.years)
    for turn in range(turns):
        sums[:] = 0.0
        for j in range(bins):
            if integrals[j, 0, turn] < MIN_BIN_EVENTS:
                continue
            below_five = 5 - (edges[j] + edges[j + 1]) / 2
            for i in range(levels):
                value = integrals[j, i, turn]
                if j + 1 < bins and value <= MAGNITUDE_RATIO * integrals[j + 1, i, turn]:
                    continue
                if i > 0 and integrals[j, i - 1, turn] <= level_ratio * value:
                    continue
                lg_value = math.log(value) / math.log(10)  # Twice as fast as log10.
                add_equation(sums, below_five, lg_window - i * math.log10(2), lg_value - lg_years, 1.0)
                used[j, i] += 1 / turns
        a, b, c = solve(sums, sums[6], sums[7], sums[8])
        if not math.isnan(a):
            fits[fitted, 0], fits[fitted, 1], fits[fitted, 2] = a, b, c
            fits[fitted, 3] = rms_residual(sums, a, b, c)
            fitted += 1
    return fits[:fitted]
