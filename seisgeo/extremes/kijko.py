"""Kijko and Sellevoll's estimate of the largest possible magnitude."""

import math

import numpy as np

from seisgeo.extremes.excesses import Excesses

_MAGNITUDE_ERROR = 0.1  # Of the largest event. Ours.
_SEARCH_RANGE = 4  # In magnitude above the largest event. An end that lies farther out counts as none.
_INTEGRATION_POINTS = 4000
_LEAST_BETA = 1e-4
_LARGEST_EXPONENT = 600  # exp overflows not far above it.


def kijko_mmax(excesses: Excesses) -> tuple[float, float]:
    """Mmax and its error: the end at which a truncated Gutenberg–Richter law expects the largest event that was seen.

    It solves Mmax = M_seen + ∫ F(M)ⁿ dM, from the threshold to Mmax, where F is the truncated law's distribution and n
    the number of events. The error is √(0.1² + (Mmax − M_seen)²), which allows 0.1 for the magnitude of that event.
    Both are infinite where it is larger than even the unbounded law expects.
    """
    from scipy.optimize import brentq

    largest = excesses.values[-1]
    mean = excesses.values.mean()

    def expected_less_seen(end: float) -> float:
        return _expected_largest(len(excesses), _truncated_beta(mean, end), end) - largest

    farthest_end = largest + _SEARCH_RANGE
    if expected_less_seen(farthest_end) < 0:
        return math.inf, math.inf
    end = brentq(expected_less_seen, largest, farthest_end)
    return excesses.threshold + end, math.hypot(_MAGNITUDE_ERROR, end - largest)


def _truncated_beta(mean: float, end: float) -> float:
    """β = b·ln 10 by maximum likelihood, for excesses with this mean under a law that stops at ``end``."""
    from scipy.optimize import brentq

    def expected_less_seen(beta: float) -> float:
        return 1 / beta - end / math.expm1(beta * end) - mean

    if expected_less_seen(_LEAST_BETA) > 0:
        return brentq(expected_less_seen, _LEAST_BETA, _LARGEST_EXPONENT / end)
    return _LEAST_BETA


def _expected_largest(events: int, beta: float, end: float) -> float:
    """The mean of the largest of so many excesses under the truncated law."""
    excess = np.linspace(0, end, _INTEGRATION_POINTS)
    distribution = np.expm1(-beta * excess) / math.expm1(-beta * end)
    return end - float(np.trapezoid(distribution**events, excess))
