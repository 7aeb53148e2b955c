import csv
from dataclasses import replace

import numpy as np
import pytest
from support import layer_fields, refusal, run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.preparation import find_duplicates
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.networks import recorded_by


def with_sequence(rng, centre=(180, -20)):
    """3,000 scattered events, then 3,000 aftershocks within 40 km whose first come 20 s apart."""
    days = 0.1 * (1000 ** rng.random(3000) - 1)
    times = np.datetime64("2010-01-01", "us") + (days * 86_400e6).astype("timedelta64[us]")
    sequence = replace(known_catalog("plane", 3000, rng, centre=centre, side=0.4), time=times)
    return Catalog.joined([known_catalog("carpet", 3000, rng, centre=centre), sequence])


@pytest.mark.parametrize(("seconds", "km", "delay"), [(0.5, 4, 0), (1, 7, 2), (0.3, 2, -25)])
def test_under_one_percent_are_missed_or_false_even_among_aftershocks(seconds, km, delay):
    rng = np.random.default_rng(7)
    truth = with_sequence(rng)
    main, own = recorded_by(truth, rng, seconds=seconds, km=km)
    other, theirs = recorded_by(truth, rng, seconds=seconds, km=km, delay=delay)
    found = find_duplicates(main, other)
    right, due = own[found.main] == theirs[found.other], np.intersect1d(own, theirs)
    for first in (0, 3000):
        counted = own[found.main] >= first
        assert (counted & ~right).sum() < 0.01 * (due >= first).sum()
        assert (counted & right).sum() > 0.99 * (due >= first).sum()
    assert found.offsets[0] == pytest.approx(delay, abs=0.1)


def test_two_halves_of_one_sequence_have_no_duplicates():
    rng = np.random.default_rng(8)
    truth, half = with_sequence(rng), rng.random(6000) < 0.5
    assert find_duplicates(truth[half], truth[~half]).main.size < 5


def test_a_few_events_are_merged_by_usual_errors(tmp_path):
    head = "time,latitude,longitude,mag,id\n"
    (tmp_path / "a.csv").write_text(head + "2001-01-01T00:00:00,10,20,5,a1\n2002-01-01T00:00:00,10,20,6,a2\n")
    (tmp_path / "b.csv").write_text(head + "2001-01-01T00:00:02,10.1,20,5.2,=b1\n2002-01-01T00:01:00,10,20,5,b2\n")
    results = run("merge", tmp_path / "a.csv", tmp_path / "b.csv", out=tmp_path)["results"]
    assert (results["events"], results["duplicates"]) == (3, 1)
    fields = layer_fields(tmp_path / "catalog.gpkg")
    assert fields["source"] == ["a.csv", "a.csv", "b.csv"]
    assert fields["other_magnitude"] == [5.2, None, None]
    (row,) = csv.DictReader((tmp_path / "duplicates.csv").open())
    assert (row["event_id"], row["kept_event_id"], float(row["seconds"])) == ("'=b1", "a1", 2)


def test_a_catalog_merged_with_itself_twice_is_itself(plane_csv, tmp_path):
    results = run("merge", plane_csv, plane_csv, plane_csv, out=tmp_path)["results"]
    assert (results["events"], results["duplicates"]) == (6000, 12_000)


def test_local_time_is_noticed(tmp_path, capsys):
    rng = np.random.default_rng(9)
    truth = known_catalog("plane", 300, rng)
    files = (
        write_csv(tmp_path / "a.csv", truth),
        write_csv(tmp_path / "b.csv", recorded_by(truth, rng, share=1, delay=8 * 3600)[0]),
    )
    files[1].write_text(files[1].read_text().replace("Z", ""))
    assert "--other-time-zone +8" in refusal(capsys, "merge", *files, out=tmp_path)
    assert run("merge", *files, "--other-time-zone", "+8", out=tmp_path)["results"]["events"] == 300
