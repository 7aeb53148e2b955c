"""The η0 that parts clustered events from the background, after Shebalin et al. (2024).

The real distribution F of lg η is taken as a mixture (their equation 3), in which "random" stands for a catalog with
shuffled times:

    F_real = (1 − k)·F_clustered + k·F_random

η0 is where as large a share of the clustered events lies above it as of the random ones below (equation 4):

    1 − F_clustered(η0) = F_random(η0)

The paper leaves the numerical details open, so every constant here is ours.
"""

import math
import sys
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.clustering.nearest import Metric, Proximity, nearest_neighbours
from seisgeo.errors import InputError

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack

MIN_EVENTS = 50

# Densities of lg η are smoothed by a Gaussian whose width falls as n^(−1/5), as in Silverman's rule.
_STEP = 0.02
_WIDTH_FOR_ONE_EVENT = 0.8
_MIN_WIDTH = 0.08
_GAUSSIAN_REACH_STEPS = 50

# A peak is no mode unless it has this height beside the highest, and this share plus these events to its right.
_MIN_MODE_HEIGHT = 0.03
_MIN_SHARE_BEYOND_MODE = 0.005
_MIN_EVENTS_BEYOND_MODE = 15

_SHUFFLED_EVENTS = 20_000  # A small catalog is shuffled several times, to give so many values.
_MAX_SHUFFLES = 40
_SHIFT_ITERATIONS = 20
_MIN_K = 0.01

# The left tail is where this share of the random events lies. The real events' share there, less this, is the excess.
_LEFT_TAIL = 0.02
_EXCESS_THAT_THE_CUT_CAN_MAKE = 0.15
# Clustering shows if the excess passes so many standard errors plus this margin.
_SIGNIFICANT_ERRORS = 4
_SIGNIFICANT_MARGIN = 0.005
_MAX_CLUSTERED_OVER_EXCESS = 1.25
_MAX_DENSITY_OVER_VALLEY = 2


@dataclass(frozen=True)
class Threshold:
    """lg η0, and the distributions that it came from."""

    log_eta0: float
    k: float  # The share of the background; 1 where no clustering shows.
    mode: float  # lg η at the right-hand mode of the real density.
    half_height: float  # lg η where the real density has fallen to half of that, further right.
    grid: Floats  # The values of lg η at which the two densities are given.
    real: Floats
    random: Floats


def find_threshold(catalog: Catalog, proximity: Proximity, *, seed: int = 0, **metric: Unpack[Metric]) -> Threshold:
    """Estimate η0. Where no clustering shows, it lies below every event's η, so that none gets a parent.

    ``metric`` holds the keywords of ``nearest_neighbours`` that gave ``proximity``. ``seed`` fixes the shuffles.
    """
    log_eta = proximity.log_eta[proximity.neighbour >= 0]
    if log_eta.size < MIN_EVENTS:
        raise InputError(
            f"{log_eta.size} events are too few to estimate η0, which needs {MIN_EVENTS}. Give --log-eta0."
        )
    grid = np.arange(math.floor(log_eta.min()) - 1, log_eta.max() + 2, _STEP)
    width = max(_WIDTH_FOR_ONE_EVENT * log_eta.size**-0.2, _MIN_WIDTH)
    real = _density(log_eta, grid, width)

    # The obvious aftershocks are cut off before shuffling, since their places would stay clustered.
    mode = _right_hand_mode(real, log_eta.size)
    half_height = mode + int(np.argmax(real[mode:] <= real[mode] / 2))
    cut = 2 * grid[mode] - grid[half_height]
    remaining = catalog[~(proximity.log_eta <= cut)]  # With the events that have no neighbour.
    shuffled = _shuffled_log_eta(remaining, seed, metric)
    random = _density(shuffled + _shift_to_uncut_rate(shuffled, cut, len(remaining) / len(catalog)), grid, width)

    excess = _excess_in_left_tail(real, random)
    if excess < _EXCESS_THAT_THE_CUT_CAN_MAKE:  # Shuffling the whole catalog is a test that the cut cannot mislead.
        excess = min(excess, clustered_share(catalog, seed=seed, **metric))
    if _is_significant(excess, log_eta.size, shuffled.size):
        k = _held_to_excess(_fit_k(real[mode:], random[mode:]), excess)
        log_eta0 = round(float(grid[_back_to_valley(real, _balance_of_errors(real, random, k))]), 2)
    else:
        k = 1.0
        log_eta0 = math.floor(log_eta.min() * 100 - 1) / 100  # Just below the least value, in hundredths.
    return Threshold(log_eta0, k, grid[mode], grid[half_height], grid, real, random)


def parents_within(proximity: Proximity, log_eta0: float) -> Integers:
    """The index of each event's parent, which is its nearest neighbour if η ≤ η0; else -1."""
    return np.where(proximity.log_eta <= log_eta0, proximity.neighbour, -1)


def clustered_share(catalog: Catalog, *, seed: int = 0, **metric: Unpack[Metric]) -> float:
    """The share of events that have a very near neighbour, less the share that would have one by chance.

    "Very near" is as near as for the nearest 2% when the times are shuffled. A Poisson catalog gives about 0.
    ``metric`` holds the keywords of ``nearest_neighbours``.
    """
    log_eta = nearest_neighbours(catalog, **metric).log_eta
    shuffled = _shuffled_log_eta(catalog, seed, metric)
    if not shuffled.size:
        return 0.0
    very_near = log_eta < np.quantile(shuffled, _LEFT_TAIL)
    return float(very_near.mean() - _LEFT_TAIL)


def _density(log_eta: Floats, grid: Floats, width: float) -> Floats:
    """The values' probability density on ``grid``, smoothed by a Gaussian with the standard deviation ``width``."""
    steps = np.clip(np.round((log_eta - grid[0]) / _STEP), 0, grid.size - 1).astype(int)
    counts = np.bincount(steps, minlength=grid.size)
    offsets = np.arange(-_GAUSSIAN_REACH_STEPS, _GAUSSIAN_REACH_STEPS + 1) * _STEP
    gaussian = np.exp(-0.5 * (offsets / width) ** 2)
    smoothed = np.convolve(counts, gaussian / gaussian.sum(), "same")
    return smoothed / (max(log_eta.size, 1) * _STEP)


def _cumulative(density: Floats) -> Floats:
    return np.cumsum(density) * _STEP


def _right_hand_mode(density: Floats, events: int) -> int:
    """The index of the last peak that is more than a few stray events."""
    inner = density[1:-1]
    peaks = np.flatnonzero((inner >= density[:-2]) & (inner > density[2:])) + 1
    share_beyond = _cumulative(density[::-1])[::-1][peaks]
    least_share = min(_MIN_SHARE_BEYOND_MODE + _MIN_EVENTS_BEYOND_MODE / events, share_beyond[0])
    is_high = density[peaks] > _MIN_MODE_HEIGHT * density.max()
    return int(peaks[(share_beyond >= least_share) & is_high][-1])


def _shuffled_log_eta(catalog: Catalog, seed: int, metric: Metric) -> Floats:
    """lg η in copies of the catalog whose times are shuffled against its places and magnitudes."""
    rng = np.random.default_rng(seed)
    shuffles = min(math.ceil(_SHUFFLED_EVENTS / len(catalog)), _MAX_SHUFFLES)
    copies = (replace(catalog, time=rng.permutation(catalog.time)) for _ in range(shuffles))
    log_eta = np.concatenate([nearest_neighbours(copy, **metric).log_eta for copy in copies])
    return log_eta[~np.isnan(log_eta)]


def _shift_to_uncut_rate(shuffled: Floats, cut: float, share_remaining: float) -> float:
    """What to add to the shuffled lg η, because the cut took some of the background too.

    η goes as one over the rate, so the shift is the lg of the share of the background that was kept. That share
    depends on the shift in turn, and is found by iteration. Without it a Poisson catalog would seem a fifth clustered.
    """
    share_kept = 1.0
    for _ in range(_SHIFT_ITERATIONS):
        passes_cut = shuffled + math.log10(share_kept) > cut
        share_kept = max(float(passes_cut.mean()), share_remaining)
    return math.log10(share_kept)


def _excess_in_left_tail(real: Floats, random: Floats) -> float:
    """F_real − F_random at the end of the left tail."""
    below_random = _cumulative(random)
    end = int(np.searchsorted(below_random, _LEFT_TAIL))
    return _cumulative(real)[end] - below_random[end]


def _is_significant(excess: float, real_events: int, shuffled_events: int) -> bool:
    standard_error = math.sqrt(_LEFT_TAIL * (1 / real_events + 1 / shuffled_events))
    return excess >= _SIGNIFICANT_ERRORS * standard_error + _SIGNIFICANT_MARGIN


def _fit_k(real_flank: Floats, random_flank: Floats) -> float:
    """The k for which k·random is closest to real on the right flank, by least squares."""
    against_zero = 1e-12
    k = random_flank @ real_flank / (random_flank @ random_flank + against_zero)
    return float(np.clip(k, _MIN_K, 1))


def _held_to_excess(k: float, excess: float) -> float:
    """A guard of ours: most of the clustered share, 1 − k, must show in the left tail.

    Otherwise a small error of k would pass for clustered events amid the background.
    """
    return min(max(k, 1 - _MAX_CLUSTERED_OVER_EXCESS * excess), 1 - excess)


def _balance_of_errors(real: Floats, random: Floats, k: float) -> int:
    """The index at which equation 4 holds, or sooner that at which the random events below are half the clustered."""
    below_random = _cumulative(random)
    below_clustered = (_cumulative(real) - k * below_random) / (1 - k)
    is_balanced = below_clustered + below_random >= 1
    takes_too_much_background = k * below_random >= (1 - k) / 2
    return int(np.argmax(is_balanced | takes_too_much_background))


def _back_to_valley(real: Floats, balance: int) -> int:
    """A guard of ours: the last index up to ``balance`` that is not far up the background's flank.

    Further up, most events that η0 takes are background. The valley is sought from the median of those that it takes.
    """
    below_real = _cumulative(real)
    median = int(np.searchsorted(below_real, below_real[balance] / 2))
    stretch = real[median : balance + 1]
    return median + int(np.flatnonzero(stretch <= _MAX_DENSITY_OVER_VALLEY * stretch.min())[-1])
