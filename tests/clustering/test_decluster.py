"""``seisgeo decluster`` as a user runs it."""

import numpy as np
import pytest
from support import layer_fields, refusal, run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.synthetic import known_catalog


@pytest.fixture
def sequence_and_lone_event(tmp_path):
    """A foreshock of M 4, a main shock of M 6 and an aftershock; and nine years later, far away, an event of M 5."""
    time = np.array(["2000-01-01", "2000-01-02", "2000-01-03", "2009-01-01"], "datetime64[D]")
    catalog = Catalog(time, lon=[10, 10.01, 10.02, 30], lat=np.zeros(4), magnitude=[4, 6, 4, 5], depth_km=np.zeros(4))
    return write_csv(tmp_path / "events.csv", catalog)


@pytest.mark.parametrize(
    ("set_name", "events", "seed"), [("plane", 3000, 1), ("carpet", 800, 2), ("triangle", 6000, 3)]
)
def test_over_90_percent_of_simulated_events_are_classed_rightly(tmp_path, set_name, events, seed):
    simulation = ("--set", set_name, "--events", events, "--aftershocks", "--seed", seed, "--centre=180,-20")
    run("simulate", *simulation, out=tmp_path)
    out = tmp_path / "out"
    summary = run("decluster", tmp_path / "catalog.gpkg", "--method=nearest-neighbour", out=out)

    fields = layer_fields(out / "catalog.gpkg")
    assert np.mean(fields["true_background"]) < 0.88  # So calling every event background would fail.
    assert np.mean(np.equal(fields["background"], fields["true_background"])) > 0.9
    assert len(layer_fields(out / "background.gpkg")["time"]) == summary["results"]["background_events"]
    assert len(layer_fields(out / "links.gpkg")["parent"]) == fields["background"].count(False)


@pytest.mark.parametrize(("keep", "magnitudes"), [("first", [4, 5]), ("largest", [6, 5])])
def test_a_cluster_keeps_its_first_or_largest_event(sequence_and_lone_event, tmp_path, keep, magnitudes):
    eta = ("--b-value=1", "--fractal-dimension=1.6", "--log-eta0=-1")
    run("decluster", sequence_and_lone_event, *eta, "--keep", keep, out=tmp_path)
    assert layer_fields(tmp_path / "background.gpkg")["magnitude"] == magnitudes
    assert layer_fields(tmp_path / "catalog.gpkg")["parent"] == [None, 1, 2, None]


def test_windows_warn_of_the_options_that_they_do_not_use(sequence_and_lone_event, tmp_path):
    options = ("--method=gardner-knopoff", "--b-value=1", "--hypocentral")
    summary = run("decluster", sequence_and_lone_event, *options, out=tmp_path)
    assert "--b-value, --hypocentral: not used by --method gardner-knopoff." in summary["warnings"]
    assert summary["results"]["b"] is None


def test_with_too_few_events_for_b_the_error_asks_for_it(tmp_path, capsys):
    source = write_csv(tmp_path / "events.csv", known_catalog("plane", 12, np.random.default_rng(0)))
    assert "--b-value" in refusal(capsys, "decluster", source, "--method=nearest-neighbour", out=tmp_path)
