"""τ0 and q, the sizes that are chosen for their map, and the verdicts on them and on depths."""

import math
from dataclasses import fields, replace

import numpy as np
import pytest
from support import raster, run

from seisgeo.fractal import Source, map_failure_cycle, tau0
from seisgeo.fractal.cycle_defaults import choose_cell, choose_r1, choose_r2, choose_radius
from seisgeo.fractal.depths import depth_quality
from seisgeo.fractal.failure_cycle import Cycle
from seisgeo.synthetic import known_catalog

KM_PER_DEGREE = 111.195


def cycle_with(**values):
    ones = Cycle(*(np.ones(3) for _ in fields(Cycle)))
    return replace(ones, **{name: np.array(column) for name, column in values.items()})


def test_tau0_equals_an_example_worked_by_hand():
    """l0 = 100 km; 10³·(200/100)² / (10 a year · (√10 − 1/√10)) = 140.55."""
    years = tau0(rate=10, b=1, d=2, min_mag=5, diameter_km=200, source=Source(magnitude=8))
    assert years == pytest.approx(140.55, abs=0.01)


def test_estimates_on_a_plane_are_unbiased_and_their_errors_cover_the_truth():
    rng = np.random.default_rng(5)
    centre = np.zeros(1)
    cycles = []
    for _ in range(400):
        catalog = known_catalog("plane", 2500, rng, side=4, delta_m=0.1)
        cycles.append(
            map_failure_cycle(catalog, centre, centre, years=30, mc=4, radius_km=100, r1=15, r2=60, source=Source())
        )

    rate_in_circle = 2500 / 30 * math.pi * 100**2 / (4 * KM_PER_DEGREE) ** 2
    source_km = 10 ** ((7.5 - 4) / 2)
    true_tau0 = 10 ** (7.5 - 3.95) * (200 / source_km) ** 2 / rate_in_circle / (10**0.5 - 10**-0.5)
    misses_and_errors = {
        "q": [(cycle.q, cycle.q_error) for cycle in cycles],
        "d": [(cycle.d - 2, cycle.d_error) for cycle in cycles],
        "lg tau0": [(np.log10(cycle.tau0 / true_tau0), cycle.tau0_error) for cycle in cycles],
    }
    for name, trials in misses_and_errors.items():
        misses, errors = np.hstack(trials)
        assert abs(misses.mean()) < 0.02, name
        assert (np.abs(misses) < 2 * errors).mean() > 0.9, name


def test_q_is_zero_only_within_two_errors_and_where_there_is_an_estimate():
    cycle = cycle_with(tau0=[1, 1, np.nan], q=[-0.19, -0.21, 0], q_error=[0.1, 0.1, 0.1])
    assert cycle.q_is_zero.tolist() == [True, False, False]


def test_tau0_is_uncertain_beyond_a_factor_of_three():
    cycle = cycle_with(tau0_error=np.log10([2.9, 3.1, np.nan]))
    assert cycle.tau0_is_uncertain.tolist() == [False, True, False]


@pytest.mark.parametrize("radius_km", [25, 50, 100, 200])
def test_the_radius_is_the_smallest_whose_circles_hold_150_events(radius_km):
    """At this density a circle of that radius holds 300 events, and one of half the radius 75."""
    side_km = 12 * radius_km
    events = round(300 * side_km**2 / (math.pi * radius_km**2))
    plane = known_catalog("plane", events, np.random.default_rng(0), side=side_km / KM_PER_DEGREE)
    assert choose_radius(plane) == radius_km


def test_a_sparse_catalog_gets_the_largest_radius():
    assert choose_radius(known_catalog("plane", 100, np.random.default_rng(0))) == 400


def test_a_radius_of_100_km_gives_distances_of_15_to_60_km_and_cells_of_a_quarter_degree():
    r2 = choose_r2(100, r1=None)
    assert (choose_r1(r2), r2) == (15, 60)
    assert choose_cell(100) == 0.25


def test_r2_stays_twice_as_large_as_a_given_r1():
    assert choose_r2(100, r1=50) == 100


def test_a_depth_that_one_event_in_twenty_has_is_a_default():
    measured = np.linspace(40, 90, 61)
    quality = depth_quality(np.concatenate([[10.0] * 25, [33.0] * 5, [15.0] * 4, [np.nan] * 5, measured]))
    assert quality.default_depths_km.tolist() == [10, 33]
    assert (quality.missing_share, quality.unmeasured_share) == pytest.approx((0.05, 0.35))
    assert quality.lowers_dimension


def test_measured_depths_do_not_lower_the_dimension():
    assert not depth_quality(np.linspace(0, 30, 100)).lowers_dimension


@pytest.mark.parametrize(("missing", "verdict"), [(50, False), (51, True)])
def test_depths_are_mostly_missing_above_one_half(missing, verdict):
    depth_km = np.linspace(0, 30, 100)
    depth_km[:missing] = np.nan
    assert depth_quality(depth_km).mostly_missing == verdict


def test_the_tool_warns_of_fixed_depths_and_finds_q_zero_on_their_plane(plane_csv, tmp_path):
    summary = run("failure-cycle", plane_csv, out=tmp_path)
    assert "fixed defaults (10 km)" in " ".join(summary["warnings"])
    assert np.nanmean(raster(tmp_path / "q_zero.tif")) > 0.85


def test_the_tool_uses_epicentres_where_depths_are_missing(plane_csv, tmp_path):
    without_depths = tmp_path / "without_depths.csv"
    without_depths.write_text(plane_csv.read_text().replace(",10,", ",,"))
    assert not run("failure-cycle", without_depths, out=tmp_path)["results"]["hypocentral"]
