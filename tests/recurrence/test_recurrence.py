from dataclasses import replace

import numpy as np
import pytest
import shapely
from support import layer_fields, refusal, run, value_at, write_csv, write_layer

from seisgeo import recurrence
from seisgeo.catalog import Catalog, Period
from seisgeo.reading import read_catalog
from seisgeo.recurrence.mc_methods import rounded
from seisgeo.synthetic import known_catalog

ESTIMATORS = {
    "aki": recurrence.estimate_b,
    "positive": recurrence.estimate_b_positive,
    "bender": lambda magnitudes, mc: recurrence.estimate_b_bender(magnitudes, mc=mc, max_mag=10),
}


@pytest.mark.parametrize("delta_m", [0, 0.01, 0.1, 0.2])
@pytest.mark.parametrize("name", ESTIMATORS)
def test_b_is_unbiased_at_any_rounding_and_its_error_is_its_scatter(name, delta_m):
    rng = np.random.default_rng(1)
    samples = 4 - delta_m / 2 + rng.exponential(1 / (1.2 * np.log(10)), (300, 1500))
    samples = np.round(samples / delta_m) * delta_m if delta_m else samples
    fits = [ESTIMATORS[name](own, mc=4) for own in samples]
    assert np.mean([fit.b for fit in fits]) == pytest.approx(1.2, abs=0.012)
    assert np.std([fit.b for fit in fits]) == pytest.approx(np.mean([fit.error for fit in fits]), rel=0.15)


def test_bender_allows_for_a_low_bound():
    magnitudes = known_catalog("plane", 100_000, np.random.default_rng(2), delta_m=0.1).magnitude
    assert recurrence.estimate_b_bender(magnitudes[magnitudes < 5.05], mc=4, max_mag=5).b == pytest.approx(1, abs=0.02)


def thinned(catalog, mc, rng):
    """Complete from mc, and fading out over the magnitude below it."""
    return catalog[rng.random(len(catalog)) < 10 ** (2.5 * np.minimum(catalog.magnitude - mc, 0))]


def test_each_method_finds_a_planted_mc():
    rng = np.random.default_rng(3)
    magnitudes = thinned(known_catalog("plane", 100_000, rng, min_mag=2, delta_m=0.1), 3, rng).magnitude
    assert recurrence.mc_by_curvature(magnitudes) == pytest.approx(3.2)  # With its usual margin.
    assert recurrence.mc_by_stability(magnitudes) == pytest.approx(3, abs=0.11)
    assert recurrence.mc_by_fit(magnitudes) == pytest.approx(3, abs=0.11)


def test_an_improving_network_gives_its_table_and_weicherts_rate():
    whole = known_catalog("plane", 90_000, np.random.default_rng(4), min_mag=3, delta_m=0.1, years=90)
    years = whole.time.astype("datetime64[Y]").astype(int) + 1970
    catalog = whole[whole.magnitude > np.select([years < 2030, years < 2060], [4.95, 3.95], 0)]
    period = Period.of(catalog, "2000-01-01", "2090-01-01")
    table = recurrence.completeness_table(catalog, period, 3)
    assert [(level, str(start)[:4]) for level, start in table] == [(3, "2060"), (4, "2030"), (5, "2000")]
    fit = recurrence.weichert(catalog, table, period.end, 9)
    assert fit.b == pytest.approx(1, abs=3 * fit.b_error)
    assert fit.rate == pytest.approx(1000, abs=3 * fit.rate_error)


def test_zones_and_the_map_tell_two_networks_apart(tmp_path):
    rng = np.random.default_rng(5)
    west = known_catalog("plane", 20_000, rng, b=0.8, min_mag=2, delta_m=0.1, centre=(10, 0), side=2)
    east = known_catalog("plane", 20_000, rng, b=1.2, min_mag=3, delta_m=0.1, centre=(14, 0), side=2)
    boxes = [shapely.box(x, -2, x + 4, 2) for x in (8, 12, 40)]
    zones = write_layer(tmp_path / "z.gpkg", boxes, name=["$west$", "east", "empty"], b=[7, 8, 9])
    source = write_csv(tmp_path / "a.csv", Catalog.joined([west, east]))
    run("recurrence", source, "--zones", zones, "--cell", 0.5, out=tmp_path / "out")
    fields = layer_fields(tmp_path / "out" / "zones.gpkg")
    assert fields["mc"] == [2, 3, None]
    assert fields["b"][:2] == pytest.approx([0.8, 1.2], abs=0.03)
    assert fields["b_2"] == [7, 8, 9]
    assert "too few" in fields["note"][2]
    assert [value_at(tmp_path / "out" / "mc.tif", lon, 0.2) for lon in (10.2, 14.2)] == pytest.approx([2, 3], abs=0.25)


def test_zeros_that_mean_no_magnitude_are_not_taken_for_the_mode(tmp_path):
    catalog = known_catalog("plane", 4000, np.random.default_rng(6), delta_m=0.1)
    source = write_csv(tmp_path / "a.csv", replace(catalog, magnitude=catalog.magnitude * (np.arange(4000) % 3 > 0)))
    assert run("recurrence", source, out=tmp_path)["results"]["mc"] == 4


def test_too_few_events_and_a_bad_table_are_refused(plane_csv, tmp_path, capsys):
    assert "too few" in refusal(capsys, "recurrence", plane_csv, "--min-mag", 6.8, out=tmp_path)
    assert "1900:6.5" in refusal(capsys, "recurrence", plane_csv, "--completeness", "5:1964", out=tmp_path)


def test_comcat_before_1973_is_incomplete(comcat):
    catalog = comcat.select(start="1964-01-01", end="2003-01-01", min_mag=4.5)
    assert str(recurrence.find_shortfall(catalog.time, Period.of(catalog)).steady.start).startswith("1973-01-01")


# From SeismoStats 1.0.1, by python -m benchmarks.catalogs: Mc by curvature and stability, b, its error, and b-positive.
@pytest.mark.parametrize(
    ("file", "years", "mc", "peer"),
    [
        ("socal/scedc_1932-2018.csv.gz", ("2000", "2019"), 2.0, (1.2, 2.8, 0.88857, 0.0040448, 0.9886)),
        ("italy/horus_1960-2019.csv.gz", ("2006", "2020"), 2.5, (1.4, 2.4, 0.95334, 0.0072942, 1.0122)),
    ],
)
def test_mc_and_b_agree_with_seismostats(data, file, years, mc, peer):
    catalog = read_catalog(data / file).catalog.select(start=years[0], end=years[1], min_mag=0.05)
    magnitudes = rounded(catalog.magnitude)[0]
    b, positive = recurrence.estimate_b(magnitudes, mc=mc), recurrence.estimate_b_positive(magnitudes, mc=mc)
    ours = recurrence.mc_by_curvature(magnitudes), recurrence.mc_by_stability(magnitudes), b.b, b.error, positive.b
    assert ours == pytest.approx(peer, rel=1e-3)
