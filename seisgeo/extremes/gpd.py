"""The generalized Pareto law of magnitudes above a threshold."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.errors import InputError
from seisgeo.extremes.excesses import Excesses
from seisgeo.extremes.search import likely_draws, power_step, reduced

_LEAST_XI, _MOST_XI = -0.98, 3.0  # At −1 and below, the likelihood has no maximum.
_GOLDEN = (math.sqrt(5) - 1) / 2


@dataclass(frozen=True)
class Pareto:
    """One law, or with arrays many. ``rate`` is the yearly number of events above the threshold."""

    threshold: float
    xi: Floats | float
    scale: Floats | float
    rate: Floats | float = 1.0

    @property
    def m_max(self) -> Floats:
        """Infinite where ξ ≥ 0."""
        with np.errstate(divide="ignore"):
            return self.threshold + self.scale / np.abs(np.minimum(self.xi, 0))

    def quantile(self, probability: float, years: float) -> Floats:
        """The magnitude that is not exceeded in so many years with this probability."""
        return self.threshold + self.scale * power_step(self.xi, np.log(self.rate * years / -math.log(probability)))

    def survival(self, excess: Floats) -> Floats:
        """The share of the events that exceed the threshold by more."""
        return np.exp(-reduced(self.xi, excess / self.scale))


def fit_gpd(excesses: Excesses, years: float = 1.0) -> Pareto:
    """By maximum likelihood; for rounded magnitudes, that of their intervals."""
    xi, scale = _fit(excesses.values, excesses.step)
    if math.isnan(xi):
        raise InputError(
            f"The Pareto fit to the {len(excesses):,} events from M {excesses.threshold:.3g} up does not converge: "
            "they "
            "end too abruptly, or take too few values. Try a lower --threshold."
        )
    return Pareto(excesses.threshold, xi, scale, len(excesses) / years)


def likely_laws(excesses: Excesses, fit: Pareto, rng: np.random.Generator) -> Pareto:
    """Laws drawn in proportion to their likelihood, flat in ξ and ln scale, and with the rate's own uncertainty.

    Their quantiles are the intervals. A percentile bootstrap would be too narrow at a hundred events.
    """
    low, high, counts = excesses.intervals(
        min(0.01, float(excesses.values[-1]) / 100) if excesses.values[-1] < 5 else excesses.values[-1] / 500
    )

    def log_likelihood(draws: Floats) -> Floats:
        law = Pareto(0, draws[0, :, None], np.exp(draws[1, :, None]))
        return np.where(draws[0] > -1, np.log(law.survival(low) - law.survival(high)) @ counts, -np.inf)

    xi, log_scale = likely_draws(
        log_likelihood, np.array([fit.xi, np.log(fit.scale)]), np.array([1.0, 1.4]) / math.sqrt(len(excesses)), rng
    )
    return Pareto(
        fit.threshold, xi, np.exp(log_scale), fit.rate * rng.gamma(len(excesses) + 0.5, 1 / len(excesses), xi.size)
    )


def refit(samples: Floats, step: float = 0.0) -> Floats:
    """ξ, the scale and Kolmogorov's distance of each row of excesses; NaN where the fit does not converge."""
    return _refit(np.sort(samples, axis=1), step)


def goodness_of_fit(excesses: Excesses, fit: Pareto, rng: np.random.Generator, samples: int = 1000) -> float:
    """The share of bootstrap samples, rounded and fitted alike, that are as far from their law."""
    step, samples = excesses.step, min(samples, max(2_000_000 // len(excesses), 50))
    drawn = fit.scale * power_step(fit.xi, rng.standard_exponential((samples, len(excesses))))
    distances = refit((np.floor(drawn / step) + 0.5) * step if step else drawn, step)[:, 2]
    own = _distance(excesses.values, step, float(fit.xi), float(fit.scale))
    return float(((distances >= own).sum() + 1) / (np.isfinite(distances).sum() + 1))


@kernel
def _refit(samples: Floats, step: float) -> Floats:
    results = np.empty((len(samples), 3))
    for k in range(len(samples)):
        xi, scale = _fit(samples[k], step)
        results[k, 0], results[k, 1] = xi, scale
        results[k, 2] = np.nan if math.isnan(xi) else _distance(samples[k], step, xi, scale)
    return results


@kernel
def _survival(excess: float, xi: float, scale: float) -> float:
    if abs(xi) < 1e-9:
        return math.exp(-excess / scale)
    return math.exp(-math.log1p(xi * excess / scale) / xi) if xi * excess > -scale else 0.0


@kernel
def _distance(values: Floats, step: float, xi: float, scale: float) -> float:
    distance, n = 0.0, values.size
    for k in range(n):
        if k == 0 or values[k] != values[k - 1]:
            distance = max(distance, abs(1 - _survival(values[k] - step / 2, xi, scale) - k / n))
        if k == n - 1 or values[k] != values[k + 1]:
            distance = max(distance, abs(1 - _survival(values[k] + step / 2, xi, scale) - (k + 1) / n))
    return distance


@kernel
def _profile(values: Floats, counts: Floats, step: float, at: float) -> tuple[float, float, float]:
    """The greatest mean log-likelihood for one θ = ξ/scale, with its ξ and scale.

    For a given θ, ln(1 + θx)/θ is exponential, and its mean is the scale. Any ``at`` stands for a possible θ.
    """
    theta, total = math.expm1(at if abs(at) > 1e-9 else 1e-9) / (values[-1] - step / 2), counts.sum()
    scale = 0.0
    if not step:
        for k in range(values.size):
            scale += counts[k] * math.log1p(theta * values[k]) / theta / total
        return -math.log(scale) - 1 - theta * scale, theta * scale, scale
    widths, lows = np.empty(values.size), 0.0
    for k in range(values.size):
        low, edge = math.log1p(theta * (values[k] - step / 2)) / theta, theta * (values[k] + step / 2)
        widths[k] = math.log1p(edge) / theta - low if edge > -1 else 1e9
        lows, scale = lows + counts[k] * low / total, scale + counts[k] * (low + min(widths[k], 1.0) / 2) / total
    for _ in range(100):  # Each value is replaced by its expectation within its interval.
        before, scale = scale, lows + scale
        for k in range(values.size):
            scale -= counts[k] * widths[k] / math.expm1(min(widths[k] / before, 700)) / total
        if abs(scale - before) < 1e-9 * scale:
            break
    likelihood = -lows / scale
    for k in range(values.size):
        likelihood += counts[k] * math.log(-math.expm1(-widths[k] / scale)) / total
    return likelihood, theta * scale, scale


@kernel
def _fit(ordered: Floats, step: float) -> tuple[float, float]:
    """Walk uphill from the exponential law to the nearest maximum, and narrow it by golden section."""
    values, counts, size = np.empty(ordered.size), np.zeros(ordered.size), 0
    for value in ordered:
        size += size == 0 or value != values[size - 1]
        values[size - 1] = value
        counts[size - 1] += 1
    if size < 3:
        return np.nan, np.nan
    values, counts = values[:size], counts[:size]
    at, best = 0.0, _profile(values, counts, step, 0.0)[0]
    stride = 0.4 if _profile(values, counts, step, 0.4)[0] > best else -0.4
    while True:
        likelihood, xi, _ = _profile(values, counts, step, at + stride)
        if likelihood <= best:
            break
        if not _LEAST_XI < xi < _MOST_XI or abs(at) > 30:
            return np.nan, np.nan
        at, best = at + stride, likelihood
    low, high = at - 0.4, at + 0.4
    left, right = high - _GOLDEN * 0.8, low + _GOLDEN * 0.8
    on_left, on_right = _profile(values, counts, step, left)[0], _profile(values, counts, step, right)[0]
    for _ in range(26):
        if on_left > on_right:
            high, right, on_right, left = right, left, on_left, right - _GOLDEN * (right - low)
            on_left = _profile(values, counts, step, left)[0]
        else:
            low, left, on_left, right = left, right, on_right, left + _GOLDEN * (high - left)
            on_right = _profile(values, counts, step, right)[0]
    _, xi, scale = _profile(values, counts, step, (low + high) / 2)
    return (xi, scale) if _LEAST_XI < xi < _MOST_XI else (np.nan, np.nan)
