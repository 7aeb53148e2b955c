"""The generalized extreme value law of the largest magnitudes in blocks of time."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.extremes.gpd import Pareto
from seisgeo.extremes.search import likely_draws, reduced

MIN_BLOCKS = 15


@dataclass(frozen=True)
class Gev:
    """The fit, and laws drawn by their likelihood. Each is the Pareto law whose threshold is μ, passed once a block."""

    law: Pareto
    location: Floats
    likely: Pareto  # With a threshold of 0, to which ``location`` is added.


def fit_gev(maxima: Floats, block_years: float, rng: np.random.Generator, step: float = 0.0) -> Gev:
    """By maximum likelihood; for magnitudes rounded to ``step``, that of their intervals."""
    from scipy.optimize import minimize

    if maxima.size < MIN_BLOCKS or np.unique(maxima).size < 4:
        raise InputError(
            f"{maxima.size} blocks with {np.unique(maxima).size} different maxima are too few for the GEV, which "
            f"needs {MIN_BLOCKS} and 4."
        )
    (values, counts), half = np.unique(maxima, return_counts=True), max(step, 1e-4) / 2

    def log_likelihood(own: Floats) -> Floats:
        xi, location, log_scale = own[..., None]
        with np.errstate(all="ignore"):
            below, above = (
                np.exp(-np.exp(-reduced(xi, (values + side - location) / np.exp(log_scale)))) for side in (-half, half)
            )
            return np.where(own[0] > -1, np.log(above - below) @ counts, -np.inf)

    scale = 0.78 * maxima.std()
    start = np.array([0.01, maxima.mean() - 0.577 * scale, math.log(scale)])
    options = {"xatol": 1e-6, "fatol": 1e-8, "maxiter": 3000, "initial_simplex": start + 0.1 * np.eye(4, 3)}
    found = minimize(lambda own: min(-log_likelihood(own), 1e300), start, method="Nelder-Mead", options=options)
    if not found.success or found.fun >= 1e300 or found.x[0] < -0.98:
        raise InputError("The GEV fit does not converge. Try another --block-days.")
    xi, location, log_scale = likely_draws(
        log_likelihood, found.x, np.array([1, scale, 1]) / math.sqrt(maxima.size), rng
    )
    law = Pareto(found.x[1], found.x[0], math.exp(found.x[2]), 1 / block_years)
    return Gev(law, location, Pareto(0, xi, np.exp(log_scale), 1 / block_years))
