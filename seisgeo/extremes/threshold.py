"""Choosing the threshold of the tail. The rules are ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.extremes.excesses import MIN_EXCEEDANCES, Excesses
from seisgeo.extremes.fitted_years import FEWEST_EXCEEDANCES, threshold_leaving, years_to_fit
from seisgeo.extremes.gpd import Pareto, fit_gpd, goodness_of_fit
from seisgeo.recurrence.levels import Completeness

# A threshold passes if its p-value is above the first of these, and those of the next two are above the second.
PASSING_P_VALUE = 0.1
_PASSING_P_VALUE_OF_NEXT = 0.05
_NEXT_THRESHOLDS = 2

_MOST_IN_TAIL = 100
_SHARE_OF_LONGEST_RECORD = 0.9
_GAIN_WORTH_FEWER_EVENTS = 2  # In the length of the record.

_MOST_EXCEEDANCES = 1000
_BOOTSTRAP_SAMPLES = 200
# A magnitude may miss a whole number of tenths by this many tenths, and still count as that number.
_SLACK_OF_FIRST = 0.05


@dataclass(frozen=True)
class Trial:
    """The fit at one threshold."""

    threshold: float
    exceedances: int
    fit: Pareto
    p_value: float

    @property
    def years(self) -> float:
        """The length of the record that was fitted."""
        return self.exceedances / float(self.fit.rate)

    @property
    def xi_error(self) -> float:
        """The standard error of ξ in a large sample, (1 + ξ)/√n. That holds down to ξ = −1/2, and is kept below."""
        return (1 + max(float(self.fit.xi), -0.5)) / math.sqrt(self.exceedances)


def try_thresholds(
    main_shocks: Catalog, complete: Completeness, rng: np.random.Generator, *, reaching_down_to: float | None = None
) -> list[Trial]:
    """Fit at each tenth of a magnitude that leaves from 30 to about 1,000 events, in the years that are complete at it.

    They start where the main shocks are complete, or at ``reaching_down_to`` if that is lower.
    One that leaves only 20 is tried if it doubles the years. Fits that do not converge are left out.
    """
    lowest = complete.min_mag if reaching_down_to is None else min(complete.min_mag, reaching_down_to)
    trials: list[Trial] = []
    for threshold in _candidates(main_shocks, lowest):
        period = years_to_fit(complete, threshold)
        try:
            excesses = Excesses.over(main_shocks.select(start=period.start).magnitude, threshold)
            fit = fit_gpd(excesses, period.years)
        except InputError:
            continue
        last_years = trials[-1].years if trials else math.inf
        if len(excesses) >= FEWEST_EXCEEDANCES or period.years >= _GAIN_WORTH_FEWER_EVENTS * last_years:
            p_value = goodness_of_fit(excesses, fit, rng, _BOOTSTRAP_SAMPLES)
            trials.append(Trial(float(threshold), len(excesses), fit, p_value))
    return trials


def _candidates(main_shocks: Catalog, lowest: float) -> Floats:
    leaving_most = np.sort(main_shocks.magnitude)[-_MOST_EXCEEDANCES:][0]
    first_in_tenths = np.ceil(max(lowest, leaving_most) * 10 - _SLACK_OF_FIRST)
    return np.arange(first_in_tenths, round(threshold_leaving(MIN_EXCEEDANCES, main_shocks) * 10) + 1) / 10


def choose_threshold(trials: list[Trial]) -> Trial:
    """Of those in the tail, the lowest whose fit passes at 10% while the next two pass at 5%; or else the best fit."""
    if not trials:
        raise InputError(
            f"No threshold leaves {FEWEST_EXCEEDANCES} main shocks of complete magnitudes with a fit that converges. "
            "Widen the selection, or give --threshold."
        )
    trials = _in_tail(trials)
    for number, trial in enumerate(trials):
        next_trials = trials[number + 1 : number + 1 + _NEXT_THRESHOLDS]
        if trial.p_value > PASSING_P_VALUE and all(later.p_value > _PASSING_P_VALUE_OF_NEXT for later in next_trials):
            return trial
    return max(trials, key=lambda trial: trial.p_value)


def _in_tail(trials: list[Trial]) -> list[Trial]:
    """The trials with nearly the longest record and at most 100 events; or the last with such a record.

    A test of fit cannot find the tail alone. It is ruled by the many small events, whose magnitudes are often of a
    scale that saturates. Their steep slope below the large events then passes for a tail without an end.
    """
    longest = max(trial.years for trial in trials)
    long_trials = [trial for trial in trials if trial.years >= _SHARE_OF_LONGEST_RECORD * longest]
    return [trial for trial in long_trials if trial.exceedances <= _MOST_IN_TAIL] or long_trials[-1:]
