"""The guarded declustering, on the regions of the world and on simulated catalogs."""

from functools import cache

import numpy as np
import pandas as pd

from benchmarks.measure import timed
from benchmarks.world_regions import CATALOGS, REGIONS, extract
from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog
from seisgeo.clustering import clusters_of, find_threshold, guarded_clusters, nearest_neighbours, window_parents
from seisgeo.synthetic import known_catalog
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks

_MAX_DEPTH_KM = 300
_CUT = "2018-01-01"
_NAMED = {
    "Sumatra": ("2004-12-26", "2005-03-28", "2007-09-12", "2012-04-11"),
    "Chile": ("1960-05-21", "1960-05-22", "2010-02-27", "2014-04-01", "2014-04-03", "2015-09-16"),
    "Japan": ("2011-03-09", "2011-03-11"),
    "Turkey": ("1999-08-17", "1999-11-12", "2023-02-06"),
    "California": ("1992-06-28", "1999-10-16"),
    "Italy": ("2016-08-24", "2016-10-26", "2016-10-30"),
}
# The region, the least magnitude, and the first year shown.
_YEARLY = (("Japan", 5, 2004), ("Sumatra", 5, 2002), ("Hawaii", 0, 2012), ("Iceland", 0, 2010), ("Afar", 0, 2002))
# The set, the background's events in 60 years, and the width in degrees.
_SIMULATED = (("plane", 3000, 12), ("carpet", 10_000, 12), ("line", 5000, 12), ("koch", 10_000, 8))
_MIN_MAG = 4.0
_MAX_MAG = 8.0
_COMPLETE_FROM = {"2000-01-01": 5.5, "2020-01-01": 4.8, "2040-01-01": _MIN_MAG}


def main() -> None:
    """Print the figures."""
    _against_gardner_knopoff()
    _great_earthquakes()
    _yearly_counts()
    _simulations()
    _speed()


@cache
def _region(source: str, name: str) -> tuple[Catalog, Flags]:
    """The events, and which are main shocks."""
    (extent,) = [region.extent for region in REGIONS if region.name == name]
    rows = extract(source, extent).dropna(subset="mag")
    time = pd.to_datetime(rows.time, utc=True, format="ISO8601").dt.tz_localize(None)
    catalog = Catalog(time, rows.longitude, rows.latitude, rows.mag, rows.depth).select(max_depth_km=_MAX_DEPTH_KM)
    return catalog, _is_main_shock(catalog)


def _is_main_shock(catalog: Catalog) -> Flags:
    return guarded_clusters(catalog, threads=1).is_largest


def _against_gardner_knopoff() -> None:
    rows = []
    for source in CATALOGS:
        for region in REGIONS:
            catalog, is_main = _region(source, region.name)
            by_windows = window_parents(catalog, "gardner-knopoff", foreshock_window=1) < 0
            row: dict[str, object] = {"region": f"{source} {region.name}"}
            for magnitude in (5, 6, 7):
                row[f"ours {magnitude}"] = (is_main & catalog.matches(min_mag=magnitude)).sum()
                row[f"GK {magnitude}"] = (by_windows & catalog.matches(min_mag=magnitude)).sum()
            early = catalog.matches(end=_CUT)
            row["changed by a cut, %"] = 100 * np.mean(_is_main_shock(catalog[early]) != is_main[early])
            rows.append(row)
    table = pd.DataFrame(rows)
    print(table.round(1).to_string(index=False))
    for magnitude in (6, 7):
        theirs = table[f"GK {magnitude}"]
        is_close = (table[f"ours {magnitude}"] - theirs).abs() <= 0.15 * theirs
        print(f"M ≥ {magnitude}: within 15% in {is_close.sum()} of {len(table)}; not {list(table.region[~is_close])}")
    print(f"Changed by a cut at {_CUT}: median {table['changed by a cut, %'].median():.1f}% of the events")


def _great_earthquakes() -> None:
    for name, days in _NAMED.items():
        catalog, is_main = _region("ComCat", name)
        for day in days:
            that_day = np.flatnonzero(catalog.time.astype("datetime64[D]") == np.datetime64(day))
            largest = that_day[np.argsort(-catalog.magnitude[that_day])[:3]]
            fates = (f"M {catalog.magnitude[event]:g} {'kept' if is_main[event] else 'removed'}" for event in largest)
            print(f"{name} {day}: {', '.join(fates)}")


def _yearly_counts() -> None:
    for source in CATALOGS:
        for name, min_mag, first_year in _YEARLY:
            catalog, is_main = _region(source, name)
            years = catalog.time.astype("datetime64[Y]").astype(int) + 1970
            edges = np.arange(first_year, first_year + 13)
            large = catalog.matches(min_mag=min_mag) & (years < edges[-1])
            print(f"{source} {name}, M ≥ {min_mag}, from {first_year}: {np.histogram(years[large], edges)[0]}")
            print(f"  main shocks: {np.histogram(years[large & is_main], edges)[0]}")


def _simulations() -> None:
    print("Rate over the true one, and b less the true one, in the last 20 years; means of 5 catalogs")
    for name, events, side in _SIMULATED:
        means = np.mean([_simulate(name, events, side, seed) for seed in range(5)], axis=0)
        labels = ("whole, main shocks", "stepwise, main shocks", "stepwise, background", "Poisson")
        print(
            name, *(f"{label}: {rate:.3f} {b:+.3f}" for label, (rate, b) in zip(labels, means, strict=True)), sep="; "
        )


def _simulate(name: str, events: int, side: float, seed: int) -> list[Floats]:
    rng = np.random.default_rng(seed)
    poisson = known_catalog(name, events, rng, side=side, years=60, min_mag=_MIN_MAG)
    poisson = poisson[poisson.magnitude < _MAX_MAG]
    catalog, parent = add_aftershocks(
        poisson, np.ones(len(poisson)), poisson.time.max(), rng, Aftershocks(), min_mag=_MIN_MAG, max_mag=_MAX_MAG
    )
    true_main_shocks = catalog[clusters_of(catalog, parent).is_largest]
    levels = [catalog.matches(start=start, min_mag=magnitude) for start, magnitude in _COMPLETE_FROM.items()]
    recorded = catalog[np.logical_or.reduce(levels)]
    of_recorded = recorded[_is_main_shock(recorded)]
    return [
        _compare(catalog[_is_main_shock(catalog)], true_main_shocks),
        _compare(of_recorded, true_main_shocks),
        _compare(of_recorded, poisson),
        _compare(poisson[_is_main_shock(poisson)], poisson),
    ]


def _compare(found: Catalog, true: Catalog) -> Floats:
    """The ratio of the counts and the difference of Aki's b, in the years of the last completeness level."""
    samples = [catalog.select(start=max(_COMPLETE_FROM)).magnitude for catalog in (found, true)]
    found_b, true_b = (np.log10(np.e) / (sample.mean() - _MIN_MAG) for sample in samples)
    return np.array([samples[0].size / samples[1].size, found_b - true_b])


def _speed() -> None:
    catalog, _ = _region("ISC", "Japan")

    def by_the_paper() -> None:
        proximity = nearest_neighbours(catalog, b=1, dimension=1.6, threads=1)
        find_threshold(catalog, proximity, b=1, dimension=1.6, threads=1)

    ratio = timed(lambda: _is_main_shock(catalog), repeats=1)[0] / timed(by_the_paper, repeats=1)[0]
    print(f"{len(catalog):,} events take {ratio:.1f} times as long as nearest-neighbour with b and d given")


if __name__ == "__main__":
    main()
