"""The years in which a catalog is complete, and Weichert's fit over them."""

import numpy as np
import pytest

from seisgeo.catalog import YEAR, Catalog, Period, day
from seisgeo.recurrence import completeness_table, find_shortfall, weichert
from seisgeo.recurrence.periods import latest_mc, table_from
from seisgeo.synthetic import known_catalog

PERIOD = Period.between("2000-01-01", "2090-01-01")


@pytest.fixture(scope="module")
def improving_network():
    """Of 1,000 events a year from M 3 with b = 1, those from M 5; from 2030 those from M 4; and from 2060 all."""
    truth = known_catalog("plane", 90_000, np.random.default_rng(4), min_mag=3, delta_m=0.1, years=90)
    return truth[truth.matches(min_mag=5) | truth.matches(start="2030", min_mag=4) | truth.matches(start="2060")]


def test_the_table_has_the_years_in_which_the_network_improved(improving_network):
    table = completeness_table(improving_network, PERIOD, mc=3)
    assert {magnitude: day(start) for magnitude, start in table} == {3: "2060-01-01", 4: "2030-01-01", 5: "2000-01-01"}


def test_the_latest_mc_is_that_of_the_best_network(improving_network):
    assert latest_mc(improving_network) == pytest.approx(3, abs=0.11)


def test_weicherts_fit_recovers_the_true_b_and_rate(improving_network):
    table = [(3, np.datetime64("2060", "us")), (4, np.datetime64("2030", "us")), (5, PERIOD.start)]
    fit = weichert(improving_network, table, PERIOD.end, max_mag=9)
    assert fit.b == pytest.approx(1, abs=3 * fit.b_error)
    assert fit.rate == pytest.approx(1000, abs=3 * fit.rate_error)


def test_weicherts_fit_to_two_bins_passes_through_both_their_rates():
    """100 events of M 4 in 10 years and 50 of M 5 in 50 years are 10 and 1 a year."""
    magnitudes = np.repeat([4.0, 5.0], [100, 50])
    zeros = np.zeros(magnitudes.size)
    catalog = Catalog(np.full(magnitudes.size, PERIOD.end - YEAR), zeros, zeros, magnitudes, zeros)
    fit = weichert(catalog, [(4, PERIOD.end - 10 * YEAR), (5, PERIOD.end - 50 * YEAR)], PERIOD.end, max_mag=5)
    assert fit.b == pytest.approx(1)
    assert fit.rate == pytest.approx(11)


def test_no_level_is_complete_from_before_the_events_were_cut_off():
    table = [(4, np.datetime64("1990")), (6, np.datetime64("1900"))]
    assert table_from(table, np.datetime64("1964")) == [(4, np.datetime64("1990")), (6, np.datetime64("1964"))]


def test_ten_empty_years_of_forty_lower_the_rate_by_a_quarter():
    times = np.arange("2000-01-01", "2030-01-01", dtype="datetime64[D]").astype("datetime64[us]")
    shortfall = find_shortfall(times, Period.between("1990-01-01", "2030-01-01"))
    assert shortfall.steady == Period.between("2000-01-01", "2030-01-01")
    assert shortfall.rate_factor == pytest.approx(40 / 30, rel=1e-3)
    assert find_shortfall(times, shortfall.steady) is None


def test_comcat_before_1973_is_incomplete(comcat):
    catalog = comcat.select(start="1964-01-01", end="2003-01-01", min_mag=4.5)
    assert day(find_shortfall(catalog.time, Period.of(catalog)).steady.start) == "1973-01-01"
