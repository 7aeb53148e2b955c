import numpy as np
import pytest

from seisgeo.catalog import YEAR, Catalog, Period


@pytest.fixture
def century():
    return Period.between("1920-01-01", "2020-01-01")


@pytest.fixture
def main_shocks(century):
    """Makes a Poisson century from M 4, and keeps the events for which ``is_recorded(year, magnitude, dice)``."""

    def make(is_recorded=None, *, seed=0, yearly=100, b=1.0):
        rng = np.random.default_rng(seed)
        years = np.sort(rng.uniform(0, 100, rng.poisson(100 * yearly)))
        magnitudes = np.round(3.95 + rng.exponential(1 / (b * np.log(10)), years.size), 1)
        times = century.start + years * YEAR.astype("timedelta64[us]")
        lon, lat = rng.uniform(0, 10, (2, years.size))
        events = Catalog(times, lon, lat, magnitudes, np.full(years.size, 10.0))
        return events[is_recorded(1920 + years, magnitudes, rng.random(years.size))] if is_recorded else events

    return make
