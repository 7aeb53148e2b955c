"""The global map of the 2004 paper against plain NumPy, and how its cost grows."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.measure import COMCAT, describe_run, timed, whole_run
from benchmarks.plain_usle import plain_usle
from seisgeo.geometry import Extent, Grid
from seisgeo.reading import read_catalog
from seisgeo.scaling import UsleMethod, fit_usle
from seisgeo.synthetic import known_catalog

METHOD = UsleMethod([4, *np.arange(4.75, 9, 0.5)], window=8, estimator="published")


def main() -> None:
    """Print the figures."""
    catalog = read_catalog(COMCAT).catalog.select(start="1973-01-01", end="2003-01-01", min_mag=4, max_depth_km=100)
    grid = Grid.over(Extent(-180, -90, 180, 90), 1)
    lon, lat = grid.centres(np.unique(grid.locate(catalog.lon, catalog.lat)))
    baseline, plain = timed(lambda: plain_usle(catalog, lon, lat, 30, METHOD), 1)
    print(f"{len(catalog):,} events, {lon.size:,} nodes. NumPy: {baseline:.1f} s")
    for estimator, threads in (("published", 2), ("published", 1), ("unbiased", 2)):
        method = replace(METHOD, estimator=estimator)
        seconds, fit = timed(partial(fit_usle, catalog, lon, lat, years=30, method=method, threads=threads), 5)
        print(f"{estimator}, {threads} threads: {seconds:.2f} s, {baseline / seconds:.0f} times faster")
        if estimator == "published":
            print(f"  largest difference from NumPy in C: {np.nanmax(np.abs(fit.c - plain[:, 2])):.1e}")

    options = "--start 1973-01-01 --end 2003-01-01 --max-depth 100 --cell 1 --window 8 --estimator published"
    run = whole_run("usle", COMCAT, *options.split(), "--mag-edges", ",".join(map(str, METHOD.mag_edges)))
    describe_run("seisgeo usle", run)
    print(f"  its compute phase is {baseline / run['seconds']['compute']:.0f} times faster than NumPy")

    def cost(events: int, nodes: int, estimator: str) -> float:
        rng = np.random.default_rng(0)
        plane, places = known_catalog("plane", events, rng, side=40), rng.uniform(-15, 15, (2, nodes))
        return timed(lambda: fit_usle(plane, *places, years=30, method=replace(METHOD, estimator=estimator)))[0]

    for estimator in ("published", "unbiased"):
        base = cost(100_000, 1000, estimator)
        events, nodes = cost(1_000_000, 1000, estimator) / base, cost(100_000, 10_000, estimator) / base
        print(f"{estimator}: ten times the events cost {events:.1f} times as much, ten times the nodes {nodes:.1f}")


if __name__ == "__main__":
    main()
