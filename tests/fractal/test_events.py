"""The dimensions of sets of events."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refusal, run, write_csv

from seisgeo.fractal import correlation_dimension, renyi_dimensions, time_dimension
from seisgeo.fractal.censored import censored_dimension, censored_terms
from seisgeo.fractal.events import measure_dimensions
from seisgeo.fractal.pairs import count_neighbours
from seisgeo.geometry import unproject
from seisgeo.geometry.sphere import distance_km
from seisgeo.geometry.tree import build_tree, positions
from seisgeo.synthetic import KNOWN_SETS, known_catalog
from seisgeo.synthetic.networks import recorded_by


def all_distances(catalog):
    along_surface = distance_km(catalog.lon[:, None], catalog.lat[:, None], catalog.lon, catalog.lat)
    return np.hypot(along_surface, catalog.depth_km[:, None] - catalog.depth_km)


def censored_d(catalog, r1, r2, every_nth_centre=1):
    points = positions(catalog.lon, catalog.lat)
    d, _ = censored_dimension(censored_terms(points, points[::every_nth_centre], r1, r2).sum(axis=0))
    return d


@given(seed=st.integers(0, 999), events=st.integers(1, 300), side=st.sampled_from([0.1, 5, 60]))
def test_pair_counts_equal_brute_force(seed, events, side):
    rng = np.random.default_rng(seed)
    catalog = known_catalog("dust", events, rng, centre=(180, 80), side=side)
    catalog = replace(catalog, depth_km=rng.uniform(0, 30, events))
    points = positions(catalog.lon, catalog.lat, catalog.depth_km)
    radii = np.geomspace(1, 9000, 12)
    expected = (all_distances(catalog)[..., None] <= radii).sum(axis=1)
    np.testing.assert_array_equal(count_neighbours(build_tree(points), points, radii), expected)


def test_the_censored_dimension_equals_its_formula_over_all_pairs():
    catalog = known_catalog("koch", 900, np.random.default_rng(0))
    r1, r2 = 10, 80
    distances = all_distances(catalog)[np.triu_indices(len(catalog), 1)]
    in_range = distances[(distances > r1) & (distances <= r2)]
    censored = (distances <= r1).sum()
    expected = in_range.size / (np.log(r2 / in_range).sum() + censored * math.log(r2 / r1))
    assert censored_d(catalog, r1, r2) == pytest.approx(expected, abs=0.003)


@pytest.mark.parametrize("name", ["line", "koch", "triangle", "carpet", "plane"])
def test_pairs_boxes_and_censored_likelihood_give_the_dimension_of_a_known_set(name):
    rng = np.random.default_rng(1)
    exact = known_catalog(name, 60_000, rng, centre=(180, 50), side=24)
    dimension = KNOWN_SETS[name].dimension
    assert correlation_dimension(exact.lon, exact.lat).dimension == pytest.approx(dimension, abs=0.05)

    (d0, d1, d2, *_), _ = renyi_dimensions(exact.lon, exact.lat)
    assert [d0.dimension, d1.dimension, d2.dimension] == pytest.approx([dimension] * 3, abs=0.1)

    mislocated = recorded_by(exact, rng, km=1)[0]
    assert censored_d(mislocated, r1=8, r2=72, every_nth_centre=10) == pytest.approx(dimension, abs=0.05)


def test_events_of_a_cascade_give_its_falling_dq_curve():
    shares = np.array([0.5, 0.25, 0.15, 0.1])
    levels = 16
    quarters = np.random.default_rng(2).choice(4, (200_000, levels), p=shares)
    digits_of_x, digits_of_y = divmod(quarters, 2)
    degrees_per_digit = 8 * 0.5 ** np.arange(1, levels + 1)
    lon, lat = unproject(digits_of_x @ degrees_per_digit, digits_of_y @ degrees_per_digit, (0, 0))

    fits, _ = renyi_dimensions(lon, lat, min_size=1, max_size=32)
    assert fits[1].dimension == pytest.approx(-shares @ np.log2(shares), abs=0.08)
    for q in (2, 3):
        assert fits[q].dimension == pytest.approx(np.log2((shares**q).sum()) / (1 - q), abs=0.08)


def test_hypocentres_that_fill_a_cube_have_dimension_three():
    rng = np.random.default_rng(3)
    square = known_catalog("plane", 100_000, rng, side=4)
    depth_km = rng.uniform(0, 440, len(square))
    assert correlation_dimension(square.lon, square.lat, depth_km).dimension == pytest.approx(3, abs=0.1)


def test_times_on_a_cantor_set_have_dimension_log2_over_log3():
    ternary_digits = 2 * np.random.default_rng(4).integers(2, size=(20_000, 20))
    days = ternary_digits @ 3.0 ** -np.arange(1, 21) * 10_000
    times = (days * 86_400_000).astype("datetime64[ms]")
    assert time_dimension(times).dimension == pytest.approx(math.log(2) / math.log(3), abs=0.04)


def test_the_edge_of_a_narrow_region_does_not_lower_the_censored_dimension():
    plane = known_catalog("plane", 20_000, np.random.default_rng(5), side=6)
    in_strip = (np.abs(plane.lat) < 0.1) & (np.abs(plane.lon) < 2)  # 22 km wide.
    measured = measure_dimensions(plane, in_strip, hypocentral=False, min_size=20, max_size=80)
    assert measured.pairs.dimension < 1.3
    assert measured.censored.dimension == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize(("min_size", "too_low"), [(5, True), (40, False)])
def test_d0_is_called_too_low_where_boxes_hold_about_one_event(min_size, too_low):
    """A box of 5 km holds 0.25 events on average, and one of 40 km holds 16."""
    plane = known_catalog("plane", 2000, np.random.default_rng(6), side=4)
    everywhere = np.ones(len(plane), bool)
    measured = measure_dimensions(plane, everywhere, hypocentral=False, min_size=min_size, max_size=4 * min_size)
    assert measured.d0_is_too_low == too_low


def test_events_at_one_time_keep_their_dimensions_in_space():
    line = known_catalog("line", 2000, np.random.default_rng(7))
    line = replace(line, time=np.full(len(line), line.time[0]))
    measured = measure_dimensions(line, np.ones(len(line), bool), hypocentral=False)
    assert measured.in_time is None
    assert measured.refusals == ["A dimension in time needs 50 events at different times."]
    assert measured.pairs.dimension == pytest.approx(1, abs=0.05)


def test_the_tool_leaves_out_a_few_events_without_depth_and_refuses_many(tmp_path, capsys):
    plane = known_catalog("plane", 1000, np.random.default_rng(8), side=2)

    def lacking_depths(count):
        path = write_csv(tmp_path / f"lacking_{count}.csv", plane)
        path.write_text(path.read_text().replace(",10,", ",,", count))
        return path

    summary = run("dimensions", lacking_depths(100), "--hypocentral", out=tmp_path / "out")
    assert summary["results"]["events"] == 900
    assert "100 events have no depth, and were left out." in summary["warnings"]
    message = refusal(capsys, "dimensions", lacking_depths(600), "--hypocentral", out=tmp_path / "out")
    assert "600 of 1,000 events have no depth" in message


@pytest.mark.parametrize(
    "tool", ["dimensions", "failure-cycle", "multifractal", "usle-sites", "control-parameter", "waiting-times"]
)
@pytest.mark.parametrize(("events", "side"), [(2, 5), (40, 5), (400, 1e-9)])
def test_too_few_events_or_events_at_one_place_are_refused(tmp_path, capsys, tool, events, side):
    catalog = write_csv(tmp_path / "events.csv", known_catalog("plane", events, np.random.default_rng(0), side=side))
    assert refusal(capsys, tool, catalog, out=tmp_path).startswith("Error: ")
