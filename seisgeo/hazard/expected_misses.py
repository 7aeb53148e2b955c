"""How often a map's own sources give an event that exceeds the map at its epicentre (ours)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.epicentral import EpicentralMeasure
from seisgeo.hazard.own_model import POINTS_IN_CELL, SourceGroup
from seisgeo.hazard.verification import ROUNDING

_MAGNITUDES = np.arange(-300, 1051) / 100

# Some 40 expected misses tell a rate that is wrong by a factor of 3 either way, even among aftershocks.
_ENOUGH_MISSES = 40
_MOST_OF_THE_MISSES = 0.9


@dataclass(frozen=True)
class _Missing:
    """Point sources, each of whose events between two magnitudes exceeds the map."""

    points: SourceGroup
    lowest: Floats
    highest: Floats  # Infinite, unless the model's shaking falls again for the largest events.


class ExpectedMisses:
    """The misses that are due in so many ``years``. ``map_at`` gives the map at points; NaN where it is untested."""

    def __init__(
        self,
        groups: Sequence[SourceGroup],
        measure: EpicentralMeasure,
        map_at: Callable[[Floats, Floats], Floats],
        years: float,
    ) -> None:
        self._years = years
        self._missing = [_find_missing(group.spread(), measure, map_at) for group in groups]

    @property
    def cells_without_law(self) -> float:
        """How many of the tested source cells have no law, and so add no expected miss."""
        return sum(int(np.isnan(missing.points.rate).sum()) for missing in self._missing) / POINTS_IN_CELL

    def above(self, min_mag: float) -> float:
        """The expected number of misses among the events above this true magnitude."""
        yearly = 0.0
        for missing in self._missing:
            from_lowest = missing.points.rate_above(np.maximum(missing.lowest, min_mag))
            yearly += np.maximum(from_lowest - missing.points.rate_above(missing.highest), 0).sum()
        return float(yearly * self._years)

    def telling_min_mag(self, usual: float, least: float) -> float:
        """The tenth, from ``usual`` down to ``least``, from which 40 misses are due, or 90% of those from ``least``."""
        wanted = min(_ENOUGH_MISSES, _MOST_OF_THE_MISSES * self.above(least))
        min_mag = usual
        while self.above(min_mag) < wanted and round(min_mag - 0.1, 1) >= least:
            min_mag = round(min_mag - 0.1, 1)
        return min_mag


def _find_missing(
    points: SourceGroup, measure: EpicentralMeasure, map_at: Callable[[Floats, Floats], Floats]
) -> _Missing:
    mapped = map_at(points.lon, points.lat)
    tested = ~np.isnan(mapped)
    levels = mapped[tested] + ROUNDING
    values = measure.of(_MAGNITUDES, points.setting)
    lowest = _first_above(levels, values, _MAGNITUDES)
    highest = np.where(values[-1] > levels, np.inf, _first_above(levels, values[::-1], _MAGNITUDES[::-1]))
    return _Missing(points[tested], lowest, highest)


def _first_above(levels: Floats, values: Floats, magnitudes: Floats) -> Floats:
    """Where the values, taken in this order, first pass each level; infinity if they never do."""
    return np.interp(levels, np.maximum.accumulate(values), magnitudes, right=np.inf)
