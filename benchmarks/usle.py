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

YEARS = 30
METHOD = UsleMethod([4, *np.arange(4.75, 9, 0.5)], window=8, estimator="published")


def main() -> None:
    """Print the figures."""
    numpy_seconds = _compare_with_numpy()
    _time_whole_run(numpy_seconds)
    for estimator in ("published", "unbiased"):
        _show_growth(estimator)


def _compare_with_numpy() -> float:
    """Fit the world map both ways. Returns the seconds that plain NumPy takes."""
    catalog = read_catalog(COMCAT).catalog.select(start="1973-01-01", end="2003-01-01", min_mag=4, max_depth_km=100)
    grid = Grid.over(Extent(-180, -90, 180, 90), 1)
    lon, lat = grid.centres(np.unique(grid.locate(catalog.lon, catalog.lat)))
    numpy_seconds, numpy_fit = timed(lambda: plain_usle(catalog, lon, lat, YEARS, METHOD), repeats=1)
    _, _, numpy_c, *_ = numpy_fit.T
    print(f"{len(catalog):,} events, {lon.size:,} nodes. NumPy: {numpy_seconds:.1f} s")
    for estimator, threads in (("published", 2), ("published", 1), ("unbiased", 2)):
        method = replace(METHOD, estimator=estimator)
        fit_world = partial(fit_usle, catalog, lon, lat, years=YEARS, method=method, threads=threads)
        seconds, fit = timed(fit_world, repeats=5)
        print(f"{estimator}, {threads} threads: {seconds:.2f} s, {numpy_seconds / seconds:.0f} times faster")
        if estimator == "published":
            print(f"  largest difference from NumPy in C: {np.nanmax(np.abs(fit.c - numpy_c)):.1e}")
    return numpy_seconds


def _time_whole_run(numpy_seconds: float) -> None:
    options = "--start 1973-01-01 --end 2003-01-01 --max-depth 100 --cell 1 --window 8 --estimator published"
    run = whole_run("usle", COMCAT, *options.split(), "--mag-edges", ",".join(map(str, METHOD.mag_edges)))
    describe_run("seisgeo usle", run)
    print(f"  its compute phase is {numpy_seconds / run['seconds']['compute']:.0f} times faster than NumPy")


def _show_growth(estimator: str) -> None:
    base = _seconds_on_a_plane(estimator, events=100_000, nodes=1000)
    for_events = _seconds_on_a_plane(estimator, events=1_000_000, nodes=1000) / base
    for_nodes = _seconds_on_a_plane(estimator, events=100_000, nodes=10_000) / base
    print(f"{estimator}: ten times the events cost {for_events:.1f} times as much, ten times the nodes {for_nodes:.1f}")


def _seconds_on_a_plane(estimator: str, *, events: int, nodes: int) -> float:
    rng = np.random.default_rng(0)
    plane = known_catalog("plane", events, rng, side=40)
    lon, lat = rng.uniform(-15, 15, (2, nodes))
    seconds, _ = timed(lambda: fit_usle(plane, lon, lat, years=YEARS, method=replace(METHOD, estimator=estimator)))
    return seconds


if __name__ == "__main__":
    main()
