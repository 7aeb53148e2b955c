"""The maximum-likelihood dimension, with distances below the location error R1 censored.

1/d = [Σ ln(R2/r) + N1·ln(R2/R1)]/Ns over the Ns distances from R1 to R2, with N1 below R1. The bracket equals the
integral of the count within r over ln r, so each event needs only its counts within a few radii.
"""

import math

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.fractal.pairs import count_neighbours
from seisgeo.geometry.tree import build_tree

_STEPS_A_DECADE = 24
MIN_PAIRS = 30


def censored_terms(points: Floats, centres: Floats, r1: float, r2: float, threads: int | None = None) -> Floats:
    """For each of ``centres``, which are among ``points``, the terms whose sums ``censored_dimension`` takes."""
    steps = 2 * max(math.ceil(_STEPS_A_DECADE / 2 * math.log10(r2 / r1)), 4)
    simpson = np.where(np.arange(steps + 1) % 2, 4.0, 2.0)
    simpson[[0, -1]] = 1
    counts = count_neighbours(build_tree(points), centres, np.geomspace(r1, r2, steps + 1), threads) - 1
    pairs, logs = counts[:, -1] - counts[:, 0], counts @ simpson * (math.log(r2 / r1) / steps / 3)
    return np.stack([pairs, logs, pairs**2, pairs * logs, logs**2], axis=1)


def censored_dimension(sums: Floats) -> tuple[Floats, Floats]:
    """d and its error from ``[…, term]``; NaN where there are too few pairs.

    The error is that of a ratio of sums over events, doubled because each pair moves the terms of two of them.
    """
    pairs, logs, pairs_squared, products, logs_squared = np.moveaxis(sums, -1, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        d = np.where(pairs >= 2 * MIN_PAIRS, pairs / logs, np.nan)
        return d, 2 * np.sqrt(np.maximum(pairs_squared - 2 * d * products + d**2 * logs_squared, 0)) / logs
