"""A region takes the cells with which it shares some area. The expected cells come from shapely, cell by cell."""

import numpy as np
import pyproj
import pytest
import shapely

from seisgeo.geometry import Extent, Grid, Region
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.geometry.nodes import all_nodes
from seisgeo.geometry.touching import touched_by
from seisgeo.products.maps import crs_of, transform_of


def ragged_shape(rng, x, y, size):
    """A star with a hole, a sliver and tiny islands, within ``size`` of a point."""
    angles = np.linspace(0, 2 * np.pi, 15, endpoint=False)
    radii = rng.uniform(0.4, 0.8, angles.size)
    star = shapely.Polygon(np.column_stack([radii * np.cos(angles), radii * np.sin(angles)]))
    hole = shapely.Point(rng.uniform(-0.05, 0.05, 2)).buffer(0.3, quad_segs=2)
    sliver = shapely.LineString(rng.uniform(-1, 1, (2, 2))).buffer(1e-5, quad_segs=1)
    islands = shapely.buffer(shapely.points(rng.uniform(-1, 1, (5, 2))), 1e-4, quad_segs=1)
    whole = shapely.union_all([star - hole, sliver, *islands])
    return shapely.transform(whole, lambda points: (x, y) + size * points)


def cell_boxes(grid):
    row, column = np.divmod(np.arange(grid.size), grid.columns)
    west = grid.west_edge + column
    north = grid.south_edge + grid.rows - row
    return shapely.box(*(edge * grid.cell for edge in (west, north - 1, west + 1, north)))


def sharing_area(shape, boxes):
    return np.flatnonzero(shapely.intersects(shape, boxes) & ~shapely.touches(shape, boxes))


def reprojected(shapes, source, target):
    transformer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    return shapely.transform(shapes, transformer.transform, interleaved=False)


@pytest.mark.parametrize("seed", range(12))
def test_ragged_regions_take_the_cells_that_shapely_finds(seed):
    rng = np.random.default_rng(seed)
    lon = (15, 180, 0)[seed % 3]
    shape = ragged_shape(rng, lon, rng.uniform(-70, 70), size=5)
    nodes = all_nodes(Area(Region(shape)), cell=rng.choice([0.25, 0.3, 1, 7]))
    np.testing.assert_array_equal(nodes.cells, sharing_area(shape, cell_boxes(nodes.grid)))


@pytest.mark.parametrize("seed", range(6))
def test_outlines_along_edges_and_through_corners_take_no_neighbours(seed):
    corners = np.random.default_rng(seed).integers(1, 12, (3, 3, 2))
    shape = shapely.union_all([triangle for triangle in shapely.polygons(corners) if triangle.area])
    grid = Grid.over(Extent(0, 0, 13, 13), cell=1)
    in_tenths = Region(shapely.transform(shape, lambda points: points / 10))  # Tenths are not exact in binary.
    nodes = all_nodes(Area(in_tenths, Extent(0, 0, 1.3, 1.3)), cell=0.1)
    np.testing.assert_array_equal(nodes.cells, sharing_area(shape, cell_boxes(grid)))


@pytest.mark.parametrize(
    ("crs", "x", "y", "cell"),
    [
        ("EPSG:32633", 5e5, 4.5e6, 0.5),  # UTM.
        ("EPSG:3832", 3.3e6, -2e6, 0.5),  # The Pacific Mercator, across the antimeridian.
        ("EPSG:3413", 2e5, 1e5, 2),  # Polar stereographic, round the pole.
    ],
)
def test_projected_regions_take_the_cells_that_shapely_finds_on_their_map(crs, x, y, cell):
    shape = ragged_shape(np.random.default_rng(1), x, y, size=5e5)
    nodes = all_nodes(Area(Region(shape, crs)), cell)
    boxes = reprojected(shapely.segmentize(cell_boxes(nodes.grid), cell / 20), "EPSG:4326", crs)
    np.testing.assert_array_equal(nodes.cells, sharing_area(shape, boxes))


def test_a_projected_box_on_cell_edges_keeps_its_cells():
    box = reprojected(shapely.box(10.1, 40.2, 10.6, 40.5), "EPSG:4326", "EPSG:3857")
    assert all_nodes(Area(Region(box, "EPSG:3857"), Extent(9, 39, 12, 42)), cell=0.1).cells.size == 5 * 3


def test_a_region_across_the_seam_of_a_world_map_takes_nothing_between_its_ends():
    nodes = all_nodes(Area(Region(shapely.box(179.9, 0.2, 180.1, 0.3)), Extent(-180, -90, 180, 90)), cell=1)
    assert nodes.lon.tolist() == [-179.5, 179.5]


def test_a_projected_raster_has_the_cells_that_shapely_finds():
    shape = ragged_shape(np.random.default_rng(2), 15, 42, size=3)
    raster = Field(np.zeros((20, 20)), (25e3, 0, 25e4, 0, -25e3, 49e5), "EPSG:32633")
    boxes = cell_boxes(Grid(25e3, west_edge=10, south_edge=176, columns=20, rows=20))
    on_raster = reprojected(shapely.segmentize(shape, 0.01), "EPSG:4326", raster.crs)
    touched = touched_by(Region(shape), raster, np.arange(400))
    np.testing.assert_array_equal(np.flatnonzero(touched), sharing_area(on_raster, boxes))


@pytest.mark.parametrize("lon", [15, 180])
def test_a_region_tests_the_very_cells_of_its_own_map(lon):
    area = Area(Region(ragged_shape(np.random.default_rng(3), lon, 40, size=3)))
    nodes = all_nodes(area, cell=0.25)
    as_written = Field(np.zeros((nodes.grid.rows, nodes.grid.columns)), transform_of(nodes.grid), crs_of(nodes.grid))
    np.testing.assert_array_equal(np.flatnonzero(area.takes(as_written, as_written.cells)), nodes.cells)
