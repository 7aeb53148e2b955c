"""``seisgeo merge``: catalogs of several agencies as one."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.plots.preparation import write_duplicate_plots
from seisgeo.preparation import Duplicates, find_duplicates, hours_apart
from seisgeo.reading import ReadOptions
from seisgeo.reading.fields import free_name, join_fields
from seisgeo.reading.files import name_of
from seisgeo.tools.events import Records, write_catalog
from seisgeo.tools.inputs import Area, load_area, load_catalogs, selection, selection_tests
from seisgeo.tools.job import Job
from seisgeo.writing.tables import write_columns
from seisgeo.writing.vectors import to_milliseconds


def run(job: Job) -> None:
    """Add each other catalog in turn to what has been merged so far."""
    with job.step("read", "Reading the catalogs", until=0.3):
        area = load_area(job)
        paths, parts = [job["main"], *job["other"]], _load(job)
    with job.step("compute", "Finding duplicates", until=0.6):
        near = [part[_near_selection(job, part.catalog, area)] for part in parts]
        far = sum(len(part.catalog) - len(own.catalog) for part, own in zip(parts, near, strict=True))
        if not any(len(part.catalog) for part in near):
            selection(job, parts[0].catalog, area)  # Says why nothing is left.
        merged, lists, findings = near[0], [], []
        for path, other in zip(paths[1:], near[1:], strict=True):
            name = name_of(path)
            _check_clock(job, merged.catalog, other.catalog, name)
            limits = {"max_seconds": job["max_seconds"], "max_km": job["max_distance"], "threshold": job["threshold"]}
            found = find_duplicates(merged.catalog, other.catalog, **limits)
            _report(job, name, found)
            findings.append((name, found))
            kept = np.logical_and.reduce(list(selection_tests(job, merged.catalog[found.main], area).values()))
            lists.append(_listing(merged, other, found).filter(kept[np.argsort(found.other)]))
            merged = _join(merged, other, found)
            job.progress(len(lists) / (len(parts) - 1))
        merged = merged[selection(job, merged.catalog, area)]
    job.results["not_selected"] += far
    job.results["duplicates"] = sum(len(listing) for listing in lists)
    for key in ("expected_missed", "expected_false"):
        job.results[key] = round(sum(getattr(found, key) for _, found in findings), 1)
    with job.step("write", "Writing the catalog", until=1):
        write_catalog(job, merged)
        write_columns(job.folder / "duplicates.csv", pa.concat_tables(lists))
        write_duplicate_plots(job.folder / "duplicates.png", findings)


def _load(job: Job) -> list[Records]:
    options, paths = ReadOptions.from_values(job.values), [job["main"], *job["other"]]
    others = replace(options, time_zone=job["other_time_zone"] or options.time_zone)
    inputs = [("main", paths[0], options), *(("other", path, others) for path in paths[1:])]
    parts = [Records(own.catalog, own.fields) for own in load_catalogs(job, inputs, strict=False, keep_fields=True)]
    names = [name_of(path) for path in paths]
    for k, part in enumerate(parts):
        if not len(part.catalog):
            raise InputError(f"Every row of {names[k]} is a blast or the like. Leave that file out.")
        if names.count(names[k]) > 1:  # Their folders must tell them apart.
            sources = part.fields["source"]
            parts[k] = part.adding(
                source=pc.if_else(pc.equal(sources, names[k]), "/".join(Path(paths[k]).parts[-2:]), sources)
            )
    return parts


def _near_selection(job: Job, catalog: Catalog, area: Area) -> Flags:
    """The events that are selected or may have a duplicate that is, so that the errors are those of the region."""
    slack = np.timedelta64(1, "D")
    start, end = (job[name] and np.datetime64(job[name]) + sign * slack for name, sign in (("start", -1), ("end", 1)))
    near = catalog.matches(start=start, end=end)
    return near & area.box.widened(job["max_distance"]).contains(catalog.lon, catalog.lat) if area.box else near


def _check_clock(job: Job, main: Catalog, other: Catalog, name: str) -> None:
    if hours := hours_apart(main, other):
        message = (
            f"The events of {name} are {abs(hours):g} hours {'later' if hours > 0 else 'earlier'} than the same ones "
            "in the main catalog."
        )
        if job["other_time_zone"] is None:
            raise InputError(
                f"{message} If it has local times, give --other-time-zone {hours:+g}; if the main one has, give "
                f"--time-zone {-hours:+g} and --other-time-zone 0. --other-time-zone 0 alone merges them as they are."
            )
        job.warn(f"{message} They were not taken for duplicates.")


def _report(job: Job, name: str, found: Duplicates) -> None:
    seconds, east, north, magnitude = found.sigmas
    job.details.setdefault("matching", []).append(
        {
            "file": name,
            "duplicates": found.main.size,
            "threshold": found.threshold,
            "estimated": found.estimated,
            "offsets": dict(zip(("seconds", "east_km", "north_km", "magnitude"), found.offsets, strict=True)),
            "sigmas": {"seconds": seconds, "east_km": east, "north_km": north, "magnitude": magnitude},
        }
    )
    basis = "its duplicates differ by" if found.estimated else "too few duplicates to measure their scatter, taken as"
    job.note(
        f"{name}: {basis} σ = {seconds:.2g} s, {east:.2g} km east, {north:.2g} km north "
        f"and {magnitude:.2g} in magnitude. The threshold is {found.threshold:.3g} σ."
    )
    if found.expected_missed + found.expected_false > max(0.02 * found.main.size, 2):
        job.warn(
            f"{name}: duplicates are hard to tell from neighbours; about {found.expected_missed:.0f} were missed and "
            f"{found.expected_false:.0f} are false. See duplicates.png."
        )


def _listing(main: Records, other: Records, found: Duplicates) -> Any:
    order = np.argsort(found.other)
    columns: dict[str, Any] = {}
    for prefix, records in (("", other[found.other[order]]), ("kept_", main[found.main[order]])):
        own = records.catalog
        columns |= {prefix + name: records.fields[name] for name in ("source", "event_id")}
        columns[prefix + "time"] = pa.array(
            np.datetime_as_string(to_milliseconds(own.time), timezone="UTC"), pa.string()
        )
        columns |= {prefix + "longitude": own.lon, prefix + "latitude": own.lat, prefix + "magnitude": own.magnitude}
        columns[prefix + "mag_type"] = records.fields["mag_type"]
    seconds, east, north, _ = found.differences[:, order]
    apart = {
        "seconds": seconds.round(3),
        "km": np.hypot(east, north).round(2),
        "sigmas": found.distance[order].round(2),
    }
    return pa.table(columns | apart)


def _join(main: Records, other: Records, found: Duplicates) -> Records:
    """The main events, with what their duplicates say, and the other's own events; in order of time."""
    partner = np.full(len(main.catalog), -1)
    partner[found.main] = found.other
    rows, names = pa.array(partner, mask=partner < 0), main.fields.column_names
    suffix = free_name("other_magnitude", names).removeprefix("other_magnitude")
    main = main.adding(
        **{
            f"also_in{suffix}": other.fields["source"].take(rows),
            f"other_magnitude{suffix}": pa.array(other.catalog.magnitude).take(rows),
            f"other_mag_type{suffix}": other.fields["mag_type"].take(rows),
        }
    )
    alone = other[~np.isin(np.arange(len(other.catalog)), found.other)]
    joined = Records(Catalog.joined([main.catalog, alone.catalog]), join_fields([main.fields, alone.fields]))
    return joined[np.argsort(joined.catalog.time, kind="stable")]
