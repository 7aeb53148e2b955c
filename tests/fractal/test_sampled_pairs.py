"""Counting a sample of each event's neighbours gives the dimension that counting them all does."""

from dataclasses import replace

import numpy as np
import pytest

from seisgeo.fractal.censored import censored_dimension, censored_terms, estimated_censored_terms
from seisgeo.fractal.sampled_pairs import MAX_MEASURED
from seisgeo.geometry.tree import positions
from seisgeo.synthetic import known_catalog

R1, R2 = 15, 60


def hypocentres(name, events, side):
    rng = np.random.default_rng(0)
    catalog = known_catalog(name, events, rng, centre=(180, 60), side=side)
    catalog = replace(catalog, depth_km=rng.uniform(0, 20, events))
    return positions(catalog.lon, catalog.lat, catalog.depth_km)


@pytest.mark.parametrize(("events", "side"), [(1, 1), (MAX_MEASURED, 0.2), (4000, 20)])
def test_events_with_few_neighbours_have_them_all_counted(events, side):
    points = hypocentres("plane", events, side)
    np.testing.assert_array_equal(estimated_censored_terms(points, R1, R2), censored_terms(points, points, R1, R2))


@pytest.mark.parametrize("name", ["dust", "koch", "plane"])
def test_a_dense_set_keeps_its_dimension_and_its_error_on_any_threads(name):
    points = hypocentres(name, 6000, side=1.5)
    exact = censored_terms(points, points, R1, R2)
    sampled = estimated_censored_terms(points, R1, R2, threads=1)
    exact_d, exact_error = censored_dimension(exact.sum(axis=0))
    d, error = censored_dimension(sampled.sum(axis=0))

    assert (sampled != exact).mean() > 0.9
    assert d == pytest.approx(exact_d, abs=0.2 * exact_error)
    assert error == pytest.approx(exact_error, rel=0.1)
    np.testing.assert_array_equal(estimated_censored_terms(points, R1, R2, threads=3), sampled)
