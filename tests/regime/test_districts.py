"""Unlike parts of one study area keep their own b and their own level."""

import numpy as np
import pytest
from support import run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent, Grid
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.recurrence.levels import Completeness
from seisgeo.regime.canvas import Patch
from seisgeo.regime.districts import district_b, district_factor

START = np.datetime64("1970-01-01", "us")
END = np.datetime64("2020-01-01", "us")


def nest(count, lon, b, rng, depth_km=10.0):
    times = np.sort(START + (rng.random(count) * (END - START).astype(float)).astype("timedelta64[us]"))
    magnitudes = (3.95 + rng.exponential(1 / (b * np.log(10)), count)).round(1).clip(max=8)
    return Catalog(times, rng.normal(lon, 0.3, count), rng.normal(0, 0.3, count), magnitudes, np.full(count, depth_km))


def test_each_nest_has_its_own_b_and_an_empty_place_the_prior():
    rng = np.random.default_rng(0)
    events = Catalog.joined([nest(1500, 0, 0.7, rng), nest(1500, 20, 1.3, rng)])
    bins = MagnitudeBins.of(events.magnitude, Completeness(((4.0, START),), END), 8)
    b = district_b(events, bins, np.array([0.0, 20, 90]), np.zeros(3), prior_b=1)
    assert b == pytest.approx([0.7, 1.3, 1], abs=0.07)


def test_the_factor_is_the_ratio_of_the_counts_where_they_are_many():
    rng = np.random.default_rng(1)
    events = Catalog.joined([nest(2000, 0, 1, rng), nest(500, 20, 1, rng)])
    grid = Grid.over(Extent(-2, -2, 22, 2), 0.25)
    fitted = Patch(grid, np.arange(grid.size))
    pattern = Catalog.joined([nest(1000, 0, 1, rng), nest(1000, 20, 1, rng)])
    expected = np.bincount(fitted.rank_of(pattern), minlength=grid.size).astype(float)
    factor = district_factor(events, fitted, expected, np.array([0.0, 20, 90]), np.zeros(3))
    assert factor == pytest.approx([2, 0.5, 1], rel=0.05)


def test_large_deep_events_that_the_model_lacks_fail_a_check_of_their_own(tmp_path):
    rng = np.random.default_rng(2)
    usual = [nest(3000, 0, 0.7, rng), nest(300, 0, 1.2, rng, depth_km=130)]
    large = nest(6, 0, 1, rng, depth_km=130)
    large.magnitude[:] = 7.2
    options = ("--depth-layers=50", "--method=adaptive", "--completeness=1970:4", "--cell=0.5")
    for catalog, passes in ((usual, True), ([*usual, large], False)):
        file = write_csv(tmp_path / f"{passes}.csv", Catalog.joined(catalog))
        checks = run("regime", file, *options, out=tmp_path / str(passes))["results"]["checks"]
        assert {check["name"]: check["passed"] for check in checks}["Deep earthquakes by magnitude"] is passes
