"""Drawing parameters in proportion to their likelihood."""

from collections.abc import Callable

import numpy as np

from seisgeo.arrays import Floats

_DRAWS, _FREEDOM = 12_000, 4


def likely_draws(
    log_likelihood: Callable[[Floats], Floats], centre: Floats, spread: Floats, rng: np.random.Generator
) -> Floats:
    """Draws as ``[parameter, draw]`` under a flat prior, by importance sampling from a Student law that is refitted
    twice.
    """
    root = np.diag(spread)
    for _ in range(3):
        unit = rng.standard_normal((centre.size, _DRAWS)) / np.sqrt(rng.chisquare(_FREEDOM, _DRAWS) / _FREEDOM)
        draws = centre[:, None] + root @ unit
        with np.errstate(all="ignore"):
            logs = np.concatenate([log_likelihood(own) for own in np.array_split(draws, 12, axis=1)])
        logs = np.where(np.isfinite(logs), logs, -np.inf) + (_FREEDOM + centre.size) / 2 * np.log1p(
            (unit**2).sum(axis=0) / _FREEDOM
        )
        weights = np.exp(logs - logs.max())
        weights /= weights.sum()
        centre = draws @ weights
        root[:] = np.linalg.cholesky(np.cov(draws, aweights=weights, ddof=0) + np.diag(spread / 50) ** 2)
    return draws[:, rng.choice(_DRAWS, _DRAWS, p=weights)]


def power_step(xi: Floats | float, log_ratio: Floats | float) -> Floats:
    """(ratio^ξ − 1)/ξ, which is ln(ratio) at ξ = 0."""
    safe = np.where(np.abs(xi) < 1e-9, 1e-9, xi)
    return np.expm1(safe * log_ratio) / safe


def reduced(xi: Floats | float, scaled: Floats) -> Floats:
    """ln(1 + ξ·scaled)/ξ: minus the logarithm of the Pareto survival, and infinite beyond the law's ends."""
    safe = np.where(np.abs(xi) < 1e-9, 1e-9, xi)
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(safe * scaled, -1)) / safe
