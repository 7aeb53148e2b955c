"""The estimators of b, and the rounding that they correct for."""

import math
from functools import partial

import numpy as np
import pytest

from seisgeo.errors import InputError
from seisgeo.recurrence import estimate_b, estimate_b_bender, estimate_b_positive, magnitude_step
from seisgeo.recurrence.rounding import placeholder_zeros, true_thresholds
from seisgeo.synthetic import known_catalog

ESTIMATORS = {
    "aki": estimate_b,
    "positive": estimate_b_positive,
    "bender": partial(estimate_b_bender, max_mag=10),
}


@pytest.mark.parametrize("delta_m", [0, 0.01, 0.1, 0.2])
@pytest.mark.parametrize("name", ESTIMATORS)
def test_b_is_unbiased_at_any_rounding_and_its_error_equals_its_scatter(name, delta_m):
    true_b = 1.2
    rng = np.random.default_rng(1)
    samples = 4 - delta_m / 2 + rng.exponential(1 / (true_b * np.log(10)), (300, 1500))
    if delta_m:
        samples = np.round(samples / delta_m) * delta_m
    fits = [ESTIMATORS[name](magnitudes, mc=4) for magnitudes in samples]
    b_values = [fit.b for fit in fits]
    assert np.mean(b_values) == pytest.approx(true_b, abs=0.012)
    assert np.std(b_values) == pytest.approx(np.mean([fit.error for fit in fits]), rel=0.15)


def test_b_of_unrounded_magnitudes_is_akis():
    half_a_unit_above_mc = np.linspace(4, 5, 101)
    assert estimate_b(half_a_unit_above_mc, mc=4, delta_m=0).b == pytest.approx(math.log10(math.e) / 0.5)


def test_benders_b_of_two_bins_is_the_logarithm_of_their_ratio():
    magnitudes = np.repeat([4.0, 5.0], [200, 10])
    assert estimate_b_bender(magnitudes, mc=4, max_mag=5).b == pytest.approx(math.log10(200 / 10))


def test_benders_b_is_unbiased_when_magnitudes_span_only_one_unit():
    magnitudes = known_catalog("plane", 100_000, np.random.default_rng(2), b=1, delta_m=0.1).magnitude
    assert estimate_b_bender(magnitudes[magnitudes < 5.05], mc=4, max_mag=5).b == pytest.approx(1, abs=0.02)


def test_events_of_one_magnitude_have_no_b():
    with pytest.raises(InputError, match="no b-value"):
        estimate_b(np.full(100, 4.0), mc=4)


@pytest.mark.parametrize(("rounded_to", "step"), [(0.01, 0.1), (0.1, 0.1), (0.25, 0.25), (0.5, 0.5)])
def test_the_step_is_that_of_the_rounding_but_no_finer_than_a_tenth(rounded_to, step):
    assert magnitude_step(4 + rounded_to * np.arange(100)) == step


def test_a_threshold_lies_half_a_step_below_the_first_rounded_value_that_reaches_it():
    assert true_thresholds(np.array([4.5, 4.71, 4.75]), 0.1) == pytest.approx([4.45, 4.75, 4.75])


@pytest.mark.parametrize(("zeros", "placeholders"), [(100, 0), (2000, 2000)])
def test_zeros_are_placeholders_only_if_they_far_outnumber_their_neighbours(zeros, placeholders):
    magnitudes = np.repeat([-0.2, -0.1, 0, 0.1, 0.2], [100, 100, zeros, 100, 100])
    assert placeholder_zeros(magnitudes).sum() == placeholders
