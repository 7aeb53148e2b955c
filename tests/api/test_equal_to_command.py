"""For every tool, the function on frames gives what the command gives on files."""

import re

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from geopandas.testing import assert_geodataframe_equal
from support import everything_in, raster, run

from benchmarks.against_release.compare import compare_folders
from seisgeo import api
from seisgeo.api.spelling import in_python
from seisgeo.declarations import TOOLS

UTM = "EPSG:32654"
# For each tool, the names of its inputs in ``given``, and its options. One that is not listed gets only the catalog.
# Any other figure that a tool declares must be in its result.
FIGURES_OF_SOME_RUNS = {
    *("mean_difference", "share_higher", "places", "places_exceeded"),
    *("gain_over_other", "gain_over_other_low", "gain_over_other_high"),
    *("gev_xi", "gev_quantile", "gev_m_max"),
}
CASES = {
    "zoning": (["catalog", "region", "zones", "faults"], {"cell": 0.5, "min_mag": 5.3, "method": "adaptive"}),
    "catalog": (["catalog", "region"], {"min_mag": 6, "start": "1990-01-01", "export": "all"}),
    "merge": (["main", "other"], {"min_mag": 6}),
    "homogenize": (["catalog"], {"mag_type": "mb", "min_mag": 5.8}),
    "prepare": (["catalog"], {"min_mag": 5.8}),
    "recurrence": (["catalog", "zones"], {"cell": 1}),
    "usle": (["catalog", "region"], {"min_mag": 5, "window": 4, "cell": 0.5, "mag_edges": [5, 5.5, 6, 6.5, 7]}),
    "usle-sites": (["catalog", "sites"], {"min_mag": 5, "window": 4, "span": 25}),
    "control-parameter": (["catalog"], {"site": [142, 38], "min_mag": 5}),
    "decluster": (["catalog"], {"min_mag": 5.3, "keep": "largest"}),
    "regime": (["catalog", "region"], {"min_mag": 5, "cell": 0.5}),
    "evaluate": (["catalog", "rate", "b_map"], {"start": "2005-01-01", "simulations": 100}),
    "simulate": (["rate", "b_map"], {"years": 3, "aftershocks": True}),
    "fault-dimension": (["lines", "zones", "c_map"], {"cell": 0.5, "group_field": "slip_type"}),
    "dimensions": (["catalog", "zones"], {}),
    "failure-cycle": (["catalog", "region"], {"cell": 1, "min_mag": 5}),
    "multifractal": (["catalog"], {"centre": [142, 38], "side": 300}),
    "coupled-cascade": ([], {"levels": 4}),
    "tail": (["catalog", "zones"], {"threshold": 6}),
    "cascade": ([], {"events": 5000}),
    "hazard": (["catalog", "usle", "region", "zones"], {}),
    "psha": (["rate", "b_map", "region", "sites"], {"cell": 0.5, "max_mag": 8}),
    "exposure": (["map", "region"], {}),
    "check-hazard": (["catalog", "map"], {"start": "2005-01-01", "min_mag": 6}),
}


@pytest.fixture(scope="module")
def given(tmp_path_factory, japan, law, rates):
    """Each input in memory, and its file. That is named as the API names the input, so that messages are alike."""
    folder = tmp_path_factory.mktemp("inputs")
    events = japan[["time", "magnitude", "depth_km", "geometry"]].to_crs(UTM)
    strong = japan[japan.magnitude >= 6]
    other = pd.DataFrame({"time": strong.time, "lon": strong.geometry.x, "lat": strong.geometry.y, "Ms": 6.5})
    delays = pd.to_timedelta(np.where(strong.magnitude > 7.5, 100_000, 2), "s")  # All but a few are duplicates.
    boxes = [shapely.box(138, 34, 141, 41), shapely.box(141, 34, 145, 41)]
    faults = gpd.read_file(f"/vsigzip/{api.EXAMPLE_FAULTS}").cx[138:142, 35:39].to_crs("EPSG:3857")
    frames = {
        "catalog": events,
        "main": events,
        "other": other.assign(time=other.time + delays).iloc[::2],
        "region": gpd.GeoDataFrame(geometry=[shapely.box(140, 36, 143, 39)], crs=4326).to_crs(UTM),
        "zones": gpd.GeoDataFrame({"name": ["Land", "Море"], "depth_km": [10, None]}, geometry=boxes, crs=4326),
        "sites": pd.DataFrame({"name": ["Tokyo", "Sendai"], "lon": [139.69, 140.87], "lat": [35.69, 38.27]}),
        "faults": faults,
        "lines": faults,
    }
    for name, frame in frames.items():
        if isinstance(frame, gpd.GeoDataFrame):
            frame.to_file(folder / f"{name}.gpkg")
            (folder / f"{name}.gpkg").rename(folder / name)
        else:
            frame.to_csv(folder / name, index=False)

    shaking = api.hazard(japan, usle=law, end=2005)
    maps = {"rate": (rates, "lambda"), "b_map": (rates, "b_value"), "c_map": (law, "C"), "map": (shaking, "intensity")}
    saved = {result: result.save(folder / result.tool) for result in (rates, law, shaking)}
    return {
        **{name: (frame, folder / name) for name, frame in frames.items()},
        **{name: (result.maps[stem], saved[result] / f"{stem}.tif") for name, (result, stem) in maps.items()},
        "usle": (law, saved[law]),
    }


def command_line(tool, values):
    words = []
    for name, value in values.items():
        parameter = tool.parameter(name)
        text = ",".join(map(str, value)) if isinstance(value, list) else str(value)
        words.append(text if parameter.positional else parameter.flag if value is True else f"{parameter.flag}={text}")
    return words


def stems(files, suffix):
    return {file.removesuffix(suffix) for file in files if file.endswith(suffix) and not file.startswith("work/")}


def without_timings(figures):
    return figures | {"steps": {step: outcome["status"] for step, outcome in figures.get("steps", {}).items()}}


def assert_maps_equal(result, folder, files):
    assert set(result.maps) == stems(files, ".tif")
    for name, shown in result.maps.items():
        np.testing.assert_array_equal(shown.values, raster(folder / f"{name}.tif"))
        with rasterio.open(folder / f"{name}.tif") as file:
            assert shown.transform == file.transform
            assert shown.crs == file.crs


def assert_layers_equal(result, folder, files):
    assert set(result.layers) == stems(files, ".gpkg")
    for name, layer in result.layers.items():
        written = gpd.read_file(folder / f"{name}.gpkg")
        empty = [field for field in written if written[field].isna().all()]  # Those come back without a type.
        assert_geodataframe_equal(layer, written.astype(dict(layer.dtypes[empty])), check_dtype=False)


def assert_tables_equal(result, folder, files):
    assert set(result.tables) == stems(files, ".csv") - {"hmtk", "csep", "site_model", "psha/site_model"}
    for name, table in result.tables.items():
        written = pd.read_csv(folder / f"{name}.csv", keep_default_na=False, na_values="")
        written = written.astype(dict(table.select_dtypes("float32").dtypes))
        pd.testing.assert_frame_equal(table, written, check_dtype=False, rtol=1e-12, atol=0, check_index_type=False)


def is_about_inputs(difference):
    """A summary, a zoning's page and its settings name the inputs as they were given, with formats and checksums."""
    inputs = "|".join(parameter.name for tool in TOOLS.values() for parameter in tool.parameters if parameter.is_file)
    in_summary = rf"([\w/-]+/)?summary\.json: (inputs|read\[\d\]\.format|parameters\.({inputs})\b)"
    return re.match(rf"{in_summary}|report\.html|zoning\.toml", difference)


def assert_folders_equal(commands, saved):
    kept_inputs = {file for file in everything_in(saved) if file.startswith("inputs/")}
    assert set(everything_in(saved)) - kept_inputs == set(everything_in(commands))
    comparison = compare_folders(commands, saved)
    assert comparison.redrawn == []
    assert [difference for difference in comparison.differences if not is_about_inputs(difference)] == []


@pytest.mark.parametrize("name", TOOLS)
def test_the_function_equals_the_command(name, given, tmp_path):
    tool = TOOLS[name]
    takes_a_catalog = any(parameter.name == "catalog" for parameter in tool.parameters)
    inputs, options = CASES.get(name, (["catalog"] if takes_a_catalog else [], {}))
    folder = tmp_path / "command"
    summary = run(name, *command_line(tool, {key: given[key][1] for key in inputs} | options), out=folder)
    result = getattr(api, tool.module)(**{key: given[key][0] for key in inputs}, **options)

    files = list(everything_in(folder))
    assert_maps_equal(result, folder, files)
    assert_layers_equal(result, folder, files)
    assert_tables_equal(result, folder, files)
    assert set(result.plots) == stems(files, ".png") - set(result.maps)
    assert set(result.steps) == stems(files, "/summary.json")
    assert {figure.name for figure in tool.results} - FIGURES_OF_SOME_RUNS <= set(result.figures)
    assert without_timings(result.figures) == without_timings(summary["results"])
    assert result.warnings == [in_python(text, tool) for text in summary["warnings"]]
    assert result.chosen == {key: summary["parameters"][key] for key in summary["chosen"]}
    assert_folders_equal(folder, result.save(tmp_path / "saved"))
