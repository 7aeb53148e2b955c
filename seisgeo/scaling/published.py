"""The SCE algorithm as Kossobokov and Nekrasova (2004) give it.

With n events of bin j in a cell of level i, and N_j in the whole square, N_ji = Σn²/N_j. The law is fitted to
lg(N_ji/years) by plain least squares, for each turn of the square alone.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.scaling.counting import count_inside, sums_of_squares
from seisgeo.scaling.law import REFERENCE_MAGNITUDE
from seisgeo.scaling.least_squares import SUMS, add_equation, rms_residual, solve
from seisgeo.scaling.time_blocks import busiest_share
from seisgeo.scaling.window import (
    A_ERROR,
    BUSIEST_SHARE,
    COEFFICIENTS,
    EVENTS,
    LOWEST_BIN,
    MISFIT,
    A,
    B,
    C,
    Survey,
    Window,
    count_bins,
    events_in_bin,
    window_at,
)

MIN_BIN_EVENTS = 32
# N_ji is kept if it is more than so many times that of the next bin up.
# The paper asks for lg of the ratio to exceed 2, which would need B > 4; the ratio itself is meant.
MAGNITUDE_RATIO = 2.0
_LEAST_SHARE_OF_TURNS = 0.5  # A node needs a fit in at least this share of its turns. The rule is ours.


@kernel
def fit_published(
    survey: Survey, lon: Floats, lat: Floats, results: Floats, means: Floats, used: Floats, expected: Floats
) -> None:
    """Fill in a row of ``results`` for each node: the mean over the turns is the estimate, and the spread its error.

    ``means``, ``used`` and ``expected`` become the ``values``, ``used`` and ``expected`` of ``UsleFit``.
    """
    for node in range(lon.size):
        result = results[node]
        window = window_at(survey, lon[node], lat[node])
        integrals, events = _correlation_integrals(window, survey.levels, means[node])
        result[EVENTS] = events
        result[BUSIEST_SHARE] = busiest_share(survey, window)
        fits, misfits = _fit_turns(survey, integrals, used[node])
        fitted_turns = misfits.size
        if fitted_turns < _LEAST_SHARE_OF_TURNS * survey.rotations:
            continue

        for coefficient in range(COEFFICIENTS):
            result[coefficient], result[A_ERROR + coefficient] = _mean_and_deviation(fits[:, coefficient])
        result[MISFIT] = misfits.sum() / fitted_turns
        for j in range(len(integrals) - 1, -1, -1):
            if used[node, j].sum() > 0:
                result[LOWEST_BIN] = j
            lg_rate = result[A] + result[B] * _below_reference(survey.edges, j)
            for i in range(survey.levels):
                expected[node, j, i] = survey.years * 10**lg_rate * (survey.window / 2**i) ** result[C]


@kernel
def _below_reference(edges: Floats, j: int) -> float:
    """5 − M at the centre of a bin."""
    return REFERENCE_MAGNITUDE - (edges[j] + edges[j + 1]) / 2


@kernel
def _mean_and_deviation(values: Floats) -> tuple[float, float]:
    mean = values.sum() / values.size
    sum_of_squares = 0.0
    for value in values:
        sum_of_squares += (value - mean) ** 2
    return mean, math.sqrt(sum_of_squares / (values.size - 1))


@kernel
def _correlation_integrals(window: Window, levels: int, means: Floats) -> tuple[Floats, float]:
    """N_ji as ``[bin, level, turn]``, and the mean number of events in the square. ``means`` gets N_ji's means."""
    turns = window.cos.size
    bins = 0  # Up to one above the last that may be fitted, since that one enters a ratio.
    for j in range(count_bins(window)):
        if events_in_bin(window, j) >= MIN_BIN_EVENTS:
            bins = min(j + 2, count_bins(window))

    integrals = np.zeros((bins, levels, turns))
    first_above = window.starts[bins]
    events = count_inside(window.x[first_above:], window.y[first_above:], window.cos, window.sin, levels)
    for j in range(bins):
        first, stop = window.starts[j], window.starts[j + 1]
        squares = sums_of_squares(window.x[first:stop], window.y[first:stop], window.cos, window.sin, levels)
        for i in range(levels):
            for turn in range(turns):
                events_in_square = math.sqrt(squares[0, turn])
                integrals[j, i, turn] = squares[i, turn] / max(events_in_square, 1.0)
            means[j, i] = integrals[j, i].sum() / turns
        events += means[j, 0]
    return integrals, events


@kernel
def _fit_turns(survey: Survey, integrals: Floats, used: Floats) -> tuple[Floats, Floats]:
    """A, B and C as ``[turn, coefficient]``, and the misfits, of those turns whose values determine them."""
    bins, levels, turns = integrals.shape
    fits = np.empty((turns, COEFFICIENTS))
    misfits = np.empty(turns)
    fitted = 0
    sums = np.empty(SUMS)
    edges = survey.edges
    lg_window = math.log10(survey.window)
    lg_years = math.log10(survey.years)
    for turn in range(turns):
        sums[:] = 0.0
        for j in range(bins):
            if integrals[j, 0, turn] < MIN_BIN_EVENTS:
                continue
            below_reference = _below_reference(edges, j)
            for i in range(levels):
                integral = integrals[j, i, turn]
                if j + 1 < bins and integral <= MAGNITUDE_RATIO * integrals[j + 1, i, turn]:
                    continue
                if i > 0 and integrals[j, i - 1, turn] <= survey.level_ratio * integral:
                    continue
                lg_side = lg_window - i * math.log10(2)
                lg_integral = math.log(integral) / math.log(10)  # Twice as fast as log10.
                add_equation(sums, below_reference, lg_side, lg_integral - lg_years, 1.0)
                used[j, i] += 1 / turns
        a, b, c = solve(sums)
        if not math.isnan(a):
            fits[fitted, A], fits[fitted, B], fits[fitted, C] = a, b, c
            misfits[fitted] = rms_residual(sums, a, b, c)
            fitted += 1
    return fits[:fitted], misfits[:fitted]
