"""Projection, the search for neighbours, grids, regions and the scan."""

import doctest
from decimal import Decimal

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from seisgeo import catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid, Region, grid, project, sphere, unproject
from seisgeo.geometry.neighbours import events_near, index_events
from seisgeo.geometry.precision import coordinate_step
from seisgeo.geometry.scan import scan

WORLD = Extent(-180, -90, 180, 90)
# The antimeridian and the poles are tried on purpose.
ANY_LONGITUDE = st.floats(-180, 180) | st.sampled_from([-180.0, 180.0, 0.0])
ANY_LATITUDE = st.floats(-90, 90) | st.sampled_from([-90.0, 90.0, 0.0])


def spread_over_sphere(seed, count=3000):
    rng = np.random.default_rng(seed)
    lon = rng.uniform(-180, 180, count)
    lat = np.degrees(np.arcsin(rng.uniform(-1, 1, count)))
    return lon, lat


@given(centre_lon=st.integers(-180, 180), centre_lat=st.integers(-89, 89))
def test_the_projection_and_its_inverse_agree_with_lambert_equal_area_in_proj(centre_lon, centre_lat):
    centre = (centre_lon, centre_lat)
    x, y = np.random.default_rng(0).uniform(-30, 30, (2, 50))
    lon, lat = unproject(x, y, centre)
    np.testing.assert_allclose(project(lon, lat, centre), (x, y), atol=1e-9)
    in_degrees_of_arc = pyproj.Proj(proj="laea", lon_0=centre_lon, lat_0=centre_lat, R=180 / np.pi)
    np.testing.assert_allclose(in_degrees_of_arc(lon, lat), (x, y), atol=1e-8)


@given(node_lon=ANY_LONGITUDE, node_lat=ANY_LATITUDE, radius=st.floats(0.5, 45), seed=st.integers(0, 9))
def test_the_index_finds_the_same_neighbours_as_brute_force(node_lon, node_lat, radius, seed):
    lon, lat = spread_over_sphere(seed)
    index = index_events(lon, lat, radius)
    positions, _, _ = events_near(index, node_lon, node_lat, radius)
    distances = np.hypot(*project(lon, lat, (node_lon, node_lat)))
    assert sorted(index.order[positions]) == np.flatnonzero(distances <= radius).tolist()


def exact_cell_centre(tenths_of_degree, cell):
    """Computed in decimals, in which a point such as 0.3 lies exactly on an edge."""
    cells_from_zero = (Decimal(tenths_of_degree) / 10 / Decimal(cell)).to_integral_value("ROUND_FLOOR")
    return float((cells_from_zero + Decimal("0.5")) * Decimal(cell))


@given(
    lon_tenths=st.integers(-1799, 1799),
    lat_tenths=st.integers(-899, 899),
    cell=st.sampled_from(["0.1", "0.2", "0.25", "0.5", "1"]),
)
def test_a_point_on_an_edge_belongs_to_the_cell_east_and_north(lon_tenths, lat_tenths, cell):
    world = Grid.over(WORLD, float(cell))
    (lon,), (lat,) = world.centres(world.locate(np.array([lon_tenths / 10]), np.array([lat_tenths / 10])))
    assert lon == pytest.approx(exact_cell_centre(lon_tenths, cell))
    assert lat == pytest.approx(exact_cell_centre(lat_tenths, cell))


@given(
    points=st.lists(st.tuples(ANY_LONGITUDE, ANY_LATITUDE), min_size=1, max_size=8),
    cell=st.sampled_from([0.25, 0.7, 1, 2, 7]),
)
def test_the_grid_round_points_holds_them_all(points, cell):
    lon, lat = np.array(points).T
    round_points = Grid.over(Extent.around(lon, lat), cell, closed=True)
    assert (round_points.locate(lon, lat) >= 0).all()


def test_a_grid_across_the_antimeridian_does_not_span_the_world():
    tonga = Grid.over(Extent.between(170, -40, -175, -30), 1)
    assert (tonga.columns, tonga.rows) == (15, 10)
    assert tonga.crosses_antimeridian


def test_a_grid_of_too_many_cells_is_refused_with_its_size():
    with pytest.raises(InputError, match="360,000 × 180,000"):
        Grid.over(WORLD, 0.001)


@pytest.mark.parametrize(
    ("lon", "is_inside"),
    [
        pytest.param(1.0, True, id="in the frame"),
        pytest.param(5.0, False, id="in its hole"),
        pytest.param(-178.0, True, id="in the part past the antimeridian"),
        pytest.param(90.0, False, id="between the parts"),
    ],
)
def test_a_region_may_have_holes_and_parts(lon, is_inside):
    frame = shapely.box(0, 0, 10, 10).difference(shapely.box(4, 4, 6, 6))
    region = Region(frame.union(shapely.box(175, 0, 185, 10)))
    assert region.contains(np.array([lon]), np.array([5.0])) == is_inside


def test_the_extent_of_a_region_round_a_pole_has_all_longitudes_and_reaches_the_pole():
    arctic_stereographic = "EPSG:3413"
    extent = Region(shapely.Point(0, 0).buffer(1e6), arctic_stereographic).extent
    assert (extent.west, extent.east, extent.north) == (-180, 180, 90)


@pytest.mark.parametrize(("decimals", "step"), [(0, 1), (1, 0.1), (2, 0.01), (6, 0)])
def test_the_step_that_coordinates_were_rounded_to_is_found(decimals, step):
    lon, lat = np.round(spread_over_sphere(seed=0), decimals)
    assert coordinate_step(lon, lat) == step


def test_an_exception_from_progress_cancels_the_remaining_tiles():
    tile_count = 1000
    finished_tiles = []

    def slow_work(tile):
        np.sort(np.arange(1e6))
        finished_tiles.append(tile)

    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scan(64 * tile_count, slow_work, threads=1, progress=cancel, tile=64)
    assert len(finished_tiles) < tile_count


@pytest.mark.parametrize("module", [catalog, grid, sphere], ids=lambda module: module.__name__)
def test_the_examples_in_docstrings_give_what_they_show(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted > 0
    assert outcome.failed == 0
