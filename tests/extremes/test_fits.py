"""The laws of the tail, on samples whose law is known."""

import numpy as np
import pytest
from scipy import stats

from seisgeo.extremes import (
    Excesses,
    Pareto,
    find_characteristic,
    fit_gev,
    fit_gpd,
    fit_rivals,
    goodness_of_fit,
    kijko_mmax,
)
from seisgeo.extremes.gpd import likely_laws
from seisgeo.extremes.intervals import Interval, tail_intervals


def pareto_magnitudes(rng, count, xi, step=0.0):
    """From M 7 up, with a scale of 0.5, and rounded to ``step``."""
    magnitudes = 7 - step / 2 + stats.genpareto.rvs(xi, scale=0.5, size=count, random_state=rng)
    return np.round(magnitudes / step) * step if step else magnitudes


@pytest.mark.parametrize("xi", [-0.4, -0.1, 0.0, 0.3])
def test_the_pareto_fit_equals_scipys(xi):
    magnitudes = pareto_magnitudes(np.random.default_rng(1), 200, xi)
    fit = fit_gpd(Excesses.over(magnitudes, 7))
    scipy_xi, _, scipy_scale = stats.genpareto.fit(magnitudes, floc=7)
    assert (fit.xi, fit.scale) == pytest.approx((scipy_xi, scipy_scale), abs=1e-3)


@pytest.mark.parametrize("xi", [-0.4, -0.1, 0.0, 0.3])
def test_the_gev_fit_and_its_quantile_equal_scipys(xi):
    rng = np.random.default_rng(1)
    # scipy's shape is minus ξ.
    maxima = stats.genextreme.rvs(-xi, loc=7, scale=0.4, size=80, random_state=rng)
    law = fit_gev(maxima, block_years=2, rng=rng).law
    in_scipys_terms = (-law.xi, law.threshold, law.scale)
    assert in_scipys_terms == pytest.approx(stats.genextreme.fit(maxima, -xi, loc=7, scale=0.4), abs=2e-3)
    chance_in_one_of_ten_blocks = 0.9**0.1
    assert law.quantile(0.9, 20) == pytest.approx(stats.genextreme.ppf(chance_in_one_of_ten_blocks, *in_scipys_terms))


@pytest.mark.parametrize("step", [0.1, 0.25])
def test_rounding_does_not_bias_the_fit(step):
    fit = fit_gpd(Excesses.over(pareto_magnitudes(np.random.default_rng(2), 100_000, -0.2, step), 7))
    assert (fit.xi, fit.scale, fit.threshold) == pytest.approx((-0.2, 0.5, 7 - step / 2), abs=0.007)


@pytest.mark.parametrize(("xi", "step"), [(-0.2, 0), (-0.35, 0.1), (0, 0.1)])
def test_the_interval_of_the_quantile_covers_the_truth_nine_times_in_ten_at_80_events(xi, step):
    rng = np.random.default_rng(3)
    truth = Pareto(7 - step / 2, xi, scale=0.5, rate=2).quantile(0.9, 10)
    covered = []
    for _ in range(400):
        excesses = Excesses.over(pareto_magnitudes(rng, rng.poisson(80), xi, step), 7)
        fit = fit_gpd(excesses, years=40)
        quantile = tail_intervals(fit, likely_laws(excesses, fit, rng), probability=0.9, years=10).quantile
        covered.append(quantile.low <= truth <= quantile.high)
    assert 0.85 <= np.mean(covered) <= 0.95


def test_an_interval_is_unbounded_if_over_a_twentieth_of_the_draws_are():
    draws = np.arange(101.0)
    assert Interval.of(50, np.where(draws > 95, np.inf, draws)) == (50, 5, 95)
    assert Interval.of(50, np.where(draws > 94, np.inf, draws)) == (50, 5, np.inf)


@pytest.mark.parametrize("step", [0, 0.1])
def test_the_tests_of_surplus_and_of_fit_raise_a_false_alarm_one_time_in_twenty(step):
    rng = np.random.default_rng(4)
    samples = [Excesses.over(pareto_magnitudes(rng, 100, 0, step), 7) for _ in range(400)]
    surplus_alarms = [find_characteristic(sample, rng).is_significant() for sample in samples]
    misfit_alarms = [goodness_of_fit(sample, fit_gpd(sample), rng, samples=100) <= 0.05 for sample in samples]
    assert 0.025 < np.mean(surplus_alarms) < 0.08
    assert 0.02 < np.mean(misfit_alarms) < 0.08


def test_a_planted_bump_is_counted_and_the_characteristic_law_fits_best():
    rng = np.random.default_rng(5)
    excesses = Excesses.over(np.append(pareto_magnitudes(rng, 1000, 0), rng.normal(10.3, 0.2, 30)), 7)
    surplus = find_characteristic(excesses, rng)
    assert surplus.is_significant()
    assert surplus.number == pytest.approx(30, abs=6)
    assert fit_rivals(excesses)[0].name == "characteristic"


def test_a_truncated_sample_is_recognised_and_kijko_finds_its_end():
    magnitudes = pareto_magnitudes(np.random.default_rng(6), 3000, 0)
    excesses = Excesses.over(magnitudes[magnitudes < 8.5], 7)
    assert fit_rivals(excesses)[0].name == "truncated Gutenberg–Richter"
    m_max, _ = kijko_mmax(excesses)
    assert m_max == pytest.approx(8.5, abs=0.02)
