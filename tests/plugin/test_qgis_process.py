import json
from pathlib import Path

import numpy as np
import pytest
from support import raster, write_csv, write_raster

from seisgeo.declarations import TOOLS
from seisgeo.synthetic import known_catalog


def test_every_tool_is_an_algorithm(qgis):
    listed = json.loads(qgis.call(qgis.program, "--json", "list").stdout)["providers"]["seisgeo"]["algorithms"]
    assert set(listed) == {
        f"seisgeo:{name}" for name in ("setup", "example", "report", *(t.module for t in TOOLS.values()))
    }


def test_the_global_map_of_2004(qgis, data, tmp_path):
    results = qgis.run(
        "usle",
        INPUT=data / "global" / "comcat_M3.5_1800-2025.csv.gz",
        START="1973-01-01",
        END="2003-01-01",
        MIN_MAG=4,
        MAX_DEPTH=100,
        CELL=1,
        WINDOW=8,
        ESTIMATOR="published",
        MAG_EDGES="4,4.75,5.25,5.75,6.25,6.75,7.25,7.75",
        OUTPUT=tmp_path / "карта 'мира'",
    )
    assert (results["RESULT_EVENTS"], results["RESULT_NODES"]) == (149_768, 8398)
    assert [np.nanmedian(raster(results[name])) for name in "BC"] == pytest.approx([0.9, 1.2], abs=0.05)


def test_the_catalog_tools_chain_from_files_that_qgis_cannot_open(qgis, data, tmp_path):
    ndk, italy = data / "formats" / "gcmt_2005-2006.ndk.gz", sorted(data.glob("italy/ingv*"))
    assert qgis.run("catalog", INPUT=ndk, EXPORT="zmap", OUTPUT=tmp_path / "a")["RESULT_EVENTS"] == 4010
    own = qgis.run("catalog", INPUT=italy[0], MORE_INPUTS=italy[1], OUTPUT=tmp_path / "b")
    assert own["RESULT_EVENTS"] + own["RESULT_REJECTED"] == 6818 + 8443
    merged = qgis.run("merge", INPUT=own["CATALOG"], OTHER=[ndk], EXTENT="5,20,35,48", OUTPUT=tmp_path / "c")
    assert merged["RESULT_DUPLICATES"] > 5
    even = qgis.run("homogenize", INPUT=merged["CATALOG"], RELATIONS="ML; Md; M", OUTPUT=tmp_path / "d")
    zones = data / "faults" / "PB2002_plates.geojson"
    found = qgis.run("recurrence", INPUT=even["CATALOG"], ZONES=zones, ZONE_FIELD="Code", OUTPUT=tmp_path / "e")
    assert 0.8 < found["RESULT_B"] < 1.4
    assert Path(found["ZONES"]).exists()


def test_the_regime_tools_chain(qgis, tmp_path):
    made = qgis.run("simulate", EVENTS=2000, SIDE=4, CENTRE="180,-20", AFTERSHOCKS="true", OUTPUT=tmp_path / "a")
    clean = qgis.run("decluster", INPUT=made["CATALOG"], OUTPUT=tmp_path / "b")
    maps = qgis.run("regime", INPUT=clean["BACKGROUND"], END="2030-01-01", METHOD="adaptive", OUTPUT=tmp_path / "c")
    model = {"RATE": maps["LAMBDA"], "B_MAP": maps["B_VALUE"]}
    tested = qgis.run("evaluate", INPUT=clean["BACKGROUND"], START="2030-01-01", **model, OUTPUT=tmp_path / "d")
    assert tested["RESULT_EVENTS"] == pytest.approx(tested["RESULT_EXPECTED_EVENTS"], rel=0.2)


@pytest.mark.parametrize("tool", ["dimensions", "failure_cycle", "usle_sites", "control_parameter", "waiting_times"])
def test_a_tool_needs_only_its_catalog(qgis, plane_csv, tmp_path, tool):
    assert qgis.run(tool, INPUT=plane_csv, OUTPUT=tmp_path)["RESULT_EVENTS"] > 500


def test_the_other_fractal_tools(qgis, data, plane_csv, tmp_path):
    faults = data / "faults" / "PB2002_boundaries.geojson"
    assert qgis.run("fault_dimension", INPUT=faults, OUTPUT=tmp_path)["RESULT_DIMENSION"] == pytest.approx(1, abs=0.1)
    assert (
        qgis.run("multifractal", INPUT=plane_csv, CENTRE="140,35", SIDE=900, OUTPUT=tmp_path)["RESULT_OMEGA"].count(",")
        == 3
    )
    assert qgis.run("coupled_cascade", OUTPUT=tmp_path)["RESULT_OMEGA"].startswith(("1.5", "1.49"))


def test_the_tail_and_hazard_tools_chain(qgis, plane_csv, tmp_path):
    assert qgis.run("tail", INPUT=plane_csv, OUTPUT=tmp_path)["RESULT_XI"] == pytest.approx(0, abs=0.15)
    assert qgis.run("cascade", OUTPUT=tmp_path)["RESULT_BETA"] == pytest.approx(2 / 3, abs=0.02)
    law = qgis.run("usle", INPUT=plane_csv, END="2020-01-01", OUTPUT=tmp_path / "law")
    maps = qgis.run("hazard", INPUT=plane_csv, USLE=law["OUTPUT"], OUTPUT=tmp_path / "a")
    rate = write_raster(tmp_path / "rate.tif", np.full((20, 20), 0.014), 139, 36, 0.1, mc=4)
    other = qgis.run("psha", RATE=rate, B_VALUE=1, SITE="140,35", OUTPUT=tmp_path / "b")
    checked = qgis.run("check_hazard", INPUT=plane_csv, MAP=maps["PGA"], OTHER=other["PGA"], OUTPUT=tmp_path / "c")
    assert checked["RESULT_MISSES"] < checked["RESULT_EVENTS"]
    assert np.isfinite(raster(checked["DIFFERENCE"])).any()


def test_an_extent_crosses_the_antimeridian(qgis, tmp_path):
    source = write_csv(tmp_path / "a.csv", known_catalog("plane", 5000, np.random.default_rng(0), centre=(180, 0)))
    results = qgis.run("usle", INPUT=source, EXTENT="178,-179,-1,1 [EPSG:4326]", CELL=1, ESTIMATOR=1, OUTPUT=tmp_path)
    assert raster(results["C"]).shape == (2, 3)
    assert json.loads(Path(results["SUMMARY"]).read_text("utf-8"))["parameters"]["estimator"] == "published"


def test_errors_use_the_names_of_qgis(qgis, plane_csv, tmp_path):
    assert "No event reaches MIN_MAG 9.9" in qgis.refusal("usle", INPUT=plane_csv, MIN_MAG=9.9, OUTPUT=tmp_path)
    assert "LEVELS is 40" in qgis.refusal("usle", INPUT=plane_csv, LEVELS=40, OUTPUT=tmp_path)
    assert "There is no file" in qgis.refusal("usle", INPUT=tmp_path / "absent.csv", OUTPUT=tmp_path)


def test_setup_builds_the_core_and_a_failed_one_keeps_it(new_qgis, tmp_path):
    assert "seisgeo:setup" in new_qgis.refusal("demo", OUTPUT=tmp_path / "out")
    python = new_qgis.run("setup")["CORE_PYTHON"]
    assert Path(python).is_relative_to(tmp_path / "profile")
    (tmp_path / "no wheels").mkdir()
    assert "earlier setup is unchanged" in new_qgis.refusal("setup", WHEELS=tmp_path / "no wheels")
    assert 1 < np.nanmedian(raster(new_qgis.run("demo", OUTPUT=tmp_path / "out")["C"])) < 2

    marker = tmp_path / "plugins" / "seisgeo_qgis" / "seisgeo" / "__init__.py"
    marker.write_text('__version__ = "99.0"')
    assert "The plugin is version 99.0" in new_qgis.refusal("demo", OUTPUT=tmp_path / "out")
