"""``seisgeo regime`` as a user runs it."""

import numpy as np
import pytest
import rasterio
from support import raster, run, value_at

from benchmarks.skill import gains
from seisgeo.reading.forecasts import read_forecast

AS_IN_THE_PAPER = ("--min-mag=3.5", "--fractal-dimension=1.82")


@pytest.mark.parametrize("method", ["mean-position", "centre", "adaptive", "best"])
def test_a_simulated_catalog_gives_its_maps_back(two_zones, tmp_path, method):
    options = ("--cell", 0.25, "--extent=175,-2,-175,2", "--method", method)
    summary = run("regime", two_zones / "catalog.gpkg", *options, out=tmp_path)

    rate = raster(tmp_path / "lambda.tif")
    b = raster(tmp_path / "b_value.tif")
    far_west, far_east = np.s_[:, :12], np.s_[:, -12:]
    assert rate[far_west].mean() == pytest.approx(0.04, rel=0.05)
    assert rate[far_east].mean() == pytest.approx(0.01, rel=0.05)
    assert b[far_west].mean() == pytest.approx(0.8, abs=0.05)
    assert b[far_east].mean() == pytest.approx(1.2, abs=0.07 if method == "best" else 0.05)  # It shrinks b.
    assert summary["results"]["rate_ratio"] == pytest.approx(1, abs=0.2)
    assert not any("undeclustered" in warning for warning in summary["warnings"])
    assert read_forecast(tmp_path / "forecast.dat").expected.sum() == pytest.approx(rate.sum(), rel=1e-5)


def test_a_map_of_very_few_events_says_what_it_could_not_do(two_zones, tmp_path):
    options = ("--cell=0.25", "--extent=-177,0,-176.75,0.25", "--end=2100", "--method=adaptive")
    warnings = " ".join(run("regime", two_zones / "catalog.gpkg", *options, out=tmp_path)["warnings"])
    assert "the regional b is that of the whole catalog" in warnings
    assert "too few to check or rescale its total rate" in warnings


def test_baikal_gives_the_papers_eta0_and_passes_its_checks(data, tmp_path):
    catalog = data / "baikal" / "baikal_gsras_1994-2020.csv"
    method = ("--method=nearest-neighbour", "--b-value=1.09")
    declustered = run("decluster", catalog, *AS_IN_THE_PAPER, *method, out=tmp_path)["results"]
    assert declustered["log_eta0"] == pytest.approx(-1.2, abs=0.2)

    mapped = run("regime", tmp_path / "background.gpkg", *AS_IN_THE_PAPER, out=tmp_path / "maps")["results"]
    assert 0.8 < mapped["rate_ratio"] < 1.2
    assert mapped["b_reconstructed"] == pytest.approx(mapped["b_regional"], abs=0.1)


def test_a_raw_catalog_is_warned_of_and_still_mapped_over_all_the_oblast(data, tmp_path):
    catalog = data / "baikal" / "baikal_gsras_1994-2020.csv"
    oblast = data / "baikal" / "irkutsk_oblast_ne50m.geojson"
    summary = run("regime", catalog, *AS_IN_THE_PAPER, "--region", oblast, out=tmp_path)

    assert "undeclustered" in " ".join(summary["warnings"])
    assert np.nanmin(raster(tmp_path / "lambda.tif")) > 0
    assert value_at(tmp_path / "b_regional.tif", lon=108, lat=62) == 1  # On the quiet Siberian platform.
    with rasterio.open(tmp_path / "lambda.tif") as file:
        assert file.tags()["mc"] == "3.5"
        assert file.tags()["mc_threshold"] == "3.45"


def test_best_beats_mean_position_on_later_years(data):
    _, gain_by_method = gains("Baikal", ("mean-position", "best"))
    assert gain_by_method["best"] > gain_by_method["mean-position"] + 0.1
