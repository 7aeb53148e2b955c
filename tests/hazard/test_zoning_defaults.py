"""A zoning's defaults, by the rules that docs/zoning.md states."""

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent, wrap_longitude
from seisgeo.hazard.zoning_defaults import (
    cell_for_zoning,
    extent_of_most_events,
    local_window,
    magnitude_cap,
    study_area,
)


@pytest.mark.parametrize(("west", "expected"), [(10, (10, 30, 40, 60)), (165, (165, 30, -165, 60))])
def test_a_few_mislocated_events_do_not_widen_the_extent(west, expected):
    rng = np.random.default_rng(0)
    lon = np.append(rng.uniform(west, west + 30, 10_000), [west - 40, west + 70])
    lat = np.append(rng.uniform(30, 60, 10_000), [-20, 80])
    zeros = np.zeros(lon.size)
    assert extent_of_most_events(Catalog(zeros, (lon + 180) % 360 - 180, lat, zeros, zeros)) == expected


@pytest.mark.parametrize(("side", "cell"), [(1, 0.05), (9, 0.1), (45, 0.5), (170, 1)])
def test_a_map_has_about_ninety_cells_across_within_the_limits(side, cell):
    assert cell_for_zoning(Extent.between(0, 0, side, 1)) == cell


@pytest.mark.parametrize(("window", "cell", "expected"), [(2, 0.1, 2), (8, 0.1, 4), (16, 0.5, 8)])
def test_the_window_is_at_most_four_degrees_or_sixteen_cells(window, cell, expected):
    assert local_window(window, cell) == expected


@pytest.mark.parametrize(("largest", "cap"), [(3.9, 5), (6.8, 7.3), (9.1, 9.5), (9.6, 9.6)])
def test_the_cap_is_half_a_unit_above_the_largest_event_and_never_below_it(largest, cap):
    assert magnitude_cap(largest) == cap


def test_the_study_area_is_all_of_a_regional_catalog_and_a_part_of_a_worldwide_one():
    rng = np.random.default_rng(0)
    box = Extent.between(178, -40, -178, -36)

    def study_area_of(lon, lat):
        events = Catalog(np.zeros(lon.size, "datetime64[us]"), wrap_longitude(lon), lat, *np.ones((2, lon.size)))
        return study_area(events, box)

    lon, lat = rng.uniform((165, -50), (190, -25), (5000, 2)).T
    assert study_area_of(lon, lat).contains(lon, lat).all()
    assert study_area_of(*rng.uniform((-180, -60), (180, 60), (5000, 2)).T) == box.widened(1000)


def test_joined_boxes_hold_both_and_no_more_than_they_must():
    rng = np.random.default_rng(1)
    for _ in range(200):
        west = rng.uniform(-180, 180) + rng.uniform(0, 100, 2)
        east = west + rng.uniform(1, 40, 2)
        first, second = (Extent.between(west[box], box, east[box], 5 + box) for box in (0, 1))
        joined = first.joined_with(second)
        assert joined.contains(np.append(west + 1e-6, east - 1e-6), np.array([0, 1, 5, 6])).all()
        assert joined.east - joined.west == pytest.approx(east.max() - west.min())
