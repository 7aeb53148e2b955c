"""``prepare`` on real catalogs: counts against moment tensors, older catalogs and blasts.

Run ``python -m benchmarks.preparing``, or name some of its parts: counts, blasts, alarms.
"""

import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.measure import DATA
from benchmarks.world_regions import CATALOGS, REGIONS, extract
from seisgeo import api
from seisgeo.catalog import Catalog
from seisgeo.preparation.blasts import HOURS, find_blasts, solar_hours
from seisgeo.preparation.shots import find_shots
from seisgeo.reading import ReadOptions, read_catalog

GCMT = DATA / "gcmt" / "gcmt_1962-2025.csv.gz"
ISC_GEM = DATA / "historical" / "iscgem_v5_main.csv.gz"
CPTI15 = DATA / "historical" / "italy_cpti15_v1p5.csv.gz"
HORUS = DATA / "italy" / "horus_1960-2019.csv.gz"
SCEDC = DATA / "socal" / "scedc_1932-2018.csv.gz"

_MAGNITUDES = (5.5, 6.0, 7.0)
_HALF_STEP = 0.0501


def _prepared(catalog: Path, **options: Any) -> pd.DataFrame:
    """The events from M 5 up, of which there are few enough to hold as a frame."""
    return api.prepare(catalog, min_mag=5, **options).layers["catalog"]


def _print_rates(name: str, events: pd.DataFrame, first_year: int, last_year: int) -> None:
    years = events.time.astype(str).str[:4].astype(int)
    magnitudes = events.magnitude[years.between(first_year, last_year)]
    rates = [(magnitudes > level - _HALF_STEP).sum() / (last_year - first_year + 1) for level in _MAGNITUDES]
    print(f"{first_year}–{last_year}  {name:22}", *(f"{rate:8.2f}" for rate in rates))


def counts_and_history() -> None:
    """Yearly numbers of M ≥ 5.5, 6 and 7: of each catalog as given, in Mw and with a history, and of the references."""
    world = {"GCMT": api.read_catalog(GCMT), "ISC-GEM": api.read_catalog(ISC_GEM)}
    for name, path in CATALOGS.items():
        world[f"{name} as given"] = api.read_catalog(path, min_mag=5)
        world[f"{name} in Mw"] = _prepared(path)
        world[f"{name} + ISC-GEM"] = _prepared(path, history=ISC_GEM)
    for years in ((1920, 1963), (1964, 1975), (1976, 2014)):
        for name, events in world.items():
            _print_rates(name, events, *years)
    italy = {"HORUS": _prepared(HORUS), "CPTI15": _prepared(CPTI15), "both": _prepared(HORUS, history=CPTI15)}
    for name, events in italy.items():
        _print_rates(name, events, 1960, 2014)


def blasts() -> None:
    """Southern California with its labels hidden."""
    reading = read_catalog(SCEDC, ReadOptions(all_types=True), keep_fields=True)
    assert reading.fields is not None
    has_magnitude = reading.catalog.magnitude != 0
    catalog = reading.catalog[has_magnitude]
    is_labelled = (reading.fields["event_type"].to_numpy() == "qb")[has_magnitude]
    removed = find_blasts(catalog).excess
    for lowest in (0, 2, 3, 4):
        counted = catalog.matches(min_mag=lowest)
        print(
            f"M ≥ {lowest}: {(counted & is_labelled).sum():,} labelled blasts; {(counted & removed).sum():,} removed, "
            f"{(counted & removed & is_labelled).sum():,} of them labelled; "
            f"{(counted & ~removed).sum() / (counted & ~is_labelled).sum():.3f} events left for each earthquake"
        )


def alarms() -> None:
    """Regions as they are, and with each day's events moved together by a random time, which hides any blasts."""
    rng = np.random.default_rng(0)
    false_alarms = 0
    for name in CATALOGS:
        for region in REGIONS:
            rows = extract(name, region.extent)
            times = rows.time.str.removesuffix("Z").to_numpy(str)
            catalog = Catalog(times, rows.longitude, rows.latitude, rows.mag, rows.depth)
            if found := (find_blasts(catalog).excess | find_shots(catalog)).sum():
                print(f"{name} {region.name}: {found:,} of {len(catalog):,}")
            _, days = np.unique(solar_hours(catalog) // HOURS, return_inverse=True)
            shifts = rng.integers(0, 86_400_000, days.max() + 1).astype("timedelta64[ms]")
            moved = replace(catalog, time=catalog.time + shifts[days])
            false_alarms += bool(find_blasts(moved).excess.any() or find_shots(moved).any())
    print(f"False alarms: {false_alarms} of {len(CATALOGS) * len(REGIONS)}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", api.SeisgeoWarning)
    parts = {"counts": counts_and_history, "blasts": blasts, "alarms": alarms}
    for part in sys.argv[1:] or parts:
        parts[part]()
