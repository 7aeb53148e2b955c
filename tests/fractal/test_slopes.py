"""Fitting a line to the straight part of a curve."""

import numpy as np
import pytest

from seisgeo.errors import InputError
from seisgeo.fractal.slopes import fit_slope, sizes_between, straight_range

SIZES = 2.0 ** np.arange(11)
EVERY_SIZE = np.ones(SIZES.size, bool)


def broken_line(corner):
    """lg(measure) with slope 1 up to the size ``corner``, and slope 2 above it."""
    return np.log10(SIZES) + np.maximum(np.log10(SIZES / corner), 0)


def test_a_power_law_gives_its_exponent_with_no_error():
    fit = fit_slope(SIZES, np.log10(7 * SIZES**1.3), EVERY_SIZE)
    assert fit.dimension == pytest.approx(1.3)
    assert fit.error == pytest.approx(0, abs=1e-12)
    assert fit.straight


def test_a_bent_curve_has_half_the_difference_of_its_slopes_as_error():
    fit = fit_slope(SIZES, broken_line(corner=32), EVERY_SIZE)
    assert (fit.dimension, fit.error) == pytest.approx((1.5, 0.5))
    assert not fit.straight


def test_the_wider_of_two_straight_parts_is_chosen():
    used = straight_range(SIZES, broken_line(corner=8), EVERY_SIZE)
    assert SIZES[used].tolist() == [8, 16, 32, 64, 128, 256, 512, 1024]


def test_fewer_than_three_doublings_give_no_range():
    assert straight_range(SIZES, np.log10(SIZES), allowed=SIZES <= 4) is None


def test_there_are_two_sizes_to_a_doubling():
    assert sizes_between(1, 8) == pytest.approx(2 ** (np.arange(7) / 2))


def test_sizes_that_would_fall_are_refused():
    with pytest.raises(InputError, match="from 8 down to 1"):
        sizes_between(8, 1)
