"""The parts of the probabilistic integral, and the checks of its inputs."""

import numpy as np
import pytest
import shapely
from scipy.stats import truncnorm

from seisgeo.geometry import KM_PER_DEGREE, Region
from seisgeo.geometry.field import Field
from seisgeo.hazard import LEVELS, Setting, level_at
from seisgeo.hazard.probabilistic import is_off_the_levels, magnitude_rates, summed_curves
from seisgeo.hazard.sources import SourceZone, place_sources
from seisgeo.hazard.validity import cell_side_km, share_near_edge, share_outside


def test_rates_by_magnitude_sum_to_the_rate_and_fall_tenfold_in_a_unit():
    caps = np.array([7.0, 5.0])
    magnitudes, rates = magnitude_rates(np.array([2.0, 3.0]), np.ones(2), caps, mc=4, min_mag=4)
    assert magnitudes[[0, -1]] == pytest.approx([4.05, 6.95])
    assert rates.sum(axis=1) == pytest.approx([2, 3], rel=1e-6)
    assert rates[0, 0] / rates[0, 10] == pytest.approx(10, rel=1e-6)
    assert not rates[1, magnitudes > 5].any()


def test_curves_of_two_settings_equal_the_plain_sum_and_a_site_without_soil_has_none():
    settings = [Setting("akkar2014"), Setting("bchydro2016-slab", depth_km=60)]
    lon = np.array([0.3, 0.8])
    yearly = np.array([[0.01], [0.02]], np.float32)
    magnitude = np.array([6.0])
    slab_zone = SourceZone(Region(shapely.box(0.5, -1, 1, 1)), settings[1], 8)
    sources = place_sources(lon, np.zeros(2), settings[0], 8, [slab_zone])
    vs30 = np.array([400, np.nan])
    curves = summed_curves(
        sources, magnitude, yearly, np.zeros(2), np.zeros(2), vs30, max_km=dict.fromkeys(settings, 200)
    )

    expected = np.zeros(LEVELS.size)
    for setting, km, rate in zip(settings, lon * KM_PER_DEGREE, yearly, strict=True):
        ln_median, sigma = setting.motion(magnitude, np.array([km]), 400)
        expected += rate * truncnorm.sf((np.log(LEVELS) - ln_median.item()) / sigma, -3, 3)
    np.testing.assert_allclose(curves[0], expected, rtol=0.005, atol=1e-6)
    assert not curves[1].any()


def test_a_pga_beyond_the_levels_is_given_the_nearer_end_and_flagged():
    too_rare = np.full(LEVELS.size, 1e-9)
    too_frequent = 1 / LEVELS
    within = 1e-4 / LEVELS
    no_source = np.zeros(LEVELS.size)
    pga = level_at(np.array([too_rare, too_frequent, within, no_source], np.float32), rate=0.002)
    np.testing.assert_allclose(pga, [0.0001, 10, 0.05, np.nan], rtol=1e-5)
    assert is_off_the_levels(pga).tolist() == [True, True, False, False]


def test_the_ends_of_a_range_lie_within_it():
    assert share_outside(np.array([3.9, 4, 8, 8.1]), 4, 8) == 0.5
    assert share_outside(np.array([]), 4, 8) == 0


def test_a_site_is_near_the_edge_if_the_rate_ends_within_the_margin():
    rate = Field(np.ones((4, 4)), (1, 0, -2, 0, -1, 2))  # Cells of 1°, from 2°W to 2°E and 2°S to 2°N.
    lon = np.array([0, 0.5, 1.5, 0])
    lat = np.array([0, 0.5, 0, -1.5])
    assert share_near_edge(rate, lon, lat, margin_km=100) == 0.5
    assert cell_side_km(rate) == pytest.approx(KM_PER_DEGREE, rel=1e-3)
