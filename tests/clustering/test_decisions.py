"""What declustering derives from a catalog: b, the dimension, η0, and whether sequences remain."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from seisgeo.catalog import Catalog
from seisgeo.clustering import defaults, find_threshold, nearest_neighbours
from seisgeo.clustering.verdicts import looks_undeclustered, residual_clustering
from seisgeo.errors import InputError
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks


def on_successive_days(magnitude, depth_km):
    count = len(magnitude)
    return Catalog(np.arange(count).astype("datetime64[D]"), np.zeros(count), np.zeros(count), magnitude, depth_km)


@pytest.mark.parametrize("events", [200, 1000, 5000, 30_000])
@pytest.mark.parametrize("set_name", ["plane", "koch"])
def test_eta0_links_under_5_percent_of_a_poisson_catalog(set_name, events):
    for seed in range(4):
        catalog = known_catalog(set_name, events, np.random.default_rng(seed), delta_m=0.1)
        proximity = nearest_neighbours(catalog, b=1, dimension=1.6)
        threshold = find_threshold(catalog, proximity, b=1, dimension=1.6)
        assert (proximity.log_eta <= threshold.log_eta0).mean() < 0.05


def test_b_for_eta_is_the_true_one_despite_zeros_that_stand_for_no_magnitude():
    catalog = known_catalog("plane", 20_000, np.random.default_rng(0), b=1.2, min_mag=3, delta_m=0.1)
    is_unmeasured = np.arange(len(catalog)) % 3 == 0
    b, mc = defaults.b_for_eta(replace(catalog, magnitude=np.where(is_unmeasured, 0, catalog.magnitude)))
    assert b == pytest.approx(1.2, abs=0.05)
    assert 3 <= mc <= 3.3


def test_unknown_depths_get_the_median_of_the_known():
    catalog = on_successive_days(magnitude=[4, 4, 4, 4], depth_km=[5, np.nan, 10, 60])
    completed, median_km = defaults.with_median_for_unknown_depths(catalog)
    assert median_km == 10
    assert completed.depth_km.tolist() == [5, 10, 10, 60]


def test_depths_are_not_made_up_for_most_of_a_catalog():
    catalog = on_successive_days(magnitude=[4, 4, 4], depth_km=[5, np.nan, np.nan])
    with pytest.raises(InputError, match="2 of 3 events have no depth"):
        defaults.with_median_for_unknown_depths(catalog)


def test_a_dimension_below_that_of_a_line_is_put_down_to_sequences():
    assert defaults.is_dimension_of_sequences(0.9)
    assert not defaults.is_dimension_of_sequences(1.0)


@pytest.mark.parametrize(("of_all_events", "used"), [(1.4, 1.4), (0.6, 1.7)])
def test_main_shocks_give_the_dimension_only_where_sequences_rule_it(of_all_events, used):
    sequence = on_successive_days(magnitude=[4, 6, 5], depth_km=np.zeros(3))

    def fit(events):
        return SimpleNamespace(dimension=of_all_events if len(events) == 3 else 1.7)

    assert [found.dimension for found in defaults.fit_dimension_of_faults(sequence, fit)] == [used, of_all_events]


def test_without_sequences_a_main_shock_loses_its_foreshock_and_aftershock():
    sequence = on_successive_days(magnitude=[4, 6, 5], depth_km=np.zeros(3))
    assert defaults.without_sequences(sequence).magnitude.tolist() == [6]


@pytest.mark.parametrize(("fitted", "used"), [(1.23456, 1.235), (2.6, 2.6), (-0.2, 0.1)])
def test_the_dimension_for_eta_is_rounded_and_positive(fitted, used):
    assert defaults.dimension_for_eta(fitted) == used


def test_a_cluster_is_usually_represented_by_its_event_without_a_parent():
    assert defaults.usual_representative("nearest-neighbour") == "first"
    assert defaults.usual_representative("gardner-knopoff") == "largest"


def test_a_catalog_looks_undeclustered_only_with_its_aftershocks():
    rng = np.random.default_rng(0)
    background = known_catalog("plane", 2000, rng)
    b = np.ones(len(background))
    whole, _ = add_aftershocks(background, b, background.time[-1], rng, Aftershocks(), min_mag=4, max_mag=8.5)
    assert not looks_undeclustered(residual_clustering(background), len(background))
    assert looks_undeclustered(residual_clustering(whole), len(whole))


def test_a_small_catalog_may_show_more_clustering_by_chance():
    assert not looks_undeclustered(0.12, events=100)
    assert looks_undeclustered(0.12, events=10_000)
