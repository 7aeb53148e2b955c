"""The box dimension of lines: of a network, of single features, and as a map."""

import csv
import math
from typing import NamedTuple

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from support import layer_fields, raster, refusal, run, value_at, write_layer, write_raster

from benchmarks.fractal import shapely_count
from seisgeo.errors import InputError
from seisgeo.fractal import box_dimension
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.fractal.comparison import compare_with_d0, dimension_from_b
from seisgeo.fractal.fault_map import choose_cell, choose_window, is_uncertain
from seisgeo.fractal.faults import boxes_counted, detail_km
from seisgeo.fractal.features import km_by_strike, measure_features
from seisgeo.fractal.traces import cells_crossed, clip_traces
from seisgeo.geometry import Extent, Grid, unproject
from seisgeo.geometry.plane import Traces

KM_PER_DEGREE = 111.195
KOCH_DIMENSION = math.log(4) / math.log(3)
UTM_ZONE_34 = 32634


class Recipe(NamedTuple):
    """Each segment is replaced, ``levels`` times over, by the ``generator``: vertices in the complex plane."""

    generator: list[complex]
    levels: int
    dimension: float


KOCH_GENERATOR = [0, 1, 1.5 + 0.75**0.5 * 1j, 2, 3]
RECIPES = {
    "line": Recipe([0, 1], 1, 1.0),
    "koch": Recipe(KOCH_GENERATOR, 6, KOCH_DIMENSION),
    "coarse koch": Recipe(KOCH_GENERATOR, 4, KOCH_DIMENSION),
    "minkowski": Recipe([0, 1, 1 + 1j, 2 + 1j, 2, 2 - 1j, 3 - 1j, 3, 4], 5, 1.5),
    "flat koch": Recipe([0, 1, 1.8 + 0.6j, 2.6, 3.6], 6, math.log(4) / math.log(3.6)),
}


def curve(name, centre=(20, 10), turn_radians=0.0):
    """A known curve whose ends lie 4° apart."""
    recipe = RECIPES[name]
    shares_of_segment = np.array(recipe.generator[:-1]) / recipe.generator[-1]
    vertices = np.array([-2, 2 + 0j]) * np.exp(1j * turn_radians)
    for _ in range(recipe.levels):
        vertices = np.append(vertices[:-1, None] + np.diff(vertices)[:, None] * shares_of_segment, vertices[-1])
    return shapely.linestrings(*unproject(vertices.real, vertices.imag, centre))


def traces_through(*lines):
    """One feature for each list of longitudes and latitudes."""
    return Traces.of([shapely.LineString(vertices) for vertices in lines])


@pytest.mark.parametrize("name", RECIPES)
def test_a_known_curve_keeps_its_dimension_however_it_is_stored(name):
    plain = curve(name)
    to_utm = pyproj.Transformer.from_crs(4326, UTM_ZONE_34, always_xy=True).transform
    stored = {
        "as it is": Traces.of([plain]),
        "with more vertices": Traces.of([shapely.segmentize(plain, 0.001)]),
        "in metres": Traces.of([shapely.transform(plain, to_utm, interleaved=False)], UTM_ZONE_34),
        "turned": Traces.of([curve(name, turn_radians=0.7)]),
        "across the antimeridian": Traces.of([curve(name, centre=(180, 70))]),
    }
    dimensions = {way: box_dimension(traces).dimension for way, traces in stored.items()}
    assert dimensions == pytest.approx(dict.fromkeys(stored, RECIPES[name].dimension), abs=0.05)
    assert np.ptp(list(dimensions.values())) < 0.02


@given(seed=st.integers(0, 999), segments=st.integers(1, 30), size=st.floats(0.3, 9))
def test_box_counts_equal_those_of_shapely(seed, segments, size):
    x, y = np.random.default_rng(seed).uniform(-10, 10, (2, 2, segments))
    grids = placements(3)
    expected = [shapely_count(x, y, size, placement) for placement in grids]
    assert count_crossed(x, y, np.array([size]), grids).ravel().tolist() == expected


def test_a_straight_line_crosses_as_many_boxes_as_buffons_needle():
    fit = box_dimension(traces_through([(0, 0), (4, 0)]), min_size=1, max_size=16)
    assert boxes_counted(fit) == pytest.approx(1 + 4 * (4 * KM_PER_DEGREE) / (math.pi * fit.sizes), rel=0.01)


def test_the_detail_is_the_median_straight_run_whatever_its_vertices():
    """The runs are 3, 4 and 10 long, and the first has two vertices along it."""
    x, y = np.transpose([(0, 0), (1, 0), (2, 0), (3, 0), (3, 4), (13, 4)]).astype(float)
    assert detail_km(np.stack([x[:-1], x[1:]]), np.stack([y[:-1], y[1:]])) == 4


def test_clipping_keeps_the_length_within_a_region_to_a_few_hundred_metres():
    clipped = clip_traces(traces_through([(0, 0), (3, 0)], [(0, 5), (3, 5)]), Extent(0.73, -1, 1.73, 1).contains)
    assert clipped.km.sum() == pytest.approx(KM_PER_DEGREE, abs=0.35)
    assert set(clipped.feature) == {0}


def test_a_line_crosses_cells_that_hold_none_of_its_vertices():
    grid = Grid.over(Extent(0, 0, 0.1, 0.02), 0.01)
    northern_row = list(range(10))
    assert cells_crossed(traces_through([(0.005, 0.015), (0.093, 0.015)]), grid).tolist() == northern_row


def test_strikes_either_side_of_north_average_to_north_and_not_to_east():
    zigzag = traces_through([(0, 0), (0.01, 0.1), (0, 0.2)])
    (mean_strike,) = measure_features(zigzag, np.array([0])).mean_strike
    assert min(mean_strike, 180 - mean_strike) < 0.01


def test_a_feature_of_a_few_metres_has_a_length_but_no_dimension():
    traces = traces_through([(0, 0), (1, 0)], [(5, 0), (6, 0)], [(9, 0), (9.00005, 0)])
    measures = measure_features(traces, features=np.array([1, 2]))
    assert measures.length_km == pytest.approx([KM_PER_DEGREE, 0.00005 * KM_PER_DEGREE], rel=1e-4)
    assert measures.dimension == pytest.approx([1, math.nan], abs=0.05, nan_ok=True)


def test_the_rose_sums_lengths_whichever_way_a_line_was_drawn():
    there_and_back = traces_through([(0, 0), (0.1, 0.1)], [(1.1, 0.1), (1, 0)])
    expected = np.zeros(18)
    expected[4] = 2 * math.hypot(0.1, 0.1) * KM_PER_DEGREE  # From 40° to 50°.
    assert km_by_strike(there_and_back) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(("span_km", "window_km"), [(150, 50), (600, 200), (3000, 400)])
def test_the_window_is_a_third_of_the_span_up_to_400_km(span_km, window_km):
    assert choose_window(traces_through([(0, 0), (span_km / KM_PER_DEGREE, 0)])) == window_km


def test_the_cell_is_an_eighth_of_the_window():
    assert choose_cell(window_km=4 * KM_PER_DEGREE) == 0.5


def test_d0_is_uncertain_where_its_error_is_above_a_tenth():
    assert is_uncertain(np.array([0.09, 0.11, np.nan])).tolist() == [False, True, False]


def test_maps_are_compared_in_the_cells_that_both_have():
    d0 = np.array([1.0, 1.5, 2.0, np.nan, 1.2])
    two_b = dimension_from_b(np.array([0.9, 0.7, 0.5, 1.0, np.nan]))
    comparison = compare_with_d0(d0, two_b, "2b")
    assert comparison.cells == 3
    assert (comparison.mean_d0, comparison.mean_other) == pytest.approx((1.5, 1.4))
    assert comparison.difference_std == pytest.approx(0.9 * math.sqrt(2 / 3))
    assert comparison.share_d0_larger == pytest.approx(2 / 3)
    assert comparison.correlation == pytest.approx(-1)


def test_a_constant_map_has_no_correlation():
    assert compare_with_d0(np.array([1.0, 1.5, 2.0]), np.full(3, 1.1), "C").correlation is None


def test_maps_that_share_only_two_cells_are_not_compared():
    with pytest.raises(InputError, match="2 cells have both D0 and C"):
        compare_with_d0(np.array([1.0, 1.5, 2.0]), np.array([1.0, 1.2, np.nan]), "C")


@pytest.fixture(scope="module")
def mixed_run(tmp_path_factory):
    """The folder and summary of a run on known shapes, far apart, with groups, zones and a map of C."""
    folder = tmp_path_factory.mktemp("faults")
    offsets = np.linspace(0, 4, 161)
    meridians = [[(30 + offset, 0), (30 + offset, 4)] for offset in offsets]
    parallels = [[(30, offset), (34, offset)] for offset in offsets]
    kinds_and_shapes = [
        ("koch", curve("koch", centre=(20, 2))),
        ("smooth", curve("line", centre=(10, 2))),
        ("mesh", shapely.multilinestrings(meridians + parallels)),
        ("smooth", shapely.Point(0, 0).buffer(1, 64)),
        ("none", shapely.Point(1, 1)),
        ("none", shapely.LineString()),
    ]
    kinds, shapes = zip(*kinds_and_shapes, strict=True)
    lines = write_layer(folder / "lines.gpkg", shapes, geometry="Unknown", kind=kinds)
    round_koch_and_empty = [shapely.box(17, 0, 23, 4), shapely.box(60, 0, 61, 1)]
    zones = write_layer(folder / "zones.gpkg", round_koch_and_empty)
    c_map = write_raster(folder / "c.tif", np.full((10, 40), 1.5), west=-2, north=6, cell=1)
    options = ("--group-field", "kind", "--zones", zones, "--window", 200, "--c-map", c_map)
    out = folder / "out"
    return out, run("fault-dimension", lines, *options, out=out)


def test_features_without_a_line_are_left_out_with_a_warning(mixed_run):
    _, summary = mixed_run
    assert "left out: 2" in summary["warnings"][0]


def test_each_feature_gets_its_dimension_length_and_strike(mixed_run):
    folder, _ = mixed_run
    fields = layer_fields(folder / "faults.gpkg")
    koch, line, _mesh, circle = range(4)
    dimensions = [fields["dimension"][feature] for feature in (koch, line, circle)]
    assert dimensions == pytest.approx([KOCH_DIMENSION, 1, 1], abs=0.05)
    assert fields["length_km"][line] == pytest.approx(4 * KM_PER_DEGREE, rel=0.01)
    assert fields["mean_strike"][line] == pytest.approx(90, rel=0.01)


def test_each_group_gets_its_dimension(mixed_run):
    folder, _ = mixed_run
    with (folder / "groups.csv").open() as file:
        dimensions = {row["group"]: float(row["dimension"]) for row in csv.DictReader(file)}
    assert (dimensions["koch"], dimensions["smooth"]) == pytest.approx((KOCH_DIMENSION, 1), abs=0.05)


def test_a_zone_gets_the_dimension_of_its_lines_and_an_empty_zone_gets_none(mixed_run):
    folder, _ = mixed_run
    assert layer_fields(folder / "zones.gpkg")["dimension"] == [pytest.approx(KOCH_DIMENSION, abs=0.05), None]


def test_the_map_shows_one_on_a_line_and_two_in_a_mesh(mixed_run):
    folder, _ = mixed_run
    assert value_at(folder / "D0.tif", 10.1, 1.99) == pytest.approx(1, abs=0.05)
    assert value_at(folder / "D0.tif", 32.1, 2.1) == pytest.approx(2, abs=0.05)


def test_every_mapped_cell_is_compared_with_a_map_of_c_that_covers_it(mixed_run):
    folder, summary = mixed_run
    (with_c,) = summary["results"]["comparison"]
    assert with_c["cells"] == np.isfinite(raster(folder / "D0.tif")).sum()


@pytest.mark.parametrize(
    ("shape", "options", "words"),
    [
        pytest.param(shapely.Point(1, 2), [], "no line", id="only a point"),
        pytest.param(curve("line"), ["--min-size=1000", "--max-size=5000"], "no range", id="boxes too large"),
        pytest.param(curve("line"), ["--min-size=5", "--max-size=1"], "not below", id="sizes in the wrong order"),
        pytest.param(curve("line"), ["--extent=50,0,60,5"], "No line lies", id="outside the extent"),
        pytest.param(shapely.LineString([(30, 120), (31, 121)]), [], "swapped", id="latitude before longitude"),
    ],
)
def test_lines_that_give_no_dimension_are_refused(tmp_path, capsys, shape, options, words):
    lines = write_layer(tmp_path / "lines.gpkg", [shape])
    assert words in refusal(capsys, "fault-dimension", lines, *options, out=tmp_path)
