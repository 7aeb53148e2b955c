"""The multiplicative cascade: an event of size X goes on growing with some probability, and otherwise ends.

Equation numbers are those of Rodkin et al. (2014).
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.extremes.excesses import Excesses
from seisgeo.geometry.scan import Progress

_EVENTS_AT_A_TIME = 500_000
_LARGEST_SIZE = 1e300
_LG_SIZE_PER_MAGNITUDE = 1.5  # A size stands for a seismic moment.
_GROWTH_QUANTILES = 20_000  # E[r^β] is a mean over so many.
_LARGEST_BETA = 1e4

# The part of the recurrence plot that β is fitted to. Ours.
_NONLINEAR_SHARE = 0.02  # It ends where a nonlinear term is this share of the linear growth,
_FEWEST_ABOVE = 100  # or where so few events remain.
_FITTED_POINTS = 200

_FEWEST_IN_TAIL = 50
_MOST_IN_TAIL = 20_000


@dataclass(frozen=True)
class Cascade:
    """With the ``probability`` p, X becomes r·X − r2(X/A2)² + r3(X/A3)³ − r4(X/A4)⁴ (equation 7).

    r − 1 is gamma distributed, with the mean ``growth`` − 1 and a standard deviation of ``spread`` times that.
    A step that would shrink X ends the event, which is our rule.

    >>> Cascade(probability=0.25, growth=2).beta
    2.0
    """

    probability: float = 0.63
    growth: float = 2.0
    spread: float = 0.0
    r2: float = 0.0
    r3: float = 0.0
    r4: float = 0.0
    a2: float = 300.0
    a3: float = 400.0
    a4: float = 1500.0

    @property
    def beta(self) -> float:
        """The slope of the linear cascade, which solves p·E[r^β] = 1. For a fixed r it is lg(1/p)/lg r (equation 5)."""
        from scipy.optimize import brentq
        from scipy.special import gammaincinv

        if not self.spread:
            return -math.log(self.probability) / math.log(self.growth)
        gamma_shape = self.spread**-2
        gamma_scale = (self.growth - 1) * self.spread**2
        shares = (np.arange(_GROWTH_QUANTILES) + 0.5) / _GROWTH_QUANTILES
        log_r = np.log1p(gamma_scale * gammaincinv(gamma_shape, shares))

        def log_of_p_times_mean(beta: float) -> float:
            return np.logaddexp.reduce(beta * log_r) + math.log(self.probability / _GROWTH_QUANTILES)

        return brentq(log_of_p_times_mean, 0, _LARGEST_BETA)


# One for each regime that the paper describes. The values are ours.
PRESETS = {
    "straight": Cascade(),
    "bent-down": Cascade(spread=0.5, r2=1),
    "characteristic": Cascade(spread=0.5, r2=1, r3=1, r4=1),
}


class _Term(NamedTuple):
    """sign·weight·(X/size)^power."""

    sign: int
    weight: float
    size: float
    power: int


def _nonlinear_terms(cascade: Cascade) -> list[_Term]:
    terms = (
        _Term(sign=-1, weight=cascade.r2, size=cascade.a2, power=2),
        _Term(sign=+1, weight=cascade.r3, size=cascade.a3, power=3),
        _Term(sign=-1, weight=cascade.r4, size=cascade.a4, power=4),
    )
    return [term for term in terms if term.weight]


def cascade_sizes(cascade: Cascade, events: int, rng: np.random.Generator, progress: Progress | None = None) -> Floats:
    """The final sizes of so many events.

    They start between 1 and ``growth``, evenly in the logarithm, so that the sizes are not all powers of ``growth``.
    """
    sizes = np.empty(events)
    for first in range(0, events, _EVENTS_AT_A_TIME):
        stop = min(first + _EVENTS_AT_A_TIME, events)
        sizes[first:stop] = _grow_to_the_end(cascade, cascade.growth ** rng.random(stop - first), rng)
        if progress:
            progress(stop / events)
    return sizes


def _grow_to_the_end(cascade: Cascade, starting_sizes: Floats, rng: np.random.Generator) -> Floats:
    sizes = starting_sizes.copy()
    growing = np.arange(sizes.size)
    while True:
        growing = growing[rng.random(growing.size) < cascade.probability]
        if not growing.size:
            return sizes
        before = sizes[growing]
        after = _step(cascade, before, rng)
        has_grown = after > before
        growing = growing[has_grown]
        sizes[growing] = after[has_grown]


def _step(cascade: Cascade, sizes: Floats, rng: np.random.Generator) -> Floats:
    """Equation 7."""
    scatter = rng.gamma(cascade.spread**-2, cascade.spread**2, sizes.size) if cascade.spread else 1.0
    r = 1 + (cascade.growth - 1) * scatter
    terms = _nonlinear_terms(cascade)
    with np.errstate(over="ignore", invalid="ignore"):
        after = r * sizes + sum(term.sign * term.weight * (sizes / term.size) ** term.power for term in terms)
    if not (after < _LARGEST_SIZE).all():
        raise InputError(
            "The cascade overflows: its sizes pass 1e300. "
            "Give --r4 above 0 to end them, or a lower --probability or --growth."
        )
    return after


def fitted_beta(ordered: Floats, cascade: Cascade) -> float:
    """Minus the slope of lg(events above X) against lg X, on the straight part of sorted sizes; NaN if there is none.

    That part ends where the cascade departs from the linear one by 2%, or where 100 events remain.
    """
    steps_to_forget_the_start = 3 if cascade.spread else 1
    smallest = cascade.growth**steps_to_forget_the_start
    largest = min([ordered[-_FEWEST_ABOVE], *(_linear_up_to(cascade, term) for term in _nonlinear_terms(cascade))])
    if largest < cascade.growth * smallest:
        return math.nan
    sizes = np.geomspace(smallest, largest, _FITTED_POINTS)
    events_above = ordered.size - np.searchsorted(ordered, sizes)
    # Between equal weights and Poisson's (the square root), under which the smallest sizes alone would decide.
    weights = events_above**0.25
    slope, _ = np.polyfit(np.log(sizes), np.log(events_above), 1, w=weights)
    return -float(slope)


def _linear_up_to(cascade: Cascade, term: _Term) -> float:
    """The X at which a term reaches ``_NONLINEAR_SHARE`` of the linear growth (r − 1)·X."""
    return (_NONLINEAR_SHARE * (cascade.growth - 1) * term.size**term.power / term.weight) ** (1 / (term.power - 1))


def magnitudes_of(sizes: Floats) -> Floats:
    """(2/3)·lg X."""
    return np.log10(sizes) / _LG_SIZE_PER_MAGNITUDE


def tail_of(ordered: Floats, share: float) -> Excesses:
    """The magnitudes of the largest ``share`` of sorted sizes, but of 50 to 20,000, over that of the next smaller."""
    events = min(max(round(share * ordered.size), _FEWEST_IN_TAIL), _MOST_IN_TAIL)
    magnitudes = magnitudes_of(ordered[-events - 1 :])
    threshold = magnitudes[0]
    return Excesses(threshold, magnitudes[1:] - threshold)
