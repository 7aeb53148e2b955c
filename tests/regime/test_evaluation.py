"""Forecasts, their tests and their gains, from the formulas up to ``seisgeo evaluate``."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from support import refusal, run, write_raster

from benchmarks.regime import flatter
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.evaluation import Forecast, LikelihoodTest, information_gain, likelihood_test
from seisgeo.evaluation.assessment import Assessment, assess
from seisgeo.evaluation.consistency import quick_simulations
from seisgeo.evaluation.gain import gain_over_even_spread, gain_over_other
from seisgeo.evaluation.magnitude_bins import edges_to_export, edges_to_test, true_rise
from seisgeo.geometry.field import Field
from seisgeo.reading.forecasts import read_forecast
from seisgeo.synthetic import known_catalog
from seisgeo.writing.forecasts import write_forecast


def along_the_equator(expected, edges=(5.0,), cell_width=1.0):
    """A forecast for a row of cells from 0°E, 1° high. ``expected`` is ``[cell, magnitude]``."""
    expected = np.array(expected, float)
    field = Field(expected.sum(axis=1)[None], (cell_width, 0, 0, 0, -1, 0.5))
    return Forecast(field, field.cells, np.array(edges), expected)


def events_of_magnitude_5(lon):
    count = len(lon)
    return Catalog(np.zeros(count, "datetime64[D]"), lon, np.zeros(count), np.full(count, 5.0), np.zeros(count))


def test_with_b_1_each_unit_of_magnitude_takes_nine_tenths_of_what_is_left():
    cell = along_the_equator([[1]])
    forecast = Forecast.from_law(cell.field, cell.cells, np.array([100.0]), b=np.ones(1), edges=np.array([5, 6, 7]))
    assert forecast.expected.ravel() == pytest.approx([90, 9, 1])


def test_rounded_magnitudes_from_5_1_start_with_the_bin_at_5_05():
    forecast = along_the_equator([[4, 2, 1]], edges=(4.95, 5.05, 5.15))
    assert forecast.from_magnitude(5.1).expected.tolist() == [[2, 1]]
    with pytest.raises(InputError, match="above the forecast's last bin"):
        forecast.from_magnitude(5.3)


def test_a_five_year_forecast_expects_twice_as_much_in_ten():
    assert along_the_equator([[3]]).for_period(10, made_for_years=5).expected.tolist() == [[6]]


def test_bins_are_a_tenth_wide_and_the_last_starts_below_the_top():
    assert edges_to_test(8.65).tolist() == [8.65, 8.75, 8.85, 8.95]
    assert edges_to_test(9.2).tolist() == [9.2]
    assert edges_to_export(4.95, max_mag=5.2) == pytest.approx([4.95, 5.05, 5.15])
    assert edges_to_export(4.95, max_mag=12)[-1] == pytest.approx(9.85)


@pytest.mark.parametrize(("map_states_rounding", "rise"), [(True, 4.95 - 4.0), (False, 5.0 - 4.0)])
def test_a_rounded_catalog_starts_half_a_step_lower_than_a_map_known_to_be_unrounded(map_states_rounding, rise):
    catalog = known_catalog("plane", 5000, np.random.default_rng(0), delta_m=0.1)
    found = true_rise(catalog, 5.0, mc=4.0, true_mc=4.0, map_states_rounding=map_states_rounding)
    assert found == pytest.approx(rise)


def test_simulated_likelihoods_are_distributed_as_those_of_poisson_counts():
    rng = np.random.default_rng(1)
    expected = np.append(rng.lognormal(0, 2, 60), 0)
    counts = rng.poisson(expected, (4000, expected.size))
    by_scipy = stats.poisson.logpmf(counts, expected).sum(axis=1)
    simulated = likelihood_test(expected, bins=np.zeros(1, int), simulations=4000).simulated
    assert stats.ks_2samp(by_scipy, simulated).pvalue > 0.01


@pytest.mark.parametrize(("events", "simulations"), [(0, 1000), (10_000, 1000), (40_000, 250), (1e7, 100)])
def test_a_quick_l_test_draws_about_ten_million_events_at_most(events, simulations):
    assert quick_simulations(events) == simulations


@pytest.mark.parametrize(
    ("expected", "bins", "letters"),
    [([[1, 1], [1, 1]], [0, 3], "LSM"), ([[1], [1]], [0, 1], "LS"), ([[1, 1], [1, 1]], [], "L")],
    ids=["all", "one bin of magnitude", "no event"],
)
def test_only_the_tests_that_have_something_to_judge_are_made(expected, bins, letters):
    forecast = along_the_equator(expected, edges=5.0 + np.arange(len(expected[0])))
    assessment = assess(forecast, np.array(bins, int), simulations=10)
    assert list(assessment.likelihood_tests) == list(letters)


@pytest.mark.parametrize(("tail", "quantile", "failed"), [(0.025, 0.05, []), (0.024, 0.5, ["N"]), (0.5, 0.049, ["L"])])
def test_the_n_test_fails_under_0_025_and_the_others_under_0_05(tail, quantile, failed):
    l_test = LikelihoodTest(quantile, observed=0.0, simulated=np.zeros(1))
    assessment = Assessment(10, 10, chance_of_at_least=0.99, chance_of_at_most=tail, likelihood_tests={"L": l_test})
    assert assessment.failed == failed


def test_the_gains_interval_is_that_of_students_paired_test():
    rates, other_rates = np.random.default_rng(0).lognormal(size=(2, 12))
    interval = stats.ttest_rel(np.log(rates), np.log(other_rates)).confidence_interval()
    gain = information_gain(rates, other_rates)
    assert (gain.low, gain.high) == pytest.approx((interval.low, interval.high))


def test_an_event_in_the_half_that_has_four_fifths_of_the_rate_gains_ln_1_6():
    gain = gain_over_even_spread(along_the_equator([[8], [2]]), bins=np.array([0]))
    assert gain.value == pytest.approx(np.log(0.8 / 0.5))


def test_a_model_gains_nothing_over_itself_on_a_finer_grid():
    coarse = along_the_equator([[8], [2]])
    fine = along_the_equator([[4], [4], [1], [1]], cell_width=0.5)
    assert gain_over_other(coarse, fine, events_of_magnitude_5([0.2, 0.7, 1.6])).value == pytest.approx(0, abs=1e-5)


def test_a_model_that_expects_too_many_events_pays_for_the_excess():
    right = along_the_equator([[1], [1]])
    doubled = replace(right, expected=right.expected * 2)
    assert gain_over_other(doubled, right, events_of_magnitude_5([0.5, 1.5])).value == pytest.approx(np.log(2) - 1)


def test_models_of_different_areas_are_not_compared():
    with pytest.raises(InputError, match="that both cover"):
        gain_over_other(along_the_equator([[1], [1]]), along_the_equator([[1]]), events_of_magnitude_5([0.5]))


@pytest.fixture
def even_rate(tmp_path):
    """The total rate of ``two_zones``, spread evenly over coarser cells."""
    return write_raster(tmp_path / "even.tif", np.full((12, 24), 0.1), west=174, north=3, cell=0.5, mc=4)


def test_the_true_model_passes_with_the_gain_that_theory_gives(two_zones, even_rate, tmp_path):
    true_model = ("--rate", two_zones / "rate.tif", "--b-map", two_zones / "b.tif")
    options = (*true_model, "--other-rate", even_rate, "--start=2000", "--end=2100")
    results = run("evaluate", two_zones / "catalog.gpkg", *options, out=tmp_path)["results"]

    assert results["failed"] == "none"
    true_gain = 0.8 * np.log(0.8 / 0.5) + 0.2 * np.log(0.2 / 0.5)  # One half of the area has 80% of the events.
    for name in ("information_gain", "gain_over_other"):
        assert results[f"{name}_low"] < true_gain < results[f"{name}_high"]


def test_a_model_with_wrong_places_and_a_wrong_b_fails_s_and_m(two_zones, even_rate, tmp_path):
    options = ("--rate", even_rate, "--b-value=1.3", "--end=2100")
    results = run("evaluate", two_zones / "catalog.gpkg", *options, out=tmp_path)["results"]
    assert {"S", "M"} <= set(results["failed"].split(", "))


def test_the_statistics_of_a_published_forecast_equal_those_of_pycsep(data, tmp_path):
    """pyCSEP 0.8.0 gave the figures, by python -m benchmarks.regime."""
    forecast = data / "published" / "helmstetter_mainshock.dat.gz"
    write_forecast(tmp_path / "other.dat", flatter(read_forecast(forecast)), max_depth_km=30)
    options = ("--rate", forecast, "--other-rate", tmp_path / "other.dat", "--start=2006", "--end=2011")
    results = run("evaluate", data / "global" / "comcat_M3.5_1800-2025.csv.gz", *options, out=tmp_path)["results"]

    exact = {
        "events": 33,
        "n_test_at_least": 0.0100554,
        "n_test_at_most": 0.993982,
        "l_log_likelihood": -242.559,
        "s_log_likelihood": -162.846,
        "m_log_likelihood": -27.3474,
        "gain_over_other": 0.147444,
        "gain_over_other_low": 0.050314,
        "gain_over_other_high": 0.244575,
    }
    simulated = {"l_test": 0.008, "s_test": 0.226, "m_test": 0.373}
    assert {name: results[name] for name in exact} == pytest.approx(exact, rel=1e-4)
    assert {name: results[name] for name in simulated} == pytest.approx(simulated, abs=0.05)


def test_a_damaged_raster_is_refused(two_zones, tmp_path, capsys):
    damaged = tmp_path / "damaged.tif"
    damaged.write_bytes(b"II*\0junk")
    message = refusal(capsys, "evaluate", two_zones / "catalog.gpkg", "--rate", damaged, out=tmp_path / "out")
    assert "no raster" in message


def test_a_forecast_that_lacks_its_last_row_is_refused(two_zones, tmp_path, capsys):
    rows = ["0 1 0 1 0 30 5 5.1 0.1 1", "0 1 0 1 0 30 5.1 5.2 0.1 1", "1 2 0 1 0 30 5 5.1 0.1 1"]
    forecast = tmp_path / "forecast.dat"
    forecast.write_text("\n".join(rows) + "\n")
    message = refusal(capsys, "evaluate", two_zones / "catalog.gpkg", "--rate", forecast, out=tmp_path / "out")
    assert "cut short" in message


def test_a_run_without_a_model_is_refused(two_zones, tmp_path, capsys):
    assert "--rate is missing" in refusal(capsys, "evaluate", two_zones / "catalog.gpkg", out=tmp_path)
