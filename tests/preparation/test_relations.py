"""Fitting, choosing and applying relations between types of magnitude."""

import numpy as np
import pytest

from seisgeo.preparation import BUILT_IN, Relation, convert, fit_relation
from seisgeo.preparation.one_scale import built_in_biases, choose_relations, to_one_scale

MW = np.linspace(4, 6, 100)
IN_FIRST_HALF = np.arange(100) < 50
# Mw = mb + 0.6 = ML + 0.2 = Mj − 0.1. No event has both Mj and Mw.
MAGNITUDES = {
    "Mw": np.where(IN_FIRST_HALF, MW, np.nan),
    "mb": MW - 0.6,
    "ML": MW - 0.2,
    "Mj": np.where(IN_FIRST_HALF, np.nan, MW + 0.1),
}


def origins(relations):
    return [(relation.source, relation.origin) for relation in relations]


def test_orthogonal_regression_is_not_flattened_by_errors():
    rng = np.random.default_rng(0)
    true_ml = rng.uniform(3, 6, 20_000)
    measured_ml = true_ml + rng.normal(0, 0.3, true_ml.size)
    measured_mw = 1.2 * true_ml - 1 + rng.normal(0, 0.3, true_ml.size)
    fit = fit_relation("ML", measured_ml, measured_mw)
    assert fit.slope == pytest.approx(1.2, abs=0.04)
    assert fit.intercept == pytest.approx(-1, abs=0.04)


def test_too_few_or_unrelated_magnitudes_give_no_relation():
    assert fit_relation("ML", MW[:29], MW[:29]) is None
    assert fit_relation("ML", MW, np.random.default_rng(0).permutation(MW)) is None


def test_a_magnitude_between_the_two_pieces_for_ms_is_not_extrapolated():
    _, _, extrapolated = convert({"Ms": np.array([6.15, 8.5])}, BUILT_IN)
    assert extrapolated.tolist() == [False, True]


@pytest.mark.parametrize(
    ("fitting", "expected"),
    [
        ("none", [("mb", "Scordilis 2006")]),
        ("missing", [("mb", "Scordilis 2006"), ("ML", "fitted"), ("Mj", "fitted to converted")]),
        ("all", [("mb", "fitted"), ("ML", "fitted"), ("Mj", "fitted to converted")]),
    ],
)
def test_relations_are_fitted_only_for_the_types_that_were_asked_for(fitting, expected):
    assert origins(choose_relations(MAGNITUDES, "Mw", fitting=fitting, preferred_types=["mb"])) == expected


def test_a_given_relation_comes_first_and_replaces_the_built_in_one():
    relations = choose_relations(MAGNITUDES, "Mw", given=[Relation("mb", 1, 0.6)])
    assert origins(relations) == [("mb", "given"), ("ML", "fitted"), ("Mj", "fitted to converted")]


def test_a_type_that_never_meets_the_target_is_fitted_through_another():
    through_others = choose_relations(MAGNITUDES, "Mw", fitting="all")[-1]
    assert through_others.slope == pytest.approx(1)
    assert through_others.intercept == pytest.approx(-0.1)


def test_built_in_relations_serve_only_for_mw():
    assert choose_relations({"mb": MW}, "Ms") == []


def test_measured_magnitudes_stay_exact_and_converted_ones_get_three_decimals():
    magnitudes = {"Mw": np.array([6.12345, np.nan, np.nan]), "K": np.array([13, 12, np.nan])}
    conversion = to_one_scale(magnitudes, choose_relations(magnitudes, "Mw"), "Mw")
    assert conversion.magnitudes[:2].tolist() == [6.12345, 4.444]  # (12 − 4)/1.8
    assert conversion.unconverted.tolist() == [False, False, True]
    assert conversion.counts.tolist() == [1, 1]


def test_magnitudes_below_minus_five_or_above_ten_are_impossible():
    conversion = to_one_scale({"ML": np.array([-3, -2, 5, 5.1])}, [Relation("ML", 2, 0)], "Mw")
    assert conversion.impossible.tolist() == [True, False, False, True]


@pytest.mark.parametrize(("excess", "events", "medians"), [(0.2, 30, [0.2]), (0.1, 30, []), (0.2, 29, [])])
def test_a_built_in_relation_is_biased_if_it_misses_thirty_events_by_over_0_15(excess, events, medians):
    mb = np.linspace(4, 6, events)
    magnitudes = {"mb": mb, "Mw": 0.85 * mb + 1.03 - excess}
    biases = built_in_biases(magnitudes, BUILT_IN, "Mw")
    assert [bias.median for bias in biases] == pytest.approx(medians)
