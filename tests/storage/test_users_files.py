"""A run replaces or removes only what an earlier one wrote and the user has not changed."""

import json
import os
import shutil
import sqlite3
import time
from contextlib import closing

import pytest
import shapely
from support import edited_and_still_open, everything_in, layer_fields, refusal, run, write_layer

from seisgeo.tools import Listener, run_tool

pytestmark = pytest.mark.xdist_group("users' files")
QUICK = ("--cell=2", "--min-mag=4")


def refused_untouched(capsys, tool, *arguments, out):
    """The message of a run that must stop before it has read or changed anything."""
    before = everything_in(out)
    message = refusal(capsys, tool, *arguments, out=out)
    assert everything_in(out) == before
    return message


def change_one_byte(path):
    data = bytearray(path.read_bytes())
    data[-1] ^= 1
    path.write_bytes(data)


@pytest.fixture(scope="module")
def first_zoning(few_events, tmp_path_factory):
    out = tmp_path_factory.mktemp("first") / "z"
    run("zoning", few_events, *QUICK, out=out)
    return out


@pytest.fixture
def zoning(first_zoning, tmp_path):
    return shutil.copytree(first_zoning, tmp_path / "z")


def test_a_zoning_leaves_the_users_layers_that_are_named_like_its_own(few_events, zoning):
    for name in ("region", "faults", "zones"):
        write_layer(zoning / f"{name}.gpkg", [shapely.box(0, 0, 1, 1)], name=["mine"])
    (zoning / ".pending").mkdir()
    (zoning / ".pending" / "notes.txt").write_text("mine")
    run("zoning", few_events, *QUICK, out=zoning)
    assert [layer_fields(zoning / f"{name}.gpkg")["name"] for name in ("region", "faults", "zones")] == [["mine"]] * 3
    assert (zoning / ".pending" / "notes.txt").read_text() == "mine"


def test_catalog_leaves_the_users_hmtk_csv_and_refuses_to_export_over_it(few_events, tmp_path, capsys):
    (tmp_path / "hmtk.csv").write_text("mine")
    run("catalog", few_events, "--export=zmap", out=tmp_path)
    assert (tmp_path / "hmtk.csv").read_text() == "mine"
    assert "hmtk.csv" in refused_untouched(capsys, "catalog", few_events, "--export=hmtk", out=tmp_path)


@pytest.mark.parametrize("name", ["report.html", "summary.json", "zoning.toml", "psha/pga.qml", "tail", "work"])
def test_a_file_in_the_way_is_named_before_the_catalog_is_read(tmp_path, capsys, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text('{"files": []}')
    assert str(tmp_path / name) in refused_untouched(capsys, "zoning", tmp_path / "absent.csv", out=tmp_path)


def test_an_earlier_export_goes_unless_the_user_has_changed_it(few_events, tmp_path, capsys):
    run("catalog", few_events, "--export=all", out=tmp_path)
    change_one_byte(tmp_path / "hmtk.csv")
    assert "hmtk.csv, which changed" in refused_untouched(capsys, "catalog", few_events, out=tmp_path)
    (tmp_path / "hmtk.csv").rename(tmp_path / "mine.csv")
    run("catalog", few_events, out=tmp_path)
    assert [(tmp_path / name).exists() for name in ("mine.csv", "csep.csv", "zmap.dat")] == [True, False, False]


def test_tools_may_take_turns_in_one_folder(few_events, tmp_path):
    run("catalog", few_events, out=tmp_path)
    run("coupled-cascade", out=tmp_path)
    assert run("catalog", few_events, "--min-mag=4.5", out=tmp_path)["results"]["min_magnitude"] >= 4.5
    assert (tmp_path / "measures.csv").exists()


def test_a_tool_does_not_clear_away_the_results_of_another(few_events, zoning, tmp_path):
    run("catalog", few_events, out=tmp_path)
    run("decluster", few_events, "--method=gardner-knopoff", out=tmp_path)
    assert (tmp_path / "rejected.csv").exists()
    run("coupled-cascade", out=zoning / "fault-dimension")
    run("zoning", few_events, *QUICK, out=zoning)
    assert (zoning / "fault-dimension" / "summary.json").exists()


def test_an_input_that_a_virtual_layer_refers_to_is_safe(few_events, tmp_path, capsys):
    run("catalog", few_events, out=tmp_path)
    source = '<SrcDataSource relativeToVRT="1">catalog.gpkg</SrcDataSource>'
    layer = f'<OGRVRTDataSource><OGRVRTLayer name="catalog">{source}</OGRVRTLayer></OGRVRTDataSource>'
    (tmp_path / "events.vrt").write_text(layer)
    assert "overwrite the input" in refused_untouched(capsys, "catalog", tmp_path / "events.vrt", out=tmp_path)


def test_an_edit_that_copying_has_disguised_is_neither_used_nor_lost(few_events, zoning):
    (zoning / ".seisgeo.json").unlink(missing_ok=True)
    background = zoning / "decluster" / "background.gpkg"
    written = background.stat().st_mtime
    with edited_and_still_open(background, "UPDATE background SET magnitude = 7.7") as save:
        save()
    os.utime(background, (written, written))
    assert run("zoning", few_events, *QUICK, out=zoning)["results"]["largest"] != 7.7
    assert 7.7 not in layer_fields(background)["magnitude"]
    (copy,) = zoning.glob(".seisgeo-unverified-*/decluster/background.gpkg")
    assert set(layer_fields(copy)["magnitude"]) == {7.7}


def test_a_changed_raster_of_a_step_is_neither_reused_nor_replaced(few_events, zoning, capsys):
    change_one_byte(zoning / "regime" / "lambda.tif")
    assert "lambda.tif, which changed" in refused_untouched(capsys, "zoning", few_events, *QUICK, out=zoning)


def test_edits_to_a_result_that_is_still_open_are_not_lost(few_events, tmp_path, capsys):
    run("catalog", few_events, out=tmp_path)
    with closing(sqlite3.connect(tmp_path / "catalog.gpkg")) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("UPDATE gpkg_contents SET description = 'mine'")
        database.commit()
        assert "catalog.gpkg, which changed" in refusal(capsys, "catalog", few_events, out=tmp_path)
        assert (tmp_path / "catalog.gpkg-wal").stat().st_size


def test_a_geopackage_that_was_only_opened_has_not_changed(few_events, tmp_path):
    run("catalog", few_events, out=tmp_path)
    before = (tmp_path / "catalog.gpkg").read_bytes()
    with closing(sqlite3.connect(tmp_path / "catalog.gpkg")) as database:
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("PRAGMA journal_mode = DELETE")
    assert (tmp_path / "catalog.gpkg").read_bytes() != before
    assert run("catalog", few_events, out=tmp_path)["results"]["events"] == 90


def test_a_file_that_the_user_saves_during_the_run_is_safe(few_events, tmp_path):
    class Saving(Listener):
        def note(self, text):
            (tmp_path / "catalog.png").write_text("mine")

    with pytest.raises(ValueError, match=r"catalog\.png"):
        run_tool("catalog", tmp_path, listener=Saving(), catalog=few_events)
    assert everything_in(tmp_path) == {"catalog.png": b"mine"}


@pytest.mark.parametrize("way", ["path", "symbolic link", "hard link"])
def test_an_input_anywhere_under_the_folder_is_safe(zoning, tmp_path, capsys, way):
    source = zoning / "decluster" / "background.gpkg"
    given = source if way == "path" else tmp_path / "link.gpkg"
    if way != "path":
        (os.symlink if way == "symbolic link" else os.link)(source, given)
    assert f"overwrite the input {given}" in refused_untouched(capsys, "zoning", given, *QUICK, out=zoning)


def test_edited_settings_are_used_and_kept(zoning):
    edited = (zoning / "zoning.toml").read_text("utf-8").replace("years = 50", "# Our dam's life.\nyears = 100")
    (zoning / "zoning.toml").write_text(edited, "utf-8")
    assert run("zoning", "--config", zoning / "zoning.toml", out=zoning)["parameters"]["years"] == 100
    run("zoning", "--config", zoning / "zoning.toml", out=zoning)
    assert [path.read_text("utf-8") for path in zoning.glob("zoning.edited-*.toml")] == [edited]


def test_a_tool_run_into_a_steps_folder_is_redone_by_the_next_zoning(few_events, zoning):
    run("decluster", few_events, "--method=gardner-knopoff", out=zoning / "decluster")
    assert run("zoning", few_events, *QUICK, out=zoning)["results"]["steps"]["decluster"]["status"] == "done"


def test_a_folder_without_a_record_is_judged_by_sizes_and_times(few_events, zoning, capsys):
    (zoning / ".seisgeo.json").unlink(missing_ok=True)
    raster = zoning / "psha" / "pga.tif"
    written = raster.stat().st_mtime
    os.utime(raster, (time.time() + 3600,) * 2)
    assert "pga.tif, which changed" in refused_untouched(capsys, "zoning", few_events, *QUICK, out=zoning)
    os.utime(raster, (written, written))
    assert run("zoning", few_events, *QUICK, "--vs30=400", out=zoning)["results"]["steps"]["psha"]["status"] == "done"


def test_a_record_cannot_lead_outside_its_folder(few_events, tmp_path):
    out = tmp_path / "out"
    run("catalog", few_events, out=out)
    shutil.copy(out / "catalog.png", tmp_path / "mine.png")
    record = json.loads((out / ".seisgeo.json").read_text())
    record["files"]["../mine.png"] = record["files"]["catalog.png"] | {"maker": "report"}
    (out / ".seisgeo.json").write_text(json.dumps(record))
    run("catalog", few_events, "--min-mag=4.5", out=out)
    assert (tmp_path / "mine.png").exists()


def test_edits_saved_into_an_open_input_redo_the_steps(few_events, tmp_path):
    run("catalog", few_events, out=tmp_path)
    catalog = tmp_path / "catalog.gpkg"
    with edited_and_still_open(catalog, "UPDATE catalog SET magnitude = magnitude + 1") as save:
        before = run("zoning", catalog, *QUICK, out=tmp_path / "z")["results"]["steps"]
        largest = max(layer_fields(tmp_path / "z" / "decluster" / "background.gpkg")["magnitude"])
        save()
        after = run("zoning", catalog, *QUICK, out=tmp_path / "z")["results"]["steps"]
    assert before["decluster"]["status"] == after["decluster"]["status"] == "done"
    assert max(layer_fields(tmp_path / "z" / "decluster" / "background.gpkg")["magnitude"]) == largest + 1
