"""The η0 that parts clustered events from the background, after Shebalin et al. (2024).

The real distribution of lg η is taken as a mixture of a clustered part and, with weight k, that of a catalog whose
times are shuffled. η0 is where as large a share of the clustered events lies above it as of the random ones below.
"""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.clustering.nearest import Proximity, nearest_neighbours
from seisgeo.errors import InputError

MIN_EVENTS = 50
_STEP = 0.02
_SHUFFLED_EVENTS = 20_000  # Small catalogs are shuffled several times to reach it.
_LEFT_TAIL, _WEAK = 0.02, 0.15
_CLUSTERED_OVER_EXCESS = 1.25


@dataclass(frozen=True)
class Threshold:
    """η0 in lg units, and the densities of lg η on ``grid`` that it came from."""

    log_eta0: float
    k: float  # The share of the background; 1 where no clustering shows.
    mode: float
    half_height: float
    grid: Floats
    real: Floats
    random: Floats


def find_threshold(catalog: Catalog, proximity: Proximity, *, seed: int = 0, **metric: Any) -> Threshold:
    """``metric`` holds the arguments of ``nearest_neighbours`` that gave ``proximity``."""
    known = proximity.log_eta[proximity.neighbour >= 0]
    if known.size < MIN_EVENTS:
        raise InputError(f"{known.size} events are too few to estimate η0, which needs {MIN_EVENTS}. Give --log-eta0.")
    grid = np.arange(math.floor(known.min()) - 1, known.max() + 2, _STEP)
    width = max(0.8 * known.size**-0.2, 0.08)
    real = _density(known, grid, width)
    peaks = np.flatnonzero((real[1:-1] >= real[:-2]) & (real[1:-1] > real[2:])) + 1
    beyond = np.cumsum(real[::-1])[::-1][peaks] * _STEP
    mode = peaks[(beyond >= min(0.005 + 15 / known.size, beyond[0])) & (real[peaks] > 0.03 * real.max())][-1]
    half = mode + int(np.argmax(real[mode:] <= real[mode] / 2))
    cut = 2 * grid[mode] - grid[half]
    rest = catalog[~(proximity.log_eta <= cut)]
    shuffled = _shuffled(rest, seed, metric)

    # The cut also takes some background, and η goes as one over the rate; so the shuffled values are shifted to the
    # rate before the cut. Without this a Poisson catalog would seem a fifth clustered.
    kept = 1.0
    for _ in range(20):
        kept = max(float((shuffled + math.log10(kept) > cut).mean()), len(rest) / len(catalog))
    random, flank = _density(shuffled + math.log10(kept), grid, width), slice(mode, None)
    k = float(np.clip(random[flank] @ real[flank] / (random[flank] @ random[flank] + 1e-12), 0.01, 1))
    below_real, below_random = np.cumsum(real) * _STEP, np.cumsum(random) * _STEP

    tail = int(np.searchsorted(below_random, _LEFT_TAIL))
    excess = below_real[tail] - below_random[tail]
    if excess < _WEAK:  # The cut itself can make so much; shuffling the whole catalog is an exact test.
        excess = min(excess, clustered_share(catalog, seed=seed, **metric))
    if excess < 4 * math.sqrt(_LEFT_TAIL * (1 / known.size + 1 / shuffled.size)) + 0.005:
        return Threshold(math.floor(known.min() * 100 - 1) / 100, 1.0, grid[mode], grid[half], grid, real, random)
    # Two guards of ours, since a small error of k passes for clustered events amid the background. Most clustered
    # events must show in the left tail. And η0 may not climb the background's flank past twice the density of the
    # valley, where most events that it takes would be background.
    k = min(max(k, 1 - _CLUSTERED_OVER_EXCESS * excess), 1 - excess)
    below_clustered = (below_real - k * below_random) / (1 - k)
    balance = int(np.argmax((below_clustered + below_random >= 1) | (k * below_random >= (1 - k) / 2)))
    middle = int(np.searchsorted(below_real, below_real[balance] / 2))
    between = real[middle : balance + 1]
    chosen = middle + np.flatnonzero(between <= 2 * between.min())[-1]
    return Threshold(round(float(grid[chosen]), 2), k, grid[mode], grid[half], grid, real, random)


def clustered_share(catalog: Catalog, *, seed: int = 0, **metric: Any) -> float:
    """How far the share of events with a very near neighbour exceeds that of events with shuffled times."""
    log_eta = nearest_neighbours(catalog, **metric).log_eta
    shuffled = _shuffled(catalog, seed, metric)
    return float((log_eta < np.quantile(shuffled, _LEFT_TAIL)).mean() - _LEFT_TAIL) if shuffled.size else 0.0


def _shuffled(catalog: Catalog, seed: int, metric: dict[str, Any]) -> Floats:
    rng, repeats = np.random.default_rng(seed), min(math.ceil(_SHUFFLED_EVENTS / len(catalog)), 40)
    copies = (replace(catalog, time=rng.permutation(catalog.time)) for _ in range(repeats))
    values = np.concatenate([nearest_neighbours(copy, **metric).log_eta for copy in copies])
    return values[~np.isnan(values)]


def _density(values: Floats, grid: Floats, width: float) -> Floats:
    numbers = np.clip(np.round((values - grid[0]) / _STEP), 0, grid.size - 1).astype(int)
    bell = np.exp(-0.5 * (np.arange(-50, 51) * _STEP / width) ** 2)
    return np.convolve(np.bincount(numbers, minlength=grid.size), bell / bell.sum(), "same") / (
        max(values.size, 1) * _STEP
    )
