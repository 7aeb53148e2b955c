"""The fit of the unbiased estimator.

It is made in natural logarithms: ln N_ji = offset + bin_term(β, j) + C·ln L_i, where β = B·ln 10, and the offset is
A·ln 10 + ln(years). A bin's term is not linear in β unless the bin is 0.5 wide, so the fit is by Gauss–Newton steps.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.scaling.law import BIN_WIDTH, REFERENCE_MAGNITUDE
from seisgeo.scaling.least_squares import SUMS, add_equation, influence, rms_residual, solve
from seisgeo.scaling.window import COEFFICIENTS, MISFIT, A, B, C, Survey

_LN10 = math.log(10)
_MAX_STEPS = 30
_TOLERANCE = 1e-6  # For the sum of a step's changes.
_NEGLIGIBLE_BETA = 1e-6
_BETA_INCREMENT = 1e-4  # For a derivative by differences.
_MOST_CORRECTED_VARIANCE = 0.5  # The correction of a logarithm is of first order, and would overshoot beyond it.


@kernel
def bin_term(beta: float, low: float, high: float) -> float:
    """ln of the number of events from ``low`` to ``high`` over that from 4.75 to 5.25, under a law of slope β."""
    term_of_centre = beta * (REFERENCE_MAGNITUDE - (low + high) / 2)
    if abs(beta) < _NEGLIGIBLE_BETA:
        return term_of_centre + math.log((high - low) / BIN_WIDTH)
    return term_of_centre + math.log(math.sinh(beta * (high - low) / 2) / math.sinh(beta * BIN_WIDTH / 2))


@kernel
def _variance_of_logarithm(events: float, companions: float) -> float:
    """Of ln N_ji: that of the bin's count, and half of that of its pairs, since the turns average some of it away.

    At level 0 every pair shares the cell whatever happens, so the pairs' variance is counted from its value there.
    """
    pairs = events * companions / 2
    return 1 / events + (1 / pairs - 2 / events**2) / 2


@kernel
def fit_by_weight(
    survey: Survey, edges: Floats, means: Floats, used: Floats, expected: Floats, result: Floats
) -> Floats:
    """Put A, B, C and the misfit into ``result``, unless the fit fails, and the law's N_ji into ``expected``.

    Returns the gains ∂(A, B, C)/∂ln N_ji, as ``[coefficient, bin, level]``.

    After the first step the weights come from the fit, because weights taken from the values themselves favour those
    that came out high. A logarithm comes out low by half its variance, so that is added back.
    """
    bins, levels = used.shape
    weights = np.zeros((bins, levels))
    term_derivatives = np.zeros(bins)  # ∂bin_term/∂β
    sums = np.empty(SUMS)
    ln_window = math.log(survey.window)
    offset = 0.0
    beta = _LN10
    dimension = 1.0
    for step in range(_MAX_STEPS):
        sums[:] = 0.0
        for j in range(bins):
            if used[j, 0] == 0:
                continue
            term = bin_term(beta, edges[j], edges[j + 1])
            term_derivatives[j] = (bin_term(beta + _BETA_INCREMENT, edges[j], edges[j + 1]) - term) / _BETA_INCREMENT
            events = math.exp(offset + term + dimension * ln_window) if step else means[j, 0]
            for i in range(levels):
                ln_side = ln_window - i * math.log(2)
                expected[j, i] = math.exp(offset + term + dimension * ln_side)
                if used[j, i] > 0:
                    variance = _variance_of_logarithm(events, expected[j, i] if step else means[j, i])
                    weights[j, i] = 1 / variance
                    residual = math.log(means[j, i] / expected[j, i]) + min(variance, _MOST_CORRECTED_VARIANCE) / 2
                    add_equation(sums, term_derivatives[j], ln_side, residual, weights[j, i])

        offset_change, beta_change, dimension_change = solve(sums)
        offset += offset_change
        beta += beta_change
        dimension += dimension_change
        if abs(beta_change) + abs(dimension_change) + abs(offset_change) < _TOLERANCE:
            result[A] = (offset - math.log(survey.years)) / _LN10
            result[B] = beta / _LN10
            result[C] = dimension
            result[MISFIT] = rms_residual(sums, 0.0, 0.0, 0.0) / _LN10  # The sums are of residuals already.
            return _gains(sums, weights, term_derivatives, ln_window)
    return np.zeros((COEFFICIENTS, bins, levels))


@kernel
def _gains(sums: Floats, weights: Floats, term_derivatives: Floats, ln_window: float) -> Floats:
    bins, levels = weights.shape
    gains = np.zeros((COEFFICIENTS, bins, levels))
    for j in range(bins):
        for i in range(levels):
            ln_side = ln_window - i * math.log(2)
            on_offset, on_beta, on_dimension = influence(sums, term_derivatives[j], ln_side, weights[j, i])
            gains[A, j, i] = on_offset / _LN10
            gains[B, j, i] = on_beta / _LN10
            gains[C, j, i] = on_dimension
    return gains
