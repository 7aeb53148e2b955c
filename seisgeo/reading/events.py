"""A table's rows as events. Every row is either read, or set aside with its reason."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.reading.columns import POSITION_ROLES, Roles, find_roles
from seisgeo.reading.depths import read_depths
from seisgeo.reading.magnitudes import Magnitudes, read_magnitudes
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.places import Epicentres, read_epicentres, thousands_mark
from seisgeo.reading.stamps import Stamps
from seisgeo.reading.table import Rejection, Table, as_text, flags, map_distinct, shorten
from seisgeo.reading.times import read_times
from seisgeo.reading.vocabulary import is_not_earthquake

NOT_AN_EARTHQUAKE = "not an earthquake"  # How the reason for leaving out a blast or the like begins.
_SEPARATORS_AND_QUOTES = ' \t,;|"'


@dataclass(frozen=True)
class Events:
    """The events of one table. The table's ``rejections`` and ``warnings`` say what became of its other rows."""

    table: Table
    roles: Roles
    catalog: Catalog
    rows: Integers  # Each event's row in the table.
    magnitudes: Magnitudes  # Of all the table's rows.
    time_columns: list[int]

    def text(self, role: str, events: Integers | None = None) -> pa.StringArray:
        """The cells of these events, or of all, in the column of a role; empty if there is no such column."""
        rows = self.rows if events is None else self.rows[events]
        if role not in self.roles.found:
            return pa.repeat("", rows.size)
        cells = self.table.columns[self.roles.found[role]]
        is_whole_column = events is None and rows.size == len(cells)
        return as_text(cells if is_whole_column else cells.take(rows))

    def describe(self) -> dict[str, Any]:
        """How the file was understood, as JSON for the summary of a run."""
        names = self.table.names
        described_roles = (*POSITION_ROLES, "depth", "type")
        columns = {role: names[column] for role, column in self.roles.found.items() if role in described_roles}
        columns["time"] = " + ".join(names[column] for column in self.time_columns)
        columns["mag"] = ", ".join(names[column] for column in self.roles.magnitudes)
        return {"file": self.table.file, "format": self.table.format, "events": len(self.catalog), "columns": columns}


class _Values(NamedTuple):
    """What was read from every row of a table, with NaN or NaT where nothing could be."""

    stamps: Stamps
    time_columns: list[int]
    epicentres: Epicentres
    magnitudes: Magnitudes
    depth_km: Floats


def read_events(table: Table, options: ReadOptions, *, strict: bool) -> Events:
    """Interpret a table. With ``strict``, a single position off the Earth is an error."""
    if not len(table) and not table.rejections:
        raise InputError(f"{table.file} holds no events. If it is a filtered layer or a selection, that is empty.")
    roles = find_roles(table, options)
    _refuse_if_mostly_rejected(table, total=len(table) + len(table.rejections))
    values = _read_values(table, roles, options, strict=strict)

    keep = _reject_unreadable_rows(table, roles, values)
    if "type" in roles.found and not options.all_types:
        type_column = roles.found["type"]
        is_other_event = map_distinct(as_text(table.columns[type_column]), is_not_earthquake, bool)
        _reject(table, keep, is_other_event, NOT_AN_EARTHQUAKE, [type_column])
    _reject(table, keep, np.isnan(values.magnitudes.values), "no magnitude")

    if vague_count := int((values.stamps.vague & keep).sum()):
        table.warnings.append(f"{table.file}: events with no month or day were put on the first: {vague_count:,}.")
    rows = np.flatnonzero(keep)
    kept = slice(None) if keep.all() else rows  # A slice copies nothing.
    catalog = Catalog(
        time=values.stamps.time[kept],
        lon=values.epicentres.lon[kept],
        lat=values.epicentres.lat[kept],
        magnitude=values.magnitudes.values[kept],
        depth_km=values.depth_km[kept],
    )
    return Events(table, roles, catalog, rows, values.magnitudes, values.time_columns)


def _read_values(table: Table, roles: Roles, options: ReadOptions, *, strict: bool) -> _Values:
    """Times take as long as all the rest, so another thread reads them meanwhile."""
    thousands = thousands_mark(table, roles)
    table_for_times = replace(table, warnings=[])  # So that the order of warnings does not depend on the threads.
    with ThreadPoolExecutor(1) as pool:
        times = pool.submit(read_times, table_for_times, roles, options)
        epicentres = read_epicentres(table, roles, options, thousands, strict=strict)
        magnitudes = read_magnitudes(table, roles)
        depth_km = read_depths(table, roles, options, thousands)
        stamps, time_columns = times.result()
    table.warnings += table_for_times.warnings
    return _Values(stamps, time_columns, epicentres, magnitudes, depth_km)


def _reject_unreadable_rows(table: Table, roles: Roles, values: _Values) -> Flags:
    """Set aside the rows whose time, place or magnitude cannot be read, and return which rows remain."""
    no_time = np.isnat(values.stamps.time)
    no_place = np.isnan(values.epicentres.lon) | np.isnan(values.epicentres.lat)
    keep = ~_empty_rows_and_headers(table, suspects=no_time & no_place)
    total = int(keep.sum()) + len(table.rejections)

    place_columns = [roles.found[role] for role in POSITION_ROLES if role in roles.found]
    _reject(table, keep, no_time, "no valid time", values.time_columns)
    _reject(table, keep, no_place, "no valid epicentre", place_columns)
    _reject(table, keep, values.epicentres.off_earth, "coordinates out of range", place_columns)
    for column in roles.magnitudes:
        unreadable_here = values.magnitudes.unreadable & (values.magnitudes.column == column)
        _reject(table, keep, unreadable_here, "no valid magnitude", [column])
    _refuse_if_mostly_rejected(table, total)
    return keep


def _reject(table: Table, keep: Flags, faulty: Flags, reason: str, quoted_columns: Sequence[int] = ()) -> None:
    """Move the ``faulty`` rows that are still in ``keep`` to the table's rejections, quoting the cells at fault."""
    rows = np.flatnonzero(faulty & keep)
    if not rows.size:
        return
    keep[rows] = False
    quoted = [as_text(table.columns[column].take(rows)).to_pylist() for column in quoted_columns]
    for line, text, *cells in zip(table.lines[rows].tolist(), table.texts(rows), *quoted, strict=True):
        value = shorten(" ".join(cells))
        table.rejections.append(Rejection(table.file, line, f"{reason}: {value}" if value else reason, text))


def _empty_rows_and_headers(table: Table, suspects: Flags) -> Flags:
    """Which of the ``suspects`` are empty, or the header over again. Such rows are dropped without a word."""
    rows = np.flatnonzero(suspects)
    is_header = np.ones(rows.size, bool)
    for column, cells in table.columns.items():
        is_header &= flags(pc.equal(as_text(cells.take(rows)), table.names[column]))
    is_empty = table.are_empty(rows)
    if is_empty.any():  # The columns that were not loaded must be empty too.
        is_empty[is_empty] = [not text.strip(_SEPARATORS_AND_QUOTES) for text in table.texts(rows[is_empty])]
    dropped = np.zeros(len(table), bool)
    dropped[rows] = is_empty | is_header
    return dropped


def _refuse_if_mostly_rejected(table: Table, total: int) -> None:
    rejected = len(table.rejections)
    if rejected > total / 2:
        first = min(table.rejections)
        raise InputError(
            f"{rejected:,} of the {total:,} rows of {table.file} cannot be read. "
            f"The first is {table.line_word} {first.line}: {first.reason}. "
            "Check the columns' names and contents; options such as --time-column name them."
        )
