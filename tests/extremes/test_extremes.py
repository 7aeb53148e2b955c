import math
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy import stats
from support import layer_fields, refusal, run, write_csv, write_layer

from seisgeo.catalog import Catalog
from seisgeo.extremes import (
    Cascade,
    Excesses,
    Pareto,
    cascade_sizes,
    find_characteristic,
    fit_gev,
    fit_gpd,
    fit_rivals,
    goodness_of_fit,
    kijko_mmax,
)
from seisgeo.extremes.cascade import fitted_beta
from seisgeo.extremes.gpd import likely_laws
from seisgeo.synthetic import known_catalog


def drawn(rng, count, xi, step=0.0):
    """From M 7 up, with a scale of 0.5."""
    magnitudes = 7 - step / 2 + stats.genpareto.rvs(xi, scale=0.5, size=count, random_state=rng)
    return np.round(magnitudes / step) * step if step else magnitudes


@pytest.mark.parametrize("xi", [-0.4, -0.1, 0.0, 0.3])
def test_fits_equal_scipys(xi):
    rng = np.random.default_rng(1)
    magnitudes = drawn(rng, 200, xi)
    fit = fit_gpd(Excesses.over(magnitudes, 7))
    assert (fit.xi, 7, fit.scale) == pytest.approx(stats.genpareto.fit(magnitudes, floc=7), abs=1e-3)
    maxima = stats.genextreme.rvs(-xi, 7, 0.4, size=80, random_state=rng)
    law = fit_gev(maxima, 2, rng).law
    assert (-law.xi, law.threshold, law.scale) == pytest.approx(
        stats.genextreme.fit(maxima, -xi, loc=7, scale=0.4), abs=2e-3
    )
    assert law.quantile(0.9, 20) == pytest.approx(stats.genextreme.ppf(0.9**0.1, -law.xi, law.threshold, law.scale))


@pytest.mark.parametrize("step", [0.1, 0.25])
def test_rounding_does_not_bias_the_fit(step):
    fit = fit_gpd(Excesses.over(drawn(np.random.default_rng(2), 100_000, -0.2, step), 7))
    assert (fit.xi, fit.scale, fit.threshold) == pytest.approx((-0.2, 0.5, 7 - step / 2), abs=0.007)


@pytest.mark.parametrize(("xi", "step"), [(-0.2, 0), (-0.35, 0.1), (0, 0.1)])
def test_intervals_for_the_quantile_cover_at_80_events(xi, step):
    rng, covered = np.random.default_rng(3), []
    truth = Pareto(7 - step / 2, xi, 0.5, 2).quantile(0.9, 10)
    for _ in range(400):
        excesses = Excesses.over(drawn(rng, rng.poisson(80), xi, step), 7)
        low, high = np.quantile(likely_laws(excesses, fit_gpd(excesses, 40), rng).quantile(0.9, 10), (0.05, 0.95))
        covered.append(low <= truth <= high)
    assert 0.85 <= np.mean(covered) <= 0.95


@pytest.mark.parametrize("step", [0, 0.1])
def test_both_tests_keep_their_false_alarm_rate(step):
    rng = np.random.default_rng(4)
    samples = [Excesses.over(drawn(rng, 100, 0, step), 7) for _ in range(400)]
    assert 0.025 < np.mean([find_characteristic(own, rng).p_value <= 0.05 for own in samples]) < 0.08
    assert 0.02 < np.mean([goodness_of_fit(own, fit_gpd(own), rng, 100) <= 0.05 for own in samples]) < 0.08


def test_a_planted_bump_is_counted_and_wins_among_the_laws():
    rng = np.random.default_rng(5)
    excesses = Excesses.over(np.append(drawn(rng, 1000, 0), rng.normal(10.3, 0.2, 30)), 7)
    assert find_characteristic(excesses, rng).number == pytest.approx(30, abs=6)
    assert fit_rivals(excesses)[0].name == "characteristic"


def test_a_truncated_law_wins_and_kijko_finds_its_end():
    magnitudes = drawn(np.random.default_rng(6), 3000, 0)
    excesses = Excesses.over(magnitudes[magnitudes < 8.5], 7)
    assert fit_rivals(excesses)[0].name == "truncated Gutenberg–Richter"
    assert kijko_mmax(excesses)[0] == pytest.approx(8.5, abs=0.02)


@pytest.mark.parametrize(
    ("start", "end", "threshold", "xi", "quantile"),
    [(1976, 2004, 7.4, -0.39, 8.4), (1977, 2007, 6.8, -0.2, 8.8), (1976, 2013, 7.55, 0, 9.2)],
)
def test_the_papers_table_1(data, tmp_path, start, end, threshold, xi, quantile):
    options = ("--max-depth=70", "--start", start, "--end", end, "--threshold", threshold, "--years=10")
    results = run("tail", data / "gcmt" / "gcmt_1962-2025.csv.gz", *options, out=tmp_path)["results"]
    assert results["xi"] == pytest.approx(xi, abs=0.05)
    assert results["quantile"] == pytest.approx(quantile, abs=0.1)


def test_zones_get_their_caps_and_an_unbounded_one_is_null(tmp_path):
    rng = np.random.default_rng(7)
    parts = [
        replace(known_catalog("plane", 1500, rng, centre=(lon, 0)), magnitude=drawn(rng, 1500, xi) - 3)
        for lon, xi in ((0, -0.3), (30, 0.08))
    ]
    zones = write_layer(tmp_path / "z.gpkg", [shapely.box(x - 10, -10, x + 10, 10) for x in (0, 30, 60)])
    summary = run(
        "tail",
        write_csv(tmp_path / "a.csv", Catalog.joined(parts)),
        "--zones",
        zones,
        "--declustering=none",
        "--threshold=4",
        out=tmp_path,
    )
    assert layer_fields(tmp_path / "zones.gpkg")["max_mag"] == [pytest.approx(4 + 0.5 / 0.3, abs=0.15), None, None]
    assert summary["results"]["m_max"] is None
    assert "unbounded" in summary["warnings"][0]


def test_a_tail_that_cannot_be_fitted_is_refused(plane_csv, tmp_path, capsys):
    assert "a tail needs 20" in refusal(capsys, "tail", plane_csv, "--threshold=7", out=tmp_path)
    rng = np.random.default_rng(8)
    piled = write_csv(tmp_path / "a.csv", replace(known_catalog("plane", 200, rng), magnitude=5 + rng.power(4, 200)))
    assert "does not converge" in refusal(capsys, "tail", piled, "--threshold=5", out=tmp_path)
    assert "overflows" in refusal(capsys, "cascade", "--preset=characteristic", "--r4=0", out=tmp_path)


@pytest.mark.parametrize(
    ("cascade", "beta"),
    [(Cascade(0.5, 2), 1), (Cascade(0.8, 1.5), math.log(1.25, 1.5)), (Cascade(0.5, 2, spread=1), 1)],
)
def test_the_linear_cascade_has_its_theoretical_slope(cascade, beta):
    assert cascade.beta == pytest.approx(beta, abs=1e-3)
    assert fitted_beta(np.sort(cascade_sizes(cascade, 400_000, np.random.default_rng(9))), cascade) == pytest.approx(
        beta, rel=0.025
    )


def test_the_presets_give_their_regimes(tmp_path):
    straight, bent, bumped = (
        run("cascade", "--preset", own, out=tmp_path)["results"] for own in ("straight", "bent-down", "characteristic")
    )
    assert bent["xi"] < straight["xi"] - 0.05
    assert [own["characteristic_events"] > 0 for own in (straight, bent, bumped)] == [False, False, True]
    assert len((tmp_path / "sizes.csv").read_text().splitlines()) == 100_001
