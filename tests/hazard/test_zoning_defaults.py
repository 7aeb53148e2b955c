"""A zoning's defaults, by the rules that docs/zoning.md states."""

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent
from seisgeo.hazard.zoning_defaults import (
    cell_for_zoning,
    extent_of_most_events,
    local_window,
    magnitude_cap,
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
