"""Reading against pandas, the growth of merging, and Mc and b beside SeismoStats."""

from dataclasses import replace
from functools import partial

import numpy as np

from benchmarks.measure import DATA, ask_peer, describe_run, timed, whole_run
from seisgeo import recurrence
from seisgeo.preparation import find_duplicates
from seisgeo.reading import read_catalog
from seisgeo.recurrence.mc_methods import rounded
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.networks import recorded_by

ISC = DATA / "global" / "isc_M3.5_1904-2026.csv.gz"
# File, years, Mc, and a completeness table.
SAMPLES = (
    ("socal/scedc_1932-2018.csv.gz", (2000, 2019), 2.0, ((2.0, 2010), (3.0, 2000))),
    ("italy/horus_1960-2019.csv.gz", (2006, 2020), 2.5, ((2.5, 2012), (3.5, 2006))),
)


def _reading() -> None:
    pandas, ours = ask_peer("with_pandas", path=str(ISC))["seconds"], timed(lambda: read_catalog(ISC))[0]
    print(f"ISC: pandas {pandas:.2f} s, read_catalog {ours:.2f} s ({ours / pandas:.2f} of it)")
    describe_run("seisgeo catalog", whole_run("catalog", ISC))


def _merging() -> None:
    rng, seconds = np.random.default_rng(0), []
    for events in (100_000, 1_000_000):
        truth = known_catalog("plane", events, rng, years=events / 10_000)
        main, other = (recorded_by(truth, rng)[0] for _ in range(2))
        seconds.append(timed(partial(find_duplicates, main, other))[0])
    print(f"merge: {seconds[0]:.2f} s for 100,000 events, {seconds[1]:.2f} s for a million")


def _recurrence() -> None:
    for file, (start, end), mc, table in SAMPLES:
        catalog = read_catalog(DATA / file).catalog.select(start=str(start), end=str(end), min_mag=0.05)
        magnitudes = rounded(catalog.magnitude)[0]
        levels = [(level, np.datetime64(str(year), "us")) for level, year in table]
        fit = recurrence.weichert(replace(catalog, magnitude=magnitudes), levels, np.datetime64(str(end), "us"), 8.0)
        b = recurrence.estimate_b(magnitudes, mc=mc)
        ours = {
            "mc_curvature": recurrence.mc_by_curvature(magnitudes),
            "mc_stability": recurrence.mc_by_stability(magnitudes),
            "b": b.b,
            "b_error": b.error,
            "b_positive": recurrence.estimate_b_positive(magnitudes, mc=mc).b,
            "weichert_b": fit.b,
            "weichert_rate": fit.rate,
        }
        peer = ask_peer("with_seismostats", magnitudes=magnitudes, times=catalog.time, mc=mc, table=table, end=end)
        print(file, *(f"\n  {name}: {value:.5g}, SeismoStats {peer[name]:.5g}" for name, value in ours.items()))


if __name__ == "__main__":
    _reading()
    _merging()
    _recurrence()
