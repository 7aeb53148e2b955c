"""Reading and selecting events, the same way in every catalog tool."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid, Region
from seisgeo.reading import Reading, ReadOptions, read_catalog
from seisgeo.reading.datasets import fingerprints
from seisgeo.reading.regions import read_region
from seisgeo.reading.table import Rejection
from seisgeo.recurrence import choose_min_mag, find_shortfall, mc_by_curvature
from seisgeo.recurrence.rounding import placeholder_zeros
from seisgeo.tools.job import Job
from seisgeo.writing.tables import write_table


@dataclass(frozen=True)
class Area:
    """What ``--region`` and ``--extent`` ask for."""

    region: Region | None
    extent: Extent | None

    @property
    def box(self) -> Extent | None:
        """The extent, else the box round the region."""
        return self.extent or (self.region.extent if self.region else None)

    def contains(self, lon: Floats, lat: Floats) -> Flags:
        """Which points lie within both."""
        inside = self.extent.contains(lon, lat) if self.extent else np.ones(lon.size, bool)
        if self.region:
            inside[inside] = self.region.contains(lon[inside], lat[inside])
        return inside

    def grid(self, cell: float, catalog: Catalog) -> Grid:
        """The grid over the extent, else round the region, else round the events."""
        box = self.box
        return Grid.over(box, cell) if box else Grid.over(Extent.around(catalog.lon, catalog.lat), cell, closed=True)


def day(time: np.datetime64) -> str:
    """A moment's date."""
    return str(time.astype("datetime64[D]"))


def register_input(job: Job, name: str) -> None:
    """Put the files of a parameter in the summary."""
    for path in job[name] if isinstance(job[name], list) else [job[name]]:
        parts = [{"parameter": name, **part} for part in fingerprints(Path(path))]
        job.inputs += [part for part in parts if part not in job.inputs]


def load_area(job: Job) -> Area:
    """Read the region. Call it first: where the options alone make too large a grid, it refuses at once."""
    extent = Extent.between(*job["extent"]) if job["extent"] else None
    region = None
    if job["region"]:
        region, warnings = read_region(job["region"], job["region_layer"])
        register_input(job, "region")
        job.warn(*warnings)
    area = Area(region, extent)
    job.box = area.box
    if job.values.get("cell") and job.box:
        Grid.over(job.box, job["cell"])
    return area


def typical(job: Job, catalog: Catalog) -> Catalog:
    """The events that defaults are derived from: all of them, but of a worldwide catalog those round the map."""
    if job.box is None or not len(catalog):
        return catalog
    own, near = Extent.around(catalog.lon, catalog.lat), job.box.widened(200).contains(catalog.lon, catalog.lat)
    return catalog[near] if own.east - own.west > 180 and 300 <= near.sum() < near.size / 2 else catalog


def load_catalog(job: Job, *, strict: bool = True, keep_fields: bool = False) -> Reading:
    """Read the tool's catalog."""
    inputs = [("catalog", job["catalog"], ReadOptions.from_values(job.values))]
    return load_catalogs(job, inputs, strict=strict, keep_fields=keep_fields)[0]


def load_catalogs(
    job: Job, inputs: Sequence[tuple[str, Any, ReadOptions]], *, strict: bool, keep_fields: bool
) -> list[Reading]:
    """Read each parameter's paths, say how they were understood, and list the rows that were left out."""
    if job.readings.get("shared"):  # One reading with all fields then serves every step.
        keep_fields = True
    if (key := repr((inputs, strict, keep_fields))) not in job.readings:
        known = len(job.inputs)
        with ThreadPoolExecutor(1) as pool:
            hashing = [pool.submit(register_input, job, name) for name in dict.fromkeys(name for name, *_ in inputs)]
            readings = [read_catalog(paths, own, strict=strict, keep_fields=keep_fields) for _, paths, own in inputs]
            for future in hashing:
                future.result()
        job.readings[key] = readings, job.inputs[known:]
    readings, files = job.readings[key]
    job.inputs += [own for own in files if own not in job.inputs]
    job.details["read"] = [file for reading in readings for file in reading.files]
    for file in job.details["read"]:
        columns = "; ".join(f"{role}: {name}" for role, name in file["columns"].items())
        job.note(f"Read {file['events']:,} events from {file['file']} as {file['format']} ({columns}).")
    job.warn(*(warning for reading in readings for warning in reading.warnings))
    rejections = [rejection for reading in readings for rejection in reading.rejections]
    if (rejections or not strict) and "recipe" not in job.details:  # A zoning lists them once.
        write_table(job.folder / "rejected.csv", Rejection._fields, rejections)
    blasts = sum(rejection.reason.startswith("not an earthquake") for rejection in rejections)
    job.results.update(rejected=len(rejections), not_earthquakes=blasts)
    return readings


def selection_tests(job: Job, catalog: Catalog, area: Area) -> dict[str, Flags]:
    """Which events pass each of the options that select."""
    return {
        "--start and --end": catalog.matches(start=job["start"], end=job["end"]),
        "--max-depth": catalog.matches(max_depth_km=job["max_depth"]),
        "--min-mag": catalog.matches(min_mag=job["min_mag"]),
        "--region and --extent": area.contains(catalog.lon, catalog.lat),
    }


def selection(job: Job, catalog: Catalog, area: Area) -> Flags:
    """Which events pass every option that selects. It is an error if that leaves none."""
    keep = np.ones(len(catalog), bool)
    for options, passed in selection_tests(job, catalog, area).items():
        if keep.any() and not (keep & passed).any():
            left, span = catalog[keep], Period.of(catalog[keep])
            raise InputError(
                f"No event is left by {options}. Before that there are {len(left):,}, from {day(span.start)} to "
                f"{day(span.end)}, up to M {left.magnitude.max():g}, at {Extent.around(left.lon, left.lat)}."
            )
        keep &= passed
    _warn_if_depthless(job, catalog)
    job.results["not_selected"] = int((~keep).sum())
    return keep


def select_events(job: Job, catalog: Catalog, area: Area) -> tuple[Catalog, Period]:
    """The events of ``selection``, and the period that their rates are divided by."""
    return catalog[selection(job, catalog, area)], period_of(job, catalog)


def period_of(job: Job, catalog: Catalog) -> Period:
    """From ``--start`` to ``--end``, for which the whole catalog's first and last event stand in."""
    period = Period.of(catalog, job["start"], job["end"])
    if period.years <= 0:
        raise InputError("The events span no time, so they have no rate. Check their times, or give --start and --end.")
    job.results.update(start=str(period.start), end=str(period.end), years=period.years)
    return period


def _warn_if_depthless(job: Job, catalog: Catalog) -> None:
    if job["max_depth"] is not None and np.isnan(catalog.depth_km).all():
        job.warn("The catalog has no depths, so --max-depth left nothing out. --depth-column names their column.")


def select_period(job: Job, catalog: Catalog) -> tuple[Catalog, Period]:
    """The events within ``--start``, ``--end`` and ``--max-depth``, and the period that rates are divided by."""
    span = Period.of(catalog)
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
    _warn_if_depthless(job, timely)
    return selected, period_of(job, catalog)


def without_placeholders(job: Job, catalog: Catalog) -> Catalog:
    """The catalog without magnitudes of 0 that stand for none, which would pass for the most frequent one."""
    zeros = placeholder_zeros(catalog.magnitude)
    if zeros.all():
        raise InputError("Every magnitude is 0. Name the right column with --mag-column.")
    if zeros.any() and (job["min_mag"] is None or job["min_mag"] <= 0):
        job.warn(f"{zeros.sum():,} magnitudes of exactly 0 are far too many to be measured, and were left out.")
    return catalog[~zeros] if zeros.any() else catalog


def select_magnitudes(job: Job, catalog: Catalog, period: Period) -> Catalog:
    """The events from ``--min-mag`` up, which is chosen if it was not given."""
    catalog = without_placeholders(job, catalog)
    local = typical(job, catalog)
    plain = mc_by_curvature(local.magnitude)
    if job["min_mag"] is None:
        chosen = choose_min_mag(local, period)
        reason = "the catalog looks complete from there"
        if chosen > plain + 0.25:
            reason += f" through the period; its best years, which --start and --end can pick, allow about {plain:g}"
        job.choose("min_mag", chosen, reason)
    elif job["min_mag"] < plain - 0.25:
        job.warn(
            f"The catalog looks incomplete below M {plain:g}, but --min-mag is {job['min_mag']:g}. Where small events "
            "are missing, rates and slopes come out too low."
        )
    selected = catalog.select(min_mag=job["min_mag"])
    if not len(selected):
        raise InputError(
            f"No event reaches --min-mag {job['min_mag']:g}: the largest selected has M {catalog.magnitude.max():g}."
        )
    return selected


def require_spread(catalog: Catalog) -> None:
    """Refuse events that have no geometry to measure."""
    if max(np.ptp(catalog.lon), np.ptp(catalog.lat)) < 1e-5:
        raise InputError("All selected events lie at one place. Check the columns of longitude and latitude.")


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
