"""The defaults of the maps of λ and b, their rescaling, and the verdicts on them."""

import numpy as np
import pytest

from seisgeo.geometry import Extent
from seisgeo.recurrence import estimate_b
from seisgeo.regime import BMap, checks, defaults, rebuilt_b, rebuilt_rates
from seisgeo.regime.b_map import events_for_regional_b
from seisgeo.regime.checks import TotalCheck
from seisgeo.synthetic import known_catalog

PLANE = known_catalog("plane", 500, np.random.default_rng(0), side=2, delta_m=0.1)


@pytest.mark.parametrize(
    ("box", "cell"),
    [(Extent(95, 50, 120, 65), 0.1), (Extent(10, 45, 10, 45), 0.1), (Extent(-180, -90, 180, 90), 0.5)],
    ids=["Irkutsk", "a point", "the world"],
)
def test_the_cell_is_the_papers_unless_the_map_is_very_large(box, cell):
    assert defaults.choose_cell(box) == cell


@pytest.mark.parametrize(("cell", "rate_km", "b_km"), [(0.1, 100, 200), (0.5, 100, 200), (2, 222, 445)])
def test_the_radii_are_the_papers_until_a_cell_is_wider(cell, rate_km, b_km):
    assert defaults.choose_radius(defaults.PAPER_RATE_RADIUS_KM, cell) == rate_km
    assert defaults.choose_radius(defaults.PAPER_B_RADIUS_KM, cell) == b_km


def test_the_bound_of_magnitude_is_half_a_unit_above_the_largest():
    assert defaults.choose_max_mag(np.array([4.0, 7.3, 5.1])) == 7.8


@pytest.mark.parametrize(("fitted", "used"), [(1.8249, 1.825), (2.05, 2), (0.0, 0.1)])
def test_the_dimension_of_epicentres_is_positive_and_at_most_2(fitted, used):
    assert defaults.dimension_for_circles(fitted) == used


def test_magnitudes_rounded_to_a_tenth_reach_4_from_3_95():
    assert defaults.true_mc(PLANE.magnitude, mc=4.0) == 3.95


def test_the_regional_b_is_that_of_the_map_only_from_50_events_up():
    assert len(events_for_regional_b(on_map=PLANE[:50], selected=PLANE)) == 50
    assert len(events_for_regional_b(on_map=PLANE[:49], selected=PLANE)) == 500


def test_a_map_is_rescaled_to_the_observed_total():
    total = TotalCheck(expected=40, observed=20)
    assert total.ratio == 2
    assert total.rescaled(np.array([10.0, 30.0])).tolist() == [5, 15]


@pytest.mark.parametrize("observed", [0, 9])
def test_a_map_of_under_ten_events_is_not_rescaled(observed):
    assert TotalCheck(expected=40, observed=observed).rescaled(np.array([10.0, 30.0])).tolist() == [10, 30]


@pytest.mark.parametrize(("expected", "agrees"), [(79, False), (80, True), (120, True), (121, False)])
def test_a_total_agrees_within_20_percent(expected, agrees):
    assert TotalCheck(expected, observed=100).agrees == agrees


def test_rates_fall_by_ten_to_the_b_with_each_unit_of_magnitude():
    rate = np.array([100.0, 1000.0])
    b = np.array([1.0, 2.0])
    assert checks.rates_above(rate, b, above_mc=1) == pytest.approx([10, 10])
    assert rebuilt_rates(rate, b, above_mc=np.array([0, 1, 2])) == pytest.approx([1100, 20, 1.1])


def test_the_rebuilt_b_is_akis_estimate_for_the_pooled_events():
    rng = np.random.default_rng(0)
    events = np.array([150_000, 50_000])
    b = np.array([0.7, 1.4])
    magnitudes = rng.exponential(1 / (np.repeat(b, events) * np.log(10)))
    assert rebuilt_b(events / 100, b) == pytest.approx(estimate_b(magnitudes, mc=0, delta_m=0).b, rel=0.01)


def test_b_values_differ_beyond_a_tenth_either_way():
    assert not checks.b_values_differ(rebuilt=1.09, regional=1)
    assert checks.b_values_differ(rebuilt=1.11, regional=1)
    assert checks.b_values_differ(rebuilt=0.89, regional=1)


def test_a_place_is_beyond_the_events_if_no_circle_round_it_reaches_their_box():
    lat = np.array([0, 1.8, 2.0])  # The events end at 1°N, and 100 km are 0.9°.
    assert checks.beyond_the_events(PLANE, np.zeros(3), lat, radius_km=100).tolist() == [False, False, True]


def test_a_rate_is_uncertain_under_five_events():
    assert checks.is_rate_uncertain(np.array([0, 4, 5])).tolist() == [True, True, False]


def test_b_is_uncertain_where_it_is_regional_or_imprecise():
    b_map = BMap(
        b=np.ones(3), error=np.array([0.1, 0.2, 0.01]), events=np.full(3, 60), regional=np.array([False, False, True])
    )
    assert checks.is_b_uncertain(b_map).tolist() == [False, True, True]
