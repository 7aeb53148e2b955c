"""The guarded declustering, on catalogs whose main shocks are known."""

from dataclasses import replace

import numpy as np
import pytest
from support import layer_fields, run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.clustering import clusters_of, guarded_clusters, window_parents
from seisgeo.clustering.reach import parents_within_reach
from seisgeo.errors import InputError
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks


def events(*rows):
    """From rows of days, km east along the equator, magnitude and depth."""
    days, km, magnitude, depth = np.array(rows, dtype=float).T
    time = np.datetime64("2010-01-01", "us") + (days * 86_400e6).astype("timedelta64[us]")
    return Catalog(time, km / 111.195, np.zeros(days.size), magnitude, depth)


@pytest.fixture(scope="module")
def clustered():
    """A catalog with aftershocks, and which of its events are the largest of their true clusters."""
    rng = np.random.default_rng(3)
    background = known_catalog("carpet", 3000, rng, side=6)
    end = background.time.max()
    catalog, parent = add_aftershocks(background, np.ones(3000), end, rng, Aftershocks(), min_mag=4, max_mag=8)
    return catalog, clusters_of(catalog, parent).is_largest


def test_the_rate_and_b_of_main_shocks_come_back_from_a_catalog_whose_early_years_are_incomplete(clustered):
    catalog, is_true = clustered
    recorded = catalog[catalog.matches(min_mag=5) | catalog.matches(start="2015-01-01")]
    found = recorded[guarded_clusters(recorded).is_largest].select(start="2015-01-01").magnitude
    true = catalog[is_true].select(start="2015-01-01").magnitude
    assert len(catalog.select(start="2015-01-01")) > 1.2 * true.size
    assert found.size == pytest.approx(true.size, rel=0.1)
    assert 0.4343 / (found.mean() - 4) == pytest.approx(0.4343 / (true.mean() - 4), abs=0.05)


def test_a_poisson_crust_and_a_dense_nest_below_it_both_stay_nearly_whole():
    rng = np.random.default_rng(1)
    crust = known_catalog("plane", 1000, rng, side=8)
    nest = replace(known_catalog("plane", 1000, rng, side=0.2), depth_km=np.full(1000, 150))
    catalog = Catalog.joined([crust, nest])
    is_main = guarded_clusters(catalog).is_largest
    assert is_main[:1000].mean() > 0.95
    assert is_main[1000:].mean() > 0.8
    assert np.mean(window_parents(nest, "gardner-knopoff", foreshock_window=1) < 0) < 0.2


@pytest.mark.parametrize(
    ("second", "is_kept"),
    [
        ((10, 900, 5, 30), False),  # A small event at the far end of the rupture.
        ((10, 50, 7.5, 30), False),
        ((90, 200, 8.6, 30), True),  # The next segment.
        ((990, 1050, 8.4, 30), True),
        ((10, 50, 5, 200), True),
        ((10, 50, 5, np.nan), False),
        ((1500, 20, 5, 30), True),
    ],
)
def test_what_a_great_earthquake_claims(second, is_kept):
    assert list(guarded_clusters(events((0, 0, 9.1, 30), second)).is_largest) == [True, is_kept]


def test_a_chain_of_links_is_cut_where_the_main_shocks_reach_ends():
    chain = events(*[(200 * step, 0, 4 - step / 10, 10) for step in range(4)])
    assert list(parents_within_reach(chain, np.array([-1, 0, 1, 2]))) == [-1, 0, -1, 2]


def test_a_single_event_is_a_main_shock():
    assert list(guarded_clusters(events((0, 0, 5, 10))).is_largest) == [True]


def test_the_tools_default_is_the_science_function(clustered, tmp_path):
    catalog = clustered[0][:600]
    run("decluster", write_csv(tmp_path / "events.csv", catalog), out=tmp_path)
    fields = layer_fields(tmp_path / "catalog.gpkg")
    clusters = guarded_clusters(catalog)
    assert fields["background"] == list(clusters.is_largest)
    assert fields["cluster"] == list(clusters.cluster)


def test_unknown_windows_are_refused():
    with pytest.raises(InputError, match="no windows named 'guarded'"):
        window_parents(events((0, 0, 5, 10)), "guarded")
