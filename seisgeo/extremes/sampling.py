"""Drawing the parameters of a law in proportion to their likelihood."""

from collections.abc import Callable

import numpy as np

from seisgeo.arrays import Floats

_DRAWS = 12_000
_ROUNDS = 3
_DEGREES_OF_FREEDOM = 4  # Few, so that the proposal has heavier tails than the likelihood.
_BATCHES = 12  # The likelihood is found for one batch of draws at a time, to save memory.
_MOST_NARROWING = 50  # The proposal never gets narrower than the first one divided by this.


def likely_draws(
    log_likelihood: Callable[[Floats], Floats], centre: Floats, spread: Floats, rng: np.random.Generator
) -> Floats:
    """Parameters drawn under a flat prior, as ``[parameter, draw]``, which is also what ``log_likelihood`` is given.

    This is importance sampling. The proposal is a multivariate Student law, at first round ``centre`` with the widths
    ``spread``. After each round it takes the mean and covariance of the weighted draws.
    """
    covariance_root = np.diag(spread)
    least_covariance = np.diag(spread / _MOST_NARROWING) ** 2
    for _ in range(_ROUNDS):
        standard = _standard_student(centre.size, rng)
        draws = centre[:, None] + covariance_root @ standard
        log_weights = _log_likelihoods(log_likelihood, draws) - _log_student_density(standard)
        weights = np.exp(log_weights - log_weights.max())
        weights /= weights.sum()
        centre = draws @ weights
        covariance_root[:] = np.linalg.cholesky(np.cov(draws, aweights=weights, ddof=0) + least_covariance)
    return draws[:, rng.choice(_DRAWS, _DRAWS, p=weights)]


def _standard_student(parameters: int, rng: np.random.Generator) -> Floats:
    normal = rng.standard_normal((parameters, _DRAWS))
    return normal / np.sqrt(rng.chisquare(_DEGREES_OF_FREEDOM, _DRAWS) / _DEGREES_OF_FREEDOM)


def _log_student_density(standard: Floats) -> Floats:
    """Without its constant term."""
    exponent = (_DEGREES_OF_FREEDOM + len(standard)) / 2
    return -exponent * np.log1p((standard**2).sum(axis=0) / _DEGREES_OF_FREEDOM)


def _log_likelihoods(log_likelihood: Callable[[Floats], Floats], draws: Floats) -> Floats:
    """Of each draw, with −∞ for one under which the data are impossible."""
    with np.errstate(all="ignore"):
        values = np.concatenate([log_likelihood(batch) for batch in np.array_split(draws, _BATCHES, axis=1)])
    return np.where(np.isfinite(values), values, -np.inf)
