"""The years in which the main shocks above a threshold are all recorded. The rules are ours."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.extremes.excesses import MIN_EXCEEDANCES
from seisgeo.recurrence import choose_min_mag, completeness_table, find_shortfall
from seisgeo.recurrence.periods import Level, latest_mc

FEWEST_EXCEEDANCES = 30  # Above a threshold that is chosen for the user, as a rule.
_FEWEST_TO_JUDGE_STEADINESS = 100
_TENTH = 0.1


@dataclass(frozen=True)
class CompleteYears:
    """A completeness table, and the end of all its periods."""

    levels: Sequence[Level]
    end: np.datetime64

    @property
    def lowest(self) -> float:
        """The least magnitude that is complete in any years."""
        return min(magnitude for magnitude, _ in self.levels)

    def period(self, threshold: float) -> Period:
        """The years that are complete from ``threshold`` up. Below every level, they are those of the lowest."""
        reached = max(threshold, self.lowest) + MAGNITUDE_TOLERANCE
        return Period(min(start for magnitude, start in self.levels if magnitude <= reached), self.end)

    @classmethod
    def throughout(cls, main_shocks: Catalog, period: Period) -> "CompleteYears":
        """For a period that the user has fixed: one level, which is complete all through it."""
        return cls([(complete_from(main_shocks, period), period.start)], period.end)

    @classmethod
    def found(cls, main_shocks: Catalog, period: Period, threshold: float | None = None) -> "CompleteYears":
        """From the rates of the main shocks within ``period``.

        A table's levels are half a magnitude apart, and may stop short of the tail. So the given ``threshold`` is
        judged too, or else the highest that could be chosen.
        """
        levels = completeness_table(main_shocks, period, latest_mc(main_shocks))
        highest = [threshold_leaving(count, main_shocks) for count in (FEWEST_EXCEEDANCES, MIN_EXCEEDANCES)]
        for magnitude in highest if threshold is None else [threshold]:
            if main_shocks.matches(min_mag=magnitude).any():
                levels += completeness_table(main_shocks, period, magnitude)[:1]
        return cls(levels, period.end)


def threshold_leaving(count: int, main_shocks: Catalog) -> float:
    """The last tenth of a magnitude that so many main shocks reach, or that all do if they are fewer."""
    magnitude = np.sort(main_shocks.magnitude)[-count:][0]
    return float(np.floor((magnitude + MAGNITUDE_TOLERANCE) * 10) / 10)


def complete_from(main_shocks: Catalog, period: Period) -> float:
    """The magnitude from which main shocks are recorded all through the period.

    A tail needs fewer events than a map. So the minimum magnitude of a map is raised further, by tenths, until neither
    end of the period lacks events. It stays as it is if the events run out first.
    """
    min_mag_of_map = choose_min_mag(main_shocks, period)
    for min_mag in np.arange(min_mag_of_map, main_shocks.magnitude.max(), _TENTH):
        larger = main_shocks.select(min_mag=min_mag)
        if len(larger) < _FEWEST_TO_JUDGE_STEADINESS:
            break
        if find_shortfall(larger.time, period) is None:
            return float(min_mag)
    return min_mag_of_map
