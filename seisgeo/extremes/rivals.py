"""Seven laws for the tail, compared by their likelihood.

Each is given by its survival function: the share of the events that exceed the threshold by more than ``excess``.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.extremes.excesses import Excesses
from seisgeo.extremes.shape import LEAST_XI, MOST_XI, to_exponential

Survival = Callable[..., Floats]  # Of the excesses, and then of the law's parameters.

_LN10 = math.log(10)
_LG_MOMENT_PER_MAGNITUDE = 1.5
_BUMP_WIDTH = 0.25  # A standard deviation in magnitude. Ours: a free width would shrink onto one event.
_FEWEST_ABOVE_BEND = 5
_LEAST_CHANCE = 1e-300  # Keeps the logarithm finite where a law cannot give an event.


@dataclass(frozen=True)
class Rival:
    """A fitted law. Magnitudes among its ``parameters`` are counted from the threshold."""

    name: str
    parameters: dict[str, float]
    log_likelihood: float
    law: Survival

    @property
    def aic(self) -> float:
        """Akaike's criterion. The lowest is best, and differences under 2 mean nothing."""
        return 2 * len(self.parameters) - 2 * self.log_likelihood

    def survival(self, excess: Floats) -> Floats:
        """The share of the events that exceed the threshold by more."""
        return self.law(excess, *self.parameters.values())


def fit_rivals(excesses: Excesses) -> list[Rival]:
    """Fit all seven laws to the same intervals of magnitude, and return them best first by Akaike's criterion."""
    rivals = [_fit(candidate, excesses) for candidate in _candidates(excesses)]
    return sorted(rivals, key=lambda rival: rival.aic)


def _pareto(excess: Floats, xi: float, scale: float) -> Floats:
    return np.exp(-to_exponential(xi, excess / scale))


def _gutenberg_richter(excess: Floats, b: float) -> Floats:
    return 10 ** (-b * excess)


def _truncated(excess: Floats, b: float, end: float) -> Floats:
    share_cut_off = 10 ** (-b * end)
    return np.maximum(10 ** (-b * excess) - share_cut_off, 0) / (1 - share_cut_off)


def _tapered(excess: Floats, b: float, corner: float) -> Floats:
    """Kagan's law: Gutenberg–Richter times exp((threshold's moment − moment)/corner's moment)."""
    threshold_moment = 10 ** (-_LG_MOMENT_PER_MAGNITUDE * corner)
    moment = 10 ** (_LG_MOMENT_PER_MAGNITUDE * (excess - corner))
    return 10 ** (-b * excess) * np.exp(threshold_moment - moment)


def _two_slopes(excess: Floats, b: float, upper_b: float, bend: float) -> Floats:
    return 10 ** (-b * np.minimum(excess, bend) - upper_b * np.maximum(excess - bend, 0))


def _stretched_exponential(excess: Floats, scale: float, power: float) -> Floats:
    return np.exp(-((excess / scale) ** power))


def _characteristic(excess: Floats, b: float, share: float, centre: float) -> Floats:
    """Gutenberg–Richter, but with a ``share`` of the events in a normal bump that is cut at the threshold."""
    from scipy.special import ndtr

    bump_above_excess = ndtr((centre - excess) / _BUMP_WIDTH)
    bump_above_threshold = ndtr(centre / _BUMP_WIDTH)
    return (1 - share) * 10 ** (-b * excess) + share * bump_above_excess / bump_above_threshold


class _Search(NamedTuple):
    """Where one parameter is looked for. With ``second_start``, the law is fitted twice and the better fit is kept."""

    low: float
    high: float
    start: float
    second_start: float | None = None


class _Candidate(NamedTuple):
    """A law that is yet to be fitted. ``parameters`` are in the order of its function's arguments."""

    name: str
    law: Survival
    parameters: dict[str, _Search]


def _candidates(excesses: Excesses) -> list[_Candidate]:
    """The bounds are ours. They are wide, and only keep the search where each law is defined."""
    lower_ends, upper_ends, _ = excesses.intervals()
    largest = float(upper_ends[-1])
    median = float(np.median(excesses.values))
    highest_bend = max(float(excesses.values[-_FEWEST_ABOVE_BEND]), median)
    aki_b = 1 / (_LN10 * excesses.values.mean())

    b = _Search(low=0.0, high=20.0, start=aki_b)
    positive_b = b._replace(low=1e-3)
    upper_b = b._replace(start=1.5 * aki_b)
    xi = _Search(low=LEAST_XI, high=MOST_XI, start=0.01)
    scale = _Search(low=1e-3, high=20, start=1 / (aki_b * _LN10))
    end = _Search(low=float(lower_ends[-1]) + 1e-4, high=largest + 5, start=largest)
    corner = _Search(low=-1, high=largest + 3, start=largest)
    bend = _Search(low=median / 2, high=highest_bend, start=median, second_start=largest / 2)
    power = _Search(low=0.1, high=10, start=1)
    share = _Search(low=0, high=0.5, start=0.03)
    centre = _Search(low=median, high=largest + 0.5, start=largest, second_start=(largest + median) / 2)
    return [
        _Candidate("generalized Pareto", _pareto, {"xi": xi, "scale": scale}),
        _Candidate("Gutenberg–Richter", _gutenberg_richter, {"b": b}),
        _Candidate("truncated Gutenberg–Richter", _truncated, {"b": positive_b, "end": end}),
        _Candidate("tapered (Kagan)", _tapered, {"b": b, "corner": corner}),
        _Candidate("two slopes", _two_slopes, {"b": b, "upper_b": upper_b, "bend": bend}),
        _Candidate("stretched exponential", _stretched_exponential, {"scale": scale, "power": power}),
        _Candidate("characteristic", _characteristic, {"b": b, "share": share, "centre": centre}),
    ]


def _fit(candidate: _Candidate, excesses: Excesses) -> Rival:
    """By maximum likelihood, with Nelder and Mead's simplex."""
    from scipy.optimize import minimize

    lower_ends, upper_ends, counts = excesses.intervals()

    def minus_log_likelihood(parameters: Floats) -> float:
        chances = candidate.law(lower_ends, *parameters) - candidate.law(upper_ends, *parameters)
        return -float(np.log(np.maximum(chances, _LEAST_CHANCE)) @ counts)

    searches = candidate.parameters.values()
    bounds = np.array([(search.low, search.high) for search in searches])
    first_start = [search.start for search in searches]
    second_start = [search.start if search.second_start is None else search.second_start for search in searches]
    starts = sorted({tuple(np.clip(start, *bounds.T)) for start in (first_start, second_start)})
    with np.errstate(all="ignore"):
        fits = [minimize(minus_log_likelihood, start, method="Nelder-Mead", bounds=bounds) for start in starts]
    best = min(fits, key=lambda fit: fit.fun)
    parameters = dict(zip(candidate.parameters, best.x.tolist(), strict=True))
    return Rival(candidate.name, parameters, -best.fun, candidate.law)
