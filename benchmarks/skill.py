"""The information gain of each method of ``regime`` on later years that it never saw."""

import tempfile
from pathlib import Path
from typing import Any

from benchmarks.measure import COMCAT, DATA
from seisgeo.tools import run_tool

METHODS = ("centre", "mean-position", "adaptive", "best")
# File, box, Mc, and the years that start the learning period, end it, and end the test.
REGIONS = {
    "Baikal": (DATA / "baikal" / "baikal_gsras_1994-2020.csv", (98, 48, 122, 60), 3.5, ("1994", "2012", "2021")),
    "Southern California": (
        DATA / "socal" / "scedc_1932-2018.csv.gz",
        (-122, 32, -114, 37),
        3,
        ("1981", "2007", "2019"),
    ),
    "Italy": (DATA / "italy" / "horus_1960-2019.csv.gz", (6, 36, 19, 47), 3.5, ("1975", "2006", "2020")),
    "Japan": (COMCAT, (128, 30, 146, 46), 4.7, ("1973", "2009", "2025")),
    "Aegean": (DATA / "greece" / "aegean_hmtk_1904-2012.csv", (20, 34, 30, 42), 4.5, ("1964", "1998", "2012")),
    "New Zealand": (COMCAT, (165, -48, -176, -34), 4.5, ("1973", "2009", "2025")),
}


def gains(region: str, methods: tuple[str, ...] = METHODS) -> tuple[int, dict[str, float]]:
    """The number of test events, and each method's gain. The learning years are declustered without the later ones."""
    file, extent, mc, (start, split, end) = REGIONS[region]
    shared: dict[str, Any] = {"extent": extent, "min_mag": mc, "start": start}
    found = {}
    with tempfile.TemporaryDirectory() as folder:
        for last in (split, end):
            run_tool("decluster", Path(folder, last), catalog=file, end=last, **shared)
        for method in methods:
            run_tool(
                "regime",
                folder,
                catalog=Path(folder, split, "background.gpkg"),
                end=split,
                method=method,
                csep="no",
                **shared,
            )
            later: dict[str, Any] = {"catalog": Path(folder, end, "background.gpkg"), "start": split, "end": end}
            results = run_tool("evaluate", folder, rate=Path(folder, "lambda.tif"), simulations=10, **later)["results"]
            found[method] = results["information_gain"]
    return results["events"], found


if __name__ == "__main__":
    for name in REGIONS:
        events, own = gains(name)
        print(name, events, *(f"{method} {gain:.2f}" for method, gain in own.items()), sep="\t")
