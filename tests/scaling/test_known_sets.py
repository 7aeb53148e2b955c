import math

import numpy as np
import pytest

from seisgeo.scaling import UsleMethod, fit_usle
from seisgeo.synthetic import known_catalog

METHOD = UsleMethod(np.arange(4, 9.1, 0.5), window=8)
PLACES = [(30, 10), (180, -20), (10, 80)]
DIMENSIONS = {
    "line": 1,
    "koch": math.log(4) / math.log(3),
    "carpet": math.log(8) / math.log(3),
    "triangle": math.log(3) / math.log(2),
}


def fit_many_catalogs(name, b, centre, repeats, events=5000, delta_m=0.0):
    """A, B and C as a row for each catalog, and their errors likewise."""
    rng = np.random.default_rng([round(10 * b), centre[0], len(name), events])
    catalogs = (known_catalog(name, events, rng, b=b, centre=centre, delta_m=delta_m) for _ in range(repeats))
    fits = [fit_usle(catalog, *centre, years=30, method=METHOD, threads=1) for catalog in catalogs]
    coefficients = np.array([np.concatenate([fit.a, fit.b, fit.c]) for fit in fits])
    errors = np.array([np.concatenate([fit.a_error, fit.b_error, fit.c_error]) for fit in fits])
    return coefficients, errors


def plane_truth(b, events=5000, delta_m=0.0):
    """A, B and C. A is lg of the events from M 4.75 to 5.25 in one of 144 square degrees and one of 30 years."""
    share = 10 ** (-b * (0.75 + delta_m / 2)) * (1 - 10 ** (-b / 2))
    return np.array([math.log10(events * share / 144 / 30), b, 2])


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("b", [0.7, 1.0, 1.3])
def test_a_plane_gives_its_a_b_and_c(b, centre):
    coefficients, _ = fit_many_catalogs("plane", b, centre, repeats=40)
    misses = coefficients - plane_truth(b)
    assert np.abs(misses.mean(axis=0)).max() < 0.02
    assert np.sqrt((misses**2).mean(axis=0)).max() < 0.05


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("b", [0.7, 1.3])
@pytest.mark.parametrize("name", DIMENSIONS)
def test_a_fractal_gives_its_dimension(name, b, centre):
    coefficients, _ = fit_many_catalogs(name, b, centre, repeats=15)
    _, fitted_b, fitted_c = coefficients.T
    assert np.abs(fitted_c - DIMENSIONS[name]).max() < 0.1
    assert np.median(fitted_b) == pytest.approx(b, abs=0.05)


@pytest.mark.parametrize(("b", "events", "delta_m"), [(1, 5000, 0), (0.7, 1000, 0.1), (1.3, 20_000, 0.1)])
def test_the_truth_lies_within_two_errors_about_19_times_in_20(b, events, delta_m):
    coefficients, errors = fit_many_catalogs("plane", b, PLACES[0], repeats=400, events=events, delta_m=delta_m)
    share_covered = (np.abs(coefficients - plane_truth(b, events, delta_m)) <= 2 * errors).mean(axis=0)
    assert ((share_covered >= 0.9) & (share_covered <= 0.99)).all()


def test_missing_small_events_are_left_out_of_the_fit():
    rng = np.random.default_rng(3)
    whole = known_catalog("plane", 40_000, rng)
    chance_of_record = np.where(whole.magnitude >= 4.5, 1, whole.magnitude - 3.9)
    thinned = whole[rng.random(len(whole)) < chance_of_record]
    fit = fit_usle(thinned, 0, 0, years=30, method=METHOD)
    assert fit.min_mag[0] == 4.5
    assert fit.b[0] == pytest.approx(1, abs=0.05)
