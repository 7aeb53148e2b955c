"""Other laws for the tail, and Kijko's estimate of the largest magnitude."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.extremes.excesses import Excesses
from seisgeo.extremes.search import reduced

_LN10 = math.log(10)
_BUMP_WIDTH = 0.25  # Ours; a free width would shrink onto one event.
Survival = Callable[..., Floats]


@dataclass(frozen=True)
class Rival:
    """A fitted law. Magnitudes among its ``parameters`` are counted from the threshold."""

    name: str
    parameters: dict[str, float]
    log_likelihood: float
    law: Survival

    @property
    def aic(self) -> float:
        """Akaike's criterion; the lowest is best, and differences under 2 mean nothing."""
        return 2 * len(self.parameters) - 2 * self.log_likelihood

    def survival(self, excess: Floats) -> Floats:
        """The share of the events that exceed the threshold by more."""
        return self.law(excess, *self.parameters.values())


def _bump(x: Floats, b: float, share: float, centre: float) -> Floats:
    from scipy.special import ndtr

    return (1 - share) * 10 ** (-b * x) + share * ndtr((centre - x) / _BUMP_WIDTH) / ndtr(centre / _BUMP_WIDTH)


def fit_rivals(excesses: Excesses) -> list[Rival]:
    """Seven laws by the likelihood of the same intervals, best first."""
    from scipy.optimize import minimize

    low, high, counts = excesses.intervals()
    top, middle = float(high[-1]), float(np.median(excesses.values))
    b, slope = 1 / (_LN10 * excesses.values.mean()), (0.0, 20.0)
    laws: dict[str, tuple[Survival, dict[str, tuple[float, ...]]]] = {
        # Each parameter has its bounds, and then the values to start from.
        "generalized Pareto": (
            lambda x, xi, s: np.exp(-reduced(xi, x / s)),
            {"xi": (-0.98, 3, 0.01), "scale": (1e-3, 20, 1 / (b * _LN10))},
        ),
        "Gutenberg–Richter": (lambda x, b: 10 ** (-b * x), {"b": (*slope, b)}),
        "truncated Gutenberg–Richter": (
            lambda x, b, end: np.maximum(10 ** (-b * x) - 10 ** (-b * end), 0) / (1 - 10 ** (-b * end)),
            {"b": (1e-3, 20, b), "end": (float(low[-1]) + 1e-4, top + 5, top)},
        ),
        "tapered (Kagan)": (
            lambda x, b, corner: 10 ** (-b * x) * np.exp(10 ** (-1.5 * corner) - 10 ** (1.5 * (x - corner))),
            {"b": (*slope, b), "corner": (-1, top + 3, top)},
        ),
        "two slopes": (
            lambda x, b, upper, bend: 10 ** (-b * np.minimum(x, bend) - upper * np.maximum(x - bend, 0)),
            {
                "b": (*slope, b),
                "upper_b": (*slope, 1.5 * b),
                "bend": (middle / 2, max(float(excesses.values[-5]), middle), middle, top / 2),
            },
        ),
        "stretched exponential": (
            lambda x, s, power: np.exp(-((x / s) ** power)),
            {"scale": (1e-3, 20, 1 / (b * _LN10)), "power": (0.1, 10, 1)},
        ),
        "characteristic": (
            _bump,
            {"b": (*slope, b), "share": (0, 0.5, 0.03), "centre": (middle, top + 0.5, top, (top + middle) / 2)},
        ),
    }
    rivals = []
    for name, (law, parameters) in laws.items():

        def cost(own: Floats, law: Survival = law) -> float:
            return -float(np.log(np.maximum(law(low, *own) - law(high, *own), 1e-300)) @ counts)

        bounds = np.array([own[:2] for own in parameters.values()])
        starts = {tuple(np.clip([own[k] for own in parameters.values()], *bounds.T)) for k in (2, -1)}
        with np.errstate(all="ignore"):
            best = min(
                (minimize(cost, own, method="Nelder-Mead", bounds=bounds) for own in sorted(starts)),
                key=lambda own: own.fun,
            )
        rivals.append(Rival(name, dict(zip(parameters, best.x.tolist(), strict=True)), -best.fun, law))
    return sorted(rivals, key=lambda own: own.aic)


def kijko_mmax(excesses: Excesses) -> tuple[float, float]:
    """Kijko and Sellevoll's Mmax, at which the truncated law expects the largest event that was seen; and its error.

    It is infinite where that event is larger than even the unbounded law expects. The error allows 0.1 for its
    magnitude.
    """
    from scipy.optimize import brentq

    largest, mean, count = excesses.values[-1], excesses.values.mean(), len(excesses)

    def shortfall(end: float) -> float:
        def mean_at(beta: float) -> float:
            return 1 / beta - end / math.expm1(beta * end) - mean

        beta = brentq(mean_at, 1e-4, 600 / end) if mean_at(1e-4) > 0 else 1e-4
        x = np.linspace(0, end, 4000)
        return end - float(np.trapezoid((np.expm1(-beta * x) / math.expm1(-beta * end)) ** count, x)) - largest

    if shortfall(largest + 4) < 0:
        return math.inf, math.inf
    end = brentq(shortfall, largest, largest + 4)
    return excesses.threshold + end, math.hypot(0.1, end - largest)
