"""The period and magnitude that a zoning takes, on catalogs whose completeness is known."""

import numpy as np
import pytest

from seisgeo.catalog import YEAR, Catalog, Period, day
from seisgeo.recurrence.zoning_period import choose_complete_part, end_of_learning, whole_days, worth

SPAN = Period.between("1960-01-01", "2020-01-01")


def recorded_catalog(is_recorded):
    """1,000 events a year from M 3 with b = 1, of which those are kept that ``is_recorded(year, magnitude)``."""
    rng = np.random.default_rng(0)
    years = np.sort(rng.uniform(0, 60, 60_000))
    magnitudes = np.round(2.95 + rng.exponential(1 / np.log(10), years.size), 1)
    times = SPAN.start + years * YEAR.astype("timedelta64[us]")
    lon, lat = rng.uniform(0, 40, (2, years.size))
    return Catalog(times, lon, lat, magnitudes, np.full(years.size, 10.0))[is_recorded(1960 + years, magnitudes)]


def year_of(time):
    return int(day(time)[:4])


def test_a_steady_catalog_is_used_whole():
    events = recorded_catalog(lambda year, magnitude: year > 0)
    part = choose_complete_part(events, SPAN, min_mag=None, keep_start=False, keep_end=False)
    assert part.period == SPAN
    assert 3 <= part.min_mag <= 3.6


def test_sixty_years_of_large_events_beat_five_of_small_ones():
    events = recorded_catalog(lambda year, magnitude: (magnitude >= 4) | (year >= 2015))
    part = choose_complete_part(events, SPAN, min_mag=None, keep_start=False, keep_end=False)
    assert part.period == SPAN
    assert 4 <= part.min_mag <= 4.5


def test_a_given_magnitude_gets_the_years_in_which_it_is_complete():
    events = recorded_catalog(lambda year, magnitude: (magnitude >= 4) | (year >= 2000))
    part = choose_complete_part(events, SPAN, min_mag=3, keep_start=False, keep_end=False)
    assert part.min_mag == 3
    assert year_of(part.period.start) == pytest.approx(2000, abs=1)


def test_given_dates_stay_even_where_the_catalog_is_thin():
    events = recorded_catalog(lambda year, magnitude: (year >= 1990) & (year < 2005))
    assert choose_complete_part(events, SPAN, min_mag=3, keep_start=True, keep_end=True).period == SPAN


def test_events_beyond_ten_thousand_add_no_worth():
    assert worth(years=10, events=400) == 200
    assert worth(years=10, events=10_000) == worth(years=10, events=1_000_000) == 1000


def test_whole_days_hold_the_first_and_the_last_event():
    span = Period.between("2001-03-04T23:00", "2001-03-06T00:00")
    assert whole_days(span) == Period.between("2001-03-04", "2001-03-07")


def test_the_last_quarter_is_kept_for_the_test():
    assert day(end_of_learning(Period.between("2001-01-01", "2001-01-09"))) == "2001-01-07"
