"""Estimators of the Gutenberg–Richter b-value."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.errors import InputError
from seisgeo.recurrence.rounding import magnitude_step, on_step, true_thresholds

MIN_EVENTS = 25
_LN10 = math.log(10)


@dataclass(frozen=True)
class Estimate:
    """A b-value with one standard error, and the number of events or differences behind it."""

    b: float
    error: float
    events: int


def rounding_of(magnitudes: Floats, mc: float, delta_m: float | None = None) -> tuple[float, float]:
    """The step that magnitudes were rounded to, and the true magnitude from which they reach ``mc``.

    Without ``delta_m``, both go by the share of the magnitudes that are on the catalog's step.
    """
    if delta_m is not None:
        return delta_m, float(true_thresholds(np.array(mc), delta_m)) if delta_m else mc
    step = magnitude_step(magnitudes)
    share = float(on_step(magnitudes, step).mean())
    return share * step, mc + share * (float(true_thresholds(np.array(mc), step)) - mc)


def estimate_b(magnitudes: Floats, *, mc: float, delta_m: float | None = None) -> Estimate:
    """Aki and Utsu's maximum likelihood for the events at or above ``mc``, with Shi and Bolt's error.

    ``delta_m`` is the step that magnitudes were rounded to. Ignoring a step of 0.1 overstates b by about 15%.
    """
    complete = _complete(magnitudes, mc)
    step, threshold = rounding_of(complete, mc, delta_m)
    excess = complete.mean() - threshold - step / 2
    if excess < 1e-9:
        raise InputError(f"All {complete.size:,} events from M {mc:g} up have that magnitude, so they have no b-value.")
    b = math.log10(1 + step / excess) / step if step else 1 / (_LN10 * excess)
    return Estimate(b, float(_LN10 * b**2 * complete.std() / math.sqrt(complete.size - 1)), complete.size)


def estimate_b_positive(magnitudes: Floats, *, mc: float, delta_m: float | None = None) -> Estimate:
    """Van der Elst's b from the rises between successive magnitudes, which must be in order of time.

    It is little affected by the small events that go unrecorded just after a large one.
    """
    complete = _complete(magnitudes, mc)
    least = delta_m or magnitude_step(complete)
    step = rounding_of(complete, mc, delta_m)[0]
    rises = np.diff(complete)
    # Of magnitudes that are rounded in part, the differences are rounded less often.
    return estimate_b(rises, mc=least, delta_m=delta_m if delta_m is not None or step == least else None)


def estimate_b_bender(magnitudes: Floats, *, mc: float, max_mag: float) -> Estimate:
    """Bender's maximum likelihood for binned magnitudes that cannot exceed ``max_mag``.

    Give a regional bound: the sample's own maximum makes b 7% too low at 50 events.
    """
    complete = _complete(magnitudes, mc)
    index, step = bin_numbers(complete, mc)
    bins = max(math.floor((max_mag - mc + MAGNITUDE_TOLERANCE) / step), int(index.max())) + 1
    b, error = bender(index.mean(), index.size, bins, step)
    return Estimate(b, error, index.size)


def bin_numbers(magnitudes: Floats, mc: float) -> tuple[Floats, float]:
    """Each magnitude's bin, counted from 0 at ``mc``, and the width of the bins."""
    step = magnitude_step(magnitudes)
    return np.floor((magnitudes - mc + MAGNITUDE_TOLERANCE) / step), step


@kernel
def bender(mean_bin: float, events: int, bins: int, step: float) -> tuple[float, float]:
    """b and its error, solving q/(1 − q) − n·qⁿ/(1 − qⁿ) = mean bin with q = 10^(−b·step). NaN outside 0.01 to 10."""
    low, high = 0.01, 10.0
    for _ in range(50):
        b = (low + high) / 2
        q = 10 ** (-b * step)
        if q / (1 - q) - bins * q**bins / (1 - q**bins) > mean_bin:
            low = b
        else:
            high = b
    if not 0.0101 < b < 9.99:
        return np.nan, np.nan
    variance = q / (1 - q) ** 2 - bins**2 * q**bins / (1 - q**bins) ** 2
    return b, 1 / (_LN10 * step * math.sqrt(events * variance))


def _complete(magnitudes: Floats, mc: float) -> Floats:
    complete = magnitudes[magnitudes >= mc - MAGNITUDE_TOLERANCE]
    if complete.size < MIN_EVENTS:
        raise InputError(
            f"{complete.size} events have M ≥ {mc:g}; b needs {MIN_EVENTS}. Lower Mc or widen the selection."
        )
    return complete
