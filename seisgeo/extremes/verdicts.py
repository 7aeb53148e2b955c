"""When the figures of a fitted tail can be used. The limits are ours."""

import math

from seisgeo.extremes.gpd import Pareto

SIGNIFICANCE = 0.05
_LARGEST_ON_RECORD = 9.5  # Chile, 1960.
_LARGEST_CAP = 10.0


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
    return m_max if m_max <= _LARGEST_CAP else math.nan
