from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.stats import genpareto
from support import layer_fields, refusal, run, write_csv, write_layer

from seisgeo.catalog import Catalog
from seisgeo.synthetic import known_catalog


@pytest.mark.parametrize(
    ("start", "end", "threshold", "xi", "quantile"),
    [(1976, 2004, 7.4, -0.39, 8.4), (1977, 2007, 6.8, -0.2, 8.8), (1976, 2013, 7.55, 0, 9.2)],
)
def test_global_cmt_gives_table_1_of_rodkin_et_al(data, tmp_path, start, end, threshold, xi, quantile):
    options = ("--max-depth=70", "--start", start, "--end", end, "--threshold", threshold, "--years=10")
    results = run("tail", data / "gcmt" / "gcmt_1962-2025.csv.gz", *options, out=tmp_path)["results"]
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
    assert "unbounded" in summary["warnings"][0]


def test_a_threshold_that_leaves_too_few_events_is_refused(plane_csv, tmp_path, capsys):
    assert "a tail needs 20" in refusal(capsys, "tail", plane_csv, "--threshold=7", out=tmp_path)


def test_magnitudes_that_pile_up_at_their_end_are_refused(tmp_path, capsys):
    rng = np.random.default_rng(8)
    piled_up = replace(known_catalog("plane", 200, rng), magnitude=5 + rng.power(4, 200))
    catalog = write_csv(tmp_path / "a.csv", piled_up)
    assert "does not converge" in refusal(capsys, "tail", catalog, "--threshold=5", out=tmp_path)
