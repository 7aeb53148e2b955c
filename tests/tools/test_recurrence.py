"""``seisgeo recurrence``, from the command line."""

import csv
from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import layer_fields, refusal, run, value_at, write_csv, write_layer

from seisgeo.catalog import Catalog
from seisgeo.synthetic import known_catalog


def test_zones_and_the_map_tell_two_networks_apart(tmp_path):
    rng = np.random.default_rng(5)
    west = known_catalog("plane", 20_000, rng, b=0.8, min_mag=2, delta_m=0.1, centre=(10, 0), side=2)
    east = known_catalog("plane", 20_000, rng, b=1.2, min_mag=3, delta_m=0.1, centre=(14, 0), side=2)
    source = write_csv(tmp_path / "events.csv", Catalog.joined([west, east]))
    boxes = [shapely.box(lon, -2, lon + 4, 2) for lon in (8, 12, 40)]
    zones = write_layer(tmp_path / "zones.gpkg", boxes, name=["$west$", "east", "empty"], b=[7, 8, 9])
    out = tmp_path / "out"
    run("recurrence", source, "--zones", zones, "--cell", 0.5, out=out)

    fields = layer_fields(out / "zones.gpkg")
    assert fields["mc"] == [2, 3, None]
    assert fields["b"][:2] == pytest.approx([0.8, 1.2], abs=0.03)
    assert fields["b_2"] == [7, 8, 9]  # The user's field of the same name.
    assert "too few" in fields["note"][2]
    assert value_at(out / "mc.tif", 10.2, 0.2) == pytest.approx(2, abs=0.25)
    assert value_at(out / "mc.tif", 14.2, 0.2) == pytest.approx(3, abs=0.25)


def test_zeros_that_mean_no_magnitude_are_not_taken_for_the_most_frequent_one(tmp_path):
    catalog = known_catalog("plane", 4000, np.random.default_rng(6), min_mag=4, delta_m=0.1)
    magnitudes = catalog.magnitude.copy()
    magnitudes[::3] = 0
    source = write_csv(tmp_path / "events.csv", replace(catalog, magnitude=magnitudes))
    assert run("recurrence", source, out=tmp_path)["results"]["mc"] == 4


def test_start_cuts_the_periods_of_a_given_table(plane_csv, tmp_path):
    run("recurrence", plane_csv, "--completeness", "1900:5; 2020:4", "--start", "2010-01-01", out=tmp_path)
    _, *rows = csv.reader((tmp_path / "completeness.csv").read_text().splitlines())
    assert rows == [["4.0", "2020-01-01"], ["5.0", "2010-01-01"]]


@pytest.mark.parametrize(
    ("option", "value", "words"),
    [
        ("--min-mag", 6.8, "too few"),
        ("--max-mag", 5, "below the largest magnitude"),
        ("--completeness", "5:1964", "such as 1900:6.5"),
        ("--completeness", "1964:5,1990:5", "a year for each magnitude"),
        ("--completeness", "2050:4", "the events end on"),
    ],
)
def test_an_option_that_allows_no_estimate_is_refused(plane_csv, tmp_path, capsys, option, value, words):
    assert words in refusal(capsys, "recurrence", plane_csv, option, value, out=tmp_path)
