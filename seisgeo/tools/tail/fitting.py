"""The steps of one tail's fit, for the whole selection or for a zone."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.catalog import Catalog, Period, day
from seisgeo.errors import InputError
from seisgeo.extremes import Excesses, Pareto, find_characteristic, fit_gev, fit_gpd, goodness_of_fit
from seisgeo.extremes.characteristic import Characteristic
from seisgeo.extremes.excesses import MIN_EXCEEDANCES
from seisgeo.extremes.fitted_years import one_level_throughout, years_to_fit
from seisgeo.extremes.gev import DAYS_PER_YEAR, block_maxima, choose_block_years
from seisgeo.extremes.gpd import likely_laws
from seisgeo.extremes.intervals import TailIntervals, tail_intervals
from seisgeo.extremes.threshold import Trial, choose_threshold, try_thresholds
from seisgeo.extremes.verdicts import QuantileTest, bounded_by_data, quantile_is_below_threshold, without_quantile
from seisgeo.options.declared import TailOptions
from seisgeo.recurrence.level_search import levels_from_mc
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.periods import Level
from seisgeo.toolkit.completeness import given_completeness


@dataclass(frozen=True)
class GevCheck:
    """The GEV of block maxima, as a second opinion on the Pareto law."""

    block_days: float
    location: float
    intervals: TailIntervals


@dataclass(frozen=True)
class Tail:
    """All that is found for one set of main shocks. A magnitude that the data do not bound is infinite."""

    main_shocks: Catalog  # Of all years.
    complete: Completeness
    trials: list[Trial]
    threshold: float
    excesses: Excesses
    fit: Pareto
    likely: Pareto  # Many laws at once, drawn by how well each explains the events. The intervals come from them.
    intervals: TailIntervals
    fit_p_value: float
    characteristic: Characteristic
    gev: GevCheck | InputError  # The error says why there is none.
    quantile_test: QuantileTest

    @property
    def period(self) -> Period:
        """The years that were fitted."""
        return years_to_fit(self.complete, self.threshold)

    @property
    def largest(self) -> float:
        """The magnitude of the largest main shock of all years."""
        return float(self.main_shocks.magnitude.max())


def require_years_before_end(table: Sequence[Level], span: Period) -> None:
    """Refuse a user's table with a level that has no years."""
    for _, start in table:
        if start >= span.end:
            raise InputError(f"--completeness has a period from {day(start)}, but the events end on {day(span.end)}.")


def fit_tail(main_shocks: Catalog, span: Period, table: Sequence[Level] | None, options: TailOptions) -> Tail:
    """The steps draw from one generator in turn, so changing their order would change the results."""
    if len(main_shocks) < MIN_EXCEEDANCES:
        raise InputError(
            f"There are {len(main_shocks)} main shocks; a tail needs {MIN_EXCEEDANCES}. Widen the selection."
        )
    rng = np.random.default_rng(options.seed)
    complete = _complete_years(main_shocks, span, table, options)
    trials = try_thresholds(main_shocks, complete, rng, reaching_down_to=options.threshold)
    threshold = choose_threshold(trials).threshold if options.threshold is None else options.threshold
    period = years_to_fit(complete, threshold)
    in_period = main_shocks.select(start=period.start)
    excesses = Excesses.over(in_period.magnitude, threshold)
    fit = fit_gpd(excesses, period.years)
    if quantile_is_below_threshold(fit, options.probability, options.years):
        raise InputError(
            f"The quantile for --years {options.years:g} lies below the threshold, where the tail's law says nothing. "
            "Give more years, or a lower --threshold."
        )
    likely = likely_laws(excesses, fit, rng)
    largest = float(main_shocks.magnitude.max())
    intervals = bounded_by_data(tail_intervals(fit, likely, options.probability, options.years), largest, excesses.step)
    fit_p_value = goodness_of_fit(excesses, fit, rng)
    characteristic = find_characteristic(excesses, rng)
    gev: GevCheck | InputError
    try:
        gev = _check_by_gev(in_period, period, excesses, largest, options, rng)
    except InputError as error:
        gev = error
    test = _test_quantile(intervals.quantile.best, main_shocks, period, excesses.step, options)
    if test.refutes:
        intervals = without_quantile(intervals)
        if isinstance(gev, GevCheck):
            gev = replace(gev, intervals=without_quantile(gev.intervals))
    return Tail(
        main_shocks=main_shocks,
        complete=complete,
        trials=trials,
        threshold=threshold,
        excesses=excesses,
        fit=fit,
        likely=likely,
        intervals=intervals,
        fit_p_value=fit_p_value,
        characteristic=characteristic,
        gev=gev,
        quantile_test=test,
    )


def _test_quantile(
    quantile: float, main_shocks: Catalog, fitted: Period, step: float, options: TailOptions
) -> QuantileTest:
    all_years = Period(min(main_shocks.time.min(), fitted.start), fitted.end).years
    expected = -math.log(options.probability) * all_years / options.years
    exceeding = int((main_shocks.magnitude - step / 2 > quantile).sum())
    return QuantileTest(quantile, all_years, exceeding, expected)


def _complete_years(
    main_shocks: Catalog, span: Period, table: Sequence[Level] | None, options: TailOptions
) -> Completeness:
    """The years of a user's table that precede the first event count, unless --start has cut them off."""
    if table:
        earliest = span.start if options.start else min(start for _, start in table)
        return given_completeness(table, Period(earliest, span.end))
    if options.start:
        return one_level_throughout(main_shocks, span)
    return levels_from_mc(main_shocks, span)


def _check_by_gev(
    in_period: Catalog,
    period: Period,
    excesses: Excesses,
    largest: float,
    options: TailOptions,
    rng: np.random.Generator,
) -> GevCheck:
    if options.block_days:
        block_years = options.block_days / DAYS_PER_YEAR
    else:
        block_years = choose_block_years(period.years, len(excesses))
    gev = fit_gev(block_maxima(in_period, period, block_years), block_years, rng, excesses.step)
    intervals = tail_intervals(gev.law, gev.likely, options.probability, options.years, location=gev.location)
    return GevCheck(block_years * DAYS_PER_YEAR, gev.law.threshold, bounded_by_data(intervals, largest, excesses.step))
