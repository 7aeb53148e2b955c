"""The information gain of each method of ``regime`` on later years that it never saw."""

import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from benchmarks.measure import COMCAT, DATA
from seisgeo.tools import run_tool

METHODS = ("centre", "mean-position", "adaptive", "best")


@dataclass(frozen=True)
class Experiment:
    """The years from ``start`` to ``split`` are mapped, and those from ``split`` to ``end`` are tested."""

    catalog: Path
    extent: tuple[float, float, float, float]
    mc: float
    start: str
    split: str
    end: str


_BAIKAL = DATA / "baikal" / "baikal_gsras_1994-2020.csv"
_CALIFORNIA = DATA / "socal" / "scedc_1932-2018.csv.gz"
_ITALY = DATA / "italy" / "horus_1960-2019.csv.gz"
_AEGEAN = DATA / "greece" / "aegean_hmtk_1904-2012.csv"
REGIONS = {
    "Baikal": Experiment(_BAIKAL, (98, 48, 122, 60), mc=3.5, start="1994", split="2012", end="2021"),
    "Southern California": Experiment(_CALIFORNIA, (-122, 32, -114, 37), mc=3, start="1981", split="2007", end="2019"),
    "Italy": Experiment(_ITALY, (6, 36, 19, 47), mc=3.5, start="1975", split="2006", end="2020"),
    "Japan": Experiment(COMCAT, (128, 30, 146, 46), mc=4.7, start="1973", split="2009", end="2025"),
    "Aegean": Experiment(_AEGEAN, (20, 34, 30, 42), mc=4.5, start="1964", split="1998", end="2012"),
    "New Zealand": Experiment(COMCAT, (165, -48, -176, -34), mc=4.5, start="1973", split="2009", end="2025"),
}


def gains(region: str, methods: tuple[str, ...] = METHODS) -> tuple[int, dict[str, float]]:
    """The number of events tested, and each method's gain. The mapped years are declustered without the later ones."""
    experiment = REGIONS[region]
    run_on_selection = partial(run_tool, extent=experiment.extent, min_mag=experiment.mc, start=experiment.start)
    gain_by_method = {}
    with tempfile.TemporaryDirectory() as folder:
        early, whole, maps, tests = (Path(folder, name) for name in ("early", "whole", "maps", "tests"))
        run_on_selection("decluster", early, catalog=experiment.catalog, end=experiment.split)
        run_on_selection("decluster", whole, catalog=experiment.catalog, end=experiment.end)
        for method in methods:
            run_on_selection(
                "regime", maps, catalog=early / "background.gpkg", end=experiment.split, method=method, csep="no"
            )
            summary = run_tool(
                "evaluate",
                tests,
                catalog=whole / "background.gpkg",
                rate=maps / "lambda.tif",
                start=experiment.split,
                end=experiment.end,
                simulations=10,  # The gain needs none.
            )
            gain_by_method[method] = summary["results"]["information_gain"]
    return summary["results"]["events"], gain_by_method


def main() -> None:
    """Print a row for each region."""
    for region in REGIONS:
        events, gain_by_method = gains(region)
        print(region, events, *(f"{method} {gain:.2f}" for method, gain in gain_by_method.items()), sep="\t")


if __name__ == "__main__":
    main()
