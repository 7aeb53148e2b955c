"""The report and the example keep to the same rules about files as the core's tools."""

import shutil
import subprocess
import sys

import pytest
import shapely
from support import ROOT, everything_in, refusal, run, write_layer

from seisgeo.storage.core_lock import take_lock

pytestmark = pytest.mark.xdist_group("plugin's files")
QUICK = ("--cell=2", "--min-mag=4")
QGIS_PYTHON = "/usr/bin/python3"


def report_files(folder):
    return [name for name in ("report.pdf", "zoning.qgz", "sheets") if (folder / name).exists()]


def start_script(python, script, argument, **options):
    """Start a script that prints a line when it is ready, and then waits on its input."""
    command = [python, "-c", script, argument]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options)


@pytest.fixture(scope="module")
def first_report(qgis, plane_csv, tmp_path_factory):
    out = tmp_path_factory.mktemp("printed") / "usle"
    run("usle", plane_csv, *QUICK, out=out)
    write_layer(out / "zones.gpkg", [shapely.box(139, 34, 141, 36)], zone=["A user's layer, not a result"])
    qgis.run("report", INPUT=out, DPI=50)
    return out


@pytest.fixture
def printed(first_report, tmp_path):
    """A results folder of usle with its report, which a test may change."""
    return shutil.copytree(first_report, tmp_path / "usle")


def test_a_users_layer_in_the_folder_is_not_printed_as_a_result(printed):
    assert not list(printed.glob("sheets/*zone*"))


def test_a_report_is_removed_only_when_its_results_change(printed, plane_csv, capsys):
    run("usle", plane_csv, *QUICK, "--threads=1", out=printed)
    assert (printed / "report.pdf").exists()
    run("usle", plane_csv, *QUICK, "--window=3", out=printed)
    assert "report showed the earlier results" in capsys.readouterr().out
    assert report_files(printed) == []


def test_an_outdated_report_is_removed_from_a_folder_that_has_no_record(printed, plane_csv):
    (printed / ".seisgeo.json").unlink(missing_ok=True)
    run("usle", plane_csv, *QUICK, "--window=3", out=printed)
    assert report_files(printed) == []


@pytest.mark.parametrize("recorded", [True, False])
def test_a_signed_report_is_neither_removed_nor_printed_over(qgis, printed, plane_csv, capsys, recorded):
    if not recorded:
        (printed / ".seisgeo.json").unlink(missing_ok=True)
    with (printed / "report.pdf").open("ab") as pdf:
        pdf.write(b"% A signature is appended like this.\n%%EOF\n")
    before = everything_in(printed)
    assert "report.pdf, which changed" in refusal(capsys, "usle", plane_csv, *QUICK, "--window=3", out=printed)
    assert "report.pdf, which changed" in qgis.refusal("report", INPUT=printed, DPI=50)
    assert everything_in(printed) == before


def test_a_project_that_the_user_has_saved_outlives_a_rerun(qgis, printed, plane_csv):
    (printed / "zoning.qgz").write_text("my layouts")
    run("usle", plane_csv, *QUICK, "--window=3", out=printed)
    assert not (printed / "report.pdf").exists()
    message = qgis.refusal("report", INPUT=printed, DPI=50)
    assert "zoning.qgz, which changed" in message
    assert "another OUTPUT" in message
    assert (printed / "zoning.qgz").read_text() == "my layouts"


def test_a_zoning_whose_step_was_rerun_alone_is_not_printed(qgis, plane_csv, tmp_path):
    area = "--extent=138,33,142,37"
    run("zoning", plane_csv, *QUICK, area, out=tmp_path)
    run("usle", plane_csv, "--cell=2", "--min-mag=4.5", area, out=tmp_path / "usle")
    assert "holds a separate run of usle" in qgis.refusal("report", INPUT=tmp_path, DPI=50)


# Prints whether a run into a folder is allowed: first while its catalog is only shown, then while it is edited.
CHECK_BEFORE_AND_WHILE_EDITING = """
import sys
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject, QgsVectorLayer
application = QgsApplication([], False)
application.initQgis()
from seisgeo_qgis.processing_algorithms.tool import ToolAlgorithm
from seisgeo_qgis.seisgeo.declarations import TOOLS
source, out = sys.argv[1:]
layer = QgsProject.instance().addMapLayer(QgsVectorLayer(out + "/catalog.gpkg", "Mine"))
context = QgsProcessingContext()
context.setProject(QgsProject.instance())
algorithm = ToolAlgorithm(TOOLS["catalog"])
algorithm.initAlgorithm()
parameters = {"INPUT": source, "OUTPUT": out}
print(*algorithm.checkParameterValues(parameters, context), flush=True)
layer.startEditing()
print(*algorithm.checkParameterValues(parameters, context), flush=True)
"""


def test_a_result_that_is_being_edited_is_not_replaced(qgis, plane_csv, tmp_path):
    run("catalog", plane_csv, out=tmp_path)
    plugins = str(qgis.home / "plugins")
    process = qgis.call(QGIS_PYTHON, "-c", CHECK_BEFORE_AND_WHILE_EDITING, plane_csv, tmp_path, PYTHONPATH=plugins)
    while_shown, while_edited = process.stdout.splitlines()
    assert while_shown.strip() == "True"
    assert while_edited.startswith("False The layer Mine is being edited")


def test_the_example_does_not_replace_a_users_japan_csv(qgis, tmp_path):
    qgis.run("example", OUTPUT=tmp_path)
    (tmp_path / ".seisgeo.json").unlink(missing_ok=True)
    qgis.run("example", OUTPUT=tmp_path)
    (tmp_path / "japan.csv").write_text("mine")
    assert "japan.csv" in qgis.refusal("example", OUTPUT=tmp_path)
    assert (tmp_path / "japan.csv").read_text() == "mine"


HOLD_LOCK = """
import pathlib, sys
from {module} import take_lock
release = take_lock(pathlib.Path(sys.argv[1]))
print("locked", flush=True)
input()
"""


def test_qgis_respects_the_lock_of_the_core_until_its_holder_is_killed(qgis, tmp_path):
    script = HOLD_LOCK.format(module="seisgeo.storage.core_lock")
    with start_script(sys.executable, script, tmp_path / ".seisgeo.lock", cwd=ROOT) as holder:
        assert holder.stdout.readline()
        assert "Another run is writing" in qgis.refusal("example", OUTPUT=tmp_path)
        holder.kill()
    assert qgis.run("example", OUTPUT=tmp_path)["CATALOG"] == str(tmp_path / "japan.csv")


def test_the_core_respects_the_lock_of_qgis_until_its_holder_is_killed(qgis, tmp_path):
    script = HOLD_LOCK.format(module="seisgeo_qgis.qgis_plugin.lock")
    lock = tmp_path / ".seisgeo.lock"
    with start_script(QGIS_PYTHON, script, lock, env=qgis.environment, cwd=qgis.home / "plugins") as holder:
        assert holder.stdout.readline()
        assert take_lock(lock) is None
        holder.kill()
    release = take_lock(lock)
    release()
    assert not lock.exists()


# Opens a layer for editing and changes nothing, prints its number of features, and keeps it open.
SHOW_LAYER = """
import sys
from qgis.core import QgsApplication, QgsVectorLayer
application = QgsApplication([], False)
application.initQgis()
layer = QgsVectorLayer(sys.argv[1])
layer.startEditing()
layer.rollBack()
print(len(list(layer.getFeatures())), flush=True)
sys.stdin.read()
"""


def test_results_that_qgis_has_shown_are_still_replaced(qgis, plane_csv, tmp_path):
    out = tmp_path / "out"
    run("catalog", plane_csv, out=out)
    with start_script(QGIS_PYTHON, SHOW_LAYER, out / "catalog.gpkg", env=qgis.environment) as viewer:
        assert int(viewer.stdout.readline()) == 6000
        assert run("catalog", plane_csv, "--min-mag=5", out=out)["results"]["events"] < 6000
