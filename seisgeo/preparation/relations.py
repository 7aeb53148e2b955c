"""Linear relations between types of magnitude."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE

MIN_PAIRS = 30
_MIN_CORRELATION = 0.6


@dataclass(frozen=True)
class Relation:
    """target = slope·source + intercept, for sources from ``low`` to ``high``."""

    source: str
    slope: float
    intercept: float
    low: float = -math.inf
    high: float = math.inf
    origin: str = "given"
    pairs: int | None = None
    scatter: float | None = None  # The standard deviation of the target about the line.

    def __str__(self) -> str:
        return f"{self.slope:.4g}·{self.source} {'+−'[self.intercept < 0]} {abs(self.intercept):.4g}"


# To Mw.
BUILT_IN = (
    Relation("Ms", 0.67, 2.07, 3.0, 6.1, "Scordilis 2006"),
    Relation("Ms", 0.99, 0.08, 6.2, 8.2, "Scordilis 2006"),
    Relation("mb", 0.85, 1.03, 3.5, 6.2, "Scordilis 2006"),
    Relation("K", 1 / 1.8, -4 / 1.8, origin="energy class"),
)


def fit_relation(name: str, source: Floats, target: Floats) -> Relation | None:
    """Orthogonal regression, which takes both magnitudes to err alike. None for too few or too loose pairs.

    Ordinary least squares would put all error in the target, and so flatten the slope and bias b.
    """
    both = ~(np.isnan(source) | np.isnan(target))
    x, y = source[both], target[both]
    if x.size < MIN_PAIRS:
        return None
    (xx, xy), (_, yy) = np.cov(x, y)
    if not xy > _MIN_CORRELATION * math.sqrt(xx * yy) > 0:
        return None
    slope = float((yy - xx + math.hypot(yy - xx, 2 * xy)) / (2 * xy))
    intercept, scatter = float(y.mean() - slope * x.mean()), float((y - slope * x).std(ddof=2))
    return Relation(name, slope, intercept, float(x.min()), float(x.max()), "fitted", x.size, scatter)


def convert(magnitudes: Mapping[str, Floats], relations: Sequence[Relation]) -> tuple[Floats, Integers, Flags]:
    """Each event's converted magnitude, the number of the relation used (-1 for none), and whether it was outside.

    ``magnitudes`` has NaN where an event lacks a type. The first relation whose range holds the event is used, or else
    the one whose range is nearest.
    """
    size = next(iter(magnitudes.values())).size
    values, used, gap = np.full(size, np.nan), np.full(size, -1), np.full(size, np.inf)
    for number, relation in enumerate(relations):
        if (own := magnitudes.get(relation.source)) is not None:
            beyond = np.maximum(np.maximum(relation.low - own, own - relation.high) - MAGNITUDE_TOLERANCE, 0)
            better = beyond < gap
            values[better] = relation.slope * own[better] + relation.intercept
            used[better], gap[better] = number, beyond[better]
    # Between two pieces of one relation, such as Ms 6.15, is not outside.
    return values, used, (used >= 0) & (gap > 0.05)
