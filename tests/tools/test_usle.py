import hashlib
import json
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pyproj
import pytest
import rasterio
import shapely
from support import contents, raster, refusal, run, value_at, write_csv, write_layer

from seisgeo.reading import read_catalog
from seisgeo.synthetic import known_catalog

QUICK = ("--min-mag", 4, "--window", 4, "--cell", 1, "--rotations", 8)


@pytest.fixture(scope="module")
def quick_results(plane_csv, tmp_path_factory):
    """The folder of a run on the plane with the QUICK options."""
    out = tmp_path_factory.mktemp("quick")
    run("usle", plane_csv, *QUICK, out=out)
    return out


def test_a_run_without_options_gives_a_sound_map_and_says_what_it_chose(plane_csv, tmp_path, capsys):
    summary = run("usle", plane_csv, out=tmp_path)
    printed = capsys.readouterr().out
    assert all(f"Chose --{name} " in printed for name in ("min-mag", "window", "levels", "cell"))
    assert summary["parameters"]["min_mag"] == 4
    assert summary["inputs"][0]["sha256"] == hashlib.sha256(plane_csv.read_bytes()).hexdigest()
    assert set(summary["seconds"]) == {"read", "compute", "write"}
    assert summary["results"]["events"] == 6000
    assert np.isfinite(raster(tmp_path / "C.tif")).sum() == summary["results"]["nodes_estimated"]
    assert summary["results"]["b_median"] == pytest.approx(1, abs=0.05)
    assert summary["results"]["c_median"] == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("name", ["A", "B", "C", "A_error", "B_error", "C_error", "events"])
def test_a_raster_is_a_cloud_optimized_geotiff_with_tags_style_and_preview(quick_results, name):
    with rasterio.open(quick_results / f"{name}.tif") as file:
        assert file.dtypes == ("float32",)
        assert file.crs.to_epsg() == 4326
        assert file.res == (1, 1)
        assert file.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG"
        assert file.nodata
        assert file.units[0]
        assert json.loads(file.tags()["parameters"])["window"] == 4
    assert ElementTree.parse(quick_results / f"{name}.qml").find(".//colorrampshader/item") is not None
    assert (quick_results / f"{name}.png").read_bytes().startswith(b"\x89PNG")


def test_twice_the_period_lowers_a_by_lg_two(plane_csv, tmp_path):
    run("usle", plane_csv, *QUICK, "--start", "2000", "--end", "2030", out=tmp_path / "2030")
    doubled = run("usle", plane_csv, *QUICK, "--start", "2000", "--end", "2060", out=tmp_path / "2060")
    change = raster(tmp_path / "2030" / "A.tif") - raster(tmp_path / "2060" / "A.tif")
    assert np.nanmax(np.abs(change - np.log10(2))) < 1e-4
    assert any("--end 2030-01-01" in warning for warning in doubled["warnings"])


def test_a_projected_region_with_a_hole_chooses_cells_and_changes_no_value(plane_csv, quick_results, tmp_path):
    to_utm = pyproj.Transformer.from_crs(4326, 32654, always_xy=True).transform
    with_hole = shapely.box(137, 32, 142, 37).difference(shapely.box(139, 34, 140, 35))
    island = shapely.box(143, 37, 144, 38)
    shape = with_hole.union(island).buffer(-0.1, join_style="mitre")  # Sides that are straight in UTM stray by 0.03°.
    region = write_layer(tmp_path / "region.gpkg", [shapely.transform(shape, to_utm, interleaved=False)], "EPSG:32654")
    assert run("usle", plane_csv, *QUICK, "--region", region, out=tmp_path)["results"]["nodes"] == 25
    assert np.isnan(value_at(tmp_path / "C.tif", 139.5, 34.5))
    assert value_at(tmp_path / "C.tif", 143.5, 37.5) == value_at(quick_results / "C.tif", 143.5, 37.5)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "fgb"])
def test_events_in_a_projected_layer_give_the_same_map_as_in_a_table(plane_csv, quick_results, tmp_path, suffix):
    events = read_catalog(plane_csv).catalog
    points = shapely.points(*pyproj.Transformer.from_crs(4326, 32654, always_xy=True).transform(events.lon, events.lat))
    times = np.datetime_as_string(events.time).tolist()
    layer = write_layer(tmp_path / f"e.{suffix}", points, "EPSG:32654", when=times, size=events.magnitude)
    run("usle", layer, *QUICK, "--time-column", "when", "--mag-column", "size", out=tmp_path)
    np.testing.assert_allclose(raster(tmp_path / "A.tif"), raster(quick_results / "A.tif"), atol=1e-4)


def test_a_map_crosses_the_antimeridian(tmp_path):
    source = write_csv(tmp_path / "a.csv", known_catalog("plane", 20_000, np.random.default_rng(0), centre=(180, -20)))
    assert run("usle", source, *QUICK, "--extent", "178,-22,-178,-18", out=tmp_path)["results"]["nodes"] == 16
    assert [value_at(tmp_path / "C.tif", lon, -20.5) for lon in (179.5, -179.5)] == pytest.approx([2, 2], abs=0.05)


def test_coarse_coordinates_and_thin_windows_are_warned_of(plane_csv, tmp_path):
    events = read_catalog(plane_csv).catalog
    coarse = write_csv(tmp_path / "a.csv", replace(events, lon=events.lon.round(1), lat=events.lat.round(1)))
    warnings = " ".join(run("usle", coarse, "--window", 2, "--levels", 6, "--cell", 1, out=tmp_path)["warnings"])
    assert "below the precision of the coordinates" in warnings
    assert "too few events" in warnings


def test_bad_input_gets_one_message_and_keeps_earlier_results(plane_csv, quick_results, tmp_path, capsys):
    text = plane_csv.read_text()

    def saved(name, content):
        (tmp_path / name).write_text(content)
        return tmp_path / name

    with pytest.warns(UserWarning, match="crs"):
        no_crs = write_layer(tmp_path / "n.shp", [shapely.Point(1, 2)], None, time=["2001-01-01"], mag=[4.0])
    arguments_by_message = {
        "--min-mag 9.5": (plane_csv, "--min-mag", 9.5),
        "runs from 2000": (plane_csv, "--start", "2050-01-01"),
        "No selected event lies within --extent": (plane_csv, "--extent=-10,0,10,20"),
        "--mag-column": (saved("a.csv", text.replace(",mag", ",size")),),
        "no column 'Mx'": (plane_csv, "--mag-column", "Mx"),
        "swapped": (saved("b.csv", text.replace("longitude,latitude", "latitude,longitude")),),
        "line 6002: longitude 140, latitude 95": (saved("c.csv", text + "2001-01-01,140,95,10,4\n"),),
        "no coordinate system": (no_crs,),
        "the limit is 30,000,000": (plane_csv, "--cell", 0.0001),
        "holds no events": (saved("d.csv", "time,longitude,latitude,mag\n"),),
        "There is no file": (tmp_path / "absent.csv",),
        "--levels is 40": (plane_csv, "--levels", 40),
        "rising magnitudes": (plane_csv, "--mag-edges", "5,4,6"),
        "too few events": (plane_csv, "--window", 0.1),
    }
    before = contents(quick_results)
    for words, arguments in arguments_by_message.items():
        assert words in refusal(capsys, "usle", *arguments, out=quick_results)
    assert "cannot be written" in refusal(capsys, "usle", plane_csv, out=quick_results / "A.tif" / "below")
    assert contents(quick_results) == before
