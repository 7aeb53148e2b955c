"""What a result holds, shows and saves."""

import json
import subprocess
import sys
import tempfile

import numpy as np
import obspy.core.event
import pandas as pd
import pytest
import rasterio.transform
import shapely
import xarray as xr
from matplotlib import pyplot
from matplotlib.figure import Figure
from support import ROOT, everything_in, raster, run, value_at

from seisgeo import api
from seisgeo.api.spelling import in_python
from seisgeo.declarations import TOOLS
from seisgeo.storage.summary import read_summary, same_run

SMALL_ZONING = {"cell": 1, "min_mag": 4, "method": "adaptive", "threads": 1}


@pytest.fixture(scope="module")
def few_events():
    """90 events round 20°E 40°N: about the least on which a zoning makes maps."""
    return api.simulate(set="plane", events=90, centre=(20, 40), min_mag=4).layers["catalog"]


@pytest.fixture(scope="module")
def pacific():
    events = api.simulate(set="plane", events=2000, centre=(180, -20), side=6, min_mag=4).layers["catalog"]
    return api.regime(events, min_mag=4, cell=0.5, method="adaptive")


def test_nothing_is_written_or_drawn_until_it_is_asked_for(japan, tmp_path, monkeypatch):
    def compute():
        return api.zoning(japan, region=shapely.box(140, 36, 142, 38), cell=1, min_mag=5.5, method="adaptive")

    compute()  # numba stores the kernels that it compiles.
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    figures = []
    start_figure = Figure.__init__
    monkeypatch.setattr(Figure, "__init__", lambda *given, **more: figures.append(start_figure(*given, **more)))
    touched = tmp_path.stat().st_mtime_ns  # It would also show a file that was removed again.

    result = compute()
    repr(result)
    assert "tail/tail" in result.plots
    parts = [*result.maps.values(), *result.layers.values(), *result.tables.values(), result.maps["usle/C"].to_xarray()]
    assert len(parts) > 50
    assert figures == []
    assert result.plots["tail/tail"]._repr_png_().startswith(b"\x89PNG")
    assert len(figures) == 1
    assert pyplot.get_fignums() == []
    assert tmp_path.stat().st_mtime_ns == touched


def test_what_the_user_changes_is_not_saved(law, tmp_path):
    shown = law.maps["C"]
    before = shown.values.copy()
    with pytest.raises(ValueError, match="read-only"):
        shown.values[:] = 0
    shown.to_xarray().values[:] = 0
    law.figures["c_median"] = 0
    law.save(tmp_path)
    np.testing.assert_array_equal(raster(tmp_path / "C.tif"), before)
    assert read_summary(tmp_path)["results"]["c_median"] == pytest.approx(np.nanmedian(before))


def test_a_changed_layer_is_not_saved(few_events, tmp_path):
    result = api.catalog(few_events.assign(stations=5.0))
    result.layers["catalog"].loc[:, ["magnitude", "stations"]] = 1.0
    saved = api.read_catalog(result.save(tmp_path) / "catalog.gpkg")
    assert saved.magnitude.min() >= 4
    assert set(saved.stations) == {5}


def test_warnings_are_issued_at_the_users_line_and_saved_in_the_commands_words(japan, tmp_path):
    with pytest.warns(api.SeisgeoWarning) as issued:
        result = api.usle(japan, window=1, rotations=2)
    assert [str(warning.message) for warning in issued] == result.warnings
    assert {warning.filename for warning in issued} == {__file__}
    assert any("a lower `min_mag`" in text for text in result.warnings)
    assert any(text.startswith("Chose `min_mag`") for text in result.notes)
    assert "--" not in repr(result) + " ".join(result.notes)
    assert any("a lower --min-mag" in text for text in read_summary(result.save(tmp_path))["warnings"])


@pytest.mark.parametrize(
    ("command", "python"),
    [
        ("Give --min-mag or --window.", "Give `min_mag` or `window`."),
        ("Use --method best, or --keep-total.", 'Use `method="best"`, or `keep_total=True`.'),
        ("Choose another --out.", "Choose another `folder`."),
        ("my--cell.csv has --unheard-of in CATALOG", "my--cell.csv has --unheard-of in CATALOG"),
    ],
)
def test_options_are_spelt_as_keywords(command, python):
    assert in_python(command, TOOLS["regime"]) == python


def test_a_result_lists_its_parts_and_names_them_when_one_is_misspelt(law):
    assert "Median C" in repr(law)
    assert "maps: A, B, C" in repr(law)
    assert "cells of 0.5°" in repr(law.maps["C"])
    with pytest.raises(KeyError, match=r"There is no map 'c'\. This result has: A, B, C"):
        law.maps["c"]


def test_saving_does_not_replace_a_users_file(law, tmp_path):
    (tmp_path / "C.tif").write_text("mine")
    with pytest.raises(api.InputError, match="choose another `folder`"):
        law.save(tmp_path)
    assert everything_in(tmp_path) == {"C.tif": b"mine"}


def test_runs_on_frames_are_never_taken_for_the_same_run(law, tmp_path):
    """Or a printed report would outlive the maps that it shows."""
    summary = read_summary(law.save(tmp_path))
    assert not same_run(summary, summary)


def test_a_map_is_drawn_on_the_users_axes_or_in_a_pyplot_figure(law):
    shown = law.maps["C"]
    figure = Figure()
    axes = figure.add_subplot()
    assert shown.plot(ax=axes) is axes
    assert pyplot.get_fignums() == []
    (image,) = axes.images
    np.testing.assert_array_equal(image.get_array().filled(np.nan), shown.values)
    west, south, east, north = rasterio.transform.array_bounds(*shown.values.shape, shown.transform)
    assert image.get_extent() == pytest.approx([west, east, south, north])
    assert shown.plot().figure is pyplot.gcf()


@pytest.mark.parametrize(("lon", "lat"), [(178.3, -19.2), (-178.3, -21.1)])
def test_a_map_across_the_antimeridian_has_one_value_at_a_place_in_every_form(pacific, tmp_path, lon, lat):
    shown = pacific.maps["lambda"]
    written = value_at(pacific.save(tmp_path) / "lambda.tif", lon, lat)
    assert shown.at(lon, lat) == written
    assert shown.to_xarray().sel(lon=lon % 360, lat=lat, method="nearest") == written
    assert np.isnan(shown.at([0, lon], [0, lat])).tolist() == [True, False]


def test_a_data_array_feeds_a_tool_as_its_map_does(rates):
    def pga(rate):
        return api.psha(rate=rate, extent=(140, 36, 142, 38), cell=1, max_mag=8).maps["pga"].values

    array = rates.maps["lambda"].to_xarray()
    expected = pga(rates.maps["lambda"])
    np.testing.assert_array_equal(pga(array), expected)
    np.testing.assert_array_equal(pga(array.sortby("lat").T.expand_dims("band")), expected)
    assert (pga(array.copy(data=2 * array.values)) > expected).all()


def test_a_part_of_a_data_array_keeps_its_place(rates):
    part = rates.maps["lambda"].to_xarray().sel(lon=slice(141, 143), lat=slice(39, 37))
    west, south, east, north = api.simulate(rate=part, years=50).layers["catalog"].total_bounds
    assert (west, south, east, north) == pytest.approx((141, 37, 143, 39), abs=0.1)


@pytest.mark.parametrize(
    ("coordinates", "message"),
    [
        ({"row": [0, 1, 2], "column": [0, 1, 2]}, "A map needs two"),
        ({"lat": [0, 1, 5], "lon": [0, 1, 2]}, "not evenly spaced"),
        ({"y": [0, 1, 2], "x": [0, 1, 2]}, "no known coordinate system"),
    ],
)
def test_an_array_that_is_no_map_is_refused(coordinates, message):
    with pytest.raises(api.InputError, match=message):
        api.simulate(rate=xr.DataArray(np.ones((3, 3)), coordinates), mc=4, b_value=1)


def test_a_zoning_saved_from_memory_runs_again_from_its_settings(few_events, tmp_path):
    def as_obspy(event):
        origin = obspy.core.event.Origin(
            time=event.time.isoformat(), longitude=event.geometry.x, latitude=event.geometry.y
        )
        return obspy.core.event.Event(origins=[origin], magnitudes=[obspy.core.event.Magnitude(mag=event.magnitude)])

    middle = few_events.iloc[30:60]
    # With names that a GeoPackage would take for its own, or for each other.
    table = pd.DataFrame({"time": middle.time, "lon": middle.geometry.x, "lat": middle.geometry.y, "fid": "x"})
    catalogs = [
        few_events.iloc[:30].to_crs("EPSG:32634"),
        table.assign(mag=middle.magnitude, note="a", Note="b"),
        obspy.Catalog([as_obspy(event) for event in few_events.iloc[60:].itertuples()]),
    ]
    vs30 = xr.DataArray(np.linspace(300, 900, 400).reshape(20, 20), {"lat": range(30, 50), "lon": range(10, 30)})
    result = api.zoning(catalogs, region=shapely.box(17, 37, 23, 43), vs30_map=vs30, **SMALL_ZONING)
    result.save(tmp_path / "first").rename(tmp_path / "moved")

    settings = tmp_path / "moved" / "zoning.toml"
    summary = run("zoning", "--config", settings, "--threads", 1, out=tmp_path / "moved")
    assert [file["events"] for file in summary["read"]] == [30, 30, 30]
    assert {outcome["status"] for outcome in summary["results"]["steps"].values()} == {"done", "left out"}
    assert "psha/pga" in result.maps
    for name, shown in result.maps.items():
        np.testing.assert_array_equal(raster(tmp_path / "moved" / f"{name}.tif"), shown.values)

    again = api.zoning(config=settings, years=100)
    assert (again.parameters["method"], again.parameters["years"]) == ("adaptive", 100)
    with pytest.raises(KeyError, match="The step failure-cycle was left out"):
        again.maps["failure-cycle/tau0"]


@pytest.mark.parametrize(("is_changed", "status"), [(False, "unchanged"), (True, "done")])
def test_the_command_reuses_saved_steps_unless_their_file_changed_before_saving(
    few_events, tmp_path, is_changed, status
):
    few_events.to_file(tmp_path / "events.gpkg")
    result = api.zoning(tmp_path / "events.gpkg", extent=(17, 37, 23, 43), **SMALL_ZONING)
    if is_changed:
        few_events.iloc[1:].to_file(tmp_path / "events.gpkg")
    settings = result.save(tmp_path / "out") / "zoning.toml"
    summary = run("zoning", "--config", settings, "--threads", 1, out=tmp_path / "out")
    assert summary["results"]["steps"]["regime"]["status"] == status


@pytest.mark.parametrize("tool", ["catalog", "usle"])
def test_the_command_imports_neither_pandas_nor_geopandas(tool, tmp_path):
    script = "import sys; from seisgeo.cli import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", script, tool, api.EXAMPLE_CATALOG, "--min-mag", "5.5", "--out", tmp_path]
    modules = subprocess.run(command, cwd=ROOT, check=True, capture_output=True, text=True).stdout.split()
    assert "pyogrio" in modules
    assert not {"pandas", "geopandas", "xarray", "seisgeo.api"} & set(modules)
    figures = getattr(api, tool)(api.EXAMPLE_CATALOG, min_mag=5.5).figures
    assert json.loads((tmp_path / "summary.json").read_text("utf-8"))["results"] == figures
