"""Completeness tables: finding them, using them, and the law that is fitted over them."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import poisson

from seisgeo.catalog import Catalog, Period, day
from seisgeo.reading.completeness import parse_completeness
from seisgeo.recurrence import estimate_b_bender, weichert
from seisgeo.recurrence.earlier_years import compare_with_earlier_years
from seisgeo.recurrence.last_years import find_odd_end
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.recurrence.level_search import find_completeness
from seisgeo.recurrence.levels import Completeness, year_of
from seisgeo.recurrence.poisson import agrees, range_of_95_percent


def in_steps(year, magnitude, _):
    return magnitude >= np.select([year < 1950, year < 1975, year < 1995], [6.0, 5.0, 4.5], 4.0)


def table(text, span):
    return Completeness.within(span, parse_completeness(text))


def fit(events, completeness):
    """The yearly rate from M 5 up, and b."""
    magnitudes = events.magnitude[completeness.holds(events)]
    bins = MagnitudeBins.of(magnitudes, completeness, 9)
    b = bins.estimate_b(magnitudes).b
    rate = magnitudes.size / bins.effective_years(np.array([b]))[0]
    return rate * 10 ** (-b * (5 - completeness.min_mag)), b


def test_a_table_says_which_events_count(century):
    completeness = table("1900:6,1960:5,1970:5.5,1990:4", century)
    assert str(completeness) == "1920:6,1960:5,1990:4"  # Cut to the span; 5.5 adds no years to 5.
    times = ["1959-12-31", "1960-01-01", "1960-01-01", "2019-12-31", "2020-01-01"]
    events = Catalog(times, *np.zeros((2, 5)), [5.9, 5.0, 4.9, 4.0, 7.0], np.zeros(5))
    assert completeness.holds(events).tolist() == [False, True, False, True, False]
    np.testing.assert_allclose(completeness.years_of(np.array([3.9, 4.9, 5, 8])), [0, 30, 60, 100], atol=0.01)
    assert str(completeness.from_magnitude(5.2)) == "1920:6,1960:5.2"
    assert str(completeness.joined_with(table("1980:4.5", century))) == "1920:6,1960:5,1980:4.5,1990:4"


def test_the_law_equals_weicherts_fit_and_with_one_level_benders(main_shocks, century):
    events = main_shocks(in_steps)
    completeness = table("1920:6,1950:5,1975:4.5,1995:4", century)
    reference = weichert(events, completeness.levels, century.end, 9)
    rate, b = fit(events, completeness)
    assert (b, rate * 10**b) == pytest.approx((reference.b, reference.rate), rel=1e-5)

    magnitudes = main_shocks().magnitude
    estimate = MagnitudeBins.of(magnitudes, table("1920:4", century), 9).estimate_b(magnitudes)
    bender = estimate_b_bender(magnitudes, mc=4, max_mag=9)
    assert (estimate.b, estimate.error) == pytest.approx((bender.b, bender.error), rel=1e-5)


@pytest.mark.parametrize("seed", range(8))
def test_steps_of_completeness_are_found_and_give_the_rate_back(main_shocks, century, seed):
    b = 0.8 + 0.05 * seed
    events = main_shocks(in_steps, seed=seed, b=b)
    completeness = find_completeness(events, century)
    starts = [year_of(start) for start in completeness.starts_of(np.array([4.5, 5.0]))]
    assert starts == pytest.approx([1975, 1950], abs=5)
    rate, found_b = fit(events, completeness)
    assert rate == pytest.approx(100 * 10**-b, rel=0.1)
    assert found_b == pytest.approx(b, abs=0.05)


def test_a_few_years_more_or_less_change_little(main_shocks, century):
    events = main_shocks(in_steps)
    rates = [
        fit(events, find_completeness(events, Period.between("1920", str(end))))[0] for end in range(1993, 2020, 2)
    ]
    assert max(rates) / min(rates) < 1.12


def test_five_good_years_do_not_make_a_level(main_shocks, century):
    events = main_shocks(lambda year, magnitude, _: (magnitude >= 5) | (year >= 2015))
    completeness = find_completeness(events, century)
    assert completeness.min_mag >= 4.9
    assert fit(events, completeness) == pytest.approx((10, 1), rel=0.1)


def test_a_busy_decade_of_large_events_does_not_cut_off_the_years_before(main_shocks, century):
    events = main_shocks(lambda year, _, dice: (year >= 2008) | (dice < 0.6), yearly=300)
    assert year_of(find_completeness(events, century).period_of(5.5).start) < 1940


def test_small_events_that_are_steadily_missing_do_not_set_the_law(main_shocks, century):
    """Two thirds of the region never record below M 5, so the rates are steady and the peak is still at M 4."""
    events = main_shocks(lambda year, magnitude, dice: (magnitude >= 5) | (dice < 1 / 3))
    completeness = find_completeness(events, century)
    assert 4.7 <= completeness.min_mag <= 5.1
    assert fit(events, completeness)[1] == pytest.approx(1, abs=0.1)


def test_a_given_magnitude_gets_the_years_in_which_it_is_complete(main_shocks, century):
    completeness = find_completeness(main_shocks(in_steps), century, min_mag=4.7)
    assert completeness.min_mag == 4.7
    assert year_of(completeness.levels[0][1]) == pytest.approx(1975, abs=1)


def test_whole_energy_classes_keep_their_levels_and_their_b(main_shocks, century):
    rng = np.random.default_rng(0)
    events = main_shocks(yearly=300)
    classes = np.round(7.5 + 1.8 * rng.exponential(1 / np.log(10), len(events)))
    events = replace(events, magnitude=classes / 1.8)
    events = events[(classes >= 9) | (events.time >= np.datetime64("1980"))]
    completeness = find_completeness(events, century)
    assert [year_of(start) for _, start in completeness.levels] == [1980, 1920]
    assert fit(events, completeness)[1] == pytest.approx(1, abs=0.03)


@pytest.mark.parametrize("rises", [True, False])
def test_unreviewed_last_years_are_found(main_shocks, century, rises):
    events = main_shocks(lambda year, _, dice: ((year >= 2017) == rises) | (dice < 0.25))
    odd_end = find_odd_end(events, century)
    assert day(odd_end.start) == "2017-01-01"
    assert odd_end.factor == pytest.approx(4 if rises else 0.25, rel=0.3)


def test_an_event_dated_decades_too_late_does_not_dilute_the_rate(main_shocks):
    events = main_shocks()
    stray = Catalog(["2091-05-01"], [5], [5], [4.5], [10])
    joined = Catalog.joined([events, stray])
    assert year_of(find_odd_end(joined, Period.of(joined)).start) == pytest.approx(2020, abs=1)


def test_a_better_network_is_no_odd_end_and_no_change_of_rate(main_shocks, century):
    assert not any(find_odd_end(main_shocks(in_steps, seed=seed), century) for seed in range(10))
    assert not find_odd_end(main_shocks(lambda year, magnitude, _: (magnitude >= 5) | (year >= 2017)), century)
    events = main_shocks(in_steps)
    assert not compare_with_earlier_years(events, find_completeness(events, century)).is_clear


def test_a_rise_at_all_magnitudes_is_told_from_a_better_network(main_shocks, century):
    events = main_shocks(lambda year, _, dice: (year >= 2000) | (dice < 1 / 3))
    assert compare_with_earlier_years(events, find_completeness(events, century)).is_clear


@pytest.mark.parametrize("expected", [0.02, 0.7, 4, 30, 900])
def test_the_poisson_range_equals_scipys(expected):
    fewest, most = poisson.ppf(0.025, 0.75 * expected), poisson.ppf(0.975, 1.25 * expected)
    assert np.ravel(range_of_95_percent(np.array([expected]), allowance=0.25)).tolist() == [fewest, most]
    agreeing = [count for count in range(1300) if agrees(count, expected, allowance=0.25)]
    assert (agreeing[0], agreeing[-1]) == (fewest, most)
