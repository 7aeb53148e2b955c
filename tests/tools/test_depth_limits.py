"""``--min-depth`` and ``--max-depth`` split a catalog into layers."""

import json

import numpy as np
import pytest
from support import write_csv

from seisgeo import api
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError

pytestmark = pytest.mark.filterwarnings("ignore::seisgeo.api.SeisgeoWarning")

DEPTHS_KM = np.repeat([10, 50, 120, 150, np.nan], 60)


def catalog_at(depth_km, folder):
    random = np.random.default_rng(0)
    time = np.datetime64("2000-01-01", "ms") + np.arange(depth_km.size) * np.timedelta64(10, "D")
    lon, lat = random.uniform(26, 27, depth_km.size), random.uniform(45, 46, depth_km.size)
    magnitude = (3.95 + random.exponential(1 / np.log(10), depth_km.size)).round(1)
    return write_csv(folder / "events.csv", Catalog(time, lon, lat, magnitude, random.permutation(depth_km)))


@pytest.fixture(scope="module")
def events(tmp_path_factory):
    return catalog_at(DEPTHS_KM, tmp_path_factory.mktemp("depths"))


def test_one_depth_splits_a_catalog_in_two(events):
    upper, lower = api.catalog(events, max_depth=50), api.catalog(events, min_depth=50)

    assert (upper.figures["events"], lower.figures["events"]) == (180, 120)
    assert any("left out 60 events that have no depth" in warning for warning in lower.warnings)
    assert api.catalog(events, min_depth=10, max_depth=120).figures["events"] == 120


@pytest.mark.parametrize("tool", [api.catalog, api.regime])
def test_limits_that_leave_nothing_are_refused(tool, events, tmp_path):
    with pytest.raises(InputError, match="must be less than"):
        tool(events, min_depth=50, max_depth=50)
    with pytest.raises(InputError, match="min_depth"):
        tool(events, min_depth=150)
    with pytest.raises(InputError, match="has no depths"):
        tool(catalog_at(np.full(30, np.nan), tmp_path), min_depth=50)


def test_a_forecast_states_its_layer(events, tmp_path):
    result = api.regime(events, min_mag=4, min_depth=50, max_depth=200, cell=0.5, method="centre", csep="yes")
    result.save(tmp_path / "out")

    assert np.unique(np.loadtxt(tmp_path / "out/forecast.dat")[:, 4:6], axis=0).tolist() == [[50, 200]]
    assert json.loads((tmp_path / "out/summary.json").read_text("utf-8"))["results"]["events"] == 120


def test_hazard_keeps_the_layer_of_its_law_and_does_not_cut_it_at_100_km(events):
    options = {"min_mag": 4, "min_depth": 100, "window": 2, "cell": 0.5, "rotations": 2}
    own = api.hazard(events, **options)
    taken = api.hazard(events, usle=api.usle(events, **options))

    for used in (own.parameters, taken.parameters):
        assert (used["min_depth"], used["max_depth"]) == (100, None)
        assert 120 <= used["depth"] <= 150
