"""The comparer of benchmarks.against_release notices each kind of change, and passes what may change."""

import json

import numpy as np
import pytest
import shapely
from matplotlib.image import imsave
from support import write_layer, write_raster

from benchmarks.against_release.cases import CASES
from benchmarks.against_release.compare import compare_folders, compare_lines
from seisgeo.declarations import TOOLS

SUMMARY = {
    "parameters": {"cell": 0.5},
    "chosen": ["cell"],
    "warnings": ["The period is short."],
    "seconds": {"read": 1.0},
    "results": {"b": 1.0, "steps": {"usle": {"status": "done", "seconds": 2.0}}},
    "files": ["b.tif"],
    "sizes": [100],
}


def write_map(folder, values=((1.0, np.nan), (3.0, 4.0)), west=130, crs="EPSG:4326", **tags):
    tags = {"unit": "g", "parameters": '{"cell": 0.5}'} | tags
    write_raster(folder / "b.tif", np.array(values), west, 40, 0.5, crs, **tags)


def write_events(folder, longitudes=(130, 131), crs="EPSG:4326", layer="events", **fields):
    (folder / "events.gpkg").unlink(missing_ok=True)
    points = [shapely.Point(lon, 35) for lon in longitudes]
    write_layer(folder / "events.gpkg", points, crs, layer, **(fields or {"mag": [5.0, np.nan]}))


def write_summary(folder, **changes):
    (folder / "summary.json").write_text(json.dumps(SUMMARY | changes))


def write_results(folder):
    (folder / "step").mkdir(parents=True)
    write_map(folder)
    write_events(folder)
    write_summary(folder)
    (folder / "step" / "counts.csv").write_text("mag,count\n5,10\n")
    (folder / "b.qml").write_text('<qgis opacity="1"/>')
    imsave(folder / "b.png", np.eye(3))
    return folder


@pytest.fixture
def released(tmp_path):
    return write_results(tmp_path / "released")


@pytest.fixture
def current(tmp_path):
    return write_results(tmp_path / "current")


CHANGES = {
    "1 of 4 cells differ, by up to 1e-09": lambda folder: write_map(folder, [[1, np.nan], [3, 4 + 1e-9]]),
    "1 of 4 cells gained or lost their value": lambda folder: write_map(folder, [[1, 2], [3, 4.0]]),
    "b.tif: shape was": lambda folder: write_map(folder, [[1.0, 2.0]]),
    "b.tif: transform was": lambda folder: write_map(folder, west=130.5),
    "b.tif: crs was": lambda folder: write_map(folder, crs="EPSG:4612"),
    "tags.unit was 'g', is 'cm/s2'": lambda folder: write_map(folder, unit="cm/s2"),
    "tags.parameters.cell is gone": lambda folder: write_map(folder, parameters="{}"),
    "geom differs in 1 of 2 features": lambda folder: write_events(folder, longitudes=(130, 131.000001)),
    "had 2 features, has 1": lambda folder: write_events(folder, longitudes=(130,), mag=[5.0]),
    "the first was 5.0, is 5.1": lambda folder: write_events(folder, mag=[5.1, np.nan]),
    "mag had the type double, has int64": lambda folder: write_events(folder, mag=[5, 6]),
    "the fields were": lambda folder: write_events(folder, magnitude=[5.0, np.nan]),
    "events.gpkg: crs was": lambda folder: write_events(folder, crs="EPSG:4612"),
    "the layer events is gone": lambda folder: write_events(folder, layer="catalog"),
    "step/counts.csv: +5,11": lambda folder: (folder / "step" / "counts.csv").write_text("mag,count\n5,11\n"),
    "step/counts.csv: -5,10": lambda folder: (folder / "step" / "counts.csv").write_text("mag,count\n"),
    'b.qml: +<qgis opacity="0"/>': lambda folder: (folder / "b.qml").write_text('<qgis opacity="0"/>'),
    "results.b was 1.0, is 1.1": lambda folder: write_summary(folder, results=SUMMARY["results"] | {"b": 1.1}),
    "results.steps is gone": lambda folder: write_summary(folder, results={"b": 1.0}),
    "parameters.cell was 0.5, is 1": lambda folder: write_summary(folder, parameters={"cell": 1}),
    "chosen was ['cell'], is []": lambda folder: write_summary(folder, chosen=[]),
    "warnings[0] was": lambda folder: write_summary(folder, warnings=["The period is long."]),
    "files no longer lists b.tif": lambda folder: write_summary(folder, files=[]),
    "b.png: is no longer written": lambda folder: (folder / "b.png").unlink(),
}


@pytest.mark.parametrize("report", CHANGES)
def test_a_change_is_reported(released, current, report):
    CHANGES[report](current)
    assert report in "\n".join(compare_folders(released, current).differences)


def test_timings_sizes_and_additions_are_no_difference(released, current):
    results = {"b": 1.0, "a": 4.0, "steps": {"usle": {"status": "done", "seconds": 9.0}}}
    write_summary(current, seconds={"read": 5.0}, sizes=[7, 8], files=["a.csv", "b.tif"], results=results, new=1)
    write_map(current, parameters='{"cell": 0.5, "new": 1}', meaning="new")
    write_events(current, mag=[5.0, np.nan], depth=[1.0, 2.0])
    (current / "a.csv").write_text("new")
    comparison = compare_folders(released, current)
    assert (comparison.files, comparison.differences, comparison.redrawn) == (6, [], [])


def test_a_redrawn_picture_is_named_but_is_no_difference(released, current):
    imsave(current / "b.png", 1 - np.eye(3))
    comparison = compare_folders(released, current)
    assert (comparison.differences, comparison.redrawn) == ([], ["b.png"])


def test_a_lost_note_is_reported():
    assert list(compare_lines(["note: Chose --cell 1°.", "note: Done."], ["note: Done."])) == [
        "-note: Chose --cell 1°."
    ]


def test_every_tool_has_a_case():
    assert {case.tool for case in CASES} == set(TOOLS)


def test_a_case_reads_only_the_results_of_earlier_cases():
    earlier = set()
    for case in CASES:
        assert case.name not in earlier
        assert set(case.needs) <= earlier
        earlier.add(case.name)
