import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import layer_fields, raster, refusal, run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.fractal import Source, correlation_dimension, map_failure_cycle, renyi_dimensions, tau0, time_dimension
from seisgeo.fractal.censored import censored_dimension, censored_terms
from seisgeo.fractal.pairs import count_neighbours
from seisgeo.fractal.spectra import ORDERS, coupled_cascade, spectrum, stretch
from seisgeo.geometry import unproject
from seisgeo.geometry.sphere import distance_km
from seisgeo.geometry.tree import build_tree, positions
from seisgeo.synthetic import KNOWN_SETS, known_catalog
from seisgeo.synthetic.networks import recorded_by


def distances(catalog):
    surface = distance_km(catalog.lon[:, None], catalog.lat[:, None], catalog.lon, catalog.lat)
    return np.hypot(surface, catalog.depth_km[:, None] - catalog.depth_km)


@given(st.integers(0, 999), st.integers(1, 300), st.sampled_from([0.1, 5, 60]))
def test_pair_counts_equal_brute_force(seed, events, side):
    rng = np.random.default_rng(seed)
    catalog = replace(
        known_catalog("dust", events, rng, centre=(180, 80), side=side), depth_km=rng.uniform(0, 30, events)
    )
    points, radii = positions(catalog.lon, catalog.lat, catalog.depth_km), np.geomspace(1, 9000, 12)
    assert (
        count_neighbours(build_tree(points), points, radii) == (distances(catalog)[..., None] <= radii).sum(axis=1)
    ).all()


def test_the_censored_dimension_equals_its_formula():
    catalog = known_catalog("koch", 900, np.random.default_rng(0))
    r, points = distances(catalog)[np.triu_indices(900, 1)], positions(catalog.lon, catalog.lat)
    between = r[(r > 10) & (r <= 80)]
    expected = between.size / (np.log(80 / between).sum() + (r <= 10).sum() * math.log(8))
    assert censored_dimension(censored_terms(points, points, 10, 80).sum(axis=0))[0] == pytest.approx(
        expected, abs=0.003
    )


@pytest.mark.parametrize("name", ["line", "koch", "triangle", "carpet", "plane"])
def test_known_sets_give_their_dimension(name):
    rng = np.random.default_rng(1)
    exact, dimension = known_catalog(name, 60_000, rng, centre=(180, 50), side=24), KNOWN_SETS[name].dimension
    assert correlation_dimension(exact.lon, exact.lat).dimension == pytest.approx(dimension, abs=0.05)
    assert [fit.dimension for fit in renyi_dimensions(exact.lon, exact.lat)[0][:3]] == pytest.approx(
        [dimension] * 3, abs=0.1
    )
    noisy = recorded_by(exact, rng, km=1)[0]
    points = positions(noisy.lon, noisy.lat)
    assert censored_dimension(censored_terms(points, points[::10], 8, 72).sum(axis=0))[0] == pytest.approx(
        dimension, abs=0.05
    )


def test_a_cascade_gives_its_falling_dq_curve():
    rng, shares = np.random.default_rng(2), np.array([0.5, 0.25, 0.15, 0.1])
    quarters = rng.choice(4, (200_000, 16), p=shares)
    lon, lat = unproject(*(8 * own @ 0.5 ** np.arange(1, 17) for own in divmod(quarters, 2)), (0, 0))
    exact = [-shares @ np.log2(shares), *(np.log2((shares**q).sum()) / (1 - q) for q in (2, 3))]
    assert [fit.dimension for fit in renyi_dimensions(lon, lat, min_size=1, max_size=32)[0][1:4]] == pytest.approx(
        exact, abs=0.08
    )


def test_hypocentres_in_a_block_have_dimension_three():
    rng = np.random.default_rng(3)
    block = known_catalog("plane", 100_000, rng, side=4)
    assert correlation_dimension(block.lon, block.lat, rng.uniform(0, 440, 100_000)).dimension == pytest.approx(
        3, abs=0.1
    )


def test_times_on_a_cantor_set_give_its_dimension():
    days = 2 * np.random.default_rng(4).integers(2, size=(20_000, 20)) @ 3.0 ** -np.arange(1, 21) * 10_000
    assert time_dimension((days * 86_400e3).astype("datetime64[ms]")).dimension == pytest.approx(
        math.log(2, 3), abs=0.04
    )


def test_tau0_worked_by_hand():
    """l0 = 100 km; 10³·(200/100)² / (10 a year · (√10 − 1/√10)) = 140.55."""
    assert tau0(10, 1, 2, min_mag=5, diameter_km=200, source=Source(8)) == pytest.approx(140.55, abs=0.01)


def test_a_plane_has_q_zero_and_errors_that_cover():
    rng, found = np.random.default_rng(5), []
    for _ in range(400):
        catalog = known_catalog("plane", 2500, rng, side=4, delta_m=0.1)
        cycle = map_failure_cycle(
            catalog, np.zeros(1), np.zeros(1), years=30, mc=4, radius_km=100, r1=15, r2=60, source=Source()
        )
        found.append([cycle.q, cycle.d - 2, np.log10(cycle.tau0), cycle.q_error, cycle.d_error, cycle.tau0_error])
    misses, errors = np.array(found)[..., 0].reshape(-1, 2, 3).swapaxes(0, 1)
    rate = 2500 / 30 * math.pi * 100**2 / (4 * 111.195) ** 2
    misses[:, 2] -= math.log10(10**3.55 * (200 / 10**1.75) ** 2 / rate / (10**0.5 - 10**-0.5))
    assert (np.abs(misses.mean(axis=0)) < 0.02).all()
    assert ((np.abs(misses) < 2 * errors).mean(axis=0) > 0.9).all()


def test_failure_cycle_warns_of_fixed_and_missing_depths(plane_csv, tmp_path):
    assert "fixed defaults (10 km)" in " ".join(run("failure-cycle", plane_csv, out=tmp_path)["warnings"])
    assert np.nanmean(raster(tmp_path / "q_zero.tif")) > 0.85
    (tmp_path / "a.csv").write_text(plane_csv.read_text().replace(",10,", ",,"))
    assert not run("failure-cycle", tmp_path / "a.csv", out=tmp_path)["results"]["hypocentral"]


@pytest.mark.parametrize(("shares", "omega"), [([0.4, 0.3, 0.2, 0.1], 1.5), (np.arange(1, 10) / 45, 0.8)])
def test_coupled_cascades_give_their_exact_spectra_and_omega(shares, omega):
    shares, side = np.array(shares), math.isqrt(len(shares))
    fields, divisions = coupled_cascade(shares, omega, 4, np.random.default_rng(6)), side ** np.arange(5)
    spectra = [
        spectrum([own.reshape(n, -1, n, side**4 // n).sum(axis=(1, 3)) for n in divisions], divisions) for own in fields
    ]
    np.testing.assert_allclose(
        spectra[0].tau, np.log((shares ** ORDERS[:, None]).sum(axis=1)) / math.log(side), atol=1e-9
    )
    found = stretch(*spectra)
    assert (found.by_width, found.by_left_branch, found.by_fit) == pytest.approx([omega] * 3, abs=0.01)
    assert found.shift == pytest.approx(math.log((shares**omega).sum(), side), abs=0.02)


@pytest.mark.parametrize("factor", [1, 3])
def test_control_parameter_finds_a_planted_change_of_rate(tmp_path, factor):
    rng = np.random.default_rng(7)
    early, late = (known_catalog("plane", count, rng, side=3, years=10) for count in (1000, 1000 * factor))
    late = replace(late, time=late.time + np.timedelta64(3653, "D"), magnitude=np.append(9, late.magnitude[1:]))
    results = run(
        "control-parameter", write_csv(tmp_path / "a.csv", Catalog.joined([early, late])), "--site=0,0", out=tmp_path
    )["results"]
    assert results["stable_periods"] == 1 + (factor > 1)
    assert results["changes"][0]["ratio"] == pytest.approx(1 / factor, rel=0.2)


def test_waiting_times_of_a_poisson_plane_collapse(tmp_path):
    source = write_csv(tmp_path / "a.csv", known_catalog("plane", 60_000, np.random.default_rng(8)))
    results = run("waiting-times", source, out=tmp_path)["results"]
    assert results["distance"] < 0.08 < 0.3 < results["distance_unscaled"]


def test_sites_get_their_coefficients_and_factor(tmp_path):
    source = write_csv(tmp_path / "a.csv", known_catalog("line", 8000, np.random.default_rng(9)))
    (tmp_path / "towns.csv").write_text("город;широта;долгота\n$На$ линии;0,0;0,5\nдалеко;40;40\n", "cp1251")
    run("usle-sites", source, "--sites", tmp_path / "towns.csv", "--window=8", out=tmp_path)
    fields = layer_fields(tmp_path / "sites.gpkg")
    assert fields["site"] == ["$На$ линии", "далеко"]
    assert fields["c"] == [pytest.approx(1, abs=0.1), None]
    assert fields["area_factor"][0] == pytest.approx(10 ** (2 - fields["c"][0]))


@pytest.mark.parametrize(
    "tool", ["dimensions", "failure-cycle", "multifractal", "usle-sites", "control-parameter", "waiting-times"]
)
@pytest.mark.parametrize(("events", "side"), [(2, 5), (40, 5), (400, 1e-9)])
def test_too_few_or_coincident_events_give_no_number(tmp_path, capsys, tool, events, side):
    source = write_csv(tmp_path / "a.csv", known_catalog("plane", events, np.random.default_rng(0), side=side))
    assert refusal(capsys, tool, source, out=tmp_path).startswith("Error: ")


def test_the_published_figures_of_southern_california(data, tmp_path):
    source = data / "socal" / "scedc_1932-2018.csv.gz"
    years = (source, "--start=1984", "--end=2003", "--min-mag=2")
    results = run("dimensions", *years, "--max-depth=20", "--min-size=4", "--max-size=200", out=tmp_path)["results"]
    assert (results["d1"], results["d2"]) == pytest.approx((1.43, 1.26), abs=0.08)
    results = run("usle-sites", *years, "--site=-118.24,34.05", "--window=3.6", out=tmp_path)["results"]
    assert results["sites"][0]["c"] == pytest.approx(1.21, abs=0.1)
    results = run("multifractal", source, "--start=2011", "--min-mag=2", "--centre=-115.29,32.28", out=tmp_path)[
        "results"
    ]
    assert results["omega"] == pytest.approx([1.52, 1.5, 1.56, 1.54], abs=0.2)
