"""``regime`` on catalogs with levels of completeness, depth layers and aftershocks, whose truth is known."""

import csv
from dataclasses import replace

import numpy as np
import pytest
import rasterio
from support import raster, refusal, run, write_csv

from benchmarks.recovery import SPAN, simulate
from seisgeo.catalog import Catalog
from seisgeo.recurrence import estimate_b
from seisgeo.recurrence.b_value import Estimate
from seisgeo.regime import BMap
from seisgeo.regime.shrinkage import shrunk_map
from seisgeo.synthetic import known_catalog

QUICK = ("--cell=1", "--csep=no")


def rates_table(folder):
    with (folder / "rates.csv").open(encoding="utf-8-sig") as file:
        return {float(row["magnitude"]): row for row in csv.DictReader(file)}


def yearly_rate(folder, summary, magnitude):
    above_mc = magnitude - summary["results"]["mc"]
    return np.nansum(raster(folder / "lambda.tif") * 10 ** (-raster(folder / "b_value.tif") * above_mc))


def plane(events, seed, **how):
    return known_catalog("plane", events, np.random.default_rng(seed), delta_m=0.1, years=50, **how)


@pytest.fixture(scope="module")
def clustered(tmp_path_factory):
    simulation = simulate(np.random.default_rng(3))
    file = tmp_path_factory.mktemp("clustered") / "events.csv"
    return write_csv(file, simulation.events[simulation.is_recorded]), simulation


def test_main_shocks_come_back_from_a_clustered_catalog_with_steps(clustered, tmp_path):
    file, simulation = clustered
    summary = run("regime", file, "--method=best", "--count=main-shocks", *QUICK, out=tmp_path)
    truth = simulation.main_shocks
    assert yearly_rate(tmp_path, summary, 5) == pytest.approx(len(truth.select(min_mag=5)) / SPAN.years, rel=0.1)
    assert summary["results"]["b_regional"] == pytest.approx(estimate_b(truth.magnitude, mc=4).b, abs=0.05)
    assert summary["results"]["years"] > 80
    assert summary["results"]["checks_failed"] == 0

    table = rates_table(tmp_path)
    lowest = table[summary["results"]["mc"]]
    assert int(lowest["observed"]) == summary["results"]["events"] == round(float(lowest["expected"]))
    since = table[6.5]["complete_from"]
    assert int(table[6.5]["observed"]) == pytest.approx(len(truth.select(start=since, min_mag=6.5)), rel=0.1)


def test_rates_can_count_aftershocks(clustered, tmp_path):
    file, simulation = clustered
    summary = run("regime", file, "--method=adaptive", "--count=all", *QUICK, out=tmp_path)
    every_event = len(simulation.events.select(start="1975", min_mag=4.5)) / 45
    assert every_event > 1.15 * len(simulation.main_shocks.select(start="1975", min_mag=4.5)) / 45
    assert yearly_rate(tmp_path, summary, 4.5) == pytest.approx(every_event, rel=0.1)


def test_the_roles_that_decluster_wrote_are_used(clustered, tmp_path):
    run("decluster", clustered[0], "--method=gardner-knopoff", out=tmp_path)
    options = ("--method=adaptive", "--completeness=1990:4.5", *QUICK)
    run("regime", tmp_path / "catalog.gpkg", "--count=main-shocks", *options, out=tmp_path / "by-role")
    run("regime", tmp_path / "background.gpkg", *options, out=tmp_path / "given")
    by_role, given = (rates_table(tmp_path / name)[4.5]["observed"] for name in ("by-role", "given"))
    assert by_role == given


def test_each_depth_layer_has_its_own_rate_b_and_depth(tmp_path):
    nest = plane(1500, 1, b=0.7, side=1)
    nest = replace(nest, depth_km=np.full(len(nest), 140.0))
    file = write_csv(tmp_path / "two.csv", Catalog.joined([plane(3000, 2, b=1.2), nest]))
    options = ("--method=best", "--depth-layers=50,100,200", "--margin=200", "--extent=-6,-6,6,6", "--min-mag=4")
    summary = run("regime", file, *options, *QUICK, out=tmp_path / "out")

    crust, deep = summary["results"]["layers"]
    assert (crust["depth_km"], deep["depth_km"]) == (10, 140)
    assert (crust["b"], deep["b"]) == pytest.approx((1.2, 0.7), abs=0.06)
    assert (crust["rate"], deep["rate"]) == pytest.approx((60, 30), rel=0.02)
    with rasterio.open(tmp_path / "out" / "lambda_layer2.tif") as layer:
        assert (tuple(layer.bounds), layer.tags()["depth_km"]) == ((-8, -8, 8, 8), "140")
    summed = sum(raster(tmp_path / "out" / f"lambda_layer{number}.tif") for number in (1, 2))
    np.testing.assert_allclose(raster(tmp_path / "out" / "lambda.tif"), summed[2:-2, 2:-2], rtol=1e-5)
    assert yearly_rate(tmp_path / "out", summary, 6) == pytest.approx(60 * 10**-2.4 + 30 * 10**-1.4, rel=0.15)


@pytest.mark.parametrize(("for_rate", "for_pattern"), [(4.0, 5.0), (6.0, 5.0)])
def test_a_second_table_sets_the_pattern_and_not_the_total(tmp_path, for_rate, for_pattern):
    """The eastern half records only half of its events below M 5."""
    events = plane(20_000, 0)
    is_lost = (events.lon > 0) & (events.magnitude < 5) & (np.random.default_rng(1).random(len(events)) < 0.5)
    file = write_csv(tmp_path / "uneven.csv", events[~is_lost])
    tables = (f"--completeness=2000:{for_rate}", f"--pattern-completeness=2000:{for_pattern}")
    run("regime", file, "--method=best", "--extent=-6,-6,6,6", *tables, *QUICK, out=tmp_path / "out")
    rate = raster(tmp_path / "out" / "lambda.tif")
    assert rate[:, 6:].sum() / rate[:, :6].sum() == pytest.approx(1, abs=0.12)
    assert rate.sum() == pytest.approx(len(events[~is_lost].select(min_mag=for_rate)) / 50, rel=0.02)


def test_a_model_that_misses_the_large_events_fails_first_of_all(tmp_path):
    """The table is given, and claims that the small events are complete where five in six are missing."""
    events = plane(9000, 0)
    is_recorded = (events.magnitude >= 5) | (np.random.default_rng(0).random(len(events)) < 1 / 6)
    file = write_csv(tmp_path / "thin.csv", events[is_recorded])
    options = ("--method=best", "--completeness=2000:4", "--extent=-9,-9,9,9")
    summary = run("regime", file, *options, *QUICK, out=tmp_path / "out")
    assert summary["results"]["checks"][0]["passed"] is False
    assert summary["warnings"][0].startswith("A check failed. The model does not give the observed numbers")
    assert len(summary["warnings"]) > 1


def test_an_impossible_b_fails_a_check(tmp_path):
    file = write_csv(tmp_path / "steep.csv", plane(2000, 0, b=2.15))
    summary = run("regime", file, "--method=adaptive", *QUICK, out=tmp_path / "out")
    assert "lies outside the usual 0.6 to 1.3" in summary["warnings"][0]


def test_a_start_with_a_minimum_magnitude_is_one_level(clustered, tmp_path):
    summary = run("regime", clustered[0], "--method=adaptive", "--start=2000", "--min-mag=4.2", *QUICK, out=tmp_path)
    assert summary["results"]["completeness"] == "2000:4.2"


@pytest.mark.parametrize(
    ("option", "said"),
    [
        ("--depth-layers=100,50", "rising order"),
        ("--depth-layers=10,20,30,40", "up to 3 depths"),
        ("--completeness=2100:4", "after the period's end"),
        ("--completeness=4.5", "a year for each magnitude"),
        ("--completeness=1900:4,1990:6", "earlier years to the larger"),
        ("--completeness=1950:9.5", "No event lies within"),
    ],
)
def test_bad_tables_and_layers_are_named(capsys, clustered, tmp_path, option, said):
    assert said in refusal(capsys, "regime", clustered[0], "--method=adaptive", option, *QUICK, out=tmp_path)


def test_cells_keep_only_the_departures_of_b_that_exceed_their_errors():
    rng = np.random.default_rng(0)
    cells = 20_000
    error = np.full(cells, 0.1)
    for true_spread, kept in ((0, 0), (0.05, 0.2), (0.1, 0.5)):
        b = 1 + true_spread * rng.standard_normal(cells) + error * rng.standard_normal(cells)
        b_map = shrunk_map(BMap(b, error, np.ones(cells), np.zeros(cells, bool)), Estimate(1, 0.01, 1), np.ones(cells))
        assert np.polyfit(b, b_map.b, 1)[0] == pytest.approx(kept, abs=0.03)
