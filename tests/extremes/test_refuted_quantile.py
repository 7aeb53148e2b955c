"""A quantile that the years before the fitted ones refute is not given."""

from dataclasses import replace

import numpy as np
from support import run, write_csv

from seisgeo.catalog import Catalog
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.known_sets import moved_to_start


def test_a_swarm_of_small_events_does_not_bound_a_history_of_large_ones(tmp_path):
    rng = np.random.default_rng(0)
    swarm = replace(known_catalog("plane", 200, rng, years=10), magnitude=rng.triangular(4, 4, 5.5, 200).round(1))
    history = moved_to_start(known_catalog("plane", 10, rng, years=80), np.datetime64("1910", "us"))
    history = replace(history, magnitude=np.full(10, 6.5))
    file = write_csv(tmp_path / "events.csv", Catalog.joined([history, swarm]))
    found = run("tail", file, "--declustering=none", "--completeness=2000:4", "--threshold=4.3", out=tmp_path / "out")
    results = found["results"]
    assert results["checks_failed"] == 1
    assert (results["quantile"], results["gev_quantile"], results["m_max"]) == (None, None, None)
