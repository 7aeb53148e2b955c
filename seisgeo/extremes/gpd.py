"""The generalized Pareto law of magnitudes above a threshold. Equation numbers are those of Rodkin et al. (2014)."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.extremes.excesses import FINE_STEP, Excesses, round_excesses
from seisgeo.extremes.gpd_kernels import DISTANCE, fit_rows, fit_sorted, kolmogorov_distance
from seisgeo.extremes.sampling import likely_draws
from seisgeo.extremes.shape import from_exponential, to_exponential

# The standard errors of ξ and ln s at ξ = 0 are 1 and √2, over the root of the number of events.
_ROUGH_ERRORS = (1.0, 1.4)
# The likelihood of exact excesses is taken in so many bins.
_FEWEST_BINS = 100
_MOST_BINS = 500
# A bootstrap of a large tail draws fewer samples, to stay within this many events.
_MOST_BOOTSTRAP_EVENTS = 2_000_000
_FEWEST_BOOTSTRAP_SAMPLES = 50


@dataclass(frozen=True)
class Pareto:
    """The law with the threshold h, the shape ξ and the scale s; with arrays, many such laws.

    ``rate`` is λ, the yearly number of events above the threshold.

    >>> law = Pareto(threshold=7, xi=-0.25, scale=0.5, rate=2)
    >>> print(law.m_max, law.quantile(probability=0.9, years=50).round(2))
    9.0 8.64
    """

    threshold: float
    xi: Floats | float
    scale: Floats | float
    rate: Floats | float = 1.0

    @property
    def m_max(self) -> Floats:
        """The end of the law, h − s/ξ (equation 3). It is infinite where ξ ≥ 0."""
        with np.errstate(divide="ignore"):
            return self.threshold + self.scale / np.abs(np.minimum(self.xi, 0))

    def quantile(self, probability: float, years: float) -> Floats:
        """The magnitude that is not exceeded in τ ``years`` with the ``probability`` q.

        Events come as a Poisson process, so q = exp(−λτ·survival(Q − h)). Solved for Q, that is
        Q = h + (s/ξ)·[(λτ/ln(1/q))^ξ − 1]. ``from_exponential(ξ, x)`` is (e^(ξx) − 1)/ξ, which is x at ξ = 0.
        """
        expected_above_threshold = self.rate * years
        expected_above_quantile = -math.log(probability)
        log_ratio = np.log(expected_above_threshold / expected_above_quantile)
        return self.threshold + self.scale * from_exponential(self.xi, log_ratio)

    def survival(self, excess: Floats) -> Floats:
        """The share of the events that exceed the threshold by more: (1 + ξ·excess/s)^(−1/ξ), from equation 1."""
        return np.exp(-to_exponential(self.xi, excess / self.scale))


def fit_gpd(excesses: Excesses, years: float = 1.0) -> Pareto:
    """The law of greatest likelihood for excesses observed over ``years``.

    For rounded magnitudes, the likelihood is that of their intervals.
    """
    xi, scale = fit_sorted(excesses.values, excesses.step)
    if math.isnan(xi):
        raise InputError(
            f"The Pareto fit to the {len(excesses):,} events from M {excesses.threshold:.3g} up does not converge: "
            "they end too abruptly, or take too few values. Try a lower --threshold."
        )
    return Pareto(excesses.threshold, xi, scale, len(excesses) / years)


def likely_laws(excesses: Excesses, fit: Pareto, rng: np.random.Generator) -> Pareto:
    """Many laws, drawn in proportion to their likelihood under a prior that is flat in ξ and ln s.

    The spread of any figure over them is its interval. A percentile bootstrap would be too narrow at a hundred events.
    """
    events = len(excesses)
    lower_ends, upper_ends, counts = excesses.intervals(_bin_width(float(excesses.values[-1])))

    def log_likelihood(draws: Floats) -> Floats:
        xi, log_scale = draws
        laws = Pareto(0, xi[:, None], np.exp(log_scale[:, None]))
        chances = laws.survival(lower_ends) - laws.survival(upper_ends)
        return np.where(xi > -1, np.log(chances) @ counts, -np.inf)

    best = np.array([fit.xi, np.log(fit.scale)])
    xi, log_scale = likely_draws(log_likelihood, best, np.array(_ROUGH_ERRORS) / math.sqrt(events), rng)
    rate_factors = rng.gamma(events + 0.5, 1 / events, xi.size)  # Of a Poisson rate, under Jeffreys's prior.
    return Pareto(fit.threshold, xi, np.exp(log_scale), fit.rate * rate_factors)


def _bin_width(largest_excess: float) -> float:
    """The fine step, unless that would make too few or too many bins."""
    if largest_excess < _MOST_BINS * FINE_STEP:
        return min(FINE_STEP, largest_excess / _FEWEST_BINS)
    return largest_excess / _MOST_BINS


def refit(samples: Floats, step: float = 0.0) -> Floats:
    """The columns ξ, scale and Kolmogorov's distance for each row of excesses; NaN where the fit does not converge."""
    return fit_rows(np.sort(samples, axis=1), step)


def goodness_of_fit(excesses: Excesses, fit: Pareto, rng: np.random.Generator, samples: int = 1000) -> float:
    """The p-value of Kolmogorov's test, by a parametric bootstrap.

    Samples are drawn from ``fit``, then rounded and fitted as the data were. The p-value is the share of them that lie
    at least as far from their fits as the data do from theirs.
    """
    events = len(excesses)
    samples = min(samples, max(_MOST_BOOTSTRAP_EVENTS // events, _FEWEST_BOOTSTRAP_SAMPLES))
    drawn = fit.scale * from_exponential(fit.xi, rng.standard_exponential((samples, events)))
    simulated = refit(round_excesses(drawn, excesses.step), excesses.step)[:, DISTANCE]
    observed = kolmogorov_distance(excesses.values, excesses.step, float(fit.xi), float(fit.scale))
    return float(((simulated >= observed).sum() + 1) / (np.isfinite(simulated).sum() + 1))
