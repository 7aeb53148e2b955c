"""The straight part of a curve on logarithmic axes, whose slope is a dimension.

The papers leave the range of a fit to the eye. The rules for it here are ours.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError

# A range has at least so many points, and its largest size is so many times its smallest: three doublings.
_MIN_POINTS = 4
_MIN_SPAN = 7.9
# A range is straight if the slopes of its halves agree within the bend, and all points lie within the residual of
# the line, in lg units.
_MAX_BEND = 0.1
_MAX_RESIDUAL = 0.04

_SIZES_PER_DOUBLING = 2
MIN_SIZES = 5


@dataclass(frozen=True)
class Slope:
    """A line fitted to lg(measure) against lg(size), where the measure grows as size to the power ``dimension``."""

    dimension: float
    error: float  # The sampling error and half the difference between the slopes of the range's halves, in quadrature.
    min_size: float  # The fitted range, in km; for a dimension in time, in days.
    max_size: float
    straight: bool  # If not, no single dimension describes the range.
    sizes: Floats  # All that were measured, also outside the fitted range.
    lg_measure: Floats
    used: Flags  # Which of the sizes were fitted.

    @property
    def local(self) -> tuple[Floats, Floats]:
        """The geometric mean of each two neighbouring sizes, and the slope between them."""
        with np.errstate(invalid="ignore"):
            middles = np.sqrt(self.sizes[1:] * self.sizes[:-1])
            slopes = np.diff(self.lg_measure) / np.diff(np.log10(self.sizes))
        return middles, slopes


def slope_weights(sizes: Floats, used: Flags) -> Floats:
    """The weights whose dot product with lg(measure) is the least-squares slope over the ``used`` sizes."""
    lg_sizes = np.log10(sizes)
    centred = np.where(used, lg_sizes - lg_sizes[used].mean(), 0)
    return centred / (centred**2).sum()


def fit_slope(sizes: Floats, lg_measure: Floats, used: Flags, replicas: Floats | None = None) -> Slope:
    """The least-squares line over the ``used`` sizes.

    ``replicas`` is ``[replica, size]``: deviations of lg(measure), scaled to scatter as much as its standard error.
    The scatter of their slopes is the sampling error of the dimension.
    """
    weights = slope_weights(sizes, used)
    dimension = weights @ np.where(used, lg_measure, 0)
    sampling_error = 0.0
    if replicas is not None and len(replicas) > 1:
        sampling_error = float(np.std(replicas[:, used] @ weights[used], ddof=1))
    bend, residual = _crookedness(np.log10(sizes[used]), lg_measure[used])
    straight = bend <= _MAX_BEND + 2 * sampling_error and residual <= _MAX_RESIDUAL + sampling_error
    return Slope(
        dimension=float(dimension),
        error=math.hypot(sampling_error, bend / 2),
        min_size=float(sizes[used][0]),
        max_size=float(sizes[used][-1]),
        straight=straight,
        sizes=sizes,
        lg_measure=lg_measure,
        used=used,
    )


def straight_range(sizes: Floats, lg_measure: Floats, allowed: Flags) -> Flags | None:
    """Which sizes to fit: the widest straight run of ``allowed`` ones, or else the least crooked.

    The answer is None if no run of them spans three doublings.
    """
    lg_sizes = np.log10(sizes)
    best_run = None
    best_rank = (-1, 0.0)
    for run in _wide_runs(sizes, allowed & np.isfinite(lg_measure)):
        bend, residual = _crookedness(lg_sizes[run], lg_measure[run])
        share_of_limit = max(bend / _MAX_BEND, residual / _MAX_RESIDUAL)
        straight_points = run.stop - run.start if share_of_limit <= 1 else 0
        rank = (straight_points, -share_of_limit)
        if rank > best_rank:
            best_rank = rank
            best_run = run
    if best_run is None:
        return None
    used = np.zeros(sizes.size, bool)
    used[best_run] = True
    return used


def _wide_runs(sizes: Floats, allowed: Flags) -> list[slice]:
    """Every unbroken run of allowed sizes that is wide enough for a fit."""
    runs = []
    for first in range(sizes.size):
        for last in range(first, sizes.size):
            if not allowed[last]:
                break
            if sizes[last] / sizes[first] >= _MIN_SPAN and last + 1 - first >= _MIN_POINTS:
                runs.append(slice(first, last + 1))
    return runs


def _crookedness(x: Floats, y: Floats) -> tuple[float, float]:
    """The difference between the slopes of the two halves, which overlap, and the largest residual from the line."""
    half = max(x.size // 2 + 1, 2)
    bend = abs(_slope(x[:half], y[:half]) - _slope(x[-half:], y[-half:]))
    residuals = y - y.mean() - _slope(x, y) * (x - x.mean())
    return bend, float(np.abs(residuals).max())


def _slope(x: Floats, y: Floats) -> float:
    centred = x - x.mean()
    return float(centred @ y / (centred @ centred))


def sizes_between(least: float, greatest: float) -> Floats:
    """Sizes in equal ratios: about two to a doubling, and at least five."""
    if greatest <= least:
        raise InputError(
            f"The sizes would run from {least:.3g} down to {greatest:.3g}. Check --min-size and --max-size."
        )
    steps = round(_SIZES_PER_DOUBLING * math.log2(greatest / least))
    return np.geomspace(least, greatest, max(steps + 1, MIN_SIZES))
