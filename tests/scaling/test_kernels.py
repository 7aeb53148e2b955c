from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.plain_usle import plain_usle
from seisgeo.geometry import Extent, Grid
from seisgeo.scaling import UsleMethod, choose_mag_edges, fit_usle
from seisgeo.scaling.counting import sums_of_squares
from seisgeo.synthetic import known_catalog

PAPER = UsleMethod([4, *np.arange(4.75, 9, 0.5)], window=8, estimator="published")


def table(fit):
    return np.stack([fit.a, fit.b, fit.c, fit.a_error, fit.b_error, fit.c_error], axis=1)


@given(st.integers(0, 200), st.integers(2, 8), st.integers(1, 140), st.integers(0, 99))
def test_sums_of_squares_equal_a_histogram(events, levels, turns, seed):
    rng, half = np.random.default_rng(seed), 2 ** (levels - 2)
    x, y = rng.uniform(-1.5 * half, 1.5 * half, (2, events)).astype(np.float32)
    angles = rng.uniform(0, 7, turns).astype(np.float32)
    cos, sin = np.cos(angles), np.sin(angles)
    squares = sums_of_squares(x, y, cos, sin, levels)
    for turn in {0, turns // 2, turns - 1}:
        turned = x * cos[turn] + y * sin[turn], y * cos[turn] - x * sin[turn]
        counts = [np.histogram2d(*turned, 2**level, [(-half, half)] * 2)[0] for level in range(levels)]
        assert squares[:, turn].tolist() == [(own**2).sum() for own in counts]


@pytest.mark.parametrize("name", ["koch", "carpet"])
def test_published_equals_plain_numpy(name):
    catalog = known_catalog(name, 4000, np.random.default_rng(2), centre=(179, 60), delta_m=0.1)
    lon, lat = np.array([179.0, -175, 170, 100]), np.array([60.0, 59, 62, 0])
    fit = fit_usle(catalog, lon, lat, years=30, method=PAPER)
    assert fit.estimated.tolist() == [True, True, True, False]
    np.testing.assert_allclose(table(fit), plain_usle(catalog, lon, lat, 30, PAPER), atol=1e-4)


@pytest.mark.parametrize("estimator", ["published", "unbiased"])
def test_a_node_does_not_depend_on_threads_or_other_nodes(estimator):
    rng, method = np.random.default_rng(4), replace(PAPER, estimator=estimator)
    catalog, (lon, lat) = known_catalog("carpet", 5000, rng), rng.uniform(-6, 6, (2, 300))
    one = table(fit_usle(catalog, lon, lat, years=30, method=method, threads=1))
    np.testing.assert_array_equal(one, table(fit_usle(catalog, lon, lat, years=30, method=method, threads=7)))
    np.testing.assert_array_equal(one[::-9], table(fit_usle(catalog, lon[::-9], lat[::-9], years=30, method=method)))


@given(st.integers(0, 60), st.sampled_from([np.float32, np.float64]))
def test_rounded_magnitudes_fall_in_the_bin_that_their_digits_say(tenths, stored):
    catalog = known_catalog("dust", 2000, np.random.default_rng(5), min_mag=tenths / 10, delta_m=0.1, side=2)
    steps = np.round(catalog.magnitude * 10).astype(int) - tenths
    catalog = replace(catalog, magnitude=catalog.magnitude.astype(stored))
    method = replace(PAPER, mag_edges=choose_mag_edges(catalog, tenths / 10), rotations=1)
    counts = fit_usle(catalog, 0, 0, years=1, method=method, keep_values=True).values[0, :3, 0]
    assert counts.tolist() == np.bincount(steps // 5)[:3].tolist()


def test_published_reproduces_the_global_map_of_2004(comcat):
    catalog = comcat.select(start="1973-01-01", end="2003-01-01", min_mag=4, max_depth_km=100)
    grid = Grid.over(Extent(-180, -90, 180, 90), 1)
    lon, lat = grid.centres(np.unique(grid.locate(catalog.lon, catalog.lat)))
    world = fit_usle(catalog, lon, lat, years=30, method=PAPER)
    ridge = (lon > -50) & (lon < -10) & (lat > -50) & (lat < 35)
    assert np.nanmedian(world.c[ridge]) == pytest.approx(1, abs=0.15)
    assert np.nanmedian(world.b) == pytest.approx(0.9, abs=0.05)
    assert np.nanmedian(world.c) == pytest.approx(1.2, abs=0.05)
    assert ((world.a > -1) & (world.a < 0.5)).sum() > 0.85 * world.estimated.sum()
    paper = {(-118.5, 34.5): 1.21, (158.5, 53.5): 1.26, (25.5, 38.5): 1.5, (72.5, 38.5): 1.5}
    places = fit_usle(catalog, *np.array([*paper, (-155.5, 19.5)]).T, years=30, method=PAPER)
    np.testing.assert_allclose(places.c[:-1], list(paper.values()), atol=0.15)
    assert places.c[-1] < 0.6  # Hawaii.
