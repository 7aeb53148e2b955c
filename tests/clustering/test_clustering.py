import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import layer_fields, refusal, run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.clustering import clusters_of, find_threshold, nearest, nearest_neighbours, window_parents
from seisgeo.clustering.windows import window_size
from seisgeo.geometry.sphere import distance_km
from seisgeo.synthetic import known_catalog


def coarse(seed, count, centre):
    """Events on so few days, places and magnitudes that ties abound; not in order of time."""
    rng = np.random.default_rng(seed)
    lon, lat = centre[0] + rng.integers(-4, 5, count) / 4, np.minimum(centre[1] + rng.integers(-4, 5, count) / 4, 90)
    time = np.datetime64("2000-01-01") + rng.integers(count, size=count)
    return Catalog(
        time, (lon + 180) % 360 - 180, lat, rng.integers(6, 14, count) / 2, rng.integers(3, size=count) * 9.0
    )


def all_distances(catalog):
    days = (catalog.time[:, None] - catalog.time) / np.timedelta64(1, "D")
    return days, distance_km(catalog.lon[:, None], catalog.lat[:, None], catalog.lon, catalog.lat)


centres = st.sampled_from([(0, 0), (180, -30), (40, 89.5)])


@given(st.integers(0, 999), st.integers(1, 400), centres, st.floats(0.5, 1.5), st.floats(0.5, 3), st.booleans())
def test_neighbours_equal_brute_force(seed, count, centre, b, dimension, deep):
    catalog = coarse(seed, count, centre)
    days, km = all_distances(catalog)
    km = np.maximum(np.hypot(km, deep * (catalog.depth_km[:, None] - catalog.depth_km)), 0.01)
    eta = np.where(days > 0, days * km**dimension * 10 ** (-b * catalog.magnitude), np.inf)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(nearest, "_BLOCK", 90)
        found = nearest_neighbours(catalog, b=b, dimension=dimension, hypocentral=deep, threads=1 + seed % 3)
    has = np.isfinite(eta.min(axis=1))
    assert (has == (found.neighbour >= 0)).all()
    np.testing.assert_allclose(10 ** found.log_eta[has], eta.min(axis=1)[has], rtol=1e-8)
    np.testing.assert_allclose(eta[has, found.neighbour[has]], eta.min(axis=1)[has], rtol=1e-8)


def test_t_and_r_worked_by_hand_and_a_tie_goes_to_the_first():
    time = np.array(["2000-01-01", "2000-01-01", "2000-01-11"], "datetime64[D]")
    found = nearest_neighbours(Catalog(time, np.zeros(3), [0, 0, 1], [6, 6, 3], np.zeros(3)), b=1, dimension=2)
    assert found.neighbour.tolist() == [-1, -1, 0]
    assert (found.log_time[2], found.log_distance[2]) == pytest.approx((1 - 3, 2 * np.log10(111.195) - 3))


@given(
    st.integers(0, 999),
    st.integers(1, 150),
    centres,
    st.sampled_from(["gardner-knopoff", "knopoff-kagan"]),
    st.sampled_from([0, 1]),
)
def test_windows_equal_a_plain_loop(seed, count, centre, method, before):
    catalog = coarse(seed, count, centre)
    (days, km), (length, radius), owner = (
        all_distances(catalog),
        window_size(method, catalog.magnitude),
        np.full(count, -1),
    )
    for main in np.lexsort((catalog.time, -catalog.magnitude)):
        if owner[main] < 0:
            inside = (
                (days[:, main] >= -before * length[main]) & (days[:, main] <= length[main]) & (km[main] <= radius[main])
            )
            owner[inside & (owner < 0)] = main
    assert (
        window_parents(catalog, method, foreshock_window=before) == np.where(owner == np.arange(count), -1, owner)
    ).all()


def test_roles_in_a_cluster():
    catalog = Catalog(np.arange(5).astype("datetime64[D]"), np.zeros(5), np.zeros(5), [4, 3, 6, 6, 4], np.zeros(5))
    clusters = clusters_of(catalog, np.array([-1, -1, 0, 2, 3]))
    assert (clusters.cluster.tolist(), clusters.role.tolist()) == ([1, 2, 1, 1, 1], [0, 1, 1, 2, 2])


@pytest.mark.parametrize("events", [200, 1000, 5000, 30_000])
@pytest.mark.parametrize("name", ["plane", "koch"])
def test_a_poisson_catalog_stays_nearly_whole(name, events):
    for seed in range(4):
        catalog = known_catalog(name, events, np.random.default_rng(seed), delta_m=0.1)
        found = nearest_neighbours(catalog, b=1, dimension=1.6)
        assert (found.log_eta <= find_threshold(catalog, found, b=1, dimension=1.6).log_eta0).mean() < 0.05


@pytest.mark.parametrize(("name", "events", "seed"), [("plane", 3000, 1), ("carpet", 800, 2), ("triangle", 6000, 3)])
def test_simulated_aftershocks_are_found(tmp_path, name, events, seed):
    run(
        "simulate", "--set", name, "--events", events, "--aftershocks", "--seed", seed, "--centre=180,-20", out=tmp_path
    )
    summary = run("decluster", tmp_path / "catalog.gpkg", out=tmp_path / "out")
    fields = layer_fields(tmp_path / "out" / "catalog.gpkg")
    assert np.mean(fields["true_background"]) < 0.88
    assert np.mean(np.equal(fields["background"], fields["true_background"])) > 0.9
    assert len(layer_fields(tmp_path / "out" / "background.gpkg")["time"]) == summary["results"]["background_events"]
    assert len(layer_fields(tmp_path / "out" / "links.gpkg")["parent"]) == fields["background"].count(False)


@pytest.mark.parametrize(("keep", "magnitudes"), [("first", [4, 5]), ("largest", [6, 5])])
def test_a_cluster_keeps_its_first_or_largest_event(tmp_path, keep, magnitudes):
    time = np.array(["2000-01-01", "2000-01-02", "2000-01-03", "2009-01-01"], "datetime64[D]")
    source = write_csv(
        tmp_path / "a.csv", Catalog(time, [10, 10.01, 10.02, 30], np.zeros(4), [4, 6, 4, 5], np.zeros(4))
    )
    run("decluster", source, "--b-value=1", "--fractal-dimension=1.6", "--log-eta0=-1", "--keep", keep, out=tmp_path)
    assert layer_fields(tmp_path / "background.gpkg")["magnitude"] == magnitudes
    assert layer_fields(tmp_path / "catalog.gpkg")["parent"] == [None, 1, 2, None]


def test_too_few_events_name_the_way_out(tmp_path, capsys):
    source = write_csv(tmp_path / "a.csv", known_catalog("plane", 12, np.random.default_rng(0)))
    assert "--b-value" in refusal(capsys, "decluster", source, out=tmp_path)
