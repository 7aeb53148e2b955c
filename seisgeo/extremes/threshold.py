"""Choosing the threshold of the tail by goodness of fit. The rules are ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.extremes.excesses import Excesses
from seisgeo.extremes.gpd import Pareto, fit_gpd, goodness_of_fit
from seisgeo.recurrence import choose_min_mag, find_shortfall

# A threshold passes if its p-value is above the first of these, and those of the next two are above the second.
PASSING_P_VALUE = 0.1
_PASSING_P_VALUE_OF_NEXT = 0.05
_NEXT_THRESHOLDS = 2

_FEWEST_EXCEEDANCES = 30
_MOST_EXCEEDANCES = 1000
_BOOTSTRAP_SAMPLES = 200
_FEWEST_TO_JUDGE_STEADINESS = 100
_TENTH = 0.1
# A magnitude may miss a whole number of tenths by this many tenths, and still count as that number.
_SLACK_OF_FIRST = 0.05
_SLACK_OF_LAST = 1e-3


@dataclass(frozen=True)
class Trial:
    """The fit at one threshold."""

    threshold: float
    exceedances: int
    fit: Pareto
    p_value: float

    @property
    def xi_error(self) -> float:
        """The standard error of ξ in a large sample, (1 + ξ)/√n. That holds down to ξ = −1/2, and is kept below."""
        return (1 + max(float(self.fit.xi), -0.5)) / math.sqrt(self.exceedances)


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


def try_complete_thresholds(
    main_shocks: Catalog, period: Period, rng: np.random.Generator, *, reaching_down_to: float | None = None
) -> list[Trial]:
    """``try_thresholds`` from where the main shocks are complete, or from ``reaching_down_to`` if that is lower."""
    if not len(main_shocks):
        return []
    lowest = min(complete_from(main_shocks, period), reaching_down_to or math.inf)
    return try_thresholds(main_shocks.magnitude, lowest, period.years, rng)


def try_thresholds(magnitudes: Floats, lowest: float, years: float, rng: np.random.Generator) -> list[Trial]:
    """Fit at each tenth of a magnitude from ``lowest`` that leaves from 30 to about 1,000 events.

    Thresholds at which the fit does not converge are left out.
    """
    trials = []
    for threshold in _candidates(magnitudes, lowest):
        try:
            excesses = Excesses.over(magnitudes, threshold)
            fit = fit_gpd(excesses, years)
        except InputError:
            continue
        p_value = goodness_of_fit(excesses, fit, rng, _BOOTSTRAP_SAMPLES)
        trials.append(Trial(float(threshold), len(excesses), fit, p_value))
    return trials


def _candidates(magnitudes: Floats, lowest: float) -> Floats:
    if magnitudes.size < _FEWEST_EXCEEDANCES:
        return np.empty(0)
    largest_first = np.sort(magnitudes)[::-1]
    leaving_most = largest_first[:_MOST_EXCEEDANCES][-1]
    leaving_fewest = largest_first[_FEWEST_EXCEEDANCES - 1]
    first_in_tenths = np.ceil(max(lowest, leaving_most) * 10 - _SLACK_OF_FIRST)
    return np.arange(first_in_tenths, leaving_fewest * 10 + _SLACK_OF_LAST) / 10


def choose_threshold(trials: list[Trial]) -> Trial:
    """The lowest whose fit passes at 10% while the next two pass at 5%; or else the one that fits best."""
    if not trials:
        raise InputError(
            f"No threshold leaves {_FEWEST_EXCEEDANCES} main shocks of complete magnitudes with a fit that converges. "
            "Widen the selection, or give --threshold."
        )
    for number, trial in enumerate(trials):
        next_trials = trials[number + 1 : number + 1 + _NEXT_THRESHOLDS]
        if trial.p_value > PASSING_P_VALUE and all(later.p_value > _PASSING_P_VALUE_OF_NEXT for later in next_trials):
            return trial
    return max(trials, key=lambda trial: trial.p_value)
