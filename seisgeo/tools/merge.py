"""``seisgeo merge``: catalogs of several agencies as one."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import PurePath

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.catalog import Catalog
from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import CatalogInput, load_readings, read_options
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options import Source
from seisgeo.options.choices import Choices
from seisgeo.options.declared import MergeOptions
from seisgeo.plots.preparation import duplicate_diagnostics
from seisgeo.preparation import Duplicates, find_duplicates, hours_apart
from seisgeo.preparation.duplicates import are_hard_to_tell, within_reach
from seisgeo.preparation.pairs import SECONDS, km_apart
from seisgeo.products.events import Records, to_milliseconds
from seisgeo.products.layers import Column
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.tables import LargeTable
from seisgeo.reading.fields import free_name, join_fields
from seisgeo.reading.files import name_of
from seisgeo.toolkit.events import catalog_figures, catalog_products
from seisgeo.toolkit.selection import selection, selection_tests

_DIFFERENCES = ("seconds", "east_km", "north_km", "magnitude")  # Their keys in summary.json.


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalogs: Sequence[Records]  # The main one, then the others in order of preference.
    names: Sequence[str]  # Of each.
    area: Area


def load(options: MergeOptions, loader: Loader) -> Inputs:
    """Read the region, and each catalog with all its fields."""
    area = load_area(options, loader)
    how_main = read_options(options)
    how_others = replace(how_main, time_zone=options.other_time_zone or how_main.time_zone)
    given = [CatalogInput("main", (options.main,), how_main)]
    given += [CatalogInput("other", (source,), how_others) for source in options.other]
    readings = load_readings(given, loader, strict=False, keep_fields=True)

    sources = [options.main, *options.other]
    names = [name_of(source) for source in sources]
    catalogs = []
    for source, name, reading in zip(sources, names, readings, strict=True):
        if not len(reading.catalog):
            raise InputError(f"No row of {name} is an earthquake. Leave that file out, or give --all-types.")
        records = Records(reading.catalog, reading.fields)
        catalogs.append(_credited_with_folder(records, source) if names.count(name) > 1 else records)
    return Inputs(catalogs, names, area)


def _credited_with_folder(records: Records, source: Source) -> Records:
    """With the file's folder in the field ``source``, to tell it from another file of the same name."""
    path = PurePath(source.name if isinstance(source, InMemory) else source)
    folder_and_name = "/".join(path.parts[-2:])
    sources = records.fields["source"]
    return records.adding(source=pc.if_else(pc.equal(sources, name_of(source)), folder_and_name, sources))


def compute(inputs: Inputs, options: MergeOptions, log: Log) -> Result:
    """Add each other catalog in turn to what has been merged so far, and only then select the events."""
    log.stage("Finding duplicates")
    merged, *others = _near_selection(inputs, options, log)
    findings = []
    listings = []
    for name, other in zip(inputs.names[1:], others, strict=True):
        _check_clock(merged.catalog, other.catalog, name, options, log)
        duplicates = find_duplicates(
            merged.catalog,
            other.catalog,
            max_seconds=options.max_seconds,
            max_km=options.max_distance,
            threshold=options.threshold,
        )
        _tell_of_duplicates(duplicates, name, log)
        findings.append((name, duplicates))
        listings.append(_list_selected_duplicates(merged, other, duplicates, inputs.area, options))
        merged = _join(merged, other, duplicates)
        log.progress(len(findings) / len(others))
    merged = merged[selection(options, merged.catalog, inputs.area, log)]

    listing = pa.concat_tables(listings)
    records_read = sum(len(records.catalog) for records in inputs.catalogs)
    records_dropped = sum(duplicates.other.size for _, duplicates in findings)
    figures: Figures = {
        "not_selected": records_read - records_dropped - len(merged.catalog),
        "duplicates": len(listing),
        "expected_missed": round(sum(duplicates.expected_missed for _, duplicates in findings), 1),
        "expected_false": round(sum(duplicates.expected_false for _, duplicates in findings), 1),
        **catalog_figures(merged.catalog),
    }
    products = [
        *catalog_products(options.tool, merged, options.export),
        LargeTable("duplicates.csv", listing),
        Plot("duplicates.png", partial(duplicate_diagnostics, findings)),
    ]
    details = {"matching": [_matching_details(name, duplicates) for name, duplicates in findings]}
    return Result(figures, products, Choices(options, log), details)


def _near_selection(inputs: Inputs, options: MergeOptions, log: Log) -> list[Records]:
    """Of each catalog, the events that may be selected or may have a duplicate that is."""
    is_near = partial(
        within_reach, start=options.start, end=options.end, box=inputs.area.box, max_km=options.max_distance
    )
    near = [records[is_near(records.catalog)] for records in inputs.catalogs]
    if not any(len(records.catalog) for records in near):
        selection(options, inputs.catalogs[0].catalog, inputs.area, log)  # Raises the error that names the option.
    return near


def _check_clock(main: Catalog, other: Catalog, name: str, options: MergeOptions, log: Log) -> None:
    """Refuse catalogs that seem to be in different time zones; only warn if the user has stated the zone."""
    hours = hours_apart(main, other)
    if not hours:
        return
    direction = "later" if hours > 0 else "earlier"
    finding = f"The events of {name} are {abs(hours):g} hours {direction} than the same ones in the main catalog."
    if options.other_time_zone is None:
        raise InputError(
            f"{finding} If it has local times, give --other-time-zone {hours:+g}. "
            f"If the main one has, give --time-zone {-hours:+g} and --other-time-zone 0. "
            "--other-time-zone 0 alone merges them as they are."
        )
    log.warn(f"{finding} They were not taken for duplicates.")


def _tell_of_duplicates(duplicates: Duplicates, name: str, log: Log) -> None:
    basis = "too few duplicates to measure their scatter, so it is assumed to be"
    if duplicates.estimated:
        basis = "its duplicates differ by"
    seconds, east, north, magnitude = duplicates.sigmas
    log.note(
        f"{name}: {basis} σ = {seconds:.2g} s, {east:.2g} km east, {north:.2g} km north "
        f"and {magnitude:.2g} in magnitude. The threshold is {duplicates.threshold:.3g} σ."
    )
    if are_hard_to_tell(duplicates):
        log.warn(
            f"{name}: duplicates are hard to tell from neighbours; "
            f"about {duplicates.expected_missed:.0f} were missed and {duplicates.expected_false:.0f} are false. "
            "See duplicates.png."
        )


def _matching_details(name: str, duplicates: Duplicates) -> dict[str, object]:
    return {
        "file": name,
        "duplicates": duplicates.main.size,
        "threshold": duplicates.threshold,
        "estimated": duplicates.estimated,
        "offsets": dict(zip(_DIFFERENCES, duplicates.offsets, strict=True)),
        "sigmas": dict(zip(_DIFFERENCES, duplicates.sigmas, strict=True)),
    }


def _list_selected_duplicates(
    main: Records, other: Records, duplicates: Duplicates, area: Area, options: MergeOptions
) -> pa.Table:
    """A row for each dropped record, in the other catalog's order, if the record that is kept for it is selected."""
    tests = selection_tests(options, main.catalog[duplicates.main], area)
    is_selected = np.logical_and.reduce(list(tests.values()))
    in_order = np.argsort(duplicates.other)
    listed = in_order[is_selected[in_order]]
    differences = duplicates.differences[:, listed]
    return pa.table(
        {
            **_event_columns(other[duplicates.other[listed]], prefix=""),
            **_event_columns(main[duplicates.main[listed]], prefix="kept_"),
            "seconds": differences[SECONDS].round(3),
            "km": km_apart(differences).round(2),
            "sigmas": duplicates.distance[listed].round(2),
        }
    )


def _event_columns(records: Records, prefix: str) -> dict[str, Column]:
    catalog = records.catalog
    columns = {
        "source": records.fields["source"],
        "event_id": records.fields["event_id"],
        "time": pa.array(np.datetime_as_string(to_milliseconds(catalog.time), timezone="UTC"), pa.string()),
        "longitude": catalog.lon,
        "latitude": catalog.lat,
        "magnitude": catalog.magnitude,
        "mag_type": records.fields["mag_type"],
    }
    return {prefix + name: column for name, column in columns.items()}


def _join(main: Records, other: Records, duplicates: Duplicates) -> Records:
    """The main events and those that only the other catalog has, in order of time."""
    main = _with_fields_of_duplicates(main, other, duplicates)
    only_in_other = other[~np.isin(np.arange(len(other.catalog)), duplicates.other)]
    catalog = Catalog.joined([main.catalog, only_in_other.catalog])
    fields = join_fields([main.fields, only_in_other.fields])
    return Records(catalog, fields)[np.argsort(catalog.time, kind="stable")]


def _with_fields_of_duplicates(main: Records, other: Records, duplicates: Duplicates) -> Records:
    """The main events, each with the source and the magnitude of its duplicate, if it has one."""
    partners = np.full(len(main.catalog), -1)
    partners[duplicates.main] = duplicates.other
    rows = pa.array(partners, mask=partners < 0)
    # The fields of a further catalog end in _2, _3 and so on.
    suffix = free_name("other_magnitude", main.fields.column_names).removeprefix("other_magnitude")
    return main.adding(
        **{
            f"also_in{suffix}": other.fields["source"].take(rows),
            f"other_magnitude{suffix}": pa.array(other.catalog.magnitude).take(rows),
            f"other_mag_type{suffix}": other.fields["mag_type"].take(rows),
        }
    )
