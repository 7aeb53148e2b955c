"""Zonings with no options in regions of every kind: do the models give the large earthquakes that came?

    python -m benchmarks.world                      # every region, from both catalogs, whole and cut at two dates
    python -m benchmarks.world Sumatra Vrancea      # some regions
    python -m benchmarks.world --csv table.csv

A model passes if its main shocks of M ≥ 6 and of M ≥ 7 in rates.csv lie within the 95% Poisson range, allowing the rate
25%. As a second opinion that rests on none of the zoning's choices, the rasters of λ and b are set against Gardner and
Knopoff's main shocks of the file's own magnitudes since 1973.
"""

import argparse
import tempfile
import warnings
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.world_regions import CATALOGS, REGIONS, extract
from seisgeo import api
from seisgeo.catalog import Period
from seisgeo.clustering import window_parents
from seisgeo.errors import InputError
from seisgeo.reading import read_catalog
from seisgeo.regime.observed_rates import Count

CUTS = (None, 2015, 2007)
MAGNITUDES = (6.0, 7.0)
_WORLDWIDE_FROM = "1973"  # Both catalogs hold every M 6 since then.
_UNREVIEWED_FROM = "2024"
_MAX_DEPTH_KM = 300


@dataclass
class Row:
    """One zoning. A refusal has only its first three fields and the reason."""

    region: str
    catalog: str
    cut: int | None
    refusal: str = ""
    completeness: str = ""
    end: str = ""
    events: int = 0
    b: float = np.nan
    yearly_m6: float = np.nan
    counts: list[Count] = field(default_factory=list)
    second_opinion: list[Count] = field(default_factory=list)
    pga_max: float = np.nan
    failed_checks: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        name = f"{self.region:15} {self.catalog:6} {self.cut or 'all':4}"
        if self.refusal:
            return f"{name} refused: {self.refusal}"
        figures = f"{self.events:6} b {self.b:.2f} M6 {self.yearly_m6:6.3f}/y PGA {self.pga_max:.2f}"
        missing = [f"no {step}" for step in self.left_out]
        notes = [self.completeness, f"to {self.end[:4]}", *self.failed_checks, *missing]
        return f"{name} {figures} {_in_words(self.counts)} | {_in_words(self.second_opinion)} | {'; '.join(notes)}"


def _in_words(counts: list[Count]) -> str:
    return " ".join(f"{count.observed:3}/{count.expected:<5.1f}{' ' if count.agrees else '!'}" for count in counts)


def zone(row: Row, file: Path) -> Row:
    """Fill in a row from the zoning of a file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", api.SeisgeoWarning)
            zoning = api.zoning(file, threads=1)
    except InputError as error:
        row.refusal = str(error)
        return row
    found = zoning.figures
    if found["steps"]["regime"]["status"] == "left out":
        row.refusal = found["steps"]["regime"]["reason"]
        return row
    regime = zoning.steps["regime"]
    table = regime.tables["rates"]
    for magnitude in MAGNITUDES:
        first = table[table.magnitude >= magnitude - 1e-6].iloc[0]
        row.counts.append(Count(magnitude, int(first.observed), float(first.expected)))

    def yearly_rate(magnitude: float) -> float:
        rates = regime.maps["lambda"].values * 10 ** (-regime.maps["b_value"].values * (magnitude - found["mc"]))
        return float(np.nansum(rates))

    years, main_shocks = _main_shocks_since_1973(file)
    row.second_opinion = [
        Count(magnitude, int((main_shocks >= magnitude).sum()), years * yearly_rate(magnitude))
        for magnitude in MAGNITUDES
    ]
    row.completeness = found["completeness"]
    row.end = found["end"]
    row.events = found["events"]
    row.b = found["b"]
    row.yearly_m6 = yearly_rate(6)
    row.pga_max = found["pga_max"] or np.nan
    row.failed_checks = [check["name"] for check in found["checks"] if check["passed"] is False]
    row.left_out = [step for step, record in found["steps"].items() if record["status"] == "left out"]
    return row


def _main_shocks_since_1973(file: Path) -> tuple[float, np.ndarray]:
    events = read_catalog(file).catalog.select(end=_UNREVIEWED_FROM, max_depth_km=_MAX_DEPTH_KM)
    years = Period.of(events, start=_WORLDWIDE_FROM).years
    events = events.select(min_mag=min(MAGNITUDES))
    if not len(events):
        return years, events.magnitude
    main_shocks = events[window_parents(events, "gardner-knopoff", foreshock_window=1) < 0]
    return years, main_shocks.select(start=_WORLDWIDE_FROM).magnitude


def _summarise(rows: list[Row]) -> None:
    models = [row for row in rows if not row.refusal]
    passed = sum(all(count.agrees for count in row.counts) for row in models)
    seconded = sum(all(count.agrees for count in row.second_opinion) for row in models)
    print(f"{len(rows)} runs gave {len(models)} models and {len(rows) - len(models)} refusals.")
    print(f"Within the range at M 6 and at M 7: {passed} ({passed / len(models):.0%}).")
    print(f"By the second opinion: {seconded} ({seconded / len(models):.0%}).")
    rates = pd.DataFrame(map(asdict, models)).groupby(["region", "catalog"]).yearly_m6
    spread = rates.max() / rates.min()
    print(f"Highest over lowest rate of M 6 among the cuts: median {spread.median():.2f}, at most {spread.max():.2f}.")
    failures = pd.Series([name for row in models for name in row.failed_checks], dtype=str).value_counts()
    print(f"Zonings with a failed check: {sum(bool(row.failed_checks) for row in models)}.")
    print(failures.to_string())


def main() -> None:
    """Print a row for each zoning, with observed/expected numbers and a ! where they disagree; then the totals."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("regions", nargs="*", help="By default, all.")
    parser.add_argument("--processes", type=int, default=2)
    parser.add_argument("--csv", type=Path, help="Also write the rows here.")
    arguments = parser.parse_args()
    regions = [region for region in REGIONS if region.name in arguments.regions or not arguments.regions]
    rows = []
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(arguments.processes) as pool:
        pending: list[Future[Row]] = []
        for region in regions:
            for catalog in CATALOGS:
                for cut in CUTS:
                    file = Path(folder, f"{len(pending)}.csv")
                    extract(catalog, region.extent, cut).to_csv(file, index=False)
                    pending.append(pool.submit(zone, Row(region.name, catalog, cut), file))
        for future in pending:
            rows.append(future.result())
            print(rows[-1], flush=True)
    _summarise(rows)
    if arguments.csv:
        pd.DataFrame(map(asdict, rows)).to_csv(arguments.csv, index=False)


if __name__ == "__main__":
    main()
