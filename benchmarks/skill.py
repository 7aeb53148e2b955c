"""The information gain of zoning's rate map, and of ``regime``'s methods, on later years that they never saw.

``python -m benchmarks.skill`` runs all regions; names after it choose some.
"""

import sys
import warnings
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from benchmarks.measure import DATA
from benchmarks.world_regions import extract
from seisgeo import api
from seisgeo.arrays import Integers
from seisgeo.geometry import Extent, Grid

Method = Literal["centre", "mean-position", "adaptive", "best", "zoning", "zoning with faults"]
METHODS: tuple[Method, ...] = ("centre", "mean-position", "adaptive", "zoning", "zoning with faults")

_CELL = 0.1
_MAX_DEPTH_KM = 300  # That of zoning's deepest layer.
_FAULTS = DATA / "faults" / "gem_active_faults.geojson.gz"


@dataclass(frozen=True)
class Experiment:
    """The years before ``split`` are mapped, and the main shocks from ``split`` to ``end`` are tested.

    ``regime`` maps the main shocks from ``start`` and ``mc`` on. Zoning is given all events, and chooses for itself.
    """

    file: Path | None  # None stands for the ISC's events in the extent.
    extent: tuple[float, float, float, float]
    mc: float
    start: str
    split: str
    end: str

    def catalog(self) -> Path | pd.DataFrame:
        """As the tools take it."""
        return self.file or extract("ISC", self.extent)


_BAIKAL = DATA / "baikal" / "baikal_gsras_1994-2020.csv"
_CALIFORNIA = DATA / "socal" / "scedc_1932-2018.csv.gz"
_ITALY = DATA / "italy" / "horus_1960-2019.csv.gz"
REGIONS = {
    "Baikal": Experiment(_BAIKAL, (98, 48, 122, 60), mc=3.5, start="1994", split="2012", end="2021"),
    "Southern California": Experiment(_CALIFORNIA, (-122, 32, -114, 37), mc=3, start="1981", split="2007", end="2019"),
    "Italy": Experiment(_ITALY, (6, 36, 19, 47), mc=3.5, start="1975", split="2006", end="2020"),
    "Japan": Experiment(None, (128, 30, 146, 46), mc=4.7, start="1973", split="2009", end="2025"),
    "Aegean": Experiment(None, (19, 33, 30, 42), mc=4.5, start="1964", split="1998", end="2012"),
    "New Zealand": Experiment(None, (165, -48, -179, -34), mc=4.5, start="1973", split="2009", end="2025"),
    "Iran": Experiment(None, (44, 25, 63, 40), mc=4.5, start="1973", split="2009", end="2025"),
}


def gains(region: str, methods: tuple[Method, ...] = METHODS) -> tuple[int, dict[Method, float]]:
    """The number of events tested, and each method's gain. The mapped years are declustered without the later ones."""
    experiment = REGIONS[region]
    catalog = experiment.catalog()
    main_shocks_before = partial(_main_shocks, catalog, experiment)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", api.SeisgeoWarning)
        early = main_shocks_before(experiment.split)
        whole = main_shocks_before(experiment.end)
        maps = {method: _rate_map(method, experiment, catalog, early) for method in methods}
    later = whole[pd.to_datetime(whole["time"], utc=True) >= pd.Timestamp(experiment.split, tz="UTC")]
    lon = later.geometry.x.to_numpy()
    lat = later.geometry.y.to_numpy()
    grid = Grid.over(Extent.between(*experiment.extent), _CELL)
    cell_of_event = grid.locate(lon, lat)
    tested = cell_of_event[cell_of_event >= 0]
    return tested.size, {method: _gain(rate, grid, tested) for method, rate in maps.items()}


def _main_shocks(catalog: Path | pd.DataFrame, experiment: Experiment, end: str) -> pd.DataFrame:
    declustered = api.decluster(
        catalog,
        extent=experiment.extent,
        min_mag=experiment.mc,
        max_depth=_MAX_DEPTH_KM,
        start=experiment.start,
        end=end,
    )
    return declustered.layers["background"]


def _rate_map(method: Method, experiment: Experiment, catalog: Path | pd.DataFrame, early: pd.DataFrame) -> api.Map:
    if method == "zoning" or method == "zoning with faults":
        faults = None if method == "zoning" else _FAULTS
        zoning = api.zoning(catalog, extent=experiment.extent, cell=_CELL, end=experiment.split, faults=faults)
        return zoning.steps["regime"].maps["lambda"]
    regime = api.regime(
        early,
        extent=experiment.extent,
        cell=_CELL,
        min_mag=experiment.mc,
        start=experiment.start,
        end=experiment.split,
        method=method,
        csep="no",
    )
    return regime.maps["lambda"]


def _gain(rate: api.Map, grid: Grid, cell_of_event: Integers) -> float:
    """Over an even spread, in nats an event. Only the pattern in ``grid`` counts, so a map may reach beyond it."""
    lon, lat = grid.centres(np.arange(grid.size))
    rates = rate.at(lon, lat)
    areas = np.cos(np.radians(lat))
    ratios = (rates / rates.sum()) / (areas / areas.sum())
    return float(np.log(ratios[cell_of_event]).mean())


def main() -> None:
    """Print a row for each region, and then the lead of zoning over ``adaptive``."""
    rows = []
    for region in sys.argv[1:] or REGIONS:
        events, gain_by_method = gains(region)
        rows.append(gain_by_method)
        print(
            region, events, *(f"{method} {gain:.2f}" for method, gain in gain_by_method.items()), sep="\t", flush=True
        )
    for method in METHODS[METHODS.index("zoning") :]:
        leads = [row[method] - row["adaptive"] for row in rows]
        print(f"The lead of {method} over adaptive: mean {np.mean(leads):.3f}, least {min(leads):.3f}")


if __name__ == "__main__":
    main()
