import numpy as np
import pytest
import rasterio
from support import layer_fields, raster, refusal, run, value_at, write_csv, write_raster

from benchmarks.regime import flatter
from benchmarks.skill import gains
from seisgeo.evaluation import likelihood_test
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.sphere import distance_km
from seisgeo.reading.forecasts import read_forecast
from seisgeo.regime import adaptive_rates, circle_rates
from seisgeo.regime.circles import cell_share
from seisgeo.synthetic import known_catalog
from seisgeo.writing.forecasts import write_forecast

SET = known_catalog("triangle", 500, np.random.default_rng(0), centre=(180, 60), side=4)
GRID = Grid.over(Extent.between(174, 57, -174, 63), 0.25)
CELLS = np.arange(GRID.size)


def test_the_factor_from_circle_to_cell_at_irkutsk():
    assert cell_share(0.1, 53, 100, 1.82) == pytest.approx(0.00394, abs=5e-6)


def test_circles_equal_brute_force():
    lon, lat = GRID.centres(CELLS)
    due, events = circle_rates(SET, GRID, CELLS, radius_km=100, dimension=2, mean_position=False)
    counts = (distance_km(lon[:, None], lat[:, None], SET.lon, SET.lat) <= 100).sum(axis=1)
    assert (events == counts).all()
    np.testing.assert_allclose(due, np.maximum(counts, 0.1) * 27.79875**2 * np.cos(np.radians(lat)) / (np.pi * 100**2))


def test_mean_position_does_not_depend_on_the_extent():
    small = Grid.over(Extent.between(179, 59, -179, 61), 0.25)
    whole, part = (circle_rates(SET, own, np.arange(own.size), radius_km=60, dimension=1.6)[0] for own in (GRID, small))
    np.testing.assert_allclose(part, whole[GRID.locate(*small.centres(np.arange(small.size)))], rtol=1e-3)


def test_adaptive_equals_the_sum_of_its_kernels():
    widths = np.maximum(np.sort(distance_km(SET.lon[:, None], SET.lat[:, None], SET.lon, SET.lat))[:, 5], 0.5)
    lon, lat = GRID.centres(CELLS[::5])
    steps, total = (np.arange(12) - 5.5) / 48, 0
    for east in steps:
        for north in steps:
            km = distance_km(lon[:, None] + east, lat[:, None] + north, SET.lon, SET.lat)
            total += (widths / (km**2 + widths**2) ** 1.5).sum(axis=1) / (2 * np.pi)
    expected = total * (27.79875 / 12) ** 2 * np.cos(np.radians(lat))
    np.testing.assert_allclose(adaptive_rates(SET, GRID, CELLS[::5], neighbours=5), expected, rtol=0.02)


@pytest.fixture(scope="module")
def two_zones(tmp_path_factory):
    """Across the antimeridian: west of it a rate of 0.04 with b = 0.8, east of it 0.01 with b = 1.2."""
    folder, west = tmp_path_factory.mktemp("zones"), np.tile(np.arange(48) < 24, (24, 1))
    write_raster(folder / "rate.tif", np.where(west, 0.04, 0.01), 174, 3, 0.25, mc=4)
    write_raster(folder / "b.tif", np.where(west, 0.8, 1.2), 174, 3, 0.25)
    run("simulate", "--rate", folder / "rate.tif", "--b-map", folder / "b.tif", "--years", 1000, out=folder)
    return folder


@pytest.mark.parametrize("method", ["mean-position", "centre", "adaptive", "best"])
def test_a_simulated_catalog_gives_its_maps_back(two_zones, tmp_path, method):
    options = ("--cell", 0.25, "--extent=175,-2,-175,2", "--method", method)
    summary = run("regime", two_zones / "catalog.gpkg", *options, out=tmp_path)
    rate, b = raster(tmp_path / "lambda.tif"), raster(tmp_path / "b_value.tif")
    assert (rate[:, :12].mean(), rate[:, -12:].mean()) == pytest.approx((0.04, 0.01), rel=0.05)
    assert (b[:, :12].mean(), b[:, -12:].mean()) == pytest.approx((0.8, 1.2), abs=0.05)
    assert summary["results"]["rate_ratio"] == pytest.approx(1, abs=0.2)
    assert not any("undeclustered" in warning for warning in summary["warnings"])
    assert read_forecast(tmp_path / "forecast.dat").expected.sum() == pytest.approx(rate.sum(), rel=1e-5)


def test_the_true_model_passes_and_a_wrong_one_fails(two_zones, tmp_path):
    write_raster(tmp_path / "even.tif", np.full((12, 24), 0.1), 174, 3, 0.5, mc=4)
    true = ("--rate", two_zones / "rate.tif", "--b-map", two_zones / "b.tif", "--start=2000", "--end=2100")
    results = run("evaluate", two_zones / "catalog.gpkg", *true, "--other-rate", tmp_path / "even.tif", out=tmp_path)[
        "results"
    ]
    assert results["failed"] == "none"
    for name in ("information_gain", "gain_over_other"):
        assert results[f"{name}_low"] < 0.8 * np.log(1.6) + 0.2 * np.log(0.4) < results[f"{name}_high"]
    wrong = run(
        "evaluate",
        two_zones / "catalog.gpkg",
        "--rate",
        tmp_path / "even.tif",
        "--b-value=1.3",
        "--end=2100",
        out=tmp_path,
    )
    assert {"S", "M"} <= set(wrong["results"]["failed"].split(", "))


def test_simulated_likelihoods_equal_those_of_poisson_counts():
    from scipy import stats

    rng = np.random.default_rng(1)
    expected = np.append(rng.lognormal(0, 2, 60), 0)
    plain = stats.poisson.logpmf(rng.poisson(expected, (4000, 61)), expected).sum(axis=1)
    assert stats.ks_2samp(plain, likelihood_test(expected, np.zeros(1, int), simulations=4000).simulated).pvalue > 0.01


def test_the_statistics_equal_pycseps(data, tmp_path):
    """pyCSEP 0.8.0 gave the figures, by python -m benchmarks.regime."""
    forecast = data / "published" / "helmstetter_mainshock.dat.gz"
    write_forecast(tmp_path / "other.dat", flatter(read_forecast(forecast)), 30)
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
    assert {name: results[name] for name in exact} == pytest.approx(exact, rel=1e-4)
    assert [results[f"{name}_test"] for name in "lsm"] == pytest.approx([0.008, 0.226, 0.373], abs=0.05)


def test_the_irkutsk_workflow(data, tmp_path):
    source, paper = data / "baikal" / "baikal_gsras_1994-2020.csv", ("--min-mag=3.5", "--fractal-dimension=1.82")
    assert run("decluster", source, *paper, "--b-value=1.09", out=tmp_path)["results"]["log_eta0"] == pytest.approx(
        -1.2, abs=0.2
    )
    results = run("regime", tmp_path / "background.gpkg", *paper, out=tmp_path / "all")["results"]
    assert 0.8 < results["rate_ratio"] < 1.2
    assert results["b_reconstructed"] == pytest.approx(results["b_regional"], abs=0.1)
    oblast = data / "baikal" / "irkutsk_oblast_ne50m.geojson"
    assert "undeclustered" in " ".join(run("regime", source, *paper, "--region", oblast, out=tmp_path)["warnings"])
    assert np.nanmin(raster(tmp_path / "lambda.tif")) > 0
    assert value_at(tmp_path / "b_regional.tif", 108, 62) == 1
    with rasterio.open(tmp_path / "lambda.tif") as file:
        assert (file.tags()["mc"], file.tags()["mc_threshold"]) == ("3.5", "3.45")


def test_best_beats_mean_position_on_later_years(data):
    found = gains("Baikal", ("mean-position", "best"))[1]
    assert found["best"] > found["mean-position"] + 0.1


def test_aftershocks_follow_omori_and_an_exponential_productivity(tmp_path):
    options = ("--events=40000", "--years=20000", "--min-mag=4", "--max-mag=6.2", "--delta-m=0", "--productivity=10")
    run("simulate", *options, "--aftershocks", "--omori-p=1.5", out=tmp_path)
    fields = layer_fields(tmp_path / "catalog.gpkg")
    parent, magnitude = np.array([own or 0 for own in fields["true_parent"]]) - 1, np.array(fields["magnitude"])
    time = np.array([own[:-1] for own in fields["time"]], "datetime64[ms]")
    assert np.median((time - time[parent])[parent >= 0] / np.timedelta64(1, "D")) == pytest.approx(0.03, rel=0.1)
    childless = np.bincount(parent[parent >= 0], minlength=parent.size) == 0
    large = magnitude > 5.3  # A Poisson count with an exponential mean m is 0 with the chance 1/(1 + m).
    assert childless[large].mean() == pytest.approx((1 / (1 + 10 ** (magnitude[large] - 5))).mean(), abs=0.03)
    assert run("catalog", tmp_path / "catalog.gpkg", out=tmp_path / "again")["results"]["events"] == parent.size


def test_bad_maps_are_refused(two_zones, tmp_path, capsys):
    rate, catalog = two_zones / "rate.tif", write_csv(tmp_path / "a.csv", SET)
    (tmp_path / "cut.dat").write_text(
        "0 1 0 1 0 30 5 5.1 0.1 1\n0 1 0 1 0 30 5.1 5.2 0.1 1\n1 2 0 1 0 30 5 5.1 0.1 1\n"
    )
    cases = {
        "--mc": ("simulate", "--rate", two_zones / "b.tif"),
        "needs b": ("simulate", "--rate", rate),
        "has b = -1": (
            "simulate",
            "--rate",
            rate,
            "--b-map",
            write_raster(tmp_path / "b.tif", -np.ones((6, 12)), 174, 3, 1),
        ),
        "no value for": (
            "simulate",
            "--rate",
            rate,
            "--b-map",
            write_raster(tmp_path / "c.tif", np.ones((2, 2)), 174, 3, 1),
        ),
        "the limit is 10,000,000": ("simulate", "--rate", rate, "--b-value=1", "--years=200000", "--min-mag=2"),
        "no raster": ("evaluate", catalog, "--rate", write_junk(tmp_path)),
        "cut short": ("evaluate", catalog, "--rate", tmp_path / "cut.dat"),
        "--rate is missing": ("evaluate", catalog),
    }
    for words, arguments in cases.items():
        assert words in refusal(capsys, *arguments, out=tmp_path / "out")


def write_junk(folder):
    (folder / "junk.tif").write_bytes(b"II*\0junk")
    return folder / "junk.tif"
