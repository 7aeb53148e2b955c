"""``seisgeo merge``, from the command line."""

import csv

import numpy as np
from support import layer_fields, refusal, run, write_csv

from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.networks import recorded_by


def write_rows(path, *rows):
    path.parent.mkdir(exist_ok=True)
    path.write_text("\n".join(["time,latitude,longitude,mag,id", *rows]))
    return path


def test_catalogs_too_small_to_show_their_scatter_are_merged_by_the_usual_one(tmp_path):
    main = write_rows(tmp_path / "a.csv", "2001-01-01T00:00:00,10,20,5,a1", "2002-01-01T00:00:00,10,20,6,a2")
    other = write_rows(tmp_path / "b.csv", "2001-01-01T00:00:02,10.1,20,5.2,=b1", "2002-01-01T00:01:00,10,20,5,b2")
    results = run("merge", main, other, out=tmp_path)["results"]
    assert results["events"] == 3
    assert results["duplicates"] == 1

    fields = layer_fields(tmp_path / "catalog.gpkg")
    assert fields["source"] == ["a.csv", "a.csv", "b.csv"]
    assert fields["other_magnitude"] == [5.2, None, None]
    (duplicate,) = csv.DictReader((tmp_path / "duplicates.csv").read_text().splitlines())
    assert duplicate["event_id"] == "'=b1"  # So that no spreadsheet runs it.
    assert duplicate["kept_event_id"] == "a1"
    assert float(duplicate["seconds"]) == 2


def test_an_event_whose_main_record_is_not_selected_does_not_return_as_its_duplicate(tmp_path):
    main = write_rows(tmp_path / "a.csv", "2000-12-31T23:59:59,10,20,5,a1", "2002-01-01T00:00:00,10,20,6,a2")
    other = write_rows(tmp_path / "b.csv", "1990-01-01T00:00:00,10,20,5,b0", "2001-01-01T00:00:01,10,20,5,b1")
    results = run("merge", main, other, "--start", "2001-01-01", out=tmp_path)["results"]
    assert layer_fields(tmp_path / "catalog.gpkg")["event_id"] == ["a2"]
    assert results["duplicates"] == 0
    assert results["not_selected"] == 2


def test_files_of_one_name_are_told_apart_by_their_folders(tmp_path):
    main = write_rows(tmp_path / "isc" / "events.csv", "2001-01-01T00:00:00,10,20,5,a1")
    other = write_rows(tmp_path / "usgs" / "events.csv", "2002-01-01T00:00:00,10,20,5,b1")
    run("merge", main, other, out=tmp_path)
    assert layer_fields(tmp_path / "catalog.gpkg")["source"] == ["isc/events.csv", "usgs/events.csv"]


def test_a_catalog_merged_with_two_copies_of_itself_keeps_each_event_once(plane_csv, tmp_path):
    results = run("merge", plane_csv, plane_csv, plane_csv, out=tmp_path)["results"]
    assert results["events"] == 6000
    assert results["duplicates"] == 12_000


def test_a_catalog_in_local_time_is_refused_until_its_time_zone_is_given(tmp_path, capsys):
    rng = np.random.default_rng(9)
    truth = known_catalog("plane", 300, rng)
    in_local_time, _ = recorded_by(truth, rng, share=1, delay=8 * 3600)
    main = write_csv(tmp_path / "a.csv", truth)
    other = write_csv(tmp_path / "b.csv", in_local_time)
    other.write_text(other.read_text().replace("Z", ""))  # Its times must not claim to be UTC.
    assert "--other-time-zone +8" in refusal(capsys, "merge", main, other, out=tmp_path)
    assert run("merge", main, other, "--other-time-zone", "+8", out=tmp_path)["results"]["events"] == 300
