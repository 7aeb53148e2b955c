"""Nearest neighbours, windows and clusters, against plain loops and cases worked by hand."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from seisgeo.catalog import Catalog
from seisgeo.clustering import Proximity, clusters_of, nearest, nearest_neighbours, window_parents
from seisgeo.clustering.clusters import ROLES
from seisgeo.clustering.threshold import parents_within
from seisgeo.clustering.windows import usual_foreshock_window, window_size
from seisgeo.geometry.sphere import distance_km

SEEDS = st.integers(0, 999)
EQUATOR_ANTIMERIDIAN_AND_POLE = st.sampled_from([(0, 0), (180, -30), (40, 89.5)])


def catalog_full_of_ties(seed, count, centre):
    """Events on few days, places and magnitudes, not in order of time."""
    rng = np.random.default_rng(seed)
    centre_lon, centre_lat = centre
    lon = centre_lon + rng.integers(-4, 5, count) / 4
    lat = centre_lat + rng.integers(-4, 5, count) / 4
    return Catalog(
        time=np.datetime64("2000-01-01") + rng.integers(count, size=count),
        lon=(lon + 180) % 360 - 180,
        lat=np.minimum(lat, 90),
        magnitude=rng.integers(6, 14, count) / 2,
        depth_km=rng.integers(3, size=count) * 9.0,
    )


def days_and_km_of_all_pairs(catalog):
    """The days are positive where the row's event comes after the column's."""
    days = (catalog.time[:, None] - catalog.time) / np.timedelta64(1, "D")
    km = distance_km(catalog.lon[:, None], catalog.lat[:, None], catalog.lon, catalog.lat)
    return days, km


@given(
    seed=SEEDS,
    count=st.integers(1, 400),
    centre=EQUATOR_ANTIMERIDIAN_AND_POLE,
    b=st.floats(0.5, 1.5),
    dimension=st.floats(0.5, 3),
    hypocentral=st.booleans(),
)
def test_nearest_neighbours_equal_those_of_brute_force(seed, count, centre, b, dimension, hypocentral):
    catalog = catalog_full_of_ties(seed, count, centre)
    days, km = days_and_km_of_all_pairs(catalog)
    if hypocentral:
        km = np.hypot(km, catalog.depth_km[:, None] - catalog.depth_km)
    eta = np.where(days > 0, days * np.maximum(km, 0.01) ** dimension * 10 ** (-b * catalog.magnitude), np.inf)
    least_eta = eta.min(axis=1)
    has_neighbour = np.isfinite(least_eta)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nearest, "_BLOCK", 90)  # So that a small catalog has several blocks.
        found = nearest_neighbours(catalog, b=b, dimension=dimension, hypocentral=hypocentral, threads=1 + seed % 3)

    assert (has_neighbour == (found.neighbour >= 0)).all()
    np.testing.assert_allclose(10 ** found.log_eta[has_neighbour], least_eta[has_neighbour], rtol=1e-8)
    np.testing.assert_allclose(eta[has_neighbour, found.neighbour[has_neighbour]], least_eta[has_neighbour], rtol=1e-8)


@pytest.fixture
def after_twins():
    """The proximity of two equal events of M 6, and of a third 10 days later and 1° away."""
    time = np.array(["2000-01-01", "2000-01-01", "2000-01-11"], "datetime64[D]")
    catalog = Catalog(time, lon=np.zeros(3), lat=[0, 0, 1], magnitude=[6, 6, 3], depth_km=np.zeros(3))
    return nearest_neighbours(catalog, b=1, dimension=2)


def test_simultaneous_events_are_not_neighbours_and_a_tie_goes_to_the_first(after_twins):
    assert after_twins.neighbour.tolist() == [-1, -1, 0]


def test_rescaled_time_and_distance_each_take_half_of_the_magnitude(after_twins):
    assert after_twins.log_time[2] == pytest.approx(np.log10(10) - 6 / 2)
    assert after_twins.log_distance[2] == pytest.approx(2 * np.log10(111.195) - 6 / 2)


def test_a_neighbour_is_the_parent_up_to_and_including_eta0():
    log_eta = np.array([np.nan, -3.0, -1.0, -0.9])
    proximity = Proximity(np.array([-1, 0, 1, 1]), log_eta, log_eta / 2, log_eta / 2)
    assert parents_within(proximity, log_eta0=-1).tolist() == [-1, 0, 1, -1]


@given(
    seed=SEEDS,
    count=st.integers(1, 150),
    centre=EQUATOR_ANTIMERIDIAN_AND_POLE,
    method=st.sampled_from(["gardner-knopoff", "knopoff-kagan"]),
    foreshock_window=st.sampled_from([0, 1]),
)
def test_parents_by_windows_equal_those_of_a_plain_loop(seed, count, centre, method, foreshock_window):
    catalog = catalog_full_of_ties(seed, count, centre)
    days, km = days_and_km_of_all_pairs(catalog)
    window_days, window_km = window_size(method, catalog.magnitude)
    claimed_by = np.full(count, -1)
    for main in np.lexsort((catalog.time, -catalog.magnitude)):
        if claimed_by[main] < 0:
            in_time = (days[:, main] >= -foreshock_window * window_days[main]) & (days[:, main] <= window_days[main])
            in_reach = km[main] <= window_km[main]
            claimed_by[in_time & in_reach & (claimed_by < 0)] = main
    expected = np.where(claimed_by == np.arange(count), -1, claimed_by)

    assert (window_parents(catalog, method, foreshock_window=foreshock_window) == expected).all()


def test_gardner_knopoff_windows_are_near_their_published_table():
    days, km = window_size("gardner-knopoff", np.array([4.0, 5.0, 6.0, 7.0, 8.0]))
    assert days == pytest.approx([42, 155, 510, 915, 985], rel=0.08)
    assert km == pytest.approx([30, 40, 54, 70, 94], rel=0.03)


def test_only_gardner_knopoff_windows_usually_reach_back():
    assert usual_foreshock_window("gardner-knopoff") == 1
    assert usual_foreshock_window("knopoff-kagan") == 0


def test_the_first_of_a_clusters_largest_events_is_its_main_shock():
    days = np.arange(5).astype("datetime64[D]")
    catalog = Catalog(days, np.zeros(5), np.zeros(5), magnitude=[4, 3, 6, 6, 4], depth_km=np.zeros(5))
    clusters = clusters_of(catalog, parent=np.array([-1, -1, 0, 2, 3]))
    assert clusters.cluster.tolist() == [1, 2, 1, 1, 1]
    assert clusters.size.tolist() == [4, 1, 4, 4, 4]
    roles = [ROLES[role] for role in clusters.role]
    assert roles == ["foreshock", "main shock", "main shock", "aftershock", "aftershock"]
