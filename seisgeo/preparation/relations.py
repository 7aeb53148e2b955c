"""Linear relations between types of magnitude."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE

NO_RELATION = -1  # The number that ``convert`` gives an event which it cannot convert.

# Ours: what a fit needs.
MIN_PAIRS = 30
_MIN_CORRELATION = 0.6

# A magnitude this near to a range is not extrapolated. Ms 6.15 lies between the two pieces of one relation.
_RANGE_TOLERANCE = 0.05


@dataclass(frozen=True)
class Relation:
    """target = slope·source + intercept, for sources from ``low`` to ``high``."""

    source: str  # The type of magnitude that it converts.
    slope: float
    intercept: float
    low: float = -math.inf
    high: float = math.inf
    origin: str = "given"
    pairs: int | None = None  # The number of events that it was fitted to.
    scatter: float | None = None  # The standard deviation of the target about the line.

    def __str__(self) -> str:
        sign = "−" if self.intercept < 0 else "+"
        return f"{self.slope:.4g}·{self.source} {sign} {abs(self.intercept):.4g}"


BUILT_IN_TARGET = "Mw"
BUILT_IN = (
    Relation("Ms", slope=0.67, intercept=2.07, low=3.0, high=6.1, origin="Scordilis 2006"),
    Relation("Ms", slope=0.99, intercept=0.08, low=6.2, high=8.2, origin="Scordilis 2006"),
    Relation("mb", slope=0.85, intercept=1.03, low=3.5, high=6.2, origin="Scordilis 2006"),
    Relation("K", slope=1 / 1.8, intercept=-4 / 1.8, origin="energy class"),  # Rautian's K = 4 + 1.8·M.
)


def fit_relation(name: str, source: Floats, target: Floats) -> Relation | None:
    """The orthogonal regression of ``target`` on ``source``, the type called ``name``. NaN marks a missing magnitude.

    It takes both magnitudes to err alike. Ordinary least squares would put all error in the target, and so flatten the
    slope and bias b. With the variances Sxx and Syy and the covariance Sxy, the slope is

        (Syy − Sxx + √((Syy − Sxx)² + 4·Sxy²)) / (2·Sxy).

    The result is None for fewer than 30 pairs, or a correlation of 0.6 or less.

    >>> local = np.linspace(3, 6, 31)
    >>> print(fit_relation("ML", local, 0.8 * local + 1))
    0.8·ML + 1
    """
    has_both = ~(np.isnan(source) | np.isnan(target))
    x = source[has_both]
    y = target[has_both]
    if x.size < MIN_PAIRS:
        return None
    (s_xx, s_xy), (_, s_yy) = np.cov(x, y)
    least_covariance = _MIN_CORRELATION * math.sqrt(s_xx * s_yy)
    if not s_xy > least_covariance > 0:
        return None
    slope = float((s_yy - s_xx + math.hypot(s_yy - s_xx, 2 * s_xy)) / (2 * s_xy))
    return Relation(
        name,
        slope,
        intercept=float(y.mean() - slope * x.mean()),
        low=float(x.min()),
        high=float(x.max()),
        origin="fitted",
        pairs=x.size,
        scatter=float((y - slope * x).std(ddof=2)),
    )


def convert(magnitudes: Mapping[str, Floats], relations: Sequence[Relation]) -> tuple[Floats, Integers, Flags]:
    """Each event's converted magnitude, the number of the relation used (-1 for none), and whether it was extrapolated.

    ``magnitudes`` has an array for each type, with NaN where an event lacks that type. The first relation whose range
    holds the event is used, or else the one whose range is nearest.

    >>> converted, used, extrapolated = convert({"mb": np.array([5.0, 3.0])}, BUILT_IN)
    >>> converted.round(2).tolist(), extrapolated.tolist()
    ([5.28, 3.58], [False, True])
    """
    events = next(iter(magnitudes.values())).size
    converted = np.full(events, np.nan)
    used = np.full(events, NO_RELATION)
    least_beyond_range = np.full(events, np.inf)
    for number, relation in enumerate(relations):
        source = magnitudes.get(relation.source)
        if source is None:
            continue
        beyond_range = np.maximum(np.maximum(relation.low - source, source - relation.high) - MAGNITUDE_TOLERANCE, 0)
        is_better = beyond_range < least_beyond_range  # False where the event lacks this type.
        converted[is_better] = relation.slope * source[is_better] + relation.intercept
        used[is_better] = number
        least_beyond_range[is_better] = beyond_range[is_better]
    return converted, used, (used != NO_RELATION) & (least_beyond_range > _RANGE_TOLERANCE)
