import json
import shutil
import signal
import subprocess
import sys
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from scipy.stats import spearmanr
from support import ROOT, layer_fields, raster, refusal, run, value_at, write_csv, write_layer

from seisgeo import api
from seisgeo.catalog import Catalog
from seisgeo.declarations import TOOLS
from seisgeo.declarations.zoning import SHEETS
from seisgeo.geometry.sphere import distance_km
from seisgeo.hazard.support import unsupported
from seisgeo.loading import catalogs
from seisgeo.running.configuration import read_configuration
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.known_sets import moved_to_start
from seisgeo.writing.configuration import write_configuration

pytestmark = pytest.mark.xdist_group("zoning")
TITLE = """Зона "A" <b> [% 1+1 %] 'x' $y$"""
EXAMPLE = ROOT / "seisgeo" / "example"
JAPAN = (EXAMPLE / "japan.csv.gz", "--faults", EXAMPLE / "faults.geojson.gz", "--extent=137,33,143,39", "--cell=0.5")


@pytest.fixture(scope="module")
def zoned(tmp_path_factory):
    out = tmp_path_factory.mktemp("zoning") / "папка 'a' <b>"
    return out, run("zoning", *JAPAN, "--title", TITLE, out=out)


def rasters(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*.tif"))
    return {path: (folder / path).read_bytes() for path in found if not path.parts[0].startswith(".")}


def redone(summary):
    return {name for name, step in summary["results"]["steps"].items() if step["status"] == "done"}


def test_every_map_is_on_one_grid(zoned):
    out, summary = zoned
    assert summary["results"]["steps_left_out"] == 0
    assert summary["results"]["start"] < "1980"  # The aftershocks of 2011 do not pass for a better network.
    assert 4.4 <= summary["results"]["mc"] <= 5.6
    for step, name in SHEETS:
        with rasterio.open(out / step / f"{name}.tif") as file:
            assert (tuple(file.bounds), file.shape) == ((137, 33, 143, 39), (12, 12))
        assert np.isfinite(raster(out / step / f"{name}.tif")).any()


def test_the_two_maps_of_pga_are_compared(zoned):
    out, summary = zoned
    law, integral = (raster(out / step / "pga.tif").ravel() for step in ("hazard", "psha"))
    assert summary["results"]["law_over_psha"] == pytest.approx(np.median(law / integral), rel=1e-4)
    assert summary["results"]["law_rank_correlation"] == pytest.approx(spearmanr(law, integral).statistic, abs=0.01)
    assert (out / "comparison.png").exists()


def test_a_step_equals_its_tool_run_alone(zoned, tmp_path):
    out, _ = zoned
    used = json.loads((out / "usle" / "summary.json").read_text("utf-8"))["parameters"]
    shared = [f"--{name.replace('_', '-')}={used[name]}" for name in ("start", "end", "min_mag", "max_depth", "window")]
    run("usle", out / "prepare" / "catalog.gpkg", *JAPAN[3:], *shared, "--all-cells", out=tmp_path)
    np.testing.assert_array_equal(raster(tmp_path / "C.tif"), raster(out / "usle" / "C.tif"))


def test_deep_events_shake_the_map_from_layers_of_their_own(zoned):
    out, _ = zoned
    layers = json.loads((out / "regime" / "summary.json").read_text("utf-8"))["results"]["layers"]
    assert [layer["top_km"] for layer in layers] == [None, 50, 100, 200]
    assert sum(layer["rate"] for layer in layers) == pytest.approx(
        raster(out / "regime" / "lambda.tif").sum(), rel=1e-5
    )
    assert len(json.loads((out / "psha" / "summary.json").read_text("utf-8"))["parameters"]["deep_rate"]) == 3


def test_a_part_of_the_map_has_the_model_of_the_whole(zoned):
    out, summary = zoned
    with pytest.warns(api.SeisgeoWarning):
        part = api.zoning(JAPAN[0], faults=JAPAN[2], extent=(139, 35, 141, 37), cell=0.5)
    assert part.figures["completeness"] == summary["results"]["completeness"]
    assert part.figures["b"] == summary["results"]["b"]
    for name, tolerance in (
        ("regime/lambda", 1e-5),
        ("regime/b_value", 1e-5),
        ("psha/pga", 0.02),
        ("hazard/pga", 0.02),
    ):
        np.testing.assert_allclose(part.maps[name].values, raster(out / f"{name}.tif")[4:8, 4:8], rtol=tolerance)


def test_the_later_years_test_the_early_maps_and_never_reach_them(tmp_path):
    rng = np.random.default_rng(2)
    events = known_catalog("carpet", 3000, rng, delta_m=0.1, side=5, years=40)
    later = known_catalog("plane", 1400, rng, delta_m=0.1, b=0.8, side=4, years=7)
    later = replace(moved_to_start(later, np.datetime64("2032-06-01")), depth_km=np.full(len(later), 45.0))
    older = write_csv(tmp_path / "old.csv", Catalog(["1900-01-01"], [0.1], [0.1], [7.0], [10]))
    options = ("--history", older, "--extent=-3,-3,3,3", "--cell=0.5", "--end=2040")
    calm = run("zoning", write_csv(tmp_path / "calm.csv", events), *options, out=tmp_path / "calm")
    busy_events = Catalog.joined([events, later])
    busy = run("zoning", write_csv(tmp_path / "busy.csv", busy_events), *options, out=tmp_path / "busy")

    assert calm["results"]["checks_failed"] == 0
    assert calm["parameters"]["max_mag"] >= 7.5
    assert busy["warnings"][0].startswith("A check failed.")
    assert "That is too many for chance" in " ".join(busy["warnings"][: busy["results"]["checks_failed"]])
    page = (tmp_path / "busy" / "report.html").read_text("utf-8")
    assert page.index("A check failed") < page.index("<nav>")
    for file in ("early-regime/lambda.tif", "early-regime/b_value.tif", "early-hazard/intensity.tif"):
        np.testing.assert_array_equal(*(raster(tmp_path / name / "work" / file) for name in ("calm", "busy")))


def test_the_table_of_the_maps_own_towns_equals_the_rasters(zoned):
    out, _ = zoned
    towns = pd.read_csv(out / "towns.csv", float_precision="round_trip")
    assert towns.town[0] == "Tokyo"
    for town in towns.iloc[::40].itertuples():
        for name in ("pga_10in50", "intensity_1in50"):
            cell = value_at(out / "psha" / f"{name}.tif", town.longitude + 1e-6, town.latitude + 1e-6)
            assert getattr(town, name) == cell
    assert towns.area_factor[0] == pytest.approx(10 ** (2 - value_at(out / "usle" / "C.tif", 139.69, 35.69)))
    assert {"Tokyo", "Sendai"} <= set(layer_fields(out / "psha" / "sites.gpkg")["site"])

    exposure = pd.read_csv(out / "exposure" / "exposure.csv").query("probability == 0.1 and exposed > 0")
    people_by_degree = towns.population.groupby(np.floor(towns.intensity_10in50 + 0.5)).sum()
    assert exposure.set_index("intensity").exposed.to_dict() == people_by_degree.to_dict()


def test_only_steps_whose_inputs_changed_run_again(zoned, tmp_path):
    out = shutil.copytree(zoned[0], tmp_path / "copy")
    assert not redone(run("zoning", "--config", out / "zoning.toml", out=out))
    (out / "usle" / "A.tif").write_bytes(b"")
    again = run("zoning", "--config", out / "zoning.toml", "--vs30=400", out=out)
    assert redone(again) == {"usle", "hazard", "work/early-hazard", "check-hazard", "psha", "exposure"}
    assert np.nanmedian(raster(out / "psha" / "pga.tif") / raster(zoned[0] / "psha" / "pga.tif")) > 1.05


def test_saved_settings_give_identical_rasters_even_after_kills(zoned, tmp_path):
    command = [sys.executable, "-m", "seisgeo", "zoning", "--config", zoned[0] / "zoning.toml", "--threads=1"]
    for share in (0.2, 0.6, 0.975):
        with subprocess.Popen(
            [*command, "--progress=json", "--out", tmp_path], stdout=subprocess.PIPE, cwd=ROOT
        ) as child:
            next(line for line in child.stdout if json.loads(line).get("progress", 0) >= share)
            child.send_signal(signal.SIGKILL)
        assert [path.name for path in tmp_path.iterdir() if not path.name.startswith(".")] == []
    assert "usle" not in redone(run("zoning", "--config", zoned[0] / "zoning.toml", out=tmp_path))
    assert rasters(tmp_path) == rasters(zoned[0])
    assert not (tmp_path / ".pending").exists()


def test_a_thin_catalog_leaves_steps_out_and_is_read_once(tmp_path, monkeypatch):
    source = write_csv(tmp_path / "few.csv", known_catalog("plane", 90, np.random.default_rng(1), centre=(180, 0)))
    reader = Mock(wraps=catalogs.read_catalog)
    monkeypatch.setattr(catalogs, "read_catalog", reader)
    summary = run("zoning", source, "--cell=1", "--min-mag=4", "--language=ru", out=tmp_path / "out")
    steps = summary["results"]["steps"]
    assert steps["usle"]["status"] == steps["hazard"]["status"] == "left out"
    assert "usle" in steps["hazard"]["reason"]
    assert (tmp_path / "out" / "psha" / "pga.tif").exists()
    assert "Сейсмическое районирование" in (tmp_path / "out" / "report.html").read_text("utf-8")
    assert [call.args[0] for call in reader.call_args_list].count((str(source),)) == 1


def test_a_catalog_of_deep_events_alone_is_shaken_as_a_slab(tmp_path):
    events = known_catalog("plane", 400, np.random.default_rng(0), delta_m=0.1, centre=(26, 45))
    source = write_csv(tmp_path / "nest.csv", replace(events, depth_km=np.full(len(events), 130.0)))
    run("zoning", source, "--cell=1", "--depth=10", out=tmp_path / "out")
    used = json.loads((tmp_path / "out" / "psha" / "summary.json").read_text("utf-8"))["parameters"]
    assert used["depth"] == 130
    assert set(layer_fields(tmp_path / "out" / "psha" / "source_areas.gpkg")["regime"]) == {"slab"}


def test_bad_inputs_stop_the_run_before_any_step(capsys, plane_csv, tmp_path):
    far = write_layer(tmp_path / "far.gpkg", [shapely.box(0, 0, 5, 5)], name=["a"])
    assert "CATALOG is missing" in refusal(capsys, "zoning", out=tmp_path / "out")
    assert "--region" in refusal(capsys, "zoning", plane_csv, "--region", far, out=tmp_path / "out")
    assert "absent" in refusal(capsys, "zoning", plane_csv, "--faults", tmp_path / "absent.shp", out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("cel = 1", "'cel' is no option"),
        ("cell = 0,5", "no valid TOML"),
        ("cell = 'wide'", "--cell"),
        ("[cell]\na = 1", "cell"),
        ("format_version = 4", "Upgrade"),
        ("chosen = 1", "must be a table"),
    ],
)
def test_bad_settings_are_named(capsys, tmp_path, text, said):
    (tmp_path / "z.toml").write_text(text)
    assert said in refusal(capsys, "zoning", "--config", tmp_path / "z.toml", out=tmp_path / "out")


def test_chosen_settings_stay_open_until_they_are_edited(tmp_path):
    (tmp_path / "z.toml").write_text("cell = 0.2\nmax_mag = 8.0\ndepth = 12\n[chosen]\ncell = 0.1\nmax_mag = 8.0")
    assert read_configuration(tmp_path / "z.toml", TOOLS["zoning"]) == {"cell": 0.2, "depth": 12}


def test_a_minimum_magnitude_of_format_1_stays_on_the_catalogs_own_scale(tmp_path):
    (tmp_path / "z.toml").write_text("format_version = 1\nmin_mag = 4.5")
    assert read_configuration(tmp_path / "z.toml", TOOLS["zoning"]) == {"min_mag": 4.5, "magnitudes": "as-given"}


@pytest.mark.parametrize("version", [1, 2])
def test_settings_that_an_earlier_run_wrote_keep_their_sources(tmp_path, version):
    (tmp_path / "z.toml").write_text(f"format_version = {version}\nmodel = 'boore2014'\ncell = 0.2")
    assert read_configuration(tmp_path / "z.toml", TOOLS["zoning"]) == {
        "model": "boore2014",
        "cell": 0.2,
        "deep_model": "bchydro2016-slab",
        "fault_sources": "no",
        "interfaces": "none",
        "activity": "window",
        "source_cell": 0.2,
    }


def test_any_title_survives_the_settings_file(tmp_path):
    rng = np.random.default_rng(0)
    tool = TOOLS["zoning"]
    for _ in range(50):
        title = "a" + "".join(rng.choice(list("\"'\\\n\t#=[]я𝛌\x7f\x01\u2028\x85 "), 8)) + "z"
        values = dict.fromkeys(parameter.name for parameter in tool.parameters) | {"title": title}
        write_configuration(tmp_path / "z.toml", tool, values, tmp_path)
        assert read_configuration(tmp_path / "z.toml", tool) == {"title": title}


def test_unsupported_sources_equal_brute_force():
    rng = np.random.default_rng(0)
    lon = rng.uniform(176, 184, 200)
    lat = rng.uniform(60, 66, 200)
    expected = rng.uniform(5, 9, 200).round(1)
    observed = (3 + rng.exponential(0.7, 200)).round(1)
    nearby = np.array([observed[distance_km(lon, lat, x, y) <= 100].max() for x, y in zip(lon, lat, strict=True)])
    found = unsupported(lon, lat, expected, observed)
    assert 10 < found.sum() < 190
    np.testing.assert_array_equal(found, expected - nearby > 2.001)


def test_a_history_that_needs_options_to_be_read_is_told_the_way(capsys, plane_csv, tmp_path):
    (tmp_path / "old.csv").write_text("time,lon,lat,size\n1900-01-01,140,35,7\n")
    assert "with the tool catalog" in refusal(
        capsys, "zoning", plane_csv, "--history", tmp_path / "old.csv", out=tmp_path
    )
