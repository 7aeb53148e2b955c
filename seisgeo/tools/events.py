"""Catalogs with all their fields, for the tools that write events."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import Catalog
from seisgeo.reading.fields import with_field
from seisgeo.tools.job import Job
from seisgeo.writing import exports
from seisgeo.writing.catalog_plots import write_overview
from seisgeo.writing.colours import Scale
from seisgeo.writing.vector_styles import write_graduated_style
from seisgeo.writing.vectors import to_milliseconds, write_events

_EXPORTS = {"hmtk": exports.write_hmtk, "csep": exports.write_csep, "zmap": exports.write_zmap}


@dataclass(frozen=True)
class Records:
    """A catalog, and a pyarrow table with a row for each of its events."""

    catalog: Catalog
    fields: Any

    def __getitem__(self, events: Flags | Integers) -> "Records":
        if events.dtype == bool and events.all():
            return self
        numbers = np.flatnonzero(events) if events.dtype == bool else events
        return Records(self.catalog[numbers], self.fields.take(numbers))

    def adding(self, **columns: Any) -> "Records":
        """With these fields, in place of any of the same names."""
        fields = self.fields
        for name, values in columns.items():
            fields = with_field(fields, name, values)
        return Records(self.catalog, fields)


def write_records(job: Job, name: str, records: Records) -> None:
    """A declared layer of events, styled by magnitude."""
    path, magnitudes = job.folder / job.tool.output(name).file, records.catalog.magnitude
    write_events(path, records.catalog, records.fields)
    top = math.floor(magnitudes.max()) + 1 if magnitudes.size else 7
    low = min(max(math.floor(np.median(magnitudes)) if magnitudes.size else 4, top - 6), top - 2)
    write_graduated_style(
        path.with_suffix(".qml"), "marker", "magnitude", Scale("inferno_r", low, top), "M", sized=True
    )


def write_catalog(job: Job, records: Records) -> None:
    """catalog.gpkg with its overview and the exports that were asked for, and the figures that describe it."""
    catalog = records.catalog
    job.results["events"] = len(catalog)
    for name, extreme in (("first_time", np.min), ("last_time", np.max)):
        job.results[name] = f"{to_milliseconds(extreme(catalog.time))}Z" if len(catalog) else None
    for name, extreme in (("min_magnitude", np.min), ("max_magnitude", np.max)):
        job.results[name] = float(extreme(catalog.magnitude)) if len(catalog) else None
    write_records(job, "catalog.gpkg", records)
    job.progress(0.7)
    for name, write in _EXPORTS.items():
        if job["export"] in (name, "all"):
            write(job.folder / job.tool.output(name).file, catalog, records.fields)
    if len(catalog):
        write_overview(job.folder / "catalog.png", catalog)
