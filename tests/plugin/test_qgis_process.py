"""The algorithms, run by qgis_process as a user's script would run them."""

import json
from pathlib import Path

import numpy as np
import pytest
from support import raster, write_csv, write_raster

from seisgeo.declarations import TOOLS
from seisgeo.synthetic import known_catalog


def test_every_tool_is_an_algorithm(qgis):
    providers = json.loads(qgis.call(qgis.program, "--json", "list").stdout)["providers"]
    names = ["setup", "example", "report", *(tool.module for tool in TOOLS.values())]
    assert set(providers["seisgeo"]["algorithms"]) == {f"seisgeo:{name}" for name in names}


def test_the_settings_of_the_global_map_of_2004_give_its_typical_b_and_c(qgis, data, tmp_path):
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
    assert results["RESULT_EVENTS"] == 149_768
    assert results["RESULT_NODES"] == 8398
    assert np.nanmedian(raster(results["B"])) == pytest.approx(0.9, abs=0.05)
    assert np.nanmedian(raster(results["C"])) == pytest.approx(1.2, abs=0.05)


def test_the_catalog_tools_chain_from_files_that_qgis_cannot_open(qgis, data, tmp_path):
    ndk = data / "formats" / "gcmt_2005-2006.ndk.gz"
    assert qgis.run("catalog", INPUT=ndk, EXPORT="zmap", OUTPUT=tmp_path / "gcmt")["RESULT_EVENTS"] == 4010

    first_file, second_file, *_ = sorted(data.glob("italy/ingv*"))
    italy = qgis.run("catalog", INPUT=first_file, MORE_INPUTS=second_file, OUTPUT=tmp_path / "italy")
    assert italy["RESULT_EVENTS"] + italy["RESULT_REJECTED"] == 6818 + 8443  # The rows of the two files.

    merged = qgis.run("merge", INPUT=italy["CATALOG"], OTHER=[ndk], EXTENT="5,20,35,48", OUTPUT=tmp_path / "merged")
    assert merged["RESULT_DUPLICATES"] > 5

    converted = qgis.run("homogenize", INPUT=merged["CATALOG"], RELATIONS="ML; Md; M", OUTPUT=tmp_path / "converted")
    plates = data / "faults" / "PB2002_plates.geojson"
    law = qgis.run("recurrence", INPUT=converted["CATALOG"], ZONES=plates, ZONE_FIELD="Code", OUTPUT=tmp_path / "law")
    assert 0.8 < law["RESULT_B"] < 1.4
    assert Path(law["ZONES"]).exists()


def test_the_regime_tools_chain(qgis, tmp_path):
    simulated = qgis.run(
        "simulate", EVENTS=2000, SIDE=4, CENTRE="180,-20", AFTERSHOCKS="true", OUTPUT=tmp_path / "simulated"
    )
    main_shocks = qgis.run("decluster", INPUT=simulated["CATALOG"], OUTPUT=tmp_path / "declustered")["BACKGROUND"]
    maps = qgis.run("regime", INPUT=main_shocks, END="2030-01-01", METHOD="adaptive", OUTPUT=tmp_path / "maps")
    model = {"RATE": maps["LAMBDA"], "B_MAP": maps["B_VALUE"]}
    tested = qgis.run("evaluate", INPUT=main_shocks, START="2030-01-01", **model, OUTPUT=tmp_path / "tested")
    assert tested["RESULT_EVENTS"] == pytest.approx(tested["RESULT_EXPECTED_EVENTS"], rel=0.2)


@pytest.mark.parametrize("tool", ["dimensions", "failure_cycle", "usle_sites", "control_parameter", "waiting_times"])
def test_a_tool_needs_only_its_catalog(qgis, plane_csv, tmp_path, tool):
    assert qgis.run(tool, INPUT=plane_csv, OUTPUT=tmp_path)["RESULT_EVENTS"] > 500


def test_plate_boundaries_have_the_dimension_of_a_line(qgis, data, tmp_path):
    results = qgis.run("fault_dimension", INPUT=data / "faults" / "PB2002_boundaries.geojson", OUTPUT=tmp_path)
    assert results["RESULT_DIMENSION"] == pytest.approx(1, abs=0.1)


def test_a_list_of_figures_comes_back_as_text_with_commas(qgis, plane_csv, tmp_path):
    measured = qgis.run("multifractal", INPUT=plane_csv, CENTRE="140,35", SIDE=900, OUTPUT=tmp_path)
    assert len(measured["RESULT_OMEGA"].split(",")) == 4
    modelled = qgis.run("coupled_cascade", OUTPUT=tmp_path)
    assert modelled["RESULT_OMEGA"].startswith(("1.5", "1.49"))


def test_the_tail_tools_give_the_exponents_of_theory(qgis, plane_csv, tmp_path):
    assert qgis.run("tail", INPUT=plane_csv, OUTPUT=tmp_path)["RESULT_XI"] == pytest.approx(0, abs=0.15)
    assert qgis.run("cascade", OUTPUT=tmp_path)["RESULT_BETA"] == pytest.approx(2 / 3, abs=0.02)


def test_the_hazard_tools_chain(qgis, plane_csv, tmp_path):
    law = qgis.run("usle", INPUT=plane_csv, END="2020-01-01", OUTPUT=tmp_path / "law")
    hazard = qgis.run("hazard", INPUT=plane_csv, USLE=law["OUTPUT"], OUTPUT=tmp_path / "hazard")
    rate = write_raster(tmp_path / "rate.tif", np.full((20, 20), 0.014), west=139, north=36, cell=0.1, mc=4)
    psha = qgis.run("psha", RATE=rate, B_VALUE=1, SITE="140,35", OUTPUT=tmp_path / "psha")
    check = qgis.run("check_hazard", INPUT=plane_csv, MAP=hazard["PGA"], OTHER=psha["PGA"], OUTPUT=tmp_path / "check")
    assert check["RESULT_MISSES"] < check["RESULT_EVENTS"]
    assert np.isfinite(raster(check["DIFFERENCE"])).any()


def test_an_extent_may_cross_the_antimeridian_and_a_choice_may_be_a_number(qgis, tmp_path):
    events = known_catalog("plane", 5000, np.random.default_rng(0), centre=(180, 0))
    source = write_csv(tmp_path / "events.csv", events)
    results = qgis.run("usle", INPUT=source, EXTENT="178,-179,-1,1 [EPSG:4326]", CELL=1, ESTIMATOR=1, OUTPUT=tmp_path)
    assert raster(results["C"]).shape == (2, 3)
    summary = json.loads(Path(results["SUMMARY"]).read_text("utf-8"))
    assert summary["parameters"]["estimator"] == "published"


def test_errors_name_the_options_as_qgis_does(qgis, plane_csv, tmp_path):
    assert "No event reaches MIN_MAG 9.9" in qgis.refusal("usle", INPUT=plane_csv, MIN_MAG=9.9, OUTPUT=tmp_path)
    assert "LEVELS is 40" in qgis.refusal("usle", INPUT=plane_csv, LEVELS=40, OUTPUT=tmp_path)
    assert "There is no file" in qgis.refusal("usle", INPUT=tmp_path / "absent.csv", OUTPUT=tmp_path)


def test_setup_builds_the_core_and_a_failed_one_keeps_it(new_qgis, tmp_path):
    assert "seisgeo:setup" in new_qgis.refusal("demo", OUTPUT=tmp_path / "out")
    python = new_qgis.run("setup")["CORE_PYTHON"]
    assert Path(python).is_relative_to(tmp_path / "profile")

    (tmp_path / "no wheels").mkdir()
    assert "earlier setup is unchanged" in new_qgis.refusal("setup", PYTHON=python, WHEELS=tmp_path / "no wheels")
    demo = new_qgis.run("demo", OUTPUT=tmp_path / "out")
    assert 1 < np.nanmedian(raster(demo["C"])) < 2

    version_file = tmp_path / "plugins" / "seisgeo_qgis" / "seisgeo" / "__init__.py"
    version_file.write_text('__version__ = "99.0"')
    assert "The plugin is version 99.0" in new_qgis.refusal("demo", OUTPUT=tmp_path / "out")
