"""How much better one forecast places the events than another."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats


@dataclass(frozen=True)
class Gain:
    """Nats an event, with the 95% interval of Student's paired test. NaN where it is not defined."""

    value: float
    low: float
    high: float


def information_gain(rates: Floats, other_rates: Floats, excess: float = 0.0) -> Gain:
    """From both forecasts' rates at each event, and the ``excess`` of the first one's total over the other's."""
    from scipy.special import stdtrit

    if not rates.size or not ((rates > 0) & (other_rates > 0)).all():
        return Gain(math.nan, math.nan, math.nan)
    logs = np.log(rates / other_rates)
    value = float(logs.mean() - excess / logs.size)
    half = float(stdtrit(logs.size - 1, 0.975) * logs.std(ddof=1)) / math.sqrt(logs.size) if logs.size > 1 else math.nan
    return Gain(value, value - half, value + half)
