"""Reading and selecting events, the same way in every catalog tool."""

from pathlib import Path

import numpy as np

from seisgeo.arrays import Times
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.reading import Reading, ReadOptions, read_catalog
from seisgeo.reading.files import fingerprints
from seisgeo.reading.table import Rejection
from seisgeo.recurrence import choose_min_mag, find_shortfall, mc_by_curvature
from seisgeo.tools.job import Job
from seisgeo.writing.tables import write_table


def day(time: np.datetime64) -> str:
    """A moment's date."""
    return str(time.astype("datetime64[D]"))


def register_input(job: Job, name: str) -> None:
    """Put the files of a parameter in the summary."""
    for path in job[name] if isinstance(job[name], list) else [job[name]]:
        job.inputs += [{"parameter": name, **part} for part in fingerprints(Path(path))]


def load_catalog(job: Job) -> Reading:
    """Read the catalog, say how it was understood, and list the rows that were left out."""
    reading = read_catalog(job["catalog"], ReadOptions.from_values(job.values))
    register_input(job, "catalog")
    job.details["read"] = reading.files
    for file in reading.files:
        columns = "; ".join(f"{role}: {name}" for role, name in file["columns"].items())
        job.note(f"Read {file['events']:,} events from {file['file']} ({columns}).")
    job.warn(*reading.warnings)
    if reading.rejections:
        write_table(job.folder / "rejected.csv", Rejection._fields, reading.rejections)
    return reading


def select_period(job: Job, catalog: Catalog) -> tuple[Catalog, Period]:
    """The events within ``--start``, ``--end`` and ``--max-depth``, and the period that rates are divided by."""
    period, span = Period.of(catalog, job["start"], job["end"]), Period.of(catalog)
    timely = catalog.select(start=job["start"], end=job["end"])
    if not len(timely):
        raise InputError(
            f"No event falls within --start and --end: the catalog runs from {day(span.start)} to {day(span.end)}."
        )
    selected = timely.select(max_depth_km=job["max_depth"])
    if not len(selected):
        raise InputError(
            f"No event is within --max-depth {job['max_depth']:g} km: the least depth is {timely.depth_km.min():g} km."
        )
    if job["max_depth"] is not None and np.isnan(timely.depth_km).all():
        job.warn("The catalog has no depths, so --max-depth left nothing out. --depth-column names their column.")
    if period.years <= 0:
        raise InputError("The events span no time, so they have no rate. Check their times, or give --start and --end.")
    job.results.update(start=str(period.start), end=str(period.end), years=period.years)
    return selected, period


def select_magnitudes(job: Job, catalog: Catalog, period: Period) -> Catalog:
    """The events from ``--min-mag`` up, which is chosen if it was not given."""
    if job["min_mag"] is None:
        chosen, plain = choose_min_mag(catalog, period), mc_by_curvature(catalog.magnitude)
        reason = "the catalog looks complete from there"
        if chosen > plain + 0.25:
            reason += f" through the period; its best years, which --start and --end can pick, allow about {plain:g}"
        job.choose("min_mag", chosen, reason)
    selected = catalog.select(min_mag=job["min_mag"])
    if not len(selected):
        raise InputError(
            f"No event reaches --min-mag {job['min_mag']:g}: the largest selected has M {catalog.magnitude.max():g}."
        )
    return selected


def warn_if_unsteady(job: Job, times: Times, period: Period) -> None:
    """Warn where rates would be diluted by years that the catalog hardly covers."""
    if shortfall := find_shortfall(times, period):
        steady = shortfall.steady
        options = [f"--start {day(steady.start)}"] if steady.start > period.start else []
        options += [f"--end {day(steady.end)}"] if steady.end < period.end else []
        job.warn(
            f"The catalog looks incomplete outside {day(steady.start)} to {day(steady.end)}. Rates are divided by "
            f"all {period.years:.3g} years, so they come out {shortfall.rate_factor:.1f} times too low. "
            f"Give {' '.join(options)}."
        )
