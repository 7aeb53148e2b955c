"""A column of dates, with or without times of day: as timestamps, as numbers or as text."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Integers
from seisgeo.catalog import day
from seisgeo.errors import InputError
from seisgeo.reading.clock import NO_TIME, add_seconds
from seisgeo.reading.columns import is_seisgeo_catalog
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.spelled_dates import read_spelled_dates
from seisgeo.reading.stamps import Stamps, days_as_seconds, decimal_years
from seisgeo.reading.table import Column, Table, as_strings, as_text, cast_quickly, matching, without_empty

_SAMPLE_ROWS = 500
_NEARLY_ALL = 0.9  # The share of the sample that decides what a column holds.

_NUMBER = r"^-?\d+([.,]\d*)?([eE][-+]?\d+)?$"  # With an optional fraction and exponent.
_DATE_RUN_TOGETHER = (
    r"^(1\d|20|21)\d\d"  # A year from 1000 to 2199.
    r"(0\d|1[0-2])"  # The month.
    r"([0-2]\d|3[01])"  # The day.
    r"(\d{4}|\d{6}([.,]\d*)?)?$"  # Perhaps hhmm or hhmmss.s.
)

# What a column of numbers counts is told from their typical size.
_FIRST_DECIMAL_YEAR = 1000
_END_OF_DECIMAL_YEARS = 2200
_END_OF_SPREADSHEET_DAYS = 80_000  # In the year 2119.
_FEWEST_UNIX_SECONDS = 5e7  # 1.6 years before or after 1970.
_MOST_UNIX_SECONDS = 5e9  # 158 years.
_MILLISECONDS_PER_SECOND = 1000

_UNIX_EPOCH = np.datetime64("1970-01-01", "us")
_SPREADSHEET_EPOCH = np.datetime64("1899-12-30", "us")


def read_dates(table: Table, column: int, options: ReadOptions) -> Stamps:
    """Read a column of dates or moments. What no single cell can tell is settled from the whole column."""
    cells = table.columns[column]
    if pa.types.is_timestamp(cells.type):
        stamps = Stamps.unzoned(np.array(cells.to_numpy(zero_copy_only=False), "datetime64[us]"))
        stamps.zoned[:] = cells.type.tz is not None
        return stamps
    text = as_strings(cells)
    if _holds_counts_of_time(text):
        return _from_numbers(table, column)

    stamps, rows_left = _read_iso(text)
    if not rows_left.size:
        return stamps
    text_left = as_text(text.take(rows_left))
    if is_seisgeo_catalog(table.names) and _read_far_years(text_left, rows_left, stamps):
        return stamps
    read_spelled_dates(table, column, text_left, rows_left, stamps, options)
    return stamps


def _holds_counts_of_time(text: Column) -> bool:
    """Whether nearly all cells are numbers, and no dates run together such as 20110311054624."""
    sample_rows = np.linspace(0, len(text) - 1, min(len(text), _SAMPLE_ROWS)).astype(int)
    sample = without_empty(as_text(text.take(sample_rows)))
    is_number = matching(sample, _NUMBER)
    if not is_number.size or is_number.mean() <= _NEARLY_ALL:
        return False
    return bool(matching(sample.filter(is_number), _DATE_RUN_TOGETHER).mean() <= _NEARLY_ALL)


def _read_iso(text: Column) -> tuple[Stamps, Integers]:
    """The fast path: read ISO 8601 with an offset, then without. Also returns the rows that are left to read."""
    stamps = Stamps.unzoned(np.full(len(text), NO_TIME))
    rows = np.arange(len(text))
    for zone in ("UTC", None):
        cells = text.take(rows) if rows.size < len(text) else text
        time = np.full(rows.size, NO_TIME)
        failed = cast_quickly(cells, pa.timestamp("us", zone), time)
        stamps.time[rows] = time
        stamps.zoned[rows] = zone is not None
        rows = rows[failed]
    return stamps, rows


def _read_far_years(text: pa.StringArray, rows: Integers, stamps: Stamps) -> bool:
    """Fill ``rows`` of ``stamps`` if NumPy can read them all. A simulated catalog may run past the year 9999."""
    try:
        stamps.time[rows] = np.array(pc.utf8_rtrim(text, "Z").to_pylist(), "datetime64[us]")
    except ValueError:
        return False
    stamps.zoned[rows] = True
    return True


def _from_numbers(table: Table, column: int) -> Stamps:
    """Read decimal years, a spreadsheet's day numbers, or Unix time.

    Two readings get no warning: decimal years can be nothing else, and milliseconds are what GeoJSON feeds use.
    """
    values = read_numbers(table.columns[column]).values
    typical = np.nanmedian(np.abs(values))
    if typical >= _FIRST_DECIMAL_YEAR and np.nanmax(values) < _END_OF_DECIMAL_YEARS:
        stamps = Stamps.unzoned(decimal_years(values))
    elif _END_OF_DECIMAL_YEARS <= typical < _END_OF_SPREADSHEET_DAYS:
        stamps = Stamps.unzoned(add_seconds(_SPREADSHEET_EPOCH, days_as_seconds(values)))
        _warn_of_reading(table, column, stamps, "spreadsheet day numbers")
    elif _FEWEST_UNIX_SECONDS <= typical < _MOST_UNIX_SECONDS:
        stamps = Stamps.unzoned(add_seconds(_UNIX_EPOCH, values))
        stamps.zoned[:] = True
        _warn_of_reading(table, column, stamps, "seconds since 1970")
    elif _FEWEST_UNIX_SECONDS <= typical / _MILLISECONDS_PER_SECOND < _MOST_UNIX_SECONDS:
        stamps = Stamps.unzoned(add_seconds(_UNIX_EPOCH, values / _MILLISECONDS_PER_SECOND))
        stamps.zoned[:] = True
    else:
        row = int(np.flatnonzero(~np.isnan(values))[0])
        raise InputError(
            f"{table.where(row)}: the time {table.cell(column, row)!r} in column {table.names[column]!r} is no date. "
            "Name the right column with --time-column or --date-column, or write times as 2011-03-11T05:46:24."
        )
    return stamps


def _warn_of_reading(table: Table, column: int, stamps: Stamps, meaning: str) -> None:
    first = day(np.nanmin(stamps.time))
    last = day(np.nanmax(stamps.time))
    table.warnings.append(f"{table.file}: {table.names[column]!r} was read as {meaning}: {first} to {last}.")
