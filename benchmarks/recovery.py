"""Zonings of simulated clustered catalogs whose completeness improves in steps.

    python -m benchmarks.recovery [RUNS]

It shows how well the rate and b of the true main shocks come back, how often each check fails on a right model, and
how often the checks catch a rate that is wrong by a factor of 3.
"""

import sys
import warnings
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from seisgeo import api
from seisgeo.arrays import Flags
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.clustering import Clusters, clusters_of
from seisgeo.recurrence import estimate_b
from seisgeo.regime.observed_rates import Comparison
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.known_sets import moved_to_start
from seisgeo.synthetic.magnitudes import draw_magnitudes
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks, max_productivity

SPAN = Period.between("1920-01-01", "2020-01-01")
_MIN_MAG = 4.0
_TRUE_MIN_MAG = 3.95  # From which a magnitude is rounded to 4.0.
_MAX_MAG = 8.0
_COMPARED_FROM = 5.0
_CHANGE = np.datetime64("2005", "us")  # Of the rate, in the catalogs that the checks must catch.
_WRONG_BY = 3
_CHECKS_OF_TIME = {"Number of the tested earthquakes", "Steadiness of the rate"}


@dataclass(frozen=True)
class Simulation:
    """Every event that happened, with its true cluster, and which of them a network recorded."""

    events: Catalog
    clusters: Clusters
    is_recorded: Flags

    @property
    def main_shocks(self) -> Catalog:
        """The largest event of each true cluster, recorded or not."""
        return self.events[self.clusters.is_largest]


def simulate(rng: np.random.Generator, background_events: int = 10_000) -> Simulation:
    """A century on a random set, with a random b, productivity and table of completeness."""
    b = np.full(background_events, rng.uniform(0.8, 1.2))
    shape = rng.choice(["plane", "carpet", "koch", "triangle"])
    background = known_catalog(shape, background_events, rng, centre=(100, 20), years=SPAN.years)
    background = moved_to_start(background, SPAN.start)
    background = replace(background, magnitude=draw_magnitudes(rng, b, _TRUE_MIN_MAG, _MAX_MAG))
    productivity = min(rng.uniform(2, 4), max_productivity(b, _MAX_MAG - _TRUE_MIN_MAG))
    law = Aftershocks(productivity=productivity)
    events, parent = add_aftershocks(background, b, SPAN.end, rng, law, min_mag=_TRUE_MIN_MAG, max_mag=_MAX_MAG)
    events = replace(events, magnitude=events.magnitude.round(1))

    step_years = np.sort(rng.uniform((20, 45, 65), (35, 60, 80)))
    mc_by_step = np.array([rng.uniform(5.6, 6.2), rng.uniform(4.9, 5.4), rng.uniform(4.3, 4.7), _MIN_MAG]).round(1)
    mc = mc_by_step[np.searchsorted(step_years, (events.time - SPAN.start) / YEAR)]
    chance_of_record = 10 ** (3 * np.minimum(events.magnitude - mc, 0))  # It falls tenfold in a third of a unit.
    return Simulation(events, clusters_of(events, parent), rng.random(len(events)) < chance_of_record)


def with_changed_rate(simulation: Simulation, rng: np.random.Generator, *, rises: bool) -> Simulation:
    """Without two thirds of the clusters before 2005, or else of those since."""
    clusters = simulation.clusters
    is_rare_cluster = rng.random(clusters.cluster.max() + 1) < 1 / _WRONG_BY
    is_spared = (simulation.events.time >= _CHANGE) == rises
    return replace(simulation, is_recorded=simulation.is_recorded & (is_spared | is_rare_cluster[clusters.cluster]))


def zone(simulation: Simulation) -> api.Result:
    """The zoning of the recorded events, with no options but a coarse cell for speed."""
    events = simulation.events[simulation.is_recorded]
    columns: dict[str, Any] = {"time": events.time, "lon": events.lon, "lat": events.lat}
    frame = pd.DataFrame(columns | {"depth": events.depth_km, "mag": events.magnitude})
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", api.SeisgeoWarning)
        return api.zoning(frame, cell=0.5, threads=1)


def errors_of(zoning: api.Result, simulation: Simulation) -> tuple[float, float]:
    """The model's rate of M ≥ 5 over that of the true main shocks, and its b less theirs."""
    maps = zoning.steps["regime"].maps
    mc = zoning.figures["mc"]
    rate = np.nansum(maps["lambda"].values * 10 ** (-maps["b_value"].values * (_COMPARED_FROM - mc)))
    truth = simulation.main_shocks
    true_rate = len(truth.select(min_mag=_COMPARED_FROM)) / SPAN.years
    return float(rate / true_rate), zoning.figures["b"] - estimate_b(truth.magnitude, mc=_MIN_MAG).b


def _failed(zoning: api.Result) -> list[str]:
    return [check["name"] for check in zoning.figures["checks"] if check["passed"] is False]


def _counts_catch(zoning: api.Result, factor: float) -> bool:
    """Whether the check by magnitude would fail the model if its rates were multiplied by ``factor``."""
    table = zoning.steps["regime"].tables["rates"]
    comparison = Comparison(table.magnitude.to_numpy(), table.observed.to_numpy(), factor * table.expected.to_numpy())
    return not all(count.agrees for count in comparison.judged())


def main() -> None:
    """Print the errors, the false alarms and the catches."""
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 50
    rng = np.random.default_rng(0)
    errors = []
    false_alarms: Counter[str] = Counter()
    catches: Counter[str] = Counter()
    for run in range(runs):
        simulation = simulate(rng)
        zoning = zone(simulation)
        errors.append(errors_of(zoning, simulation))
        false_alarms.update(_failed(zoning))
        print(run, zoning.figures["completeness"], *np.round(errors[-1], 3), *_failed(zoning), flush=True)
        factor = _WRONG_BY if run % 2 else 1 / _WRONG_BY
        catches["by magnitude"] += _counts_catch(zoning, factor)
        changed = zone(with_changed_rate(simulation, rng, rises=bool(run % 2)))
        is_set_aside = changed.figures["end"] < "2019"  # With a warning.
        catches["through time"] += bool(_CHECKS_OF_TIME & set(_failed(changed))) or is_set_aside

    ratios, b_errors = np.array(errors).T
    print(f"Rate over the true one: mean {ratios.mean():.3f}, within 10% in {np.mean(abs(ratios - 1) <= 0.1):.0%}.")
    print(f"b less the true one: mean {b_errors.mean():+.3f}, within 0.05 in {np.mean(abs(b_errors) <= 0.05):.0%}.")
    print(f"False alarms in {runs} runs: {dict(false_alarms) or 'none'}.")
    print(f"A rate that is wrong by a factor of 3 is caught in: {dict(catches)}.")


if __name__ == "__main__":
    main()
