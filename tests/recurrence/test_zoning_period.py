"""The level that the scaling law gets in a zoning, and the years that are held back for a test."""

from dataclasses import replace

import numpy as np

from seisgeo.catalog import Period, day
from seisgeo.recurrence.level_search import levels_from_mc
from seisgeo.recurrence.zoning_period import best_level, end_of_learning, whole_days, worth


def test_a_century_of_large_events_beats_a_decade_of_small_ones(main_shocks, century):
    events = main_shocks(lambda year, magnitude, _: (magnitude >= 5) | (year >= 2010))
    level = best_level(events, levels_from_mc(events, century))
    assert (level.min_mag, level.period) == (5, century)


def test_a_long_level_with_few_events_does_not_serve_windows(main_shocks, century):
    events = main_shocks(lambda year, magnitude, _: (magnitude >= 5.5) | (year >= 2005), yearly=50)
    assert best_level(events, levels_from_mc(events, century)).min_mag == 4


def test_a_level_that_a_wide_area_spreads_too_thinly_does_not_serve_windows(main_shocks, century):
    events = main_shocks(lambda year, magnitude, _: (magnitude >= 5) | (year >= 2010))
    levels = levels_from_mc(events, century)
    assert best_level(events, levels).min_mag == 5
    is_large = events.magnitude >= 5
    spread = replace(events, lon=np.where(is_large, np.linspace(-180, 179, len(events)), events.lon))
    assert best_level(spread, levels).min_mag == 4


def test_events_beyond_ten_thousand_add_no_worth():
    assert worth(years=10, events=400) == 200
    assert worth(years=10, events=10_000) == worth(years=10, events=1_000_000) == 1000


def test_whole_days_hold_the_first_and_the_last_event():
    span = Period.between("2001-03-04T23:00", "2001-03-06T00:00")
    assert whole_days(span) == Period.between("2001-03-04", "2001-03-07")


def test_a_quarter_of_the_well_recorded_years_is_held_back_up_to_fifteen(main_shocks, century):
    assert day(end_of_learning(main_shocks(), century.end)) == "2005-01-01"
    recent = main_shocks(lambda year, magnitude, _: (magnitude >= 6.5) | (year >= 1993))
    assert day(end_of_learning(recent, century.end)) == "2014-01-01"
