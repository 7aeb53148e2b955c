"""The settings that are derived from a catalog, and those that are refused."""

from dataclasses import replace

import numpy as np
import pytest

from seisgeo.errors import InputError
from seisgeo.scaling import UsleMethod, choose_levels, choose_mag_edges, choose_window
from seisgeo.scaling.defaults import cut_mag_edges, method_for_circle
from seisgeo.synthetic import known_catalog

EDGES = (4, 4.75, 5.25, 5.75)


def plane(events, **settings):
    return known_catalog("plane", events, np.random.default_rng(0), **settings)


@pytest.mark.parametrize(
    ("min_mag", "edges"),
    [(3, EDGES), (4, EDGES), (4.5, (4.5, 4.75, 5.25, 5.75)), (4.75, (4.75, 5.25, 5.75)), (5, (5, 5.25, 5.75))],
)
def test_edges_are_cut_at_the_minimum_magnitude(min_mag, edges):
    assert cut_mag_edges(EDGES, min_mag) == edges


def test_a_cut_that_leaves_one_bin_is_refused():
    with pytest.raises(InputError, match="fewer than two bins"):
        cut_mag_edges(EDGES, 5.25)


@pytest.mark.parametrize(
    ("magnitudes", "edges"), [([4, 4.1, 5], [4, 4.5, 5, 5.5]), ([4, 4.2, 5], [4, 4.6, 5.2]), ([4, 5, 5], [4, 5, 6])]
)
def test_default_bins_are_a_whole_number_of_steps_wide_and_hold_the_largest_event(magnitudes, edges):
    assert choose_mag_edges(replace(plane(3), magnitude=np.array(magnitudes)), 4) == edges


@pytest.mark.parametrize(("events_per_square_degree", "window"), [(500, 1), (120, 2), (30, 4)])
def test_the_default_window_is_the_smallest_that_holds_300_events(events_per_square_degree, window):
    assert choose_window(plane(events_per_square_degree * 20**2, side=20)) == window


@pytest.mark.parametrize(("window", "levels"), [(8, 5), (3, 4), (1.5, 3), (0.5, 3)])
def test_the_finest_cell_stays_above_a_quarter_degree_where_coordinates_have_one_decimal(window, levels):
    catalog = plane(2000)
    coarse = replace(catalog, lon=catalog.lon.round(1), lat=catalog.lat.round(1))
    assert choose_levels(coarse, window) == levels


def test_the_square_for_a_circle_is_as_wide_as_its_diameter():
    assert method_for_circle(plane(500), min_mag=4, radius_km=278).window == pytest.approx(5, abs=0.001)


@pytest.mark.parametrize(
    ("setting", "message"),
    [({"window": 0}, "window is 0°"), ({"levels": 10}, "levels is 10"), ({"rotations": 0}, "rotations is 0")],
)
def test_an_impossible_setting_is_named(setting, message):
    with pytest.raises(InputError, match=message):
        replace(UsleMethod(EDGES, window=8), **setting)
