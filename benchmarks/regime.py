"""Declustering, rate maps and the L-test against bruces, hmtk and pyCSEP."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measure import COMCAT, DATA, ask_peer, describe_run, timed, whole_run
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering import nearest_neighbours, window_parents
from seisgeo.evaluation import Forecast, likelihood_test
from seisgeo.geometry import KM_PER_DEGREE, Extent, Grid, project
from seisgeo.reading import read_catalog
from seisgeo.reading.forecasts import read_forecast
from seisgeo.regime import circle_rates
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks, draw_background
from seisgeo.tools import run_tool
from seisgeo.writing.forecasts import write_forecast

HELMSTETTER = DATA / "published" / "helmstetter_mainshock.dat.gz"


def clustered(events: int) -> Catalog:
    """A fractal background from M 3 with its aftershocks, about 3,000 events a year."""
    rng = np.random.default_rng(0)
    mains = known_catalog("carpet", events, rng, min_mag=3, years=events / 2000)
    return add_aftershocks(mains, np.ones(events), mains.time[-1], rng, Aftershocks(), min_mag=3, max_mag=7.5)[0][
        :events
    ]


def flatter(forecast: Forecast) -> Forecast:
    """A second model: the cells' rates to the power 0.8."""
    return replace(forecast, expected=forecast.expected * forecast.expected.sum(axis=1, keepdims=True) ** -0.2 / 3)


def _neighbours(catalog: Catalog) -> None:
    search = partial(nearest_neighbours, b=1, dimension=1.6)
    seconds, ours = timed(partial(search, catalog), 5)
    east, north = (own * KM_PER_DEGREE for own in project(catalog.lon, catalog.lat, (0, 0)))
    peer = ask_peer("with_bruces", times=catalog.time, east=east, north=north, magnitudes=catalog.magnitude)
    print(f"neighbours: {seconds:.2f} s, bruces {peer['seconds']:.1f} s: {peer['seconds'] / seconds:.0f} times")
    apart = np.fmax(
        *(
            np.abs(a - b)
            for a, b in (
                (ours.log_time - np.log10(365.25), peer["log_time"]),
                (ours.log_distance, peer["log_distance"]),
            )
        )
    )
    print(f"  lg T and lg R agree within 0.01 for {(apart[1:] < 0.01).mean():.2%}")
    print(f"  ten times the events cost {timed(partial(search, clustered(1_000_000)))[0] / seconds:.1f} times as much")
    with tempfile.TemporaryDirectory() as folder:
        run_tool("simulate", folder, events=650_000, years=300, min_mag=3, max_mag=7.5, set="carpet", aftershocks=True)
        run = whole_run("decluster", Path(folder, "catalog.gpkg"))
    describe_run(f"seisgeo decluster, {run['results']['events']:,} events", run)


def _windows_and_smoothing(catalog: Catalog) -> None:
    grid = Grid.over(Extent(-10, -10, 10, 10), 0.1)
    cells = np.arange(grid.size)
    counts = np.bincount(grid.locate(catalog.lon, catalog.lat) + 1, minlength=grid.size + 1)[1:]
    table = np.stack([*grid.centres(cells), 0 * cells, counts], axis=1)
    peer = ask_peer(
        "with_hmtk", times=catalog.time, lon=catalog.lon, lat=catalog.lat, magnitudes=catalog.magnitude, cells=table
    )
    seconds, parent = timed(lambda: window_parents(catalog, "gardner-knopoff", foreshock_window=1))
    print(f"windows: {seconds:.3f} s, hmtk {peer['windows']:.1f} s: {peer['windows'] / seconds:.0f} times")
    print(f"  {((parent < 0) == peer['main_shocks']).mean():.2%} of the events are classed alike")
    seconds = timed(lambda: circle_rates(catalog, grid, cells, radius_km=100, dimension=1.8))[0]
    print(f"mean-position: {seconds:.2f} s, hmtk {peer['smoothing']:.1f} s: {peer['smoothing'] / seconds:.0f} times")


def _tests() -> None:
    forecast = read_forecast(HELMSTETTER)
    real = read_catalog(COMCAT).catalog.select(start="2006-01-01", end="2011-01-01", min_mag=4.95)
    period = Period(np.datetime64("2000-01-01", "us"), np.datetime64("2500-01-01", "us"))
    many = draw_background(
        forecast.field, np.ones(forecast.cells.size), period, np.random.default_rng(0), min_mag=4.96, max_mag=8
    )[0]
    with tempfile.TemporaryDirectory() as folder:
        files = {"forecast": f"{folder}/a.dat", "other": f"{folder}/b.dat"}
        write_forecast(Path(files["other"]), flatter(forecast), 30)
        for scale, events in ((1, real), (500, many)):
            own = replace(forecast, expected=forecast.expected * scale)
            write_forecast(Path(files["forecast"]), own, 30)
            peer = ask_peer("with_pycsep", **files, lon=events.lon, lat=events.lat, magnitudes=events.magnitude)
            bins = own.bins_of(events)
            seconds = timed(partial(likelihood_test, own.expected, bins[bins >= 0]))[0]
            theirs = peer.pop("seconds")
            print(
                f"L-test of {peer['events']} events: {seconds:.3f} s, pyCSEP {theirs:.2f} s: {theirs / seconds:.0f} "
                "times"
            )
            if events is real:
                given: dict[str, Any] = {
                    "rate": HELMSTETTER,
                    "other_rate": files["other"],
                    "start": "2006",
                    "end": "2011",
                }
                ours = run_tool("evaluate", f"{folder}/out", catalog=COMCAT, **given)["results"]
                print(*(f"  {name}: {ours[name]:.6g}, pyCSEP {value:.6g}" for name, value in peer.items()), sep="\n")


if __name__ == "__main__":
    sample = clustered(100_000)
    _neighbours(sample)
    _windows_and_smoothing(sample)
    _tests()
