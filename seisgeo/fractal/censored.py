"""The maximum-likelihood dimension, with distances below R1 censored because location errors distort them.

As in the review of Nekrasova and Kossobokov (2020):

    1/d = [Σ ln(R2/r) + N1·ln(R2/R1)] / Ns

The sum runs over the Ns distances r from R1 to R2, and N1 distances lie below R1. The bracket equals the integral of
the number of distances within r over ln r, from R1 to R2. So no distance is stored: each event needs only the counts
of its neighbours within a few radii.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.fractal.pairs import count_neighbours
from seisgeo.fractal.sampled_pairs import estimate_neighbours
from seisgeo.geometry.tree import build_tree

MIN_PAIRS = 30
TERMS = 5  # The columns of ``censored_terms``.
# Simpson's rule integrates over panels of two steps each.
_PANELS_PER_DECADE = 12
_MIN_PANELS = 4


def censored_terms(points: Floats, centres: Floats, r1: float, r2: float, threads: int | None = None) -> Floats:
    """What each centre adds to the sums that ``censored_dimension`` takes, as ``[centre, term]``.

    ``points`` are rows of ``positions``, and ``centres`` are some of them. The terms are a centre's part of Ns and its
    part of the bracket, then the three products of these two, which give the error.
    """
    radii = _radii(r1, r2)
    return _terms_of(count_neighbours(build_tree(points), centres, radii, threads), radii)


def estimated_censored_terms(points: Floats, r1: float, r2: float, threads: int | None = None) -> Floats:
    """The same with every point as a centre, in linear time. In dense clusters they come from samples of neighbours."""
    radii = _radii(r1, r2)
    return _terms_of(estimate_neighbours(points, radii, threads), radii)


def _radii(r1: float, r2: float) -> Floats:
    steps = 2 * max(math.ceil(_PANELS_PER_DECADE * math.log10(r2 / r1)), _MIN_PANELS)
    return np.geomspace(r1, r2, steps + 1)


def _terms_of(points_within: Integers, radii: Floats) -> Floats:
    neighbours = points_within.astype(float) - 1  # Without the centre itself.
    distances = neighbours[:, -1] - neighbours[:, 0]
    bracket = _simpson_integral(neighbours, step=math.log(radii[-1] / radii[0]) / (radii.size - 1))
    return np.stack([distances, bracket, distances**2, distances * bracket, bracket**2], axis=1)


def _simpson_integral(rows: Floats, step: float) -> Floats:
    """The integral of each row, which has an odd number of values."""
    weights = np.where(np.arange(rows.shape[1]) % 2, 4.0, 2.0)
    weights[[0, -1]] = 1
    return rows @ weights * (step / 3)


def censored_dimension(sums: Floats) -> tuple[Floats, Floats]:
    """d and its standard error, from sums of ``censored_terms`` as ``[…, term]``. NaN where pairs are too few.

    The error is that of a ratio of sums over events, doubled because each pair moves the terms of both its events.
    """
    distances, bracket, distances_squared, products, bracket_squared = np.moveaxis(sums, -1, 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        enough = distances >= 2 * MIN_PAIRS  # A pair is counted from each of its ends.
        d = np.where(enough, distances / bracket, np.nan)
        squared_residuals = distances_squared - 2 * d * products + d**2 * bracket_squared  # Σ(distances − d·bracket)²
        error = 2 * np.sqrt(np.maximum(squared_residuals, 0)) / bracket
    return d, error
