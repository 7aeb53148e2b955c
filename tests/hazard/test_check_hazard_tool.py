"""``seisgeo check-hazard``."""

import csv

import numpy as np
import pytest
from support import layer_fields, raster, refusal, run, write_raster


@pytest.fixture
def catalog(tmp_path):
    """An event in each of three cells of 1°, and one far from them."""
    path = tmp_path / "events.csv"
    path.write_text(
        "time,lat,lon,mag\n2000-01-01,0.5,0.5,6.4\n2001-01-01,0.5,1.5,6.4\n2002-01-01,0.5,2.5,6\n2003-01-01,0.5,9,8\n"
    )
    return path


@pytest.fixture
def pga_map(tmp_path):
    return write_raster(tmp_path / "pga.tif", np.array([[0.1, 0.3]]), 0, 1, 1, unit="g")


def magnitude_map(folder, **tags):
    return write_raster(folder / "mmax.tif", np.array([[6, 7, np.nan]]), 0, 1, 1, unit="magnitude", **tags)


def test_an_event_above_its_cells_magnitude_is_a_miss(catalog, tmp_path):
    figures = run("check-hazard", catalog, "--map", magnitude_map(tmp_path), out=tmp_path)["results"]
    expected = {"events": 3, "unmapped": 1, "misses": 1, "largest_miss": 0.4, "alert_share": 0.5}
    assert {name: figures[name] for name in expected} == pytest.approx(expected)
    assert layer_fields(tmp_path / "outcomes.gpkg")["outcome"] == ["missed", "within the map", "no value"]


def test_the_test_starts_where_the_events_of_the_map_end(catalog, tmp_path):
    summary = run("check-hazard", catalog, "--map", magnitude_map(tmp_path, end="2000-06-01"), out=tmp_path)
    assert summary["parameters"]["start"] == "2000-06-01"
    assert summary["results"]["misses"] == 0


def test_testing_a_map_on_events_that_it_has_seen_is_warned_of(catalog, tmp_path):
    seen = magnitude_map(tmp_path, end="2000-06-01")
    summary = run("check-hazard", catalog, "--map", seen, "--start=1999", out=tmp_path)
    assert "it has seen some of these" in " ".join(summary["warnings"])


def test_the_other_map_is_converted_from_its_unit_and_coordinate_system(pga_map, tmp_path):
    a_fifth_of_g = np.full((4, 6), 0.2 * 980.665)
    other = write_raster(tmp_path / "other.tif", a_fifth_of_g, -1e4, 1.5e5, 5e4, "EPSG:3857")
    run("check-hazard", "--map", pga_map, "--other", other, "--other-unit=cm/s2", out=tmp_path)
    np.testing.assert_allclose(raster(tmp_path / "difference.tif"), [[-0.1, 0.1]], atol=1e-6)


def test_observed_intensity_is_compared_as_pga_and_a_sites_name_stays_text(pga_map, tmp_path):
    """Intensity VII is 0.21 g, which exceeds only the first cell."""
    observations = tmp_path / "observed.csv"
    observations.write_text("name,lon,lat,intensity\n=a,0.5,0.5,7\nb,1.5,0.5,7\n")
    run("check-hazard", "--map", pga_map, "--observations", observations, out=tmp_path)
    misses = csv.DictReader((tmp_path / "misses.csv").read_text().splitlines())
    assert [miss["site"] for miss in misses] == ["'=a"]


def test_a_map_of_magnitude_is_not_compared_with_one_of_shaking(pga_map, tmp_path, capsys):
    message = refusal(capsys, "check-hazard", "--map", pga_map, "--other", magnitude_map(tmp_path), out=tmp_path)
    assert "a magnitude compares only with a magnitude" in message
