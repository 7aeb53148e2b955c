"""Estimators of the Gutenberg–Richter b-value."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.errors import InputError
from seisgeo.recurrence.lattice import Lattice, lattice_of
from seisgeo.recurrence.rounding import lattice_with_step

MIN_EVENTS = 25
_LN10 = math.log(10)
_NO_EXCESS = 1e-9  # A mean magnitude this close to the lowest one equals it, but for the arithmetic.

# Bender's equation is solved by bisection. A result at either end of the search is no root.
_SEARCHED_B = (0.01, 10.0)
_ACCEPTED_B = (0.0101, 9.99)
_BISECTIONS = 50


@dataclass(frozen=True)
class Estimate:
    """A b-value with one standard error, and the number of events or differences behind it."""

    b: float
    error: float
    events: int


def rounding_of(magnitudes: Floats, mc: float, delta_m: float | None = None) -> tuple[float, float]:
    """The step that magnitudes were rounded to, and the true magnitude from which they reach ``mc``.

    Without ``delta_m``, both corrections are scaled by the share of the magnitudes that are on the catalog's step.
    """
    return _rounding_on(_lattice(magnitudes, delta_m), magnitudes, mc, delta_m)


def _lattice(magnitudes: Floats, delta_m: float | None) -> Lattice:
    return lattice_with_step(magnitudes, delta_m) if delta_m else lattice_of(magnitudes)


def _rounding_on(lattice: Lattice, magnitudes: Floats, mc: float, delta_m: float | None) -> tuple[float, float]:
    if delta_m == 0:
        return delta_m, mc
    threshold = float(lattice.true_thresholds(np.array(mc)))
    if delta_m is not None:
        return lattice.step, threshold
    share_rounded = float(lattice.holds(magnitudes).mean())
    return share_rounded * lattice.step, mc + share_rounded * (threshold - mc)


def estimate_b(magnitudes: Floats, *, mc: float, delta_m: float | None = None) -> Estimate:
    """The maximum-likelihood b of the events at or above ``mc``, after Aki (1965) and Utsu (1966).

    For magnitudes rounded to a step δ, b = lg(1 + δ/(mean M − Mc))/δ. As δ → 0 this is Aki's 1/(ln 10·(mean M − Mc)).
    The error is Shi and Bolt's (1982): ln 10·b²·√(Σ(M − mean M)²/(n(n − 1))).
    Its factor ln 10·b² is the derivative of Aki's b. Energy classes take that of their own b, which is up to 15% more.

    ``delta_m`` is δ. Leave it out to have it found from the magnitudes; 0 means that they are not rounded.
    Ignoring a step of 0.1 turns a b of 1 into 1.12.

    >>> magnitudes = np.repeat([4.0, 5.0, 6.0, 7.0], [900, 90, 9, 1])
    >>> round(estimate_b(magnitudes, mc=4).b, 2)
    1.0
    """
    complete = _complete(magnitudes, mc)
    lattice = _lattice(complete, delta_m)
    step, threshold = _rounding_on(lattice, complete, mc, delta_m)
    if step:
        complete = lattice.evenly_spaced(complete)
    mean_excess = complete.mean() - threshold - step / 2  # Over the centre of the lowest bin.
    if mean_excess < _NO_EXCESS:
        raise InputError(f"All {complete.size:,} events from M {mc:g} up have that magnitude, so they have no b-value.")
    b = math.log10(1 + step / mean_excess) / step if step else 1 / (_LN10 * mean_excess)
    is_in_classes = step > 0 and not lattice.is_ordinary
    sensitivity = 1 / (_LN10 * mean_excess * (mean_excess + step)) if is_in_classes else _LN10 * b**2  # |∂b/∂mean M|
    error = sensitivity * complete.std() / math.sqrt(complete.size - 1)
    return Estimate(b, float(error), complete.size)


def estimate_b_positive(magnitudes: Floats, *, mc: float, delta_m: float | None = None) -> Estimate:
    """The b-positive of van der Elst (2021). The magnitudes must be in order of time.

    It is ``estimate_b`` of the differences between successive magnitudes, of those that rise by at least one step.
    It is little affected by the small events that go unrecorded just after a large one.
    """
    complete = _complete(magnitudes, mc)
    lattice = _lattice(complete, delta_m)
    if delta_m != 0 and not lattice.is_ordinary:
        return estimate_b(np.diff(lattice.evenly_spaced(complete)), mc=lattice.step, delta_m=lattice.step)
    least_rise = delta_m or lattice.step
    # Without delta_m, the rounding is found anew: if only some magnitudes are rounded, fewer of their differences are.
    return estimate_b(np.diff(complete), mc=least_rise, delta_m=delta_m)


def estimate_b_bender(magnitudes: Floats, *, mc: float, max_mag: float) -> Estimate:
    """The maximum-likelihood b of Bender (1983), for binned magnitudes that cannot exceed ``max_mag``.

    Give a regional bound: the sample's own maximum makes b 7% too low at 50 events.
    """
    complete = _complete(magnitudes, mc)
    event_bins, step = bin_numbers(complete, mc)
    bins = count_bins(event_bins, step, mc, max_mag)
    b, error = bender(event_bins.mean(), complete.size, bins, step)
    return Estimate(b, error, complete.size)


def bin_numbers(magnitudes: Floats, mc: float) -> tuple[Floats, float]:
    """Each magnitude's bin, counted from 0 at ``mc``, and the width of the bins."""
    lattice = lattice_of(magnitudes)
    return lattice.bins_from(magnitudes, mc), lattice.step


def count_bins(event_bins: Floats, step: float, mc: float, max_mag: float) -> int:
    """The number of bins from ``mc`` to ``max_mag``, or to the largest event if that is larger."""
    bin_of_max_mag = math.floor((max_mag - mc + MAGNITUDE_TOLERANCE) / step)
    return max(bin_of_max_mag, int(event_bins.max(initial=0))) + 1


@kernel
def bender(mean_bin: float, events: int, bins: int, step: float) -> tuple[float, float]:
    """Bender's b and its standard error; NaN if b lies outside 0.01 to 10.

    With q = 10^(−b·step) and n bins, b solves q/(1 − q) − n·qⁿ/(1 − qⁿ) = the mean of the events' bin numbers.
    """
    low, high = _SEARCHED_B
    for _ in range(_BISECTIONS):
        b = (low + high) / 2
        q = 10 ** (-b * step)
        expected_mean_bin = q / (1 - q) - bins * q**bins / (1 - q**bins)
        if expected_mean_bin > mean_bin:
            low = b
        else:
            high = b
    least_b, greatest_b = _ACCEPTED_B
    if not least_b < b < greatest_b:
        return np.nan, np.nan
    variance_of_bin = q / (1 - q) ** 2 - bins**2 * q**bins / (1 - q**bins) ** 2
    return b, 1 / (_LN10 * step * math.sqrt(events * variance_of_bin))


def _complete(magnitudes: Floats, mc: float) -> Floats:
    """The magnitudes at or above ``mc``, which must be enough for a b-value."""
    complete = magnitudes[magnitudes >= mc - MAGNITUDE_TOLERANCE]
    if complete.size < MIN_EVENTS:
        raise InputError(
            f"{complete.size} events have M ≥ {mc:g}; b needs {MIN_EVENTS}. Lower Mc or widen the selection."
        )
    return complete
