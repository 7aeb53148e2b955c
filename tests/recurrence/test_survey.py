"""The choices and verdicts of a study of recurrence."""

import numpy as np
import pytest

from seisgeo.catalog import Period
from seisgeo.errors import InputError
from seisgeo.recurrence.defaults import McVerdict, choose_map_radius_km, choose_max_mag, choose_mc, judge_mc
from seisgeo.recurrence.survey import survey_recurrence
from seisgeo.synthetic import known_catalog

PERIOD = Period.between("2000-01-01", "2030-01-01")


@pytest.fixture(scope="module")
def complete():
    """2,000 events a year from M 3, with b = 1."""
    return known_catalog("plane", 60_000, np.random.default_rng(1), min_mag=3, delta_m=0.1)


@pytest.fixture(scope="module")
def upgraded(complete):
    """Complete from M 4 until 2015, and from M 3 since."""
    return complete[complete.matches(min_mag=4) | complete.matches(start="2015")]


def test_mc_is_raised_only_if_the_early_years_need_it(complete, upgraded):
    assert choose_mc(complete, PERIOD) == 3
    assert choose_mc(upgraded, PERIOD) == pytest.approx(4, abs=0.11)


@pytest.mark.parametrize(
    ("mc", "verdict"),
    [
        (2.7, McVerdict.INCOMPLETE),
        (2.8, McVerdict.COMPLETE_IN_BEST_YEARS),
        (3.7, McVerdict.COMPLETE_IN_BEST_YEARS),
        (3.8, McVerdict.COMPLETE),
    ],
)
def test_an_mc_may_fall_short_by_a_quarter_of_a_unit(mc, verdict):
    assert judge_mc(mc, by_curvature=3, through_period=4) is verdict


def test_the_upper_bound_is_half_a_unit_above_the_largest_event():
    assert choose_max_mag(np.array([4.0, 7.3, 5.1])) == 7.8


def test_the_radius_of_the_map_is_five_cells_up_to_500_km():
    assert choose_map_radius_km(0.1) == 55.6  # A degree is 111.2 km.
    assert choose_map_radius_km(1) == 500


def test_every_estimator_of_a_survey_finds_the_true_law(complete):
    survey = survey_recurrence(complete, PERIOD, max_mag=9)
    estimates = [survey.aki_utsu, survey.bender, survey.b_positive, survey.weichert]
    assert [estimate.b for estimate in estimates] == pytest.approx([1] * 4, abs=0.02)
    assert survey.rate == pytest.approx(2000, rel=1e-3)


def test_weicherts_fit_starts_below_mc_unless_mc_was_given(upgraded):
    found = survey_recurrence(upgraded, PERIOD, max_mag=9)
    given = survey_recurrence(upgraded, PERIOD, max_mag=9, mc=4)
    assert found.weichert.magnitudes[0] == pytest.approx(3, abs=0.11)
    assert given.weichert.magnitudes[0] == 4


def test_thirty_events_give_b_but_no_b_positive(complete):
    survey = survey_recurrence(complete[:30], PERIOD, max_mag=9, mc=3)
    assert survey.aki_utsu.events == 30
    assert survey.b_positive is None


def test_an_mc_whose_bin_lies_below_all_events_is_refused(complete):
    with pytest.raises(InputError, match="below the smallest magnitude"):
        survey_recurrence(complete, PERIOD, max_mag=9, mc=2.9)


def test_a_given_table_that_leaves_too_few_events_is_refused(complete):
    with pytest.raises(InputError, match="Weichert's fit needs 25"):
        survey_recurrence(complete, PERIOD, max_mag=9, table=[(7.5, PERIOD.start)])
