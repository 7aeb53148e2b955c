"""A table's rows as events. Every row is either read, or set aside with its reason."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.reading.columns import Roles, find_roles
from seisgeo.reading.magnitudes import Magnitudes, read_magnitudes
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.places import read_depths, read_epicentres, thousands_mark
from seisgeo.reading.table import Column, Rejection, Table, as_text, flags, map_distinct, shorten
from seisgeo.reading.times import read_times
from seisgeo.reading.vocabulary import is_not_earthquake


@dataclass(frozen=True)
class Events:
    """The events of one table. Its ``rejections`` and ``warnings`` say what became of the other rows."""

    table: Table
    roles: Roles
    catalog: Catalog
    rows: Integers  # Each event's row in the table.
    magnitudes: Magnitudes
    time_columns: list[int]

    def text(self, role: str, events: Integers | slice = slice(None)) -> Column:
        """The events' cells in the column of a role; empty if there is no such column."""
        rows = self.rows[events]
        if role not in self.roles.found:
            return pa.repeat("", rows.size)
        column = self.table.columns[self.roles.found[role]]
        return as_text(column if isinstance(events, slice) and rows.size == len(column) else column.take(rows))

    def describe(self) -> dict[str, Any]:
        """How the file was understood."""
        names, found = self.table.names, self.roles.found
        columns = {role: names[k] for role, k in found.items() if role in ("lon", "lat", "wkt", "depth", "type")}
        columns["time"] = " + ".join(names[column] for column in self.time_columns)
        columns["mag"] = ", ".join(names[column] for column in self.roles.magnitudes)
        return {"file": self.table.file, "format": self.table.format, "events": len(self.catalog), "columns": columns}


def read_events(table: Table, options: ReadOptions, *, strict: bool) -> Events:
    """Interpret a table. With ``strict``, a single position off the Earth is an error."""
    if not len(table) and not table.rejections:
        raise InputError(f"{table.file} holds no events. If it is a filtered layer or a selection, that is empty.")
    roles = find_roles(table, options)
    _refuse_if_mostly_unreadable(table, len(table.rejections), len(table) + len(table.rejections))
    thousands = thousands_mark(table, roles)
    with ThreadPoolExecutor(1) as pool:  # Times take as long as all the rest.
        timed = replace(table, warnings=[])
        times = pool.submit(read_times, timed, roles, options)
        lon, lat, off_earth = read_epicentres(table, roles, options, thousands, strict=strict)
        magnitudes = read_magnitudes(table, roles)
        depth = read_depths(table, roles, options, thousands)
        stamps, time_columns = times.result()
    table.warnings += timed.warnings

    no_time, no_place = np.isnat(stamps.time), np.isnan(lon) | np.isnan(lat)
    keep = ~_no_rows(table, no_time & no_place)
    total = int(keep.sum()) + len(table.rejections)

    def reject(rows: Flags, reason: str, columns: list[int] | None = None) -> None:
        numbers = np.flatnonzero(rows & keep)
        keep[numbers] = False
        if numbers.size:
            cells = [as_text(table.columns[column].take(numbers)).to_pylist() for column in columns or []]
            for k, (line, text) in enumerate(zip(table.lines[numbers].tolist(), table.texts(numbers), strict=True)):
                value = shorten(" ".join(column[k] for column in cells))
                table.rejections.append(Rejection(table.file, line, f"{reason}: {value}" if value else reason, text))

    place_columns = [roles.found[role] for role in ("lon", "lat", "wkt") if role in roles.found]
    reject(no_time, "no valid time", time_columns)
    reject(no_place, "no valid epicentre", place_columns)
    reject(off_earth, "coordinates out of range", place_columns)
    for column in roles.magnitudes:
        reject(magnitudes.unreadable & (magnitudes.column == column), "no valid magnitude", [column])
    _refuse_if_mostly_unreadable(table, len(table.rejections), total)
    if "type" in roles.found and not options.all_types:
        types = as_text(table.columns[roles.found["type"]])
        reject(map_distinct(types, is_not_earthquake, bool), "not an earthquake", [roles.found["type"]])
    reject(np.isnan(magnitudes.values), "no magnitude")

    if vague := int((stamps.vague & keep).sum()):
        table.warnings.append(f"{table.file}: events with no month or day were put on the first: {vague:,}.")
    rows = np.flatnonzero(keep)
    columns = stamps.time, lon, lat, magnitudes.values, depth
    catalog = Catalog(*(columns if keep.all() else (own[rows] for own in columns)))
    return Events(table, roles, catalog, rows, magnitudes, time_columns)


def _no_rows(table: Table, suspects: Flags) -> Flags:
    """Which suspects are empty, or the header over again."""
    rows = np.flatnonzero(suspects)
    empty, header = np.ones(rows.size, bool), np.ones(rows.size, bool)
    for position, column in table.columns.items():
        text = as_text(column.take(rows))
        empty &= flags(pc.equal(text, ""))
        header &= flags(pc.equal(text, table.names[position]))
    if empty.any():  # The columns that were not loaded must be empty too.
        empty[empty] = [not text.strip(' \t,;|"') for text in table.texts(rows[empty])]
    result = np.zeros(len(table), bool)
    result[rows] = empty | header
    return result


def _refuse_if_mostly_unreadable(table: Table, unreadable: int, total: int) -> None:
    if 2 * unreadable > total:
        first = min(table.rejections)
        raise InputError(
            f"{unreadable:,} of the {total:,} rows of {table.file} cannot be read. The first is {table.line_word} "
            f"{first.line}: {first.reason}. Check the columns' names and contents; options such as --time-column name "
            "them."
        )
