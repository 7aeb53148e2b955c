from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.stats import genpareto
from support import layer_fields, refusal, run, write_csv, write_layer

from seisgeo import api
from seisgeo.catalog import Catalog
from seisgeo.cli.reporting import describe
from seisgeo.declarations import TOOLS
from seisgeo.extremes import Pareto
from seisgeo.synthetic import known_catalog


@pytest.mark.parametrize(
    ("start", "end", "threshold", "xi", "quantile"),
    [(1976, 2004, 7.4, -0.39, 8.4), (1977, 2007, 6.8, -0.2, 8.8), (1976, 2013, 7.55, 0, 9.2)],
)
def test_global_cmt_gives_table_1_of_rodkin_et_al(data, tmp_path, start, end, threshold, xi, quantile):
    options = ("--max-depth=70", "--start", start, "--end", end, "--threshold", threshold, "--years=10")
    catalog = data / "gcmt" / "gcmt_1962-2025.csv.gz"
    results = run("tail", catalog, *options, "--declustering=knopoff-kagan", out=tmp_path)["results"]
    assert results["xi"] == pytest.approx(xi, abs=0.05)
    assert results["quantile"] == pytest.approx(quantile, abs=0.1)


def test_a_zone_gets_its_m_max_as_a_cap_unless_it_is_unbounded_or_empty(tmp_path):
    rng = np.random.default_rng(7)

    def events_round(lon, xi):
        catalog = known_catalog("plane", 1500, rng, centre=(lon, 0))
        return replace(catalog, magnitude=genpareto.rvs(xi, loc=4, scale=0.5, size=1500, random_state=rng))

    catalog = write_csv(tmp_path / "a.csv", Catalog.joined([events_round(0, xi=-0.3), events_round(30, xi=0.08)]))
    zones = write_layer(tmp_path / "z.gpkg", [shapely.box(lon - 10, -10, lon + 10, 10) for lon in (0, 30, 60)])
    summary = run("tail", catalog, "--zones", zones, "--declustering=none", "--threshold=4", out=tmp_path)

    bounded, unbounded, empty = layer_fields(tmp_path / "zones.gpkg")["max_mag"]
    assert bounded == pytest.approx(4 + 0.5 / 0.3, abs=0.15)
    assert unbounded is None
    assert empty is None
    assert summary["results"]["m_max"] is None
    assert summary["results"]["m_max_in_words"] == "not bounded by the data"
    assert "not bounded by the data" in summary["warnings"][0]
    assert any(warning.startswith("1 of 3 zones have this warning") for warning in summary["warnings"])


@pytest.fixture(scope="module")
def stepwise_csv(tmp_path_factory):
    """20 events a year from M 4 with ξ = −0.15, for 100 years. Only those from 2060 on are recorded below M 5.5."""
    rng = np.random.default_rng(2)
    magnitude = genpareto.rvs(-0.15, loc=4, scale=0.55, size=2000, random_state=rng)
    catalog = replace(known_catalog("plane", 2000, rng, years=100), magnitude=magnitude)
    recorded = catalog.matches(start="2060-01-01") | catalog.matches(min_mag=5.5)
    return write_csv(tmp_path_factory.mktemp("stepwise") / "events.csv", catalog[recorded])


@pytest.mark.filterwarnings("ignore:M_max is")
@pytest.mark.parametrize(
    ("options", "start"),
    [({}, "2000"), ({"threshold": 4.5}, "2060"), ({"threshold": 5, "completeness": "2000:5.5,2070:4"}, "2070")],
)
def test_only_the_complete_years_are_fitted(stepwise_csv, options, start):
    figures = api.tail(stepwise_csv, declustering="none", **options).figures
    assert int(figures["start"][:4]) == pytest.approx(int(start), abs=3)
    assert figures["rate"] == pytest.approx(20 * genpareto.sf(figures["threshold"], -0.15, 4, 0.55), rel=0.25)
    assert figures["quantile"] == pytest.approx(Pareto(4, -0.15, 0.55, 20).quantile(0.9, 50), abs=0.4)
    assert figures["checks_failed"] == 0


@pytest.mark.filterwarnings("ignore:The quantile and M_max are", "ignore:A check failed")
def test_a_quantile_that_older_events_exceed_fails_its_check_and_is_not_given(tmp_path):
    rng = np.random.default_rng(3)
    magnitude = np.append([7.5, 7.2, 7.8], genpareto.rvs(-0.3, loc=4, scale=0.5, size=297, random_state=rng))
    catalog = write_csv(tmp_path / "a.csv", replace(known_catalog("plane", 300, rng), magnitude=magnitude))
    figures = api.tail(catalog, declustering="none", completeness="2005:4").figures
    assert figures["checks_failed"] == 1
    assert (figures["quantile"], figures["gev_quantile"], figures["m_max"]) == (None, None, None)


def test_an_impossible_number_in_a_stored_summary_is_not_printed():
    lines = describe(TOOLS["tail"], {"results": {"quantile": 8.12, "m_max": 79.78, "m_max_high": None}})
    assert lines == ["Quantile: 8.12", "M_max: not bounded by the data", "M_max, at most: not bounded by the data"]


def test_a_threshold_that_leaves_too_few_events_is_refused(plane_csv, tmp_path, capsys):
    assert "a tail needs 20" in refusal(capsys, "tail", plane_csv, "--threshold=7", out=tmp_path)


def test_magnitudes_that_pile_up_at_their_end_are_refused(tmp_path, capsys):
    rng = np.random.default_rng(8)
    piled_up = replace(known_catalog("plane", 200, rng), magnitude=5 + rng.power(4, 200))
    catalog = write_csv(tmp_path / "a.csv", piled_up)
    assert "does not converge" in refusal(capsys, "tail", catalog, "--threshold=5", out=tmp_path)
