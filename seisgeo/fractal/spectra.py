"""Multifractal spectra of the seismic and the energy field, the stretch ω between them, and their model.

Equation numbers are those of the paper on the generalized scaling law. The law says that one spectrum is the other,
stretched and shifted: a^E = ω·a^S + const and f(a^E) = f(a^S) (17, 18).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats

ORDERS = np.arange(-200, 201) * 0.15  # q, from −30 to 30.
_Q_ZERO = ORDERS.size // 2
_LEFT_BRANCH = slice(_Q_ZERO, None)  # Of f(a), from its peak down: q ≥ 0, the fullest boxes.
_RIGHT_BRANCH = slice(_Q_ZERO, None, -1)  # q ≤ 0, the emptiest boxes.

# Ours: a narrower spectrum is a point but for rounding, and no ratio to its width means anything.
_MIN_WIDTH = 0.01
_MIN_LEFT_WIDTH = 0.005
_LEVELS_PER_BRANCH = 50


@dataclass(frozen=True)
class Spectrum:
    """At each of ``ORDERS``: τ(q), the singularity index a = −dτ/dq, and the dimension f = τ + qa of its boxes."""

    tau: Floats
    a: Floats
    f: Floats

    @property
    def peak(self) -> float:
        """a at q = 0, where f is largest."""
        return float(self.a[_Q_ZERO])

    @property
    def width(self) -> float:
        """a_max − a_min."""
        return float(np.ptp(self.a))

    @property
    def left_width(self) -> float:
        """From a_min to the peak. It rests on the fullest boxes, and so is the better known part."""
        return float(self.peak - self.a.min())


@dataclass(frozen=True)
class Stretch:
    """Three estimates of ω in a^E = ω·a^S + shift. All are NaN if the seismic field is too even to have a spectrum."""

    by_width: float  # Equation 23.
    by_left_branch: float  # Equation 24.
    by_fit: float  # With ``shift``, the line that best lays one spectrum over the other.
    shift: float

    @property
    def omegas(self) -> tuple[float, float, float]:
        """By width, by left branch and by fit."""
        return self.by_width, self.by_left_branch, self.by_fit


def spectrum(measures: Sequence[Floats], divisions: Sequence[int]) -> Spectrum:
    """The spectrum of a field, from the contents of its boxes on several grids with so many ``divisions`` a side.

    With p the shares of the boxes that are not empty, τ(q) is the slope of ln Σp^q against ln(divisions) (equation 8).
    Its derivative needs no differences, since that of ln Σp^q is the mean of ln p with the weights p^q.
    """
    ln_sums = np.empty((len(measures), ORDERS.size))
    mean_ln_shares = np.empty((len(measures), ORDERS.size))
    for grid, contents in enumerate(measures):
        shares, boxes = np.unique(contents[contents > 0] / contents.sum(), return_counts=True)
        ln_shares = np.log(shares)
        for index, q in enumerate(ORDERS):
            # p^q would overflow, so the largest term is taken out of the sum.
            ln_largest_term = q * (ln_shares[0] if q < 0 else ln_shares[-1])
            terms = boxes * np.exp(q * ln_shares - ln_largest_term)
            ln_sums[grid, index] = ln_largest_term + math.log(terms.sum())
            mean_ln_shares[grid, index] = terms @ ln_shares / terms.sum()

    centred = np.log(divisions) - np.log(divisions).mean()
    tau = centred @ ln_sums / (centred @ centred)
    a = -centred @ mean_ln_shares / (centred @ centred)
    return Spectrum(tau, a, f=tau + ORDERS * a)


def stretch(seismic: Spectrum, energy: Spectrum) -> Stretch:
    """How much wider the energy field's spectrum is than the seismic field's."""
    if seismic.width < _MIN_WIDTH or seismic.left_width < _MIN_LEFT_WIDTH:
        return Stretch(math.nan, math.nan, math.nan, math.nan)
    seismic_left, energy_left = _a_at_equal_f(seismic, energy, _LEFT_BRANCH)
    seismic_right, energy_right = _a_at_equal_f(seismic, energy, _RIGHT_BRANCH)
    slope, shift = np.polyfit(np.append(seismic_left, seismic_right), np.append(energy_left, energy_right), deg=1)
    return Stretch(
        by_width=energy.width / seismic.width,
        by_left_branch=energy.left_width / seismic.left_width,
        by_fit=float(slope),
        shift=float(shift),
    )


def _a_at_equal_f(seismic: Spectrum, energy: Spectrum, branch: slice) -> tuple[Floats, Floats]:
    """a^S and a^E at evenly spaced levels of f that both spectra reach on this branch."""
    # A measured f may rise again on the way down from its peak; then it would give no single a.
    seismic_f = np.minimum.accumulate(seismic.f[branch])
    energy_f = np.minimum.accumulate(energy.f[branch])
    lowest = max(seismic_f[-1], energy_f[-1])
    levels = np.linspace(lowest, seismic_f[0], _LEVELS_PER_BRANCH + 2)[1:-1]
    seismic_a = np.interp(levels, seismic_f[::-1], seismic.a[branch][::-1])
    energy_a = np.interp(levels, energy_f[::-1], energy.a[branch][::-1])
    return seismic_a, energy_a


def coupled_cascade(multipliers: Floats, omega: float, levels: int, rng: np.random.Generator) -> tuple[Floats, Floats]:
    """The paper's model: a seismic and an energy field on a square, each summing to 1.

    ``levels`` times over, each box is split into λ × λ parts that take the ``multipliers`` in random order. In the
    energy field the same parts take m^E = c·(m^S)^ω (equation 12).
    """
    seismic_shares = multipliers.ravel() / multipliers.sum()
    energy_shares = multipliers.ravel() ** omega / (multipliers**omega).sum()
    seismic = np.ones((1, 1))
    energy = np.ones((1, 1))
    for _ in range(levels):
        order = rng.random((*seismic.shape, multipliers.size)).argsort(axis=2)
        seismic = _split_boxes(seismic, seismic_shares[order])
        energy = _split_boxes(energy, energy_shares[order])
    return seismic, energy


def _split_boxes(field: Floats, shares: Floats) -> Floats:
    """``shares`` is ``[row, column, part]``, and a box's parts fill its square row by row."""
    boxes_across = len(field)
    parts_across = math.isqrt(shares.shape[2])
    parts = (field[..., None] * shares).reshape(boxes_across, boxes_across, parts_across, parts_across)
    return parts.swapaxes(1, 2).reshape(boxes_across * parts_across, -1)


def field_spectrum(field: Floats, divisions: Sequence[int]) -> Spectrum:
    """The spectrum of a square array, summed into grids whose ``divisions`` divide its side."""
    measures = []
    for boxes_across in divisions:
        box_side = len(field) // boxes_across
        measures.append(field.reshape(boxes_across, box_side, boxes_across, box_side).sum(axis=(1, 3)))
    return spectrum(measures, divisions)


def cascade_spectrum(multipliers: Floats) -> Spectrum:
    """The exact spectrum of a cascade, τ(q) = ln Σm^q / ln λ (equation 9), which is that of its first split."""
    return spectrum([np.ones(1), multipliers.ravel()], [1, math.isqrt(multipliers.size)])
