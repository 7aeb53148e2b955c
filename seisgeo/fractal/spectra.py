"""Multifractal spectra of the seismic and the energy field, and the stretch ω between them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE

ORDERS = np.arange(-200, 201) * 0.15
ENERGY_SLOPE = 1.44  # lg E = 5.24 + 1.44·M


@dataclass(frozen=True)
class Spectrum:
    """τ(q), a = −dτ/dq and f = τ + qa, at each of ``ORDERS``."""

    tau: Floats
    a: Floats
    f: Floats

    @property
    def peak(self) -> float:
        """a at q = 0."""
        return float(self.a[ORDERS.size // 2])


@dataclass(frozen=True)
class Stretch:
    """Three estimates of ω in a^E = ω·a^S + shift; NaN where the seismic field is too even to have a spectrum."""

    by_width: float
    by_left_branch: float
    by_fit: float
    shift: float


def spectrum(measures: Sequence[Floats], divisions: Sequence[int]) -> Spectrum:
    """From the contents of the boxes of several grids, each with so many ``divisions`` a side.

    Empty boxes do not count.
    """
    sums, means = np.empty((2, len(measures), ORDERS.size))
    for grid, measure in enumerate(measures):
        values, counts = np.unique(measure[measure > 0] / measure.sum(), return_counts=True)
        logs = np.log(values)
        for k, q in enumerate(ORDERS):
            top = q * logs[0 if q < 0 else -1]
            weights = counts * np.exp(q * logs - top)
            sums[grid, k], means[grid, k] = top + math.log(weights.sum()), weights @ logs / weights.sum()
    centred = np.log(divisions) - np.log(divisions).mean()
    tau, a = centred @ sums / (centred @ centred), -centred @ means / (centred @ centred)
    return Spectrum(tau, a, tau + ORDERS * a)


def stretch(seismic: Spectrum, energy: Spectrum) -> Stretch:
    """The ratio of the widths, that of the left branches, and the line that best maps a to a at equal f."""
    if np.ptp(seismic.a) < 0.01 or seismic.peak - seismic.a.min() < 0.005:
        return Stretch(math.nan, math.nan, math.nan, math.nan)
    middle, pairs = ORDERS.size // 2, []
    for branch in (slice(middle, None), slice(middle, None, -1)):
        falling = [np.minimum.accumulate(own.f[branch]) for own in (seismic, energy)]
        levels = np.linspace(max(own[-1] for own in falling), falling[0][0], 52)[1:-1]
        pairs.append(
            [np.interp(levels, f[::-1], own.a[branch][::-1]) for own, f in zip((seismic, energy), falling, strict=True)]
        )
    slope, shift = np.polyfit(np.hstack(pairs)[0], np.hstack(pairs)[1], 1)
    left = (energy.peak - energy.a.min()) / (seismic.peak - seismic.a.min())
    return Stretch(float(np.ptp(energy.a) / np.ptp(seismic.a)), float(left), float(slope), float(shift))


def box_measures(x: Floats, y: Floats, weights: Floats, divisions: Sequence[int]) -> list[Floats]:
    """The summed weights in each grid's boxes, for points in the unit square."""
    cells = (np.minimum(x * n, n - 1).astype(int) * n + np.minimum(y * n, n - 1).astype(int) for n in divisions)
    return [np.bincount(own, weights).astype(float) for own in cells]


def recurrence_omega(magnitudes: Floats, min_mag: float) -> tuple[float, Floats, Floats]:
    """ω as the slope of lg E against lg N in bins of 0.5, up to the first empty one; and those lg N and lg E."""
    counts = np.bincount(((magnitudes - min_mag + MAGNITUDE_TOLERANCE) // 0.5).astype(int))
    lg_counts = np.log10(counts[: np.append(counts, 0).argmin()])
    lg_energy = 5.24 + ENERGY_SLOPE * (min_mag + 0.25 + 0.5 * np.arange(lg_counts.size))
    fitted = lg_counts.size >= 3 and np.ptp(lg_counts) > 0
    return -float(np.polyfit(lg_counts, lg_energy, 1)[0]) if fitted else math.nan, lg_counts, lg_energy


def coupled_cascade(multipliers: Floats, omega: float, levels: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """Two square measures, split ``levels`` times by λ × λ ``multipliers`` and by their ω-th powers, shuffled alike."""
    side = math.isqrt(multipliers.size)
    both = np.stack(
        [multipliers.ravel() / multipliers.sum(), multipliers.ravel() ** omega / (multipliers**omega).sum()]
    )
    fields = np.ones((2, 1, 1))
    for _ in range(levels):
        n = fields.shape[1]
        order = rng.random((n, n, side * side)).argsort(axis=2)
        fields = (
            (fields[..., None] * both[:, order]).reshape(2, n, n, side, side).swapaxes(2, 3).reshape(2, n * side, -1)
        )
    return fields[0], fields[1]


def cascade_spectrum(multipliers: Floats) -> Spectrum:
    """The exact τ(q) = ln Σm^q/ln λ."""
    return spectrum([np.ones(1), multipliers.ravel()], [1, math.isqrt(multipliers.size)])
