"""The values that the tools of hazard derive from their data."""

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.geometry.field import Field
from seisgeo.hazard import defaults


def events_at_depths(*depths_km):
    zeros = np.zeros(len(depths_km))
    return Catalog(zeros.astype("datetime64[us]"), zeros, zeros, zeros, np.array(depths_km))


@pytest.mark.parametrize(("largest", "cap"), [(7.1, 7.6), (9.1, 9.5), (9.7, 9.7)])
def test_the_cap_is_half_a_unit_above_the_largest_event_but_stops_at_the_largest_known(largest, cap):
    assert defaults.cap_above(largest) == cap


@pytest.mark.parametrize(("depths", "typical"), [((20, 33.4, 600, np.nan), 33), ((1, 2, 30), 10), ((np.nan,), 10)])
def test_the_typical_depth_is_the_median_in_whole_km_and_at_least_ten(depths, typical):
    assert defaults.typical_depth_km(events_at_depths(*depths)) == typical


def test_only_events_below_100_km_are_deep():
    assert not defaults.has_deep_events(events_at_depths(100, np.nan))
    assert defaults.has_deep_events(events_at_depths(10, 101))


def test_the_integral_starts_where_the_rate_does_but_not_below_magnitude_four():
    assert defaults.integral_min_mag(4.45) == 4.45
    assert defaults.integral_min_mag(2.5) == 4


def test_a_source_reaches_as_far_as_its_model_up_to_300_km():
    assert defaults.usual_reach_km("akkar2014") == 200
    assert defaults.usual_reach_km("atkinson-boore2006") == 300


@pytest.mark.parametrize("cell_of", [defaults.cell_like_rate, defaults.cell_for_comparing])
def test_a_raster_in_degrees_keeps_its_cell_and_one_in_metres_gets_a_round_one(cell_of):
    in_degrees = Field(np.ones((3, 3)), (0.3, 0, 0, 0, -0.3, 0.9))
    in_metres = Field(np.ones((3, 3)), (12_000, 0, 400_000, 0, -12_000, 5_000_000), "EPSG:32633")
    assert cell_of(in_degrees) == 0.3
    assert cell_of(in_metres) == 0.1  # 12 km are 0.108°.


def test_a_map_is_checked_from_magnitude_six_or_on_the_twenty_largest_events():
    magnitudes = 4.05 + 0.1 * np.arange(30)  # The twentieth largest is 5.05.
    assert defaults.min_mag_for_checking(magnitudes) == 5.0
    assert defaults.min_mag_for_checking(magnitudes + 2) == 6
    assert defaults.min_mag_for_checking(magnitudes[:3]) == 4.0


def test_the_level_of_alert_is_the_median_to_three_digits():
    assert defaults.alert_level(np.array([0.01, 0.12345, 0.9])) == 0.123
