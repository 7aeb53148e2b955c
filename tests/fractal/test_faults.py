import csv
import math

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from support import layer_fields, raster, refusal, run, value_at, write_layer, write_raster

from benchmarks.fractal import shapely_count
from seisgeo.fractal import box_dimension
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.geometry import unproject
from seisgeo.geometry.plane import Traces

GENERATORS = {
    "line": ([0, 1], 1, 1.0),
    "koch": ([0, 1, 1.5 + 0.75**0.5 * 1j, 2, 3], 6, math.log(4) / math.log(3)),
    "coarse koch": ([0, 1, 1.5 + 0.75**0.5 * 1j, 2, 3], 4, math.log(4) / math.log(3)),
    "minkowski": ([0, 1, 1 + 1j, 2 + 1j, 2, 2 - 1j, 3 - 1j, 3, 4], 5, 1.5),
    "flat koch": ([0, 1, 1.8 + 0.6j, 2.6, 3.6], 6, math.log(4) / math.log(3.6)),
}


def curve(name, centre=(20, 10), turn=0.0):
    generator, levels, _ = GENERATORS[name]
    steps, points = np.array(generator[:-1]) / generator[-1], np.array([-2, 2 + 0j]) * np.exp(1j * turn)
    for _ in range(levels):
        points = np.append(points[:-1, None] + np.diff(points)[:, None] * steps, points[-1])
    return shapely.linestrings(*unproject(points.real, points.imag, centre))


@pytest.mark.parametrize("name", GENERATORS)
def test_a_known_curve_keeps_its_dimension_however_it_is_stored(name):
    plain = curve(name)
    utm = shapely.transform(
        plain, pyproj.Transformer.from_crs(4326, 32634, always_xy=True).transform, interleaved=False
    )
    stored = [
        (plain, 4326),
        (shapely.segmentize(plain, 0.001), 4326),
        (utm, 32634),
        (curve(name, turn=0.7), 4326),
        (curve(name, (180, 70)), 4326),
    ]
    found = [box_dimension(Traces.of([shape], crs)).dimension for shape, crs in stored]
    assert found == pytest.approx([GENERATORS[name][2]] * 5, abs=0.05)
    assert np.ptp(found) < 0.02


@given(st.integers(0, 999), st.integers(1, 30), st.floats(0.3, 9))
def test_counts_equal_shapelys(seed, segments, size):
    x, y = np.random.default_rng(seed).uniform(-10, 10, (2, 2, segments))
    places = placements(3)
    assert count_crossed(x, y, np.array([size]), places)[:, 0].tolist() == [
        shapely_count(x, y, size, own) for own in places
    ]


def test_features_groups_zones_and_the_map(tmp_path):
    mesh = shapely.multilinestrings(
        [own for k in np.linspace(0, 4, 161) for own in ([(30 + k, 0), (30 + k, 4)], [(30, k), (34, k)])]
    )
    shapes = [
        curve("koch", (20, 2)),
        curve("line", (10, 2)),
        mesh,
        shapely.Point(0, 0).buffer(1, 64),
        shapely.Point(1, 1),
        shapely.LineString(),
    ]
    lines = write_layer(
        tmp_path / "f.gpkg", shapes, geometry="Unknown", kind=["koch", "smooth", "mesh", "smooth", "none", "none"]
    )
    zones = write_layer(tmp_path / "z.gpkg", [shapely.box(17, 0, 23, 4), shapely.box(60, 0, 61, 1)])
    c_map = write_raster(tmp_path / "c.tif", np.full((10, 40), 1.5), -2, 6, 1)
    options = ("--group-field", "kind", "--zones", zones, "--window", 200, "--c-map", c_map)
    summary = run("fault-dimension", lines, *options, out=tmp_path)
    assert "left out: 2" in summary["warnings"][0]
    features = layer_fields(tmp_path / "faults.gpkg")
    assert [features["dimension"][k] for k in (0, 1, 3)] == pytest.approx([1.262, 1, 1], abs=0.05)
    assert (features["length_km"][1], features["mean_strike"][1]) == pytest.approx((4 * 111.195, 90), rel=0.01)
    groups = {row["group"]: float(row["dimension"]) for row in csv.DictReader((tmp_path / "groups.csv").open())}
    assert (groups["koch"], groups["smooth"]) == pytest.approx((1.262, 1), abs=0.05)
    assert layer_fields(tmp_path / "zones.gpkg")["dimension"] == [pytest.approx(1.262, abs=0.05), None]
    assert [value_at(tmp_path / "D0.tif", *at) for at in ((10.1, 1.99), (32.1, 2.1))] == pytest.approx([1, 2], abs=0.05)
    assert summary["results"]["comparison"][0]["cells"] == np.isfinite(raster(tmp_path / "D0.tif")).sum()


def test_lines_that_give_no_dimension_are_refused(tmp_path, capsys):
    line = write_layer(tmp_path / "l.gpkg", [curve("line")])
    assert "no line" in refusal(
        capsys, "fault-dimension", write_layer(tmp_path / "p.gpkg", [shapely.Point(1, 2)]), out=tmp_path
    )
    assert "no range" in refusal(capsys, "fault-dimension", line, "--min-size=1000", "--max-size=5000", out=tmp_path)
    assert "not below" in refusal(capsys, "fault-dimension", line, "--min-size=5", "--max-size=1", out=tmp_path)
    assert "No line lies" in refusal(capsys, "fault-dimension", line, "--extent=50,0,60,5", out=tmp_path)
    swapped = write_layer(tmp_path / "s.gpkg", [shapely.LineString([(30, 120), (31, 121)])])
    assert "swapped" in refusal(capsys, "fault-dimension", swapped, out=tmp_path)
