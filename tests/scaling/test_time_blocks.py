"""Errors that count clustering, and windows that one sequence rules."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.usle_errors import METHOD, Case, fit_catalogs
from seisgeo.scaling import fit_usle
from seisgeo.scaling.time_blocks import count_losses
from seisgeo.scaling.verdicts import is_ruled_by_sequence
from seisgeo.synthetic import known_catalog


def plain_counts(x, y, cos, sin, levels):
    """The events in the square, then the pairs that share a cell at each finer level: means over the turns."""
    half = 2 ** (levels - 2)
    counts = np.zeros(levels)
    for c, s in zip(cos, sin, strict=True):
        for level in range(levels):
            n, _, _ = np.histogram2d(x * c + y * s, y * c - x * s, bins=2**level, range=[(-half, half)] * 2)
            counts[level] += (n * (n - 1) / 2).sum() if level else n.sum()
    return counts / cos.size


@pytest.mark.parametrize("levels", [2, 5, 7])
def test_the_losses_equal_counting_again_without_each_block(levels):
    rng = np.random.default_rng(levels)
    x, y = rng.normal(0, 2 ** (levels - 3), (2, 300)).astype(np.float32)
    angles = rng.uniform(0, 7, 3).astype(np.float32)
    turns = np.cos(angles), np.sin(angles)
    starts = np.array([0, 40, 40, 41, 300])
    totals, losses = count_losses(x, y, starts, *turns, levels)
    np.testing.assert_allclose(totals, plain_counts(x, y, *turns, levels))
    for block in range(starts.size - 1):
        others = np.delete(np.stack([x, y]), slice(starts[block], starts[block + 1]), axis=1)
        np.testing.assert_allclose(totals - losses[:, block], plain_counts(*others, *turns, levels))


def test_the_errors_of_clustered_catalogs_are_within_a_factor_of_two_of_their_scatter():
    coefficients, errors = fit_catalogs(Case("plane", 3000, productivity=6, max_mag=7.5), catalogs=60)
    scatter = coefficients.std(axis=0, ddof=1)
    for typical_error in (np.median(errors, axis=0), np.sqrt((errors**2).mean(axis=0))):
        assert np.abs(np.log2(scatter / typical_error)).max() < 1


@pytest.mark.parametrize("estimator", ["unbiased", "published"])
@pytest.mark.parametrize(("burst_share", "is_ruled"), [(0, False), (0.2, False), (0.4, True)])
def test_a_burst_rules_a_window_from_a_third_of_its_events(estimator, burst_share, is_ruled):
    rng = np.random.default_rng(0)
    steady = known_catalog("plane", 8000, rng)
    middle = steady.time.min() + np.ptp(steady.time) / 2  # The burst lies across the edge between two blocks.
    burst = middle + rng.integers(-100, 100, len(steady)) * np.timedelta64(1, "D")
    catalog = replace(steady, time=np.where(rng.random(len(steady)) < burst_share, burst, steady.time))
    fit = fit_usle(catalog, 0, 0, years=30, method=replace(METHOD, estimator=estimator))
    assert fit.busiest_share.item() == pytest.approx(burst_share + (1 - burst_share) / 20, abs=0.025)
    assert is_ruled_by_sequence(fit).item() == is_ruled


def test_times_change_no_coefficient_and_a_catalog_with_one_time_counts_as_independent():
    catalog = known_catalog("plane", 5000, np.random.default_rng(1))
    timeless = replace(catalog, time=np.full(len(catalog), catalog.time[0]))
    fit, timeless_fit = (fit_usle(events, 0, 0, years=30, method=METHOD) for events in (catalog, timeless))
    assert (timeless_fit.a, timeless_fit.b, timeless_fit.c) == (fit.a, fit.b, fit.c)
    assert timeless_fit.a_error == pytest.approx(fit.a_error, rel=0.3)
