"""Waiting times in cells, and their rescaling."""

import numpy as np
import pytest
from scipy.stats import ks_2samp

from seisgeo.catalog import Catalog
from seisgeo.dynamics import curve_distances
from seisgeo.dynamics.waiting import (
    Curve,
    choose_sides,
    choose_thresholds,
    collect_waits,
    fail_to_collapse,
    log_density,
    pair_distances_km,
    rescale,
)


def test_waits_are_taken_within_each_cell_between_events_above_the_threshold():
    days = np.array([0, 1, 3, 7, 7, 15])
    x_km = np.array([10.0, 150, 20, 160, 170, 30])  # In two cells of 1°, or one of 2°.
    zeros = np.zeros(days.size)
    catalog = Catalog(days.astype("datetime64[D]"), zeros, zeros, np.array([5, 5, 4, 5, 4, 5]), zeros)
    waits = collect_waits(catalog, x_km, zeros, sides=[1, 2], thresholds=[4, 5])
    assert {curve: waited.tolist() for curve, waited in waits.items()} == {
        Curve(side=1, threshold=4): [3, 6, 12],
        Curve(side=2, threshold=4): [1, 2, 4, 8],
        Curve(side=1, threshold=5): [6, 15],
        Curve(side=2, threshold=5): [1, 6, 8],
    }


def test_rescaling_gives_the_wait_for_magnitude_5_in_one_degree():
    # On a plane with b = 1, a cell of 2° waits a quarter as long, and M 6 ten times as long.
    waits = {Curve(side=2, threshold=5): np.array([25.0]), Curve(side=1, threshold=6): np.array([1000.0])}
    assert np.concatenate(list(rescale(waits, b=1, c=2).values())) == pytest.approx([100, 100])


def test_the_distance_of_curves_is_kolmogorovs():
    rng = np.random.default_rng(0)
    first = np.sort(rng.exponential(1, 500))
    second = np.sort(rng.exponential(2, 900))
    assert curve_distances([first, second]) == pytest.approx([ks_2samp(first, second).statistic])


def test_one_distant_pair_of_curves_spoils_the_collapse():
    assert not fail_to_collapse(np.array([0.15, 0.15, 0.15]))
    assert fail_to_collapse(np.array([0.01, 0.01, 0.16]))


def test_the_density_of_evenly_spread_values_is_flat():
    centres, density = log_density(np.linspace(1, 100, 100_000, endpoint=False))
    assert np.log10(centres) == pytest.approx(np.arange(0.125, 2, 0.25))
    np.testing.assert_allclose(density, 1 / 99, rtol=0.01)


def test_default_cells_reach_an_eighth_of_the_diameter():
    assert choose_sides(diameter_km=16 * 111.195) == (0.5, 1, 2)


def test_default_thresholds_are_half_a_magnitude_apart():
    assert choose_thresholds(2.3) == (2.3, 2.8, 3.3)


def test_c_is_measured_from_half_the_smallest_cell_to_the_largest():
    assert pair_distances_km([0.5, 1, 2]) == pytest.approx((0.25 * 111.195, 2 * 111.195), rel=1e-5)
