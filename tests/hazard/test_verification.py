"""Units, misses, the error diagram, and the comparison of two maps."""

import numpy as np
import pytest

from seisgeo.hazard import MODELS, Setting
from seisgeo.hazard.epicentral import EpicentralMeasure, trusted_depths
from seisgeo.hazard.units import converted, in_standard_unit
from seisgeo.hazard.verification import CommonCells, Outcomes, alert_shares, error_diagram


@pytest.mark.parametrize(("unit", "one_g"), [("g", 1), ("percent-g", 100), ("m/s2", 9.80665), ("cm/s2", 980.665)])
def test_standard_gravity_is_one_g_in_every_unit(unit, one_g):
    assert in_standard_unit(np.array([one_g]), unit) == pytest.approx([1])


def test_pga_converts_to_intensity_but_not_to_magnitude():
    pga = np.array([100 / 980.665])
    assert converted(pga, "g", "intensity") == pytest.approx([5.8])
    assert converted(np.array([5.8]), "intensity", "g") == pytest.approx(pga)
    with pytest.raises(ValueError, match="no conversion"):
        converted(pga, "g", "magnitude")


def test_missing_depths_are_filled_and_shallow_ones_raised_to_ten_km():
    assert trusted_depths(np.array([0, 25, np.nan]), usual_km=33).tolist() == [10, 25, 33]


def test_the_distance_at_an_epicentre_is_the_depth():
    magnitudes = np.array([6.0, 9.5])
    intensity = EpicentralMeasure("shebalin-blake")
    assert intensity.of(magnitudes, Setting(depth_km=10)) == pytest.approx([8.5, 12])
    assert intensity.of(magnitudes, Setting(depth_km=100))[0] == pytest.approx(5)
    at_100_km = MODELS["akkar2014-hypo"].motion(magnitudes, np.array(100.0), 760, 0, "strike-slip")
    pga = EpicentralMeasure("pga").of(magnitudes, Setting("akkar2014-hypo", 100))
    assert pga == pytest.approx(np.exp(at_100_km.ln_median))


def test_misses_are_counted_where_the_map_has_a_value_and_is_exceeded():
    outcomes = Outcomes(observed=np.array([6.5, 7, 8, 5, 9]), mapped=np.array([6, 7, 6.5, 8, np.nan]))
    assert outcomes.misses_by_size().tolist() == [2, 0]
    assert outcomes.miss_share == 2 / 4
    assert outcomes.largest_miss == 1.5
    assert outcomes.mean_miss == (0.5 + 1.5) / 2
    assert outcomes.mean_margin == (-0.5 + 0 - 1.5 + 3) / 4
    assert outcomes.at_targets().tolist() == [6, 7, 6.5, 8]
    assert outcomes.at_targets(least_observed=7).tolist() == [7, 6.5]


def test_a_map_that_is_never_exceeded_has_misses_of_size_zero():
    outcomes = Outcomes(observed=np.array([5.0]), mapped=np.array([6.0]))
    assert (outcomes.largest_miss, outcomes.mean_miss) == (0, 0)


def test_cells_at_or_above_a_level_are_on_alert_by_their_area():
    shares = alert_shares(values=np.array([7.0, 5, 6]), areas=np.array([1.0, 7, 2]), levels=np.array([5, 6, 6.5, 8]))
    assert shares == pytest.approx([1, 0.3, 0.1, 0])


def test_a_map_whose_highest_tenth_holds_all_targets_has_an_area_skill_of_95_percent():
    assert error_diagram(np.arange(10.0), np.ones(10), at_targets=np.full(5, 9.0)).area_skill == pytest.approx(0.95)


def test_a_flat_map_has_the_area_skill_of_chance():
    assert error_diagram(np.ones(10), np.ones(10), at_targets=np.ones(5)).area_skill == pytest.approx(0.5)


def test_two_maps_are_compared_by_area_where_both_have_a_value():
    common = CommonCells.of(np.array([3, 1, 5, np.nan]), np.array([1, 2, np.nan, 5]), lat=np.array([0, 60, 0, 0]))
    assert common.mean_difference == pytest.approx((2 * 1 - 1 * 0.5) / 1.5)
    assert common.share_higher == pytest.approx(1 / 1.5)
