"""The compiled fit of the generalized Pareto law, which a bootstrap repeats thousands of times.

The search is over one number. For a given θ = ξ/s, the values y = ln(1 + θx)/θ of the excesses x are exponential with
the mean s. So the best s, and with it ξ = θ·s, follow from θ.

θ must exceed −1/x_max, or the law would end below the largest excess. The search therefore moves along
``position`` = ln(1 + θ·x_max), where every value stands for a possible θ and 0 is the exponential law.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.extremes.shape import LEAST_XI, MOST_XI, NEGLIGIBLE_XI

# The columns of what ``fit_rows`` returns.
XI, SCALE, DISTANCE = range(3)

_MIN_DISTINCT_VALUES = 3
_STRIDE = 0.4
_FARTHEST_POSITION = 30
_NEAREST_POSITION = 1e-9  # To 0, where θ could not be divided by.
_GOLDEN_RATIO = (math.sqrt(5) - 1) / 2
_GOLDEN_STEPS = 26  # They narrow two strides to 3·10⁻⁶.
_ENDLESS_WIDTH = 1e9  # In y, of an interval that reaches the end of the law.
_MOST_SCALE_STEPS = 100
_SCALE_TOLERANCE = 1e-9
_LARGEST_EXPONENT = 700  # exp overflows a little above it.


@kernel
def fit_sorted(excesses: Floats, step: float) -> tuple[float, float]:
    """ξ and the scale at the maximum of the likelihood that is nearest to the exponential law; NaN without one."""
    values, counts = _count_distinct(excesses)
    if values.size < _MIN_DISTINCT_VALUES:
        return np.nan, np.nan
    near_top = _walk_uphill(values, counts, step)
    if math.isnan(near_top):
        return np.nan, np.nan
    _, xi, scale = _best_law_at(values, counts, step, _golden_section(values, counts, step, near_top))
    return (xi, scale) if LEAST_XI < xi < MOST_XI else (np.nan, np.nan)


@kernel
def fit_rows(samples: Floats, step: float) -> Floats:
    """ξ, the scale and Kolmogorov's distance for each row of sorted excesses."""
    fits = np.empty((len(samples), 3))
    for row in range(len(samples)):
        xi, scale = fit_sorted(samples[row], step)
        fits[row, XI] = xi
        fits[row, SCALE] = scale
        fits[row, DISTANCE] = np.nan if math.isnan(xi) else kolmogorov_distance(samples[row], step, xi, scale)
    return fits


@kernel
def kolmogorov_distance(excesses: Floats, step: float, xi: float, scale: float) -> float:
    """The largest gap between the law's distribution and that of sorted excesses, at the ends of their intervals."""
    count = excesses.size
    distance = 0.0
    for rank in range(count):
        excess = excesses[rank]
        if rank == 0 or excess != excesses[rank - 1]:
            distance = max(distance, abs(1 - _survival(excess - step / 2, xi, scale) - rank / count))
        if rank == count - 1 or excess != excesses[rank + 1]:
            distance = max(distance, abs(1 - _survival(excess + step / 2, xi, scale) - (rank + 1) / count))
    return distance


@kernel
def _survival(excess: float, xi: float, scale: float) -> float:
    if abs(xi) < NEGLIGIBLE_XI:
        return math.exp(-excess / scale)
    return math.exp(-math.log1p(xi * excess / scale) / xi) if xi * excess > -scale else 0.0


@kernel
def _count_distinct(ordered: Floats) -> tuple[Floats, Floats]:
    """The distinct values, and how often each occurs."""
    values = np.empty(ordered.size)
    counts = np.zeros(ordered.size)
    distinct = 0
    for value in ordered:
        if distinct == 0 or value != values[distinct - 1]:
            values[distinct] = value
            distinct += 1
        counts[distinct - 1] += 1
    return values[:distinct], counts[:distinct]


@kernel
def _walk_uphill(values: Floats, counts: Floats, step: float) -> float:
    """A position within a stride of the nearest maximum; NaN if the likelihood rises beyond the possible shapes."""
    position = 0.0
    highest = _log_likelihood_at(values, counts, step, position)
    stride = _STRIDE if _log_likelihood_at(values, counts, step, _STRIDE) > highest else -_STRIDE
    while True:
        log_likelihood, xi, _ = _best_law_at(values, counts, step, position + stride)
        if log_likelihood <= highest:
            return position
        if not LEAST_XI < xi < MOST_XI or abs(position) > _FARTHEST_POSITION:
            return np.nan
        position += stride
        highest = log_likelihood


@kernel
def _golden_section(values: Floats, counts: Floats, step: float, near_top: float) -> float:
    """The position of the maximum that lies within a stride of ``near_top``."""
    low, high = near_top - _STRIDE, near_top + _STRIDE
    left = high - _GOLDEN_RATIO * (2 * _STRIDE)
    right = low + _GOLDEN_RATIO * (2 * _STRIDE)
    at_left = _log_likelihood_at(values, counts, step, left)
    at_right = _log_likelihood_at(values, counts, step, right)
    for _ in range(_GOLDEN_STEPS):
        if at_left > at_right:
            high = right
            right, at_right = left, at_left
            left = high - _GOLDEN_RATIO * (high - low)
            at_left = _log_likelihood_at(values, counts, step, left)
        else:
            low = left
            left, at_left = right, at_right
            right = low + _GOLDEN_RATIO * (high - low)
            at_right = _log_likelihood_at(values, counts, step, right)
    return (low + high) / 2


@kernel
def _log_likelihood_at(values: Floats, counts: Floats, step: float, position: float) -> float:
    log_likelihood, _, _ = _best_law_at(values, counts, step, position)
    return log_likelihood


@kernel
def _best_law_at(values: Floats, counts: Floats, step: float, position: float) -> tuple[float, float, float]:
    """The greatest log-likelihood per event at one position, with its ξ and scale."""
    largest = values[-1] - step / 2
    theta = math.expm1(position if abs(position) > _NEAREST_POSITION else _NEAREST_POSITION) / largest
    if step:
        log_likelihood, scale = _best_scale_if_rounded(values, counts, step, theta)
    else:
        log_likelihood, scale = _best_scale_if_exact(values, counts, theta)
    return log_likelihood, theta * scale, scale


@kernel
def _best_scale_if_exact(values: Floats, counts: Floats, theta: float) -> tuple[float, float]:
    """The log-likelihood per event, and the scale, which is the mean of y."""
    events = counts.sum()
    scale = 0.0
    for k in range(values.size):
        scale += counts[k] * math.log1p(theta * values[k]) / theta / events
    return -math.log(scale) - 1 - theta * scale, scale


@kernel
def _best_scale_if_rounded(values: Floats, counts: Floats, step: float, theta: float) -> tuple[float, float]:
    """The same where each y is only known to lie in an interval, by expectation and maximization.

    In an interval from y0 of width w, an exponential value of mean s is expected at y0 + s − w/(e^(w/s) − 1). The mean
    of those is the next s. The chance of the interval is e^(−y0/s)·(1 − e^(−w/s)).
    """
    events = counts.sum()
    widths = np.empty(values.size)
    mean_lower_end = 0.0
    scale = 0.0  # To start with, the mean of the intervals' middles.
    for k in range(values.size):
        lower_end = math.log1p(theta * (values[k] - step / 2)) / theta
        theta_upper = theta * (values[k] + step / 2)
        widths[k] = math.log1p(theta_upper) / theta - lower_end if theta_upper > -1 else _ENDLESS_WIDTH
        mean_lower_end += counts[k] * lower_end / events
        scale += counts[k] * (lower_end + min(widths[k], 1.0) / 2) / events

    for _ in range(_MOST_SCALE_STEPS):
        previous = scale
        scale = mean_lower_end + previous
        for k in range(values.size):
            scale -= counts[k] * widths[k] / math.expm1(min(widths[k] / previous, _LARGEST_EXPONENT)) / events
        if abs(scale - previous) < _SCALE_TOLERANCE * scale:
            break

    log_likelihood = -mean_lower_end / scale
    for k in range(values.size):
        log_likelihood += counts[k] * math.log(-math.expm1(-widths[k] / scale)) / events
    return log_likelihood, scale
