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


def coefficients_and_errors(fit):
    return np.stack([fit.a, fit.b, fit.c, fit.a_error, fit.b_error, fit.c_error], axis=1)


@given(events=st.integers(0, 200), levels=st.integers(2, 8), turns=st.integers(1, 140), seed=st.integers(0, 99))
def test_sums_of_squares_equal_a_histogram(events, levels, turns, seed):
    rng = np.random.default_rng(seed)
    half = 2 ** (levels - 2)
    x, y = rng.uniform(-1.5 * half, 1.5 * half, (2, events)).astype(np.float32)
    angles = rng.uniform(0, 7, turns).astype(np.float32)
    cos, sin = np.cos(angles), np.sin(angles)
    squares = sums_of_squares(x, y, cos, sin, levels)
    for turn in {0, turns // 2, turns - 1}:
        turned = x * cos[turn] + y * sin[turn], y * cos[turn] - x * sin[turn]
        for level in range(levels):
            counts, _, _ = np.histogram2d(*turned, bins=2**level, range=[(-half, half)] * 2)
            assert squares[level, turn] == (counts**2).sum()


@pytest.mark.parametrize("name", ["koch", "carpet"])
def test_the_published_estimator_equals_its_twin_in_plain_numpy(name):
    catalog = known_catalog(name, 4000, np.random.default_rng(2), centre=(179, 60), delta_m=0.1)
    lon, lat = np.array([179.0, -175, 170, 100]), np.array([60.0, 59, 62, 0])
    fit = fit_usle(catalog, lon, lat, years=30, method=PAPER)
    assert fit.estimated.tolist() == [True, True, True, False]
    np.testing.assert_allclose(coefficients_and_errors(fit), plain_usle(catalog, lon, lat, 30, PAPER), atol=1e-4)


@pytest.mark.parametrize("estimator", ["published", "unbiased"])
def test_a_node_does_not_depend_on_threads_or_other_nodes(estimator):
    rng = np.random.default_rng(4)
    method = replace(PAPER, estimator=estimator)
    catalog = known_catalog("carpet", 5000, rng)
    lon, lat = rng.uniform(-6, 6, (2, 300))

    def fitted(nodes, threads):
        fit = fit_usle(catalog, lon[nodes], lat[nodes], years=30, method=method, threads=threads)
        return coefficients_and_errors(fit)

    all_nodes = np.arange(lon.size)
    some_nodes_backwards = all_nodes[::-9]
    on_one_thread = fitted(all_nodes, threads=1)
    np.testing.assert_array_equal(fitted(all_nodes, threads=7), on_one_thread)
    np.testing.assert_array_equal(fitted(some_nodes_backwards, threads=None), on_one_thread[some_nodes_backwards])


@given(min_mag_in_tenths=st.integers(0, 60), stored_as=st.sampled_from([np.float32, np.float64]))
def test_rounded_magnitudes_fall_in_the_bin_that_their_digits_say(min_mag_in_tenths, stored_as):
    min_mag = min_mag_in_tenths / 10
    catalog = known_catalog("dust", 2000, np.random.default_rng(5), min_mag=min_mag, delta_m=0.1, side=2)
    tenths_above_min_mag = np.round(catalog.magnitude * 10).astype(int) - min_mag_in_tenths
    catalog = replace(catalog, magnitude=catalog.magnitude.astype(stored_as))
    method = replace(PAPER, mag_edges=choose_mag_edges(catalog, min_mag), rotations=1)
    (counts_by_bin_and_level,) = fit_usle(catalog, 0, 0, years=1, method=method, keep_values=True).values
    in_whole_square = counts_by_bin_and_level[:, 0]
    assert in_whole_square[:3].tolist() == np.bincount(tenths_above_min_mag // 5)[:3].tolist()


def test_the_published_estimator_reproduces_the_global_map_of_2004(comcat):
    catalog = comcat.select(start="1973-01-01", end="2003-01-01", min_mag=4, max_depth_km=100)
    grid = Grid.over(Extent(-180, -90, 180, 90), 1)
    lon, lat = grid.centres(np.unique(grid.locate(catalog.lon, catalog.lat)))
    world = fit_usle(catalog, lon, lat, years=30, method=PAPER)
    mid_atlantic_ridge = (lon > -50) & (lon < -10) & (lat > -50) & (lat < 35)
    assert np.nanmedian(world.c[mid_atlantic_ridge]) == pytest.approx(1, abs=0.15)
    assert np.nanmedian(world.b) == pytest.approx(0.9, abs=0.05)
    assert np.nanmedian(world.c) == pytest.approx(1.2, abs=0.05)
    assert ((world.a > -1) & (world.a < 0.5)).sum() > 0.85 * world.estimated.sum()

    def c_at(lon, lat):
        return fit_usle(catalog, lon, lat, years=30, method=PAPER).c.item()

    assert c_at(-118.5, 34.5) == pytest.approx(1.21, abs=0.15), "Los Angeles"
    assert c_at(158.5, 53.5) == pytest.approx(1.26, abs=0.15), "Petropavlovsk"
    assert c_at(25.5, 38.5) == pytest.approx(1.5, abs=0.15), "the Aegean"
    assert c_at(72.5, 38.5) == pytest.approx(1.5, abs=0.15), "the Pamir"
    assert c_at(-155.5, 19.5) < 0.6, "Hawaii"
