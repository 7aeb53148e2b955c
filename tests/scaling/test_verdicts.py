import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.declarations.scaling import USLE
from seisgeo.scaling import UsleFit, UsleMethod
from seisgeo.scaling.verdicts import MAX_SURE_ERROR, breaks_the_law, count_unbinned, is_uncertain, too_many_unbinned


def fit_of_one_node(b=1.0, c=1.3, c_error=0.01):
    zero = np.zeros(1)
    return UsleFit(
        a=zero,
        b=np.array([b]),
        c=np.array([c]),
        a_error=zero,
        b_error=zero,
        c_error=np.array([c_error]),
        events=zero,
        min_mag=zero,
        misfit=zero,
        incomplete=np.zeros(1, bool),
    )


def test_an_error_above_the_limit_is_uncertain_and_a_missing_one_is_not():
    assert is_uncertain(np.array([0.01, 0.15, 0.16, np.nan])).tolist() == [False, False, True, False]


@pytest.mark.parametrize("name", ["A", "B", "C"])
def test_the_legend_of_the_hatching_states_that_limit(name):
    assert USLE.output(name).doubt.startswith(f"error above {MAX_SURE_ERROR}, ")


@pytest.mark.parametrize(
    "coefficients",
    [
        pytest.param({"b": 0}, id="large events are as frequent as small ones"),
        pytest.param({"c": -0.01}, id="less than a point"),
        pytest.param({"c": 2.11}, id="over 0.1 more than a plane"),
        pytest.param({"c": 2.31, "c_error": 0.1}, id="over three errors more than a plane"),
        pytest.param({"c": 2.11, "c_error": np.nan}, id="more than a plane, with no error known"),
    ],
)
def test_impossible_coefficients_break_the_law(coefficients):
    assert breaks_the_law(fit_of_one_node(**coefficients)).item()


@pytest.mark.parametrize(
    "coefficients",
    [
        pytest.param({"c": 0}, id="a point"),
        pytest.param({"c": 2.09}, id="within 0.1 of a plane"),
        pytest.param({"c": 2.29, "c_error": 0.1}, id="within three errors of a plane"),
        pytest.param({"b": np.nan, "c": np.nan, "c_error": np.nan}, id="no estimate"),
    ],
)
def test_possible_coefficients_do_not_break_the_law(coefficients):
    assert not breaks_the_law(fit_of_one_node(**coefficients)).item()


def test_events_below_the_first_edge_or_on_the_last_are_in_no_bin():
    zeros = np.zeros(5)
    events = Catalog(np.zeros(5, "datetime64[us]"), zeros, zeros, np.array([3.9, 4, 5.9, 6, 7]), zeros)
    assert count_unbinned(events, UsleMethod((4, 5, 6), window=1)) == 3


def test_over_one_event_in_twenty_in_no_bin_is_too_many():
    assert not too_many_unbinned(5, events=100)
    assert too_many_unbinned(6, events=100)
