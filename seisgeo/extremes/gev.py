"""The generalized extreme value law (GEV) of the largest magnitudes in blocks of time."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.extremes.gpd import Pareto
from seisgeo.extremes.sampling import likely_draws
from seisgeo.extremes.shape import LEAST_XI, to_exponential

DAYS_PER_YEAR = 365.25
MIN_BLOCKS = 15
_MOST_DEFAULT_BLOCKS = 200
_EXCEEDANCES_PER_BLOCK = 4
_MIN_DISTINCT_MAXIMA = 4
_WHOLE_BLOCK_TOLERANCE = 1e-6  # A last block that is shorter by this share, through rounding error, is whole.
_JUST_UNDER_ONE = 1 - 1e-12  # Keeps an event at the very end of the period in the last block.
_LEAST_INTERVAL = 1e-4  # The width of the interval that an exact magnitude stands for.

# The search starts near Gumbel's law (ξ = 0), fitted by moments.
_STARTING_XI = 0.01
_GUMBEL_SCALE_PER_DEVIATION = 0.78  # √6/π
_EULER_CONSTANT = 0.577
_FIRST_STEP = 0.1
_IMPOSSIBLE_COST = 1e300  # In place of infinity, which the simplex cannot subtract.


@dataclass(frozen=True)
class Gev:
    """A fit, and laws drawn by their likelihood.

    The GEV with the location μ, scale σ and shape ξ is the law of the maxima of Pareto events with that scale and
    shape, which exceed the threshold μ once a block. It is kept in that form, which has ``quantile`` and ``m_max``.
    """

    law: Pareto
    location: Floats  # The μ of each likely law.
    likely: Pareto  # Their threshold is 0: add ``location`` to their magnitudes.


def choose_block_years(years: float, exceedances: int) -> float:
    """The length at which a block holds four exceedances on average, as far as that gives 15 to 200 blocks (ours)."""
    return years / np.clip(exceedances // _EXCEEDANCES_PER_BLOCK, MIN_BLOCKS, _MOST_DEFAULT_BLOCKS)


def block_maxima(main_shocks: Catalog, period: Period, block_years: float) -> Floats:
    """The largest magnitude in each whole block from the start of the period. Every block must hold an event."""
    whole_blocks = int(period.years / block_years + _WHOLE_BLOCK_TOLERANCE)
    blocks = min(whole_blocks, len(main_shocks) + 1)  # One more than there are events is enough to find an empty one.
    share_of_period = (main_shocks.time - period.start) / (period.end - period.start)
    block_of_event = (share_of_period * period.years / block_years * _JUST_UNDER_ONE).astype(int)
    in_a_block = block_of_event < blocks
    maxima = np.full(blocks, -np.inf)
    np.maximum.at(maxima, block_of_event[in_a_block], main_shocks.magnitude[in_a_block])
    if np.isinf(maxima).any():
        raise InputError(
            f"No GEV was fitted: some blocks of {block_years * DAYS_PER_YEAR:,.0f} days hold no event. "
            "Give a longer --block-days."
        )
    return maxima


def fit_gev(maxima: Floats, block_years: float, rng: np.random.Generator, step: float = 0.0) -> Gev:
    """The law F(M) = exp(−(1 + ξ(M − μ)/σ)^(−1/ξ)) of greatest likelihood for the maxima of blocks of ``block_years``.

    For magnitudes rounded to ``step``, the likelihood is that of their intervals.
    """
    magnitudes, counts = np.unique(maxima, return_counts=True)
    if maxima.size < MIN_BLOCKS or magnitudes.size < _MIN_DISTINCT_MAXIMA:
        raise InputError(
            f"{maxima.size} blocks with {magnitudes.size} different maxima are too few for the GEV, "
            f"which needs {MIN_BLOCKS} and {_MIN_DISTINCT_MAXIMA}."
        )
    half_step = max(step, _LEAST_INTERVAL) / 2

    def log_likelihood(parameters: Floats) -> Floats:
        """Of ξ, μ and ln σ, each a number or an array of draws."""
        xi, location, log_scale = parameters[..., None]
        with np.errstate(all="ignore"):
            scale = np.exp(log_scale)
            below = _distribution(magnitudes - half_step, xi, location, scale)
            above = _distribution(magnitudes + half_step, xi, location, scale)
            return np.where(xi[..., 0] > -1, np.log(above - below) @ counts, -np.inf)

    gumbel_scale = _GUMBEL_SCALE_PER_DEVIATION * maxima.std()
    gumbel_location = maxima.mean() - _EULER_CONSTANT * gumbel_scale
    best = _maximize(log_likelihood, start=np.array([_STARTING_XI, gumbel_location, math.log(gumbel_scale)]))
    rough_errors = np.array([1, gumbel_scale, 1]) / math.sqrt(maxima.size)
    likely_xi, likely_location, likely_log_scale = likely_draws(log_likelihood, best, rough_errors, rng)

    xi, location, log_scale = best
    once_a_block = 1 / block_years
    return Gev(
        law=Pareto(location, xi, math.exp(log_scale), once_a_block),
        location=likely_location,
        likely=Pareto(0, likely_xi, np.exp(likely_log_scale), once_a_block),
    )


def _distribution(magnitudes: Floats, xi: Floats, location: Floats, scale: Floats) -> Floats:
    return np.exp(-np.exp(-to_exponential(xi, (magnitudes - location) / scale)))


def _maximize(log_likelihood: Callable[[Floats], Floats], start: Floats) -> Floats:
    """The best ξ, μ and ln σ, by Nelder and Mead's simplex."""
    from scipy.optimize import minimize

    def cost(parameters: Floats) -> float:
        return min(-float(log_likelihood(parameters)), _IMPOSSIBLE_COST)

    simplex = start + _FIRST_STEP * np.eye(start.size + 1, start.size)
    settings = {"xatol": 1e-6, "fatol": 1e-8, "maxiter": 3000, "initial_simplex": simplex}
    search = minimize(cost, start, method="Nelder-Mead", options=settings)
    xi, _, _ = search.x
    if not search.success or search.fun >= _IMPOSSIBLE_COST or xi < LEAST_XI:
        raise InputError("The GEV fit does not converge. Try another --block-days.")
    return search.x
