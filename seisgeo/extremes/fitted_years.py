"""The years in which the main shocks above a threshold are all recorded. The rules are ours."""

import numpy as np

from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.recurrence import choose_min_mag, find_shortfall
from seisgeo.recurrence.levels import Completeness

FEWEST_EXCEEDANCES = 30  # Above a threshold that is chosen for the user, as a rule.
_FEWEST_TO_JUDGE_STEADINESS = 100
_TENTH = 0.1


def years_to_fit(completeness: Completeness, threshold: float) -> Period:
    """The years that are complete from ``threshold`` up. Below every level, they are those of the lowest."""
    return completeness.period_of(max(threshold, completeness.min_mag))


def one_level_throughout(main_shocks: Catalog, period: Period) -> Completeness:
    """For a period that the user has fixed."""
    return Completeness(((complete_from(main_shocks, period), period.start),), period.end)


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
