"""The straight part of a curve on logarithmic axes, whose slope is a dimension."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError

MIN_SPAN = 7.9  # Three doublings.
# Ours: the slopes of a range's two halves agree this well, and no point lies further than this from the line, in lg.
_MAX_BEND, _MAX_RESIDUAL = 0.1, 0.04


@dataclass(frozen=True)
class Slope:
    """A line fitted to lg(measure) against lg(size), where the measure grows as size to the power ``dimension``."""

    dimension: float
    error: float  # Sampling, and half the difference between the slopes of the range's halves.
    min_size: float
    max_size: float
    straight: bool
    sizes: Floats
    lg_measure: Floats
    used: Flags

    @property
    def local(self) -> tuple[Floats, Floats]:
        """The slopes between neighbouring sizes, and the sizes that they belong to."""
        with np.errstate(invalid="ignore"):
            return np.sqrt(self.sizes[1:] * self.sizes[:-1]), np.diff(self.lg_measure) / np.diff(np.log10(self.sizes))


def slope_weights(sizes: Floats, used: Flags) -> Floats:
    """The weights whose sum with lg(measure) is the least-squares slope over the ``used`` sizes."""
    lg = np.log10(sizes)
    centred = np.where(used, lg - lg[used].mean(), 0)
    return centred / (centred**2).sum()


def fit_slope(sizes: Floats, lg_measure: Floats, used: Flags, replicas: Floats | None = None) -> Slope:
    """The line over the ``used`` sizes. ``replicas`` are rows of lg(measure) that scatter as its error does."""
    lg, numbers = np.where(used, lg_measure, 0), np.flatnonzero(used)
    weights = slope_weights(sizes, used)
    bend, residual = _crookedness(np.log10(sizes[used]), lg[used])
    sampling = 0.0 if replicas is None or len(replicas) < 2 else np.std(replicas[:, used] @ weights[used], ddof=1)
    low, high = float(sizes[numbers[0]]), float(sizes[numbers[-1]])
    straight = bend <= _MAX_BEND + 2 * sampling and residual <= _MAX_RESIDUAL + sampling
    return Slope(
        float(weights @ lg), math.hypot(sampling, bend / 2), low, high, bool(straight), sizes, lg_measure, used
    )


def straight_range(sizes: Floats, lg_measure: Floats, allowed: Flags) -> Flags | None:
    """The widest straight run of ``allowed`` sizes; else the least crooked of three doublings; else None."""
    lg, allowed = np.log10(sizes), allowed & np.isfinite(lg_measure)
    best, found = (-1.0, 0.0), None
    for first in np.flatnonzero(allowed):
        for last in range(first + 1, sizes.size):
            if not allowed[last]:
                break
            if sizes[last] / sizes[first] >= MIN_SPAN and last - first >= 3:
                bend, residual = _crookedness(lg[first : last + 1], lg_measure[first : last + 1])
                crooked = max(bend / _MAX_BEND, residual / _MAX_RESIDUAL)
                rank = (float(last - first) if crooked <= 1 else 0.0, -crooked)
                if rank > best:
                    best, found = rank, (np.arange(sizes.size) >= first) & (np.arange(sizes.size) <= last)
    return found


def _slope(x: Floats, y: Floats) -> float:
    centred = x - x.mean()
    return float(centred @ y / (centred @ centred))


def _crookedness(x: Floats, y: Floats) -> tuple[float, float]:
    half = max(x.size // 2 + 1, 2)
    residuals = y - y.mean() - _slope(x, y) * (x - x.mean())
    return abs(_slope(x[:half], y[:half]) - _slope(x[-half:], y[-half:])), float(np.abs(residuals).max())


def sizes_between(least: float, greatest: float) -> Floats:
    """About two to a doubling, and at least five."""
    if greatest <= least:
        raise InputError(
            f"The sizes would run from {least:.3g} down to {greatest:.3g}. Check --min-size and --max-size."
        )
    return np.geomspace(least, greatest, max(round(2 * math.log2(greatest / least)) + 1, 5))
