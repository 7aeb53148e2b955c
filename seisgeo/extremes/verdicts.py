"""When the figures of a fitted tail can be used. The limits are ours."""

import math
from typing import NamedTuple

from seisgeo.extremes.excesses import FINE_STEP, Excesses
from seisgeo.extremes.gpd import Pareto
from seisgeo.extremes.intervals import Interval, TailIntervals
from seisgeo.extremes.rivals import Rival

SIGNIFICANCE = 0.05
_LARGEST_ON_RECORD = 9.5  # Chile, 1960.
LARGEST_POSSIBLE = 10.0  # No fault is long enough for more.
# How far a best value may lie above the largest event, if its interval has no upper end.
_LONGEST_LEAP = 1.0
_LONGEST_LEAP_OF_QUANTILE = 0.5
_REFUTING_P_VALUE = 0.01
_UPPER_LIMITS_OF_RIVALS = ("end", "corner")


def quantile_is_below_threshold(fit: Pareto, probability: float, years: float) -> bool:
    """Whether even the threshold goes unexceeded with more than this probability. The law says nothing down there."""
    return bool(fit.rate * years < -math.log(probability))


def fits_badly(p_value: float) -> bool:
    """Whether the p-value of ``goodness_of_fit`` rejects the law."""
    return p_value < SIGNIFICANCE


def is_beyond_record(magnitude: float) -> bool:
    """Whether no earthquake so large has been recorded."""
    return magnitude > _LARGEST_ON_RECORD


def cap_for_hazard(m_max: float) -> float:
    """M_max as an upper limit of magnitudes in a hazard model, or NaN if it is too large to be one."""
    return m_max if m_max <= LARGEST_POSSIBLE else math.nan


def bounded_by_data(intervals: TailIntervals, largest_seen: float, step: float) -> TailIntervals:
    """The intervals with infinity for each magnitude that the data do not bound.

    That is an impossible one, and a best value far above every event unless its interval has a top.
    ``largest_seen`` may have come before the years that were fitted, and is rounded to ``step``.
    """
    return intervals._replace(
        quantile=_bounded_quantile(intervals.quantile, largest_seen),
        m_max=_bounded_m_max(intervals.m_max, largest_seen, step),
    )


def _bounded_quantile(quantile: Interval, largest_seen: float) -> Interval:
    best, low, high = map(_if_possible, quantile)
    leap = best - largest_seen
    is_far_above = leap > _LONGEST_LEAP_OF_QUANTILE or (leap > 0 and is_beyond_record(best))
    return Interval(math.inf if is_far_above and math.isinf(high) else best, low, high)


def _bounded_m_max(m_max: Interval, largest_seen: float, step: float) -> Interval:
    """Without a best value, all that is known of M_max is that it reaches the largest event."""
    least = largest_seen - step / 2
    high = _if_possible(m_max.high) if m_max.high >= least else math.inf
    if not is_credible_m_max(m_max.best, largest_seen, step, has_top=math.isfinite(high)):
        return Interval(math.inf, least, math.inf)
    return Interval(m_max.best, max(m_max.low, least), high)


def is_credible_m_max(m_max: float, largest_seen: float, step: float, *, has_top: bool = False) -> bool:
    """Whether no event has exceeded it, and it is possible. Unless its interval has a top, it must be near an event."""
    highest = LARGEST_POSSIBLE if has_top else min(largest_seen + _LONGEST_LEAP, LARGEST_POSSIBLE)
    return largest_seen - max(step, FINE_STEP) / 2 <= m_max <= highest


def bounded_parameters(rival: Rival, excesses: Excesses) -> dict[str, float]:
    """A law's parameters, with infinity for an end or corner at an impossible magnitude."""
    highest = LARGEST_POSSIBLE - excesses.threshold
    return {
        name: math.inf if name in _UPPER_LIMITS_OF_RIVALS and value > highest else value
        for name, value in rival.parameters.items()
    }


def _if_possible(magnitude: float) -> float:
    return magnitude if magnitude <= LARGEST_POSSIBLE else math.inf


def exceeded_too_often(times_exceeded: int, times_expected: float) -> bool:
    """Whether a Poisson count with this mean comes out so high less than once in a hundred."""
    from scipy.special import pdtrc

    return times_exceeded > 0 and pdtrc(times_exceeded - 1, times_expected) < _REFUTING_P_VALUE


class QuantileTest(NamedTuple):
    """The main shocks of all years, fitted or not, that exceed a quantile."""

    quantile: float
    years: float
    exceeding: int
    expected: float

    @property
    def refutes(self) -> bool:
        """Whether they are too many for the quantile to be true."""
        return exceeded_too_often(self.exceeding, self.expected)


def without_quantile(intervals: TailIntervals) -> TailIntervals:
    """For a quantile that the catalog refutes. Only its lower end still holds."""
    return intervals._replace(quantile=Interval(math.inf, intervals.quantile.low, math.inf))
