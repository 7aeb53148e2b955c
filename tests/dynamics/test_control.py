"""The control parameter, its levels, and their changes at strong events."""

import math

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.dynamics import Level, control_parameter, find_levels
from seisgeo.dynamics.changes import changes_at, choose_strong_mag, strong_events
from seisgeo.dynamics.control import events_needed, moving_mean


def on_day(days):
    return np.datetime64("2000-01-01", "us") + np.asarray(days) * np.timedelta64(1, "D")


def events_on_equator(days, magnitudes, lon=0.0):
    zeros = np.zeros(len(days))
    return Catalog(on_day(days), zeros + lon, zeros, np.array(magnitudes), zeros)


def level(first_day, last_day, eta, stable=True):
    """With one event a day."""
    return Level(on_day(first_day), on_day(last_day), last_day - first_day, math.log10(eta), 0.0, stable)


def test_eta_takes_the_time_the_distance_and_the_later_magnitude():
    events = events_on_equator(days=[0, 100], magnitudes=[7, 3], lon=[0, 10])
    assert control_parameter(events, b=0.9, c=1.2) == pytest.approx([2 + 0.9 * 2 + 1.2])


def test_coincident_events_are_a_second_and_a_thousandth_of_a_degree_apart():
    events = events_on_equator(days=[0, 0], magnitudes=[5, 5])
    assert control_parameter(events, b=1, c=1) == pytest.approx([math.log10(0.001 / 86_400)])


def test_the_moving_mean_looks_only_back():
    np.testing.assert_allclose(moving_mean(np.array([1.0, 2, 6, 10]), 3), [np.nan, np.nan, 3, 6])


def test_enough_events_give_two_levels_and_100_values():
    assert events_needed(5) == 101
    assert events_needed(200) == 401


@pytest.mark.parametrize(("ratio", "events"), [(0.7, [600, 400]), (0.9, [1000]), (1.1, [1000]), (1.3, [600, 400])])
def test_a_step_starts_a_new_level_unless_it_stays_within_80_to_120_percent(ratio, events):
    days = np.arange(1000)
    log_eta = np.where(days < 600, 0, math.log10(ratio)) + np.random.default_rng(0).normal(0, 0.01, days.size)
    assert [found.events for found in find_levels(on_day(days), log_eta)] == events


@pytest.mark.parametrize(
    ("ratio", "verdict"), [(0.79, "lower"), (0.81, "unchanged"), (1.19, "unchanged"), (1.21, "higher")]
)
def test_a_change_compares_the_stable_levels_on_both_sides_of_the_aftershocks(ratio, verdict):
    levels = [level(0, 500, eta=10), level(500, 505, eta=0.01, stable=False), level(505, 1000, eta=10 * ratio)]
    (change,) = changes_at(events_on_equator([500], [7]), levels)
    assert change.ratio == pytest.approx(ratio)
    assert change.verdict == verdict
    assert change.days_to_settle == 5


def test_an_event_within_a_level_changes_nothing_and_one_at_its_end_is_unknown():
    within, at_end = changes_at(events_on_equator([200, 500], [7, 7]), [level(0, 500, eta=10)])
    assert within.verdict == "unchanged"
    assert within.days_to_settle == 0
    assert at_end.verdict == "unknown"
    assert at_end.days_to_settle is None


def test_strong_events_start_eight_tenths_below_the_largest():
    assert choose_strong_mag(events_on_equator([0, 1], [5, 7.33])) == 6.5


def test_a_strong_event_hides_smaller_ones_for_30_days_on_either_side():
    events = events_on_equator(days=[70, 100, 130, 131, 300], magnitudes=[6.5, 7, 6.4, 6.1, 5.9])
    strong = strong_events(events, strong_mag=6)
    assert strong.events.magnitude.tolist() == [7, 6.1]
    assert not strong.are_cut_short


@pytest.mark.parametrize(("count", "are_cut_short"), [(30, False), (31, True)])
def test_only_the_30_largest_strong_events_are_kept(count, are_cut_short):
    magnitudes = 6 + np.arange(count) / 100
    strong = strong_events(events_on_equator(np.arange(count) * 100, magnitudes), strong_mag=6)
    assert strong.events.magnitude.tolist() == magnitudes[-30:].tolist()
    assert strong.are_cut_short == are_cut_short
