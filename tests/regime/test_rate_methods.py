"""Circles, adaptive smoothing and their blend, against brute force and cases worked by hand."""

import numpy as np
import pytest

from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.sphere import distance_km
from seisgeo.regime import adaptive_rates, circle_rates
from seisgeo.regime.blend import likeliest_weights
from seisgeo.regime.circles import cell_share
from seisgeo.regime.mean_position import Circles, move_to_mean_positions
from seisgeo.synthetic import known_catalog

EVENTS = known_catalog("triangle", 500, np.random.default_rng(0), centre=(180, 60), side=4)
GRID = Grid.over(Extent.between(174, 57, -174, 63), 0.25)
CELLS = np.arange(GRID.size)
CELL_KM = 0.25 * 111.195


def km_to_events(lon, lat):
    return distance_km(lon[:, None], lat[:, None], EVENTS.lon, EVENTS.lat)


def test_a_cell_at_irkutsk_gets_0_394_percent_of_its_circle():
    assert cell_share(cell=0.1, lat=53, radius_km=100, dimension=1.82) == pytest.approx(0.00394, abs=5e-6)


def test_in_two_dimensions_a_cell_gets_its_circles_count_by_area():
    lon, lat = GRID.centres(CELLS)
    counts = (km_to_events(lon, lat) <= 100).sum(axis=1)
    share_of_area = CELL_KM**2 * np.cos(np.radians(lat)) / (np.pi * 100**2)

    expected, events = circle_rates(EVENTS, GRID, CELLS, radius_km=100, dimension=2, mean_position=False)

    assert (events == counts).all()
    np.testing.assert_allclose(expected, np.maximum(counts, 0.1) * share_of_area)


def test_mean_position_does_not_depend_on_the_extent():
    small = Grid.over(Extent.between(179, 59, -179, 61), 0.25)
    small_cells = np.arange(small.size)
    whole, _ = circle_rates(EVENTS, GRID, CELLS, radius_km=60, dimension=1.6)
    part, _ = circle_rates(EVENTS, small, small_cells, radius_km=60, dimension=1.6)
    np.testing.assert_allclose(part, whole[GRID.locate(*small.centres(small_cells))], rtol=1e-3)


def test_a_cell_keeps_the_moved_value_of_highest_priority_and_gaps_are_interpolated():
    grid = Grid.over(Extent(0, 0, 3, 3), 1)
    nearby_corner = np.array([0, 0, 2, 6, 8, 2, 6, 8, 8])
    circles = Circles(grid, events=np.ones(9), total=np.ones(9), target=nearby_corner)
    values = np.array([10.0, 99, 30, 99, 99, 99, 10, 99, 30])
    priority = np.where(values == 99, 0.0, 1.0)
    middle = 4

    moved = move_to_mean_positions(circles, values[:, None], priority, wanted=np.array([middle])).ravel()

    assert moved[[0, 2, 6, 8]].tolist() == [10, 30, 10, 30]
    assert moved[middle] == pytest.approx(20, abs=0.01)


def test_adaptive_rates_equal_the_kernels_summed_over_points_in_each_cell():
    fifth_neighbour_km = np.sort(km_to_events(EVENTS.lon, EVENTS.lat))[:, 5]
    widths = np.maximum(fifth_neighbour_km, 0.5)
    cells = CELLS[::5]
    lon, lat = GRID.centres(cells)
    offsets = ((np.arange(12) + 0.5) / 12 - 0.5) * GRID.cell
    densities = [
        (widths / (km_to_events(lon + east, lat + north) ** 2 + widths**2) ** 1.5).sum(axis=1) / (2 * np.pi)
        for east in offsets
        for north in offsets
    ]
    expected = np.mean(densities, axis=0) * CELL_KM**2 * np.cos(np.radians(lat))

    np.testing.assert_allclose(adaptive_rates(EVENTS, GRID, cells, neighbours=5), expected, rtol=0.02)


def test_candidates_that_explain_separate_events_are_weighted_by_their_numbers():
    first_three = [0.2, 0.2, 0.2, 0]
    only_the_last = [0, 0, 0, 0.2]
    poor_everywhere = [0.01, 0.01, 0.01, 0.01]
    weights = likeliest_weights(np.array([first_three, only_the_last, poor_everywhere]))
    assert weights == pytest.approx([0.75, 0.25, 0])
