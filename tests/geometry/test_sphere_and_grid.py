from decimal import Decimal

import numpy as np
import pyproj
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid, Region, project, unproject
from seisgeo.geometry.neighbours import events_near, index_events
from seisgeo.geometry.precision import coordinate_step
from seisgeo.geometry.scan import scan

lons = st.one_of(st.floats(-180, 180), st.sampled_from([-180.0, 180.0, 0.0]))
lats = st.one_of(st.floats(-90, 90), st.sampled_from([-90.0, 90.0, 0.0]))


def scatter(seed, count=3000):
    rng = np.random.default_rng(seed)
    return rng.uniform(-180, 180, count), np.degrees(np.arcsin(rng.uniform(-1, 1, count)))


@given(st.integers(-180, 180), st.integers(-89, 89))
def test_projection_is_projs_lambert_equal_area(lon, lat):
    x, y = np.random.default_rng(0).uniform(-30, 30, (2, 50))
    points = unproject(x, y, (lon, lat))
    np.testing.assert_allclose(project(*points, (lon, lat)), (x, y), atol=1e-9)
    np.testing.assert_allclose(
        pyproj.Proj(proj="laea", lon_0=lon, lat_0=lat, R=180 / np.pi)(*points), (x, y), atol=1e-8
    )


@given(lons, lats, st.floats(0.5, 45), st.integers(0, 9))
def test_neighbours_equal_brute_force(lon, lat, radius, seed):
    points = scatter(seed)
    index = index_events(*points, radius)
    found = index.order[events_near(index, lon, lat, radius)[0]]
    assert sorted(found) == np.flatnonzero(np.hypot(*project(*points, (lon, lat))) <= radius).tolist()


@given(st.integers(-1799, 1799), st.integers(-899, 899), st.sampled_from(["0.1", "0.2", "0.25", "0.5", "1"]))
def test_a_point_on_an_edge_belongs_to_the_cell_east_and_north(east, north, cell):
    grid = Grid.over(Extent(-180, -90, 180, 90), float(cell))
    centre = grid.centres(grid.locate(np.array([east / 10]), np.array([north / 10])))
    for tenths, middle in zip((east, north), centre, strict=True):
        edge = (Decimal(tenths) / 10 / Decimal(cell)).to_integral_value("ROUND_FLOOR") * Decimal(cell)
        assert middle[0] == pytest.approx(float(edge) + float(cell) / 2)


@given(st.lists(st.tuples(lons, lats), min_size=1, max_size=8), st.sampled_from([0.25, 0.7, 1, 2, 7]))
def test_the_grid_round_points_holds_them_all(points, cell):
    lon, lat = np.array(points).T
    assert (Grid.over(Extent.around(lon, lat), cell, closed=True).locate(lon, lat) >= 0).all()


def test_an_extent_across_the_antimeridian_is_narrow():
    grid = Grid.over(Extent.between(170, -40, -175, -30), 1)
    assert (grid.columns, grid.rows, grid.crosses_antimeridian) == (15, 10, True)


def test_an_absurd_grid_is_refused_with_its_size():
    with pytest.raises(InputError, match="360,000 × 180,000"):
        Grid.over(Extent(-180, -90, 180, 90), 0.001)


def test_a_region_has_holes_and_parts():
    ring = shapely.box(0, 0, 10, 10).difference(shapely.box(4, 4, 6, 6))
    region = Region(ring.union(shapely.box(175, 0, 185, 10)))
    assert region.contains(np.array([1.0, 5, -178, 90]), np.full(4, 5.0)).tolist() == [True, False, True, False]


def test_a_polar_region_holds_its_pole():
    region = Region(shapely.Point(0, 0).buffer(1e6), "EPSG:3413")
    assert (region.extent.west, region.extent.east, region.extent.north) == (-180, 180, 90)


@pytest.mark.parametrize(("decimals", "step"), [(0, 1), (1, 0.1), (2, 0.01), (6, 0)])
def test_rounding_of_coordinates_is_found(decimals, step):
    assert coordinate_step(*np.round(scatter(0), decimals)) == step


def test_raising_from_progress_stops_a_scan():
    done = []

    def cancel(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scan(64_000, lambda tile: done.append(np.sort(np.arange(1e6))[0]), threads=1, progress=cancel)
    assert len(done) < 1000
