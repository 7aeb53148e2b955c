"""The area of a run, the cells that get a value, and the busiest place."""

from typing import NamedTuple

import numpy as np
import pytest
import shapely

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid, Region
from seisgeo.geometry.area import EVERYWHERE, Area
from seisgeo.geometry.busiest import busiest_place
from seisgeo.geometry.nodes import all_nodes, cell_for_map, choose_nodes, nodes_among

# The points with lon ≥ 0, lat ≥ 0 and lon + lat ≤ 3.5.
TRIANGLE = Region(shapely.Polygon([(0, 0), (3.5, 0), (0, 3.5)]))
SMALL_BOX = Extent(10, 0, 12, 2)


class Group(NamedTuple):
    lon: float
    lat: float
    events: int = 1


def events_at(*places):
    """A catalog from tuples of longitude, latitude and, unless it is 1, the number of events there."""
    groups = [Group(*place) for place in places]
    lon = [group.lon for group in groups for _ in range(group.events)]
    lat = [group.lat for group in groups for _ in range(group.events)]
    count = len(lon)
    return Catalog(np.zeros(count, "datetime64[us]"), lon, lat, np.full(count, 5.0), np.full(count, 10.0))


def centres(nodes):
    return set(zip(nodes.lon.tolist(), nodes.lat.tolist(), strict=True))


def test_the_box_of_an_area_is_its_extent_or_else_the_box_round_its_region():
    assert Area(TRIANGLE, SMALL_BOX).box == SMALL_BOX
    assert Area(TRIANGLE).box == Extent(0, 0, 3.5, 3.5)
    assert EVERYWHERE.box is None


def test_a_point_is_in_an_area_only_if_it_is_in_both_the_region_and_the_extent():
    extent = Extent(1, 0, 5, 5)
    points = events_at((1.5, 1), (0.5, 1), (4, 4), (-9, 9))  # In both, in the region, in the extent, and in neither.
    assert Area(TRIANGLE, extent).contains(points.lon, points.lat).tolist() == [True, False, False, False]
    assert Area(TRIANGLE).contains(points.lon, points.lat).tolist() == [True, True, False, False]
    assert Area(extent=extent).contains(points.lon, points.lat).tolist() == [True, False, True, False]
    assert EVERYWHERE.contains(points.lon, points.lat).all()


def test_the_grid_ends_at_an_extent_but_takes_in_events_on_its_last_edges():
    corners = events_at((10, 0), (12, 2))
    assert Area(extent=SMALL_BOX).grid(1, corners).extent == SMALL_BOX
    assert EVERYWHERE.grid(1, corners).extent == Extent(10, 0, 13, 3)


def worldwide_events(count_each):
    return [(lon, 40, count_each) for lon in range(-170, 180, 50)]  # Seven places, none near the small box.


def test_typical_events_of_a_worldwide_catalog_are_those_within_200_km_of_the_area():
    inside = (11, 1, 200)
    north_by_167_km = (11, 3.5, 100)
    north_by_222_km = (11, 4, 50)
    catalog = events_at(inside, north_by_167_km, north_by_222_km, *worldwide_events(100))
    typical = Area(extent=SMALL_BOX).typical_events(catalog)
    assert len(typical) == 300
    assert set(typical.lat) == {1, 3.5}


@pytest.mark.parametrize(
    ("area", "groups"),
    [
        pytest.param(EVERYWHERE, [(11, 1, 300), *worldwide_events(100)], id="no area"),
        pytest.param(Area(extent=SMALL_BOX), [(11, 1, 300), (60, 40, 700)], id="a regional catalog"),
        pytest.param(Area(extent=SMALL_BOX), [(11, 1, 299), *worldwide_events(100)], id="too few near the area"),
        pytest.param(Area(extent=SMALL_BOX), [(11, 1, 700), *worldwide_events(100)], id="half near the area"),
        pytest.param(Area(extent=SMALL_BOX), [], id="no events"),
    ],
)
def test_otherwise_all_events_are_typical(area, groups):
    catalog = events_at(*groups)
    assert len(area.typical_events(catalog)) == len(catalog)


@pytest.mark.parametrize(
    ("extent", "cell"),
    [
        pytest.param(Extent(0, 0, 10, 4), 0.1, id="a hundredth of the width"),
        pytest.param(Extent(0, 0, 4, 26), 0.25, id="about a hundredth of the height"),
        pytest.param(Extent.between(170, 0, -170, 5), 0.2, id="across the antimeridian"),
        pytest.param(Extent(-180, -90, 180, 90), 1, id="at most one degree"),
    ],
)
def test_the_default_cell_is_a_round_hundredth_of_the_longer_side(extent, cell):
    assert cell_for_map(Area(extent=extent), events_at((1, 1))) == cell


def test_without_an_area_the_default_cell_follows_the_events():
    assert cell_for_map(EVERYWHERE, events_at((0, 0), (5, 1))) == 0.05
    assert cell_for_map(EVERYWHERE, events_at((0, 0), (5, 1)), across=10) == 0.5
    assert cell_for_map(EVERYWHERE, events_at((7, 7))) == 0.001  # A lone event gets a map of 0.1°.


def test_nodes_are_the_cells_that_hold_events_unless_all_are_asked_for():
    area = Area(extent=SMALL_BOX)
    catalog = events_at((10.2, 0.3, 2), (11.9, 1.1), (50, 50))
    active = choose_nodes(area, 1, catalog, all_cells=False)
    assert centres(active) == {(10.5, 0.5), (11.5, 1.5)}
    assert active.cells.tolist() == [1, 2]  # Of two rows of two, numbered from the north-west.
    assert choose_nodes(area, 1, catalog, all_cells=True).cells.tolist() == [0, 1, 2, 3]


def test_a_cell_is_in_a_region_if_any_part_of_it_is():
    expected = {(west + 0.5, south + 0.5) for west in range(4) for south in range(4 - west)}
    assert centres(all_nodes(Area(TRIANGLE), cell=1)) == expected


def test_an_extent_across_greenwich_and_the_antimeridian_has_no_nodes_in_its_gap():
    nodes = all_nodes(Area(extent=Extent.between(-10, 0, -170, 10)), cell=10)
    assert nodes.grid.columns == 36  # Only a grid round the whole world can hold it.
    assert sorted(nodes.lon) == [-175, *range(-5, 180, 10)]


def test_events_outside_the_area_are_refused_with_both_extents_unless_nodes_are_optional():
    area = Area(extent=SMALL_BOX)
    swapped = events_at((1, 11))
    with pytest.raises(InputError, match=r"within --extent \(longitude 10 to 12.*the events span longitude 1 to 1"):
        choose_nodes(area, 1, swapped, all_cells=False)
    assert choose_nodes(area, 1, swapped, all_cells=False, required=False).cells.size == 0


def test_a_region_smaller_than_a_cell_has_that_cell_unless_the_extent_lies_elsewhere():
    area = Area(Region(shapely.box(0.1, 0.1, 0.3, 0.3)))
    assert centres(choose_nodes(area, 1, events_at((0.2, 0.2)), all_cells=False)) == {(0.5, 0.5)}
    with pytest.raises(InputError, match="--region touches no cell"):
        all_nodes(Area(area.region, SMALL_BOX), cell=1)


def test_the_limit_on_nodes_holds_only_when_all_cells_are_asked_for():
    world = Grid.over(Extent(-180, -90, 180, 90), 0.1)
    with pytest.raises(InputError, match="6,480,000 to estimate"):
        nodes_among(EVERYWHERE, world, None)
    outside_the_grid = -1
    assert centres(nodes_among(EVERYWHERE, world, np.array([outside_the_grid, 0]))) == {(-179.95, 89.95)}


def test_the_busiest_place_is_the_middle_of_the_fullest_circle():
    catalog = events_at((50, 20, 5), (10, 0.1, 3), (10, -0.1, 3))
    assert busiest_place(catalog, radius_km=50) == pytest.approx((10, 0))
    assert busiest_place(catalog, radius_km=10) == pytest.approx((50, 20))  # The two groups of three are 22 km apart.


def test_the_busiest_place_may_lie_on_the_antimeridian():
    lon, lat = busiest_place(events_at((179.9, 0, 3), (-179.9, 0, 3), (0, 0, 5)), radius_km=50)
    assert (abs(lon), lat) == pytest.approx((180, 0))


def test_the_busiest_place_is_found_in_a_catalog_of_which_only_a_sample_is_tried():
    catalog = events_at((0, 0, 900), (30, 30, 1000), (60, 60, 950))
    assert busiest_place(catalog, radius_km=50) == pytest.approx((30, 30))
