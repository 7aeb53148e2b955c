"""Thresholds, blocks and verdicts, on cases that can be worked by hand."""

import math
from dataclasses import replace

import numpy as np
import pytest

from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.extremes import Pareto
from seisgeo.extremes.fitted_years import complete_from
from seisgeo.extremes.gev import block_maxima, choose_block_years
from seisgeo.extremes.intervals import Interval, TailIntervals
from seisgeo.extremes.threshold import Trial, choose_threshold, try_thresholds
from seisgeo.extremes.verdicts import (
    bounded_by_data,
    cap_for_hazard,
    fits_badly,
    is_beyond_record,
    quantile_is_below_threshold,
)
from seisgeo.recurrence.levels import Completeness
from seisgeo.synthetic import known_catalog

LAW = Pareto(threshold=7, xi=-0.2, scale=0.5, rate=0.1)
THIRTY_YEARS = Period.between("2000-01-01", "2030-01-01")
FROM_M4 = Completeness(((4, THIRTY_YEARS.start),), THIRTY_YEARS.end)


def events_on(magnitudes_by_date):
    zeros = np.zeros(len(magnitudes_by_date))
    times = np.array(list(magnitudes_by_date), "datetime64[us]")
    return Catalog(times, zeros, zeros, np.array(list(magnitudes_by_date.values())), zeros)


@pytest.mark.parametrize(
    ("p_values", "chosen"),
    [
        pytest.param([0.2, 0.06, 0.06, 0.01], 0, id="only the next two must pass"),
        pytest.param([0.08, 0.2, 0.9], 1, id="8% is too low for the threshold itself"),
        pytest.param([0.5, 0.5, 0.04, 0.2, 0.9], 3, id="a failure rules out the two below it"),
        pytest.param([0.01, 0.07, 0.03], 1, id="the best fit if none passes"),
    ],
)
def test_the_threshold_is_the_lowest_that_passes_with_the_next_two(p_values, chosen):
    trials = [Trial(7 + number / 10, 100, LAW, p_value) for number, p_value in enumerate(p_values)]
    assert choose_threshold(trials) is trials[chosen]


def test_thresholds_are_tried_at_each_tenth_that_leaves_30_to_1000_events():
    # Exactly Gutenberg–Richter: 1,000 events reach M 5.03, and 30 reach M 6.55.
    magnitudes = 8.03 - np.log10(np.arange(1, 10_001))
    catalog = replace(known_catalog("plane", 10_000, np.random.default_rng(0)), magnitude=magnitudes)
    trials = try_thresholds(catalog, FROM_M4, np.random.default_rng(0))
    assert [trial.threshold for trial in trials] == pytest.approx(np.arange(51, 66) / 10)


def test_a_tail_starts_above_magnitudes_that_the_early_years_lack():
    catalog = known_catalog("plane", 30_000, np.random.default_rng(1), delta_m=0.1)
    is_recorded = (catalog.time > np.datetime64("2015")) | (catalog.magnitude > 4.95)
    assert complete_from(catalog, THIRTY_YEARS) == pytest.approx(4, abs=0.11)
    assert complete_from(catalog[is_recorded], THIRTY_YEARS) == pytest.approx(5, abs=0.11)


def test_the_threshold_lies_among_the_hundred_largest_events_of_the_longest_record():
    counts_and_years = [(300, 120), (90, 50), (150, 120), (95, 115), (60, 120)]
    trials = [Trial(6, count, replace(LAW, rate=count / years), p_value=0.5) for count, years in counts_and_years]
    assert choose_threshold(trials) is trials[3]


def test_a_threshold_of_0_is_reached_down_to():
    catalog = known_catalog("plane", 60, np.random.default_rng(0), min_mag=0)
    assert try_thresholds(catalog, FROM_M4, np.random.default_rng(0), reaching_down_to=0)[0].threshold == 0


@pytest.mark.parametrize(
    ("figure", "fitted", "reported"),
    [
        ("quantile", (8.2, 7.9, 9.1), (8.2, 7.9, 9.1)),
        ("quantile", (8.2, 7.9, 10.4), (8.2, 7.9, math.inf)),
        ("quantile", (9.3, 8.1, 14), (math.inf, 8.1, math.inf)),
        ("quantile", (464, 11, 9000), (math.inf, math.inf, math.inf)),
        ("m_max", (9.2, 8.6, 9.8), (9.2, 8.6, 9.8)),
        ("m_max", (8.4, 7.9, 12), (8.4, 8, math.inf)),
        ("m_max", (79.78, 9.6, math.inf), (math.inf, 8, math.inf)),
        pytest.param("m_max", (7.2, 7.1, 7.6), (math.inf, 8, math.inf), id="an older event refutes it"),
    ],
)
def test_what_the_data_bound_where_the_largest_event_has_m_8(figure, fitted, reported):
    intervals = TailIntervals(*[Interval(*fitted)] * 4)
    assert getattr(bounded_by_data(intervals, largest_seen=8, step=0), figure) == reported


def test_with_few_main_shocks_no_threshold_is_tried_or_chosen():
    trials = try_thresholds(known_catalog("plane", 25, np.random.default_rng(0)), FROM_M4, np.random.default_rng(0))
    with pytest.raises(InputError, match="No threshold leaves 30 main shocks"):
        choose_threshold(trials)


def test_the_error_of_xi_is_one_plus_xi_over_the_root_of_the_count():
    assert Trial(7, exceedances=100, fit=LAW, p_value=1).xi_error == pytest.approx(0.08)


@pytest.mark.parametrize(("exceedances", "blocks"), [(20, 15), (120, 30), (5000, 200)])
def test_a_block_holds_four_exceedances_while_that_makes_15_to_200_blocks(exceedances, blocks):
    assert choose_block_years(60, exceedances) == pytest.approx(60 / blocks)


def test_block_maxima_leave_out_the_unfinished_last_block():
    events = events_on({"2001": 5, "2011": 6, "2013": 7.5, "2023": 5.5, "2029": 9})
    assert block_maxima(events, THIRTY_YEARS, block_years=12).tolist() == [6, 7.5]


def test_an_event_at_the_very_end_is_in_the_last_block():
    events = events_on({"2000": 5, "2020": 6, "2030": 8})
    assert block_maxima(events, THIRTY_YEARS, THIRTY_YEARS.years / 2).tolist() == [5, 8]


def test_a_block_without_events_is_refused():
    with pytest.raises(InputError, match="hold no event"):
        block_maxima(events_on({"2001": 5, "2002": 6, "2025": 7}), THIRTY_YEARS, block_years=10)


def test_the_quantile_is_below_the_threshold_if_that_is_likely_to_go_unexceeded():
    # At 0.1 events a year, there is none in one year with the chance 0.905, and in 1.1 years with 0.896.
    assert quantile_is_below_threshold(LAW, probability=0.9, years=1)
    assert not quantile_is_below_threshold(LAW, probability=0.9, years=1.1)


def test_a_fit_is_rejected_at_5_percent():
    assert fits_badly(0.049)
    assert not fits_badly(0.05)


def test_the_record_is_the_chilean_earthquake_of_1960():
    assert not is_beyond_record(9.5)
    assert is_beyond_record(9.6)


def test_only_an_m_max_up_to_10_caps_hazard():
    assert cap_for_hazard(10) == 10
    assert math.isnan(cap_for_hazard(10.1))
    assert math.isnan(cap_for_hazard(math.inf))
