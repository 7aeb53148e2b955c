"""Declustering, rate maps and the L-test against bruces, hmtk and pyCSEP."""

import tempfile
from dataclasses import replace
from functools import partial
from pathlib import Path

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
_FORECAST_DEPTH_KM = 30
_DAYS_PER_YEAR = 365.25
_MAIN_SHOCKS_PER_YEAR = 2000


def clustered(events: int) -> Catalog:
    """A fractal background from M 3 with its aftershocks, about 3,000 events a year."""
    rng = np.random.default_rng(0)
    background = known_catalog("carpet", events, rng, min_mag=3, years=events / _MAIN_SHOCKS_PER_YEAR)
    b = np.ones(events)
    catalog, _ = add_aftershocks(background, b, background.time[-1], rng, Aftershocks(), min_mag=3, max_mag=7.5)
    return catalog[:events]


def flatter(forecast: Forecast) -> Forecast:
    """A second model to compare with: each cell's rate to the power 0.8, and a third of that."""
    by_cell = forecast.expected.sum(axis=1, keepdims=True)
    return replace(forecast, expected=forecast.expected * by_cell**-0.2 / 3)


def _print_times(task: str, our_seconds: float, peer: str, peer_seconds: float) -> None:
    print(f"{task}: {our_seconds:.3f} s, {peer} {peer_seconds:.2f} s: {peer_seconds / our_seconds:.0f} times")


def _neighbours_against_bruces(catalog: Catalog) -> None:
    search = partial(nearest_neighbours, b=1, dimension=1.6)
    seconds, ours = timed(partial(search, catalog), repeats=5)
    east, north = (degrees * KM_PER_DEGREE for degrees in project(catalog.lon, catalog.lat, (0, 0)))
    peer = ask_peer("with_bruces", times=catalog.time, east=east, north=north, magnitudes=catalog.magnitude)
    _print_times("neighbours", seconds, "bruces", peer["seconds"])

    time_difference = np.abs(ours.log_time - np.log10(_DAYS_PER_YEAR) - peer["log_time"])  # bruces counts in years.
    distance_difference = np.abs(ours.log_distance - peer["log_distance"])
    agrees = np.fmax(time_difference, distance_difference)[1:] < 0.01  # The first event has no neighbour.
    print(f"  lg T and lg R agree within 0.01 for {agrees.mean():.2%}")

    seconds_for_tenfold, _ = timed(partial(search, clustered(10 * len(catalog))))
    print(f"  ten times the events cost {seconds_for_tenfold / seconds:.1f} times as much")


def _whole_declustering() -> None:
    with tempfile.TemporaryDirectory() as folder:
        run_tool("simulate", folder, events=650_000, years=300, min_mag=3, max_mag=7.5, set="carpet", aftershocks=True)
        run = whole_run("decluster", Path(folder, "catalog.gpkg"))
    describe_run(f"seisgeo decluster, {run['results']['events']:,} events", run)


def _windows_and_smoothing_against_hmtk(catalog: Catalog) -> None:
    grid = Grid.over(Extent(-10, -10, 10, 10), 0.1)
    cells = np.arange(grid.size)
    cell_of_event = grid.locate(catalog.lon, catalog.lat)
    counts = np.bincount(cell_of_event[cell_of_event >= 0], minlength=grid.size)
    lon, lat = grid.centres(cells)
    depth_km = np.zeros(grid.size)
    table = np.stack([lon, lat, depth_km, counts], axis=1)
    peer = ask_peer(
        "with_hmtk", times=catalog.time, lon=catalog.lon, lat=catalog.lat, magnitudes=catalog.magnitude, cells=table
    )

    seconds, parent = timed(lambda: window_parents(catalog, "gardner-knopoff", foreshock_window=1))
    _print_times("windows", seconds, "hmtk", peer["windows"])
    classed_alike = (parent < 0) == peer["main_shocks"]
    print(f"  {classed_alike.mean():.2%} of the events are classed alike")

    seconds, _ = timed(lambda: circle_rates(catalog, grid, cells, radius_km=100, dimension=1.8))
    _print_times("mean-position", seconds, "hmtk", peer["smoothing"])


def _tests_against_pycsep() -> None:
    """On five years of real events, and then on 500 times as many simulated ones."""
    forecast = read_forecast(HELMSTETTER)
    real = read_catalog(COMCAT).catalog.select(start="2006-01-01", end="2011-01-01", min_mag=4.95)
    period = Period.between("2000-01-01", "2500-01-01")
    b = np.ones(forecast.cells.size)
    simulated, _ = draw_background(forecast.field, b, period, np.random.default_rng(0), min_mag=4.96, max_mag=8)

    with tempfile.TemporaryDirectory() as folder:
        other = Path(folder, "other.dat")
        write_forecast(other, flatter(forecast), _FORECAST_DEPTH_KM)
        theirs = _time_l_test(forecast, other, real)
        summary = run_tool(
            "evaluate",
            Path(folder, "out"),
            catalog=COMCAT,
            rate=HELMSTETTER,
            other_rate=other,
            start="2006",
            end="2011",
        )
        for name, value in theirs.items():
            print(f"  {name}: {summary['results'][name]:.6g}, pyCSEP {value:.6g}")
        _time_l_test(replace(forecast, expected=forecast.expected * 500), other, simulated)


def _time_l_test(forecast: Forecast, other: Path, events: Catalog) -> dict[str, float]:
    """Print both times, and return pyCSEP's statistics."""
    file = other.with_name("forecast.dat")
    write_forecast(file, forecast, _FORECAST_DEPTH_KM)
    peer = ask_peer(
        "with_pycsep", forecast=str(file), other=str(other), lon=events.lon, lat=events.lat, magnitudes=events.magnitude
    )
    bins = forecast.bins_of(events)
    seconds, _ = timed(partial(likelihood_test, forecast.expected, bins[bins >= 0]))
    _print_times(f"L-test of {peer['events']} events", seconds, "pyCSEP", peer.pop("seconds"))
    return peer


def main() -> None:
    """Print the figures."""
    catalog = clustered(100_000)
    _neighbours_against_bruces(catalog)
    _whole_declustering()
    _windows_and_smoothing_against_hmtk(catalog)
    _tests_against_pycsep()


if __name__ == "__main__":
    main()
