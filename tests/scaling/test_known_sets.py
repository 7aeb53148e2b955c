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


def fits(name, b, centre, repeats, events=5000, delta_m=0.0):
    rng = np.random.default_rng([round(10 * b), centre[0], len(name), events])
    catalogs = (known_catalog(name, events, rng, b=b, centre=centre, delta_m=delta_m) for _ in range(repeats))
    found = [fit_usle(catalog, *centre, years=30, method=METHOD, threads=1) for catalog in catalogs]
    return np.array([[fit.a, fit.b, fit.c, fit.a_error, fit.b_error, fit.c_error] for fit in found])[..., 0]


def plane_truth(b, events=5000, delta_m=0.0):
    """Events from M 4.75 to 5.25 in one of the plane's 144 square degrees in one of its 30 years."""
    share = 10 ** (-b * (0.75 + delta_m / 2)) * (1 - 10 ** (-b / 2))
    return np.array([math.log10(events * share / 144 / 30), b, 2])


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("b", [0.7, 1.0, 1.3])
def test_a_plane_gives_its_a_b_and_c(b, centre):
    misses = fits("plane", b, centre, 40)[:, :3] - plane_truth(b)
    assert np.abs(misses.mean(axis=0)).max() < 0.02
    assert np.sqrt((misses**2).mean(axis=0)).max() < 0.05


@pytest.mark.parametrize("centre", PLACES)
@pytest.mark.parametrize("b", [0.7, 1.3])
@pytest.mark.parametrize("name", DIMENSIONS)
def test_a_fractal_gives_its_dimension(name, b, centre):
    found = fits(name, b, centre, 15)
    assert np.abs(found[:, 2] - DIMENSIONS[name]).max() < 0.1
    assert np.median(found[:, 1]) == pytest.approx(b, abs=0.05)


@pytest.mark.parametrize(("b", "events", "delta_m"), [(1, 5000, 0), (0.7, 1000, 0.1), (1.3, 20_000, 0.1)])
def test_two_errors_cover_the_truth(b, events, delta_m):
    found = fits("plane", b, PLACES[0], 400, events, delta_m)
    covered = (np.abs(found[:, :3] - plane_truth(b, events, delta_m)) <= 2 * found[:, 3:]).mean(axis=0)
    assert ((covered >= 0.9) & (covered <= 0.99)).all()


def test_missing_small_events_are_left_out_of_the_fit():
    rng = np.random.default_rng(3)
    whole = known_catalog("plane", 40_000, rng)
    thinned = whole[(whole.magnitude >= 4.5) | (rng.random(len(whole)) < whole.magnitude - 3.9)]
    fit = fit_usle(thinned, 0, 0, years=30, method=METHOD)
    assert fit.min_mag[0] == 4.5
    assert fit.b[0] == pytest.approx(1, abs=0.05)
