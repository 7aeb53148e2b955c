"""The time to read a catalog beside pandas, how the time to merge grows, and Mc and b beside SeismoStats."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from benchmarks.measure import DATA, ask_peer, describe_run, timed, whole_run
from seisgeo import recurrence
from seisgeo.preparation import find_duplicates
from seisgeo.reading import read_catalog
from seisgeo.recurrence.mc_methods import rounded
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.networks import recorded_by


@dataclass(frozen=True)
class Sample:
    """The years of a real catalog on which estimates are compared."""

    file: str
    start: int
    end: int
    mc: float
    table: tuple[tuple[float, int], ...]  # Magnitudes, each with the year from which it is complete.


ISC = DATA / "global" / "isc_M3.5_1904-2026.csv.gz"
SAMPLES = (
    Sample("socal/scedc_1932-2018.csv.gz", start=2000, end=2019, mc=2.0, table=((2.0, 2010), (3.0, 2000))),
    Sample("italy/horus_1960-2019.csv.gz", start=2006, end=2020, mc=2.5, table=((2.5, 2012), (3.5, 2006))),
)
_ABOVE_ZERO = 0.05  # In these catalogs a magnitude of 0 means "not given".
_MAX_MAG = 8.0
_SIMULATED_EVENTS_A_YEAR = 10_000


def _time_reading() -> None:
    pandas_seconds = ask_peer("with_pandas", path=str(ISC))["seconds"]
    our_seconds, _ = timed(partial(read_catalog, ISC))
    ratio = our_seconds / pandas_seconds
    print(f"ISC: pandas {pandas_seconds:.2f} s, read_catalog {our_seconds:.2f} s ({ratio:.2f} of it)")
    describe_run("seisgeo catalog", whole_run("catalog", ISC))


def _time_merging() -> None:
    rng = np.random.default_rng(0)
    for events in (100_000, 1_000_000):
        truth = known_catalog("plane", events, rng, years=events / _SIMULATED_EVENTS_A_YEAR)
        main, _ = recorded_by(truth, rng)
        other, _ = recorded_by(truth, rng)
        seconds, _ = timed(partial(find_duplicates, main, other))
        print(f"merge: {seconds:.2f} s for {events:,} events")


def _compare_recurrence(sample: Sample) -> None:
    catalog = read_catalog(DATA / sample.file).catalog
    catalog = catalog.select(start=str(sample.start), end=str(sample.end), min_mag=_ABOVE_ZERO)
    magnitudes, _ = rounded(catalog.magnitude)
    table = [(magnitude, _start_of(year)) for magnitude, year in sample.table]
    weichert = recurrence.weichert(replace(catalog, magnitude=magnitudes), table, _start_of(sample.end), _MAX_MAG)
    aki_utsu = recurrence.estimate_b(magnitudes, mc=sample.mc)
    ours = {
        "mc_curvature": recurrence.mc_by_curvature(magnitudes),
        "mc_stability": recurrence.mc_by_stability(magnitudes),
        "b": aki_utsu.b,
        "b_error": aki_utsu.error,
        "b_positive": recurrence.estimate_b_positive(magnitudes, mc=sample.mc).b,
        "weichert_b": weichert.b,
        "weichert_rate": weichert.rate,
    }
    peer = ask_peer(
        "with_seismostats", magnitudes=magnitudes, times=catalog.time, mc=sample.mc, table=sample.table, end=sample.end
    )
    print(sample.file)
    for name, value in ours.items():
        print(f"  {name}: {value:.5g}, SeismoStats {peer[name]:.5g}")


def _start_of(year: int) -> np.datetime64:
    return np.datetime64(str(year), "us")


if __name__ == "__main__":
    _time_reading()
    _time_merging()
    for sample in SAMPLES:
        _compare_recurrence(sample)
