"""The tools that apply the Unified Scaling Law at a site and in time."""

from dataclasses import replace

import numpy as np
import pytest
from support import layer_fields, run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.synthetic import known_catalog


@pytest.mark.parametrize(("rate_factor", "stable_periods"), [(1, 1), (3, 2)])
def test_the_control_parameter_falls_by_the_factor_that_the_rate_rises_by(tmp_path, rate_factor, stable_periods):
    rng = np.random.default_rng(7)
    early = known_catalog("plane", 1000, rng, side=3, years=10)
    late = known_catalog("plane", 1000 * rate_factor, rng, side=3, years=10)
    opened_by_great_event = np.append(9, late.magnitude[1:])
    late = replace(late, time=late.time + np.timedelta64(3653, "D"), magnitude=opened_by_great_event)
    catalog = write_csv(tmp_path / "events.csv", Catalog.joined([early, late]))

    results = run("control-parameter", catalog, "--site=0,0", out=tmp_path)["results"]
    assert results["stable_periods"] == stable_periods
    assert results["changes"][0]["ratio"] == pytest.approx(1 / rate_factor, rel=0.2)


def test_waiting_times_of_a_poisson_plane_collapse_onto_one_curve(tmp_path):
    catalog = write_csv(tmp_path / "events.csv", known_catalog("plane", 60_000, np.random.default_rng(8)))
    results = run("waiting-times", catalog, out=tmp_path)["results"]
    assert results["distance_unscaled"] > 0.3
    assert results["distance"] < 0.08


def test_a_site_on_a_line_of_events_gets_c_of_one_and_a_far_site_gets_none(tmp_path):
    catalog = write_csv(tmp_path / "events.csv", known_catalog("line", 8000, np.random.default_rng(9)))
    towns = tmp_path / "towns.csv"
    towns.write_text("город;широта;долгота\n$На$ линии;0,0;0,5\nдалеко;40;40\n", "cp1251")
    run("usle-sites", catalog, "--sites", towns, "--window=8", out=tmp_path)

    fields = layer_fields(tmp_path / "sites.gpkg")
    assert fields["site"] == ["$На$ линии", "далеко"]
    c_on_line, c_far_away = fields["c"]
    assert c_on_line == pytest.approx(1, abs=0.1)
    assert c_far_away is None
    assert fields["area_factor"][0] == pytest.approx(10 ** (2 - c_on_line))
