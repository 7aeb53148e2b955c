"""Telling an event that two catalogs both list from two events that are merely close.

The distance of two events is √Σ((Δ − offset)/σ)² over time, east, north and magnitude. Offsets and σ come from the
close pairs. How many pairs are close by chance is seen by moving one catalog a few minutes in time, which keeps
its aftershock sequences where they are.
"""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.preparation.pairs import Pairs, best_assignment, close_pairs, nearest_first

# Seconds, km east, km north, magnitude.
_USUAL_SIGMA = np.array([3.0, 20.0, 20.0, 0.4])
_LEAST_SIGMA = np.array([0.2, 1.0, 1.0, 0.15])
_MAGNITUDE_CAP = 3.0  # In σ: magnitudes of different types may differ widely, so they never decide alone.
_CORE = 4.0
_MIN_PAIRS = 20
_COPY_SECONDS, _COPY_KM = 1.0, 0.75  # Allows for whole seconds, and for hundredths of a degree.
_FREEDOMS = (1.5, 2, 3, 4, 6, 10, 20, 100)
_THRESHOLDS = np.geomspace(0.5, 60, 200)


@dataclass(frozen=True)
class Duplicates:
    """The pairs that are one event, and how they were told."""

    main: Integers
    other: Integers
    differences: Floats  # As in ``Pairs``.
    distance: Floats
    offsets: Floats
    sigmas: Floats
    threshold: float
    estimated: bool  # Whether offsets and σ come from these catalogs, and not from usual values.
    expected_missed: float
    expected_false: float
    nearest: Floats  # The distances of one-to-one pairs on both sides of the threshold.
    by_chance: Floats  # The same for two shifts in time.


def find_duplicates(
    main: Catalog, other: Catalog, *, max_seconds: float = 120.0, max_km: float = 300.0, threshold: float | None = None
) -> Duplicates:
    """Pair events one to one, up to the distance at which missed and false duplicates balance."""
    pairs, *shifted = (close_pairs(main, other, max_seconds, max_km, k * max_seconds) for k in (0, -2, 2))
    # One agency often reprints another's origin. Such copies are sure, and say nothing of the errors.
    copies = (np.abs(pairs.differences[0]) < _COPY_SECONDS) & (np.hypot(*pairs.differences[1:3]) < _COPY_KM)
    copied = nearest_first(pairs, np.where(copies, np.abs(pairs.differences[3]), np.inf), 99)
    rest, *shifted = (_without(own, pairs.main[copied], pairs.other[copied]) for own in (pairs, *shifted))

    offsets, sigmas, count = _errors(rest)
    chance = np.mean([nearest_first(own, _distance(own, offsets, sigmas), _CORE).size for own in shifted])
    estimated = bool(count >= _MIN_PAIRS and count - chance > 0.2 * chance + 4 * np.sqrt(chance))
    if not estimated:
        offsets, sigmas = np.zeros(4), _USUAL_SIGMA
    distance = _distance(rest, offsets, sigmas)
    matched = nearest_first(rest, distance, _THRESHOLDS[-1])
    nearest = np.sort(distance[matched])

    if estimated:  # Only events with no duplicate can be paired falsely.
        sure = matched[distance[matched] < _CORE]
        shifted = [_without(own, rest.main[sure], rest.other[sure]) for own in shifted]
    by_chance = np.sort(
        np.concatenate([(r := _distance(own, offsets, sigmas))[nearest_first(own, r, 99)] for own in shifted])
    )
    false = np.searchsorted(by_chance, _THRESHOLDS) / 2
    true = np.maximum.accumulate(np.maximum(np.searchsorted(nearest, _THRESHOLDS) - false, 0))
    freedom, tail = _tail(nearest) if estimated else (100.0, (_THRESHOLDS < _CORE) * 1.0)
    missed = np.minimum(true[np.searchsorted(_THRESHOLDS, _CORE)] * tail, true[-1] - true + 1)
    if threshold is None:
        balanced = missed <= np.maximum(false, 0.01)
        threshold = float(_THRESHOLDS[balanced.argmax() if balanced.any() else -1])
        if not estimated and chance:  # Few duplicates among many close events: take only what is likelier than chance.
            threshold = threshold if count - chance > 2 * chance else 0.0

    gain = np.log1p(threshold**2 / freedom) - np.log1p(distance**2 / freedom)
    chosen = best_assignment(rest, gain)
    sure_pairs, likely = pairs.take(copied), rest.take(chosen)
    return Duplicates(
        np.concatenate([sure_pairs.main, likely.main]),
        np.concatenate([sure_pairs.other, likely.other]),
        np.hstack([sure_pairs.differences, likely.differences]),
        np.concatenate([np.zeros(copied.size), distance[chosen]]),
        offsets,
        sigmas,
        threshold,
        estimated,
        float(np.interp(threshold, _THRESHOLDS, missed)),
        float(np.interp(threshold, _THRESHOLDS, false)),
        nearest,
        by_chance,
    )


def hours_apart(main: Catalog, other: Catalog) -> float:
    """The offset, in half hours up to 14, at which far more events agree than at none; else 0."""
    sample = other[np.sort(np.argsort(-other.magnitude, kind="stable")[:3000])]
    main = main[np.argsort(main.time, kind="stable")]
    hours = np.arange(-14, 14.1, 0.5)
    counts = np.array([np.unique(close_pairs(main, sample, 10, 100, 3600 * own).other).size for own in hours])
    best = counts.argmax()
    return float(hours[best]) if counts[best] >= 5 + 3 * max(counts[hours == 0][0], np.median(counts)) else 0.0


def _without(pairs: Pairs, main: Integers, other: Integers) -> Pairs:
    return pairs.take(~(np.isin(pairs.main, main) | np.isin(pairs.other, other)))


def _distance(pairs: Pairs, offsets: Floats, sigmas: Floats) -> Floats:
    parts = ((pairs.differences - offsets[:, None]) / sigmas[:, None]) ** 2
    return np.sqrt(parts[:3].sum(axis=0) + np.minimum(parts[3], _MAGNITUDE_CAP**2))


def _errors(pairs: Pairs) -> tuple[Floats, Floats, int]:
    """Medians and robust σ of the differences of close pairs, and the number of those pairs."""
    offsets, sigmas, count = np.zeros(4), _USUAL_SIGMA, 0
    if pairs.main.size >= _MIN_PAIRS:  # Start from the commonest delay, which a slow clock may put far from zero.
        delays = np.sort(pairs.differences[0])
        within = np.searchsorted(delays, delays + 2 * sigmas[0]) - np.arange(delays.size)
        offsets[0] = delays[within.argmax() + within.max() // 2]
    for _ in range(8):
        close = pairs.differences[:, nearest_first(pairs, _distance(pairs, offsets, sigmas), _CORE)]
        count = close.shape[1]
        if count < _MIN_PAIRS:
            break
        offsets, before = np.median(close, axis=1), sigmas
        sigmas = np.maximum(1.4826 * np.median(np.abs(close - offsets[:, None]), axis=1), _LEAST_SIGMA)
        if np.allclose(sigmas, before, rtol=0.01):
            break
    return offsets, sigmas, count


def _tail(distances: Floats) -> tuple[float, Floats]:
    """Student's law fitted to the near pairs: its freedom, and its share beyond each threshold."""
    from scipy.special import betaln, fdtr

    reach = 1.5 * _CORE
    near = distances[distances < reach]
    squares, fits = near[:: 1 + near.size // 5000] ** 2, []
    for freedom in _FREEDOMS:
        for scale in np.geomspace(0.3, 2, 30):
            spread, inside = freedom * scale, fdtr(4, freedom, reach**2 / (4 * scale))
            density = -(2 + freedom / 2) * np.log1p(squares / spread) - 2 * np.log(spread) - betaln(2, freedom / 2)
            fits.append((density.mean() - np.log(inside), freedom, scale))
    _, freedom, scale = max(fits)
    return freedom, 1 - fdtr(4, freedom, _THRESHOLDS**2 / (4 * scale))
