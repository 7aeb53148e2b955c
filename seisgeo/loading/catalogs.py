"""Loading catalogs."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.loading.loader import Loader
from seisgeo.options import Source
from seisgeo.options.declared import OptionName, ReadingOptions
from seisgeo.products.events import Records
from seisgeo.reading import Reading, ReadOptions, read_catalog


class CatalogInput(NamedTuple):
    """Sources that are read as one catalog, and the parameter that gave them."""

    parameter: OptionName
    sources: tuple[Source, ...]
    how: ReadOptions


def read_options(options: ReadingOptions) -> ReadOptions:
    """What the user said about the catalog's columns, times and units."""
    return ReadOptions.from_values(options.as_values())


def load_catalog(sources: tuple[Source, ...], options: ReadingOptions, loader: Loader) -> Catalog:
    """The times, places, magnitudes and depths of a tool's catalog."""
    given = CatalogInput("catalog", sources, read_options(options))
    return load_readings([given], loader, strict=True, keep_fields=False)[0].catalog


def load_records(sources: tuple[Source, ...], options: ReadingOptions, loader: Loader, *, strict: bool) -> Records:
    """A tool's catalog with all its fields. ``strict`` is as in ``read_catalog``."""
    given = CatalogInput("catalog", sources, read_options(options))
    reading = load_readings([given], loader, strict=strict, keep_fields=True)[0]
    return Records(reading.catalog, reading.fields)


def load_with_histories(
    sources: tuple[Source, ...], histories: tuple[Source, ...], options: ReadingOptions, loader: Loader
) -> list[Records]:
    """A tool's catalog, and then each older one. The options for reading apply to the first alone."""
    given = [CatalogInput("catalog", sources, read_options(options))]
    given += [CatalogInput("history", (source,), ReadOptions()) for source in histories]
    readings = load_readings(given, loader, strict=True, keep_fields=True)
    return [Records(reading.catalog, reading.fields) for reading in readings]


def load_readings(inputs: Sequence[CatalogInput], loader: Loader, *, strict: bool, keep_fields: bool) -> list[Reading]:
    """Read each input, say how it was understood, and keep the rows that were left out."""
    keep_fields |= loader.shared is not None  # One reading with all fields then serves every step.
    with ThreadPoolExecutor(1) as pool:
        hashing = [
            pool.submit(loader.register, given.parameter, source) for given in inputs for source in given.sources
        ]
        readings = []
        for given in inputs:
            read = partial(_read, given, strict=strict, keep_fields=keep_fields)
            readings.append(loader.once(("catalog", given.sources, repr(given.how), strict), read))
        for checksum in hashing:
            checksum.result()

    provenance = loader.provenance
    provenance.catalogs = [file for reading in readings for file in reading.files]
    provenance.rejections = [rejection for reading in readings for rejection in reading.rejections]
    provenance.always_lists_rejections = not strict
    for file in provenance.catalogs:
        columns = "; ".join(f"{role}: {name}" for role, name in file["columns"].items())
        loader.log.note(f"Read {file['events']:,} events from {file['file']} as {file['format']} ({columns}).")
    for reading in readings:
        loader.log.warn(*reading.warnings)
    return readings


def _read(given: CatalogInput, *, strict: bool, keep_fields: bool) -> Reading:
    try:
        return read_catalog(given.sources, given.how, strict=strict, keep_fields=keep_fields)
    except InputError as error:
        if given.parameter != "history" or " --" not in str(error):
            raise
        raise InputError(
            f"{error} The options for reading do not reach --history: "
            "read that file with the tool catalog, and give its catalog.gpkg."
        ) from error
