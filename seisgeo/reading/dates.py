"""A column of dates, with or without times of day, in any usual spelling."""

import re
import unicodedata
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats, Integers, Times
from seisgeo.errors import InputError
from seisgeo.reading.clock import NO_TIME, add_seconds, calendar_days, group_numbers, read_clock
from seisgeo.reading.columns import is_own_catalog
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Column, Table, as_strings, as_text, cast_quickly, flags, map_distinct
from seisgeo.reading.vocabulary import month_of

_REST = r"(?:[Tt_,\s-]\s*(?P<rest>.*?)|(?P<zone>Z))?$"
_YEAR_FIRST = r"^(?P<year>-\d{1,4}|\d{3,4})(?:[-/. ] ?(?P<month>\d{1,2})(?:[-/. ] ?(?P<day>\d{1,2})" + _REST + "|$)|$)"
_COMPACT = r"^(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)[Tt_ ]?(?P<rest>.*)$"
_DOUBTFUL = r"^(?P<a>\d{1,2})(?P<mark>[-/. ]) ?(?P<b>\d{1,2})[-/. ] ?(?P<c>\d{4}|\d\d)" + _REST
_NAMED_MONTH = (
    re.compile(r"(?P<year>\d{4})[-/. ]+(?P<month>[^\W\d]+)[-/. ]+(?P<day>\d{1,2})(?P<rest>\D.*|)"),
    re.compile(r"(?:\w+, )?(?P<day>\d{1,2})[-/. ]*(?P<month>[^\W\d]+)[-/., ]*(?P<year>\d{4}|\d\d)(?P<rest>\D.*|)"),
    re.compile(r"(?:\w+, )?(?P<month>[^\W\d]+)[. ]+(?P<day>\d{1,2}),? (?P<year>\d{4})(?P<rest>\D.*|)"),
)
_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_UNIX, _SPREADSHEET = np.datetime64("1970-01-01", "us"), np.datetime64("1899-12-30", "us")


@dataclass
class Stamps:
    """A column of moments."""

    time: Times  # NaT where there is none.
    zoned: Flags  # Where it is known to be UTC.
    vague: Flags  # Where the month or day was unknown, and the first stands in.

    @classmethod
    def unzoned(cls, time: Times) -> "Stamps":
        """Exact times that state no offset."""
        return cls(time, np.zeros(time.size, bool), np.zeros(time.size, bool))


def dates_from_parts(year: Floats, month: Floats, day: Floats) -> Stamps:
    """Dates in which a month or day of 0 or NaN is unknown."""
    no_month, no_day = np.nan_to_num(month) == 0, np.nan_to_num(day) == 0
    time = calendar_days(year, np.where(no_month, 1, month), np.where(no_day, 1, day))
    return Stamps(time, np.zeros(time.size, bool), no_month | no_day)


def full_years(years: Floats, table: Table, row: int, options: ReadOptions) -> Floats:
    """Two-digit years in the century that the user named."""
    if options.first_year is None:
        raise InputError(
            f"{table.where(row)}: the year has two digits. Say in which hundred years the catalog lies with "
            "--first-year, such as 1930 for 1930 to 2029."
        )
    return options.first_year + (years - options.first_year) % 100


def decimal_years(years: Floats) -> Times:
    """Moments from years with a fraction of their own length."""
    whole, one = np.floor(years), np.ones(years.size)
    start, end = calendar_days(whole, one, one), calendar_days(whole + 1, one, one)
    return add_seconds(start, np.round((years - whole) * ((end - start) / np.timedelta64(1, "s")), 3))


def read_dates(table: Table, column: int, options: ReadOptions) -> Stamps:
    """Read a column of dates or moments. What no single cell can tell is settled from the whole column."""
    cells = table.columns[column]
    if pa.types.is_timestamp(cells.type):
        stamps = Stamps.unzoned(np.array(cells.to_numpy(zero_copy_only=False), "datetime64[us]"))
        stamps.zoned[:] = cells.type.tz is not None
        return stamps
    text = as_strings(cells)
    sample = as_text(text.take(np.linspace(0, len(text) - 1, min(len(text), 500)).astype(int)))
    sample = sample.filter(pc.not_equal(sample, ""))
    numeric = flags(pc.match_substring_regex(sample, r"^-?\d+([.,]\d*)?([eE][-+]?\d+)?$"))
    if numeric.size and numeric.mean() > 0.9 and not _is_compact(sample.filter(numeric)):
        return _from_numbers(table, column)

    stamps = Stamps.unzoned(np.full(len(text), NO_TIME))
    rows = np.arange(len(text))
    for zone in ("UTC", None):
        time = np.full(rows.size, NO_TIME)
        left = cast_quickly(text.take(rows) if rows.size < len(text) else text, pa.timestamp("us", zone), time)
        stamps.time[rows], stamps.zoned[rows] = time, zone is not None
        rows = rows[left]
    if rows.size and is_own_catalog(table.names):  # A simulation may run past the year 9999.
        with suppress(ValueError):
            stamps.time[rows] = np.array(pc.utf8_rtrim(as_text(text.take(rows)), "Z").to_pylist(), "datetime64[us]")
            stamps.zoned[rows], rows = True, rows[:0]
    if rows.size:
        _read_spelled(table, column, as_text(text.take(rows)), rows, stamps, options)
    return stamps


def _is_compact(text: Column) -> bool:
    """Whether numbers are dates run together, such as 20110311054624."""
    pattern = r"^(1\d|20|21)\d\d(0\d|1[0-2])([0-2]\d|3[01])(\d{4}|\d{6}([.,]\d*)?)?$"
    return bool(flags(pc.match_substring_regex(text, pattern)).mean() > 0.9)


def _from_numbers(table: Table, column: int) -> Stamps:
    values = read_numbers(table.columns[column]).values
    typical = np.nanmedian(np.abs(values))
    stamps = Stamps.unzoned(np.full(values.size, NO_TIME))
    if typical >= 1000 and np.nanmax(values) < 2200:
        stamps.time, meaning = decimal_years(values), "decimal years"
    elif 2200 <= typical < 80_000:
        stamps.time, meaning = add_seconds(_SPREADSHEET, np.round(values * 86400, 3)), "spreadsheet day numbers"
    elif 5e7 <= typical < 5e9 or 5e10 <= typical < 5e12:
        unit, scale = ("seconds", 1) if typical < 5e9 else ("milliseconds", 1000)
        stamps.time, meaning = add_seconds(_UNIX, values / scale), f"{unit} since 1970"
        stamps.zoned[:] = True
    else:
        row = int(np.flatnonzero(~np.isnan(values))[0])
        raise InputError(
            f"{table.where(row)}: the time {table.cell(column, row)!r} in column {table.names[column]!r} is no date. "
            "Name the right column with --time-column or --date-column, or write times as 2011-03-11T05:46:24."
        )
    # Decimal years can be nothing else, and milliseconds are what GeoJSON feeds use.
    if meaning not in ("decimal years", "milliseconds since 1970"):
        first, last = (str(edge(stamps.time).astype("datetime64[D]")) for edge in (np.nanmin, np.nanmax))
        table.warnings.append(f"{table.file}: {table.names[column]!r} was read as {meaning}: {first} to {last}.")
    return stamps


def _read_spelled(
    table: Table, column: int, text: Column, rows: Integers, stamps: Stamps, options: ReadOptions
) -> None:
    wordy = flags(pc.match_substring_regex(text, r"^[^:]*\pL{3}[^:]*\d|[^\x00-\x7f]"))
    if wordy.any():
        respelled = map_distinct(text.filter(wordy), _respell, object)
        text = pc.replace_with_mask(text, pa.array(wordy), pa.array(respelled, pa.string()))
    stamps.time[rows] = NO_TIME
    for pattern in (_YEAR_FIRST, _COMPACT, _DOUBTFUL):
        groups = pc.extract_regex(text, pattern)
        matched = flags(groups.is_valid())
        if matched.any():
            groups, own = groups.filter(matched), rows[matched]
            if pattern == _DOUBTFUL:
                year, month, day = _settle_order(table, column, groups, own, options)
            else:
                year, month, day = (group_numbers(groups, part) for part in ("year", "month", "day"))
            dates, clock = dates_from_parts(year, month, day), read_clock(pc.struct_field(groups, "rest"))
            stamps.time[own], stamps.vague[own] = add_seconds(dates.time, clock.seconds), dates.vague
            stamps.zoned[own] = clock.zoned
            text, rows = text.filter(~matched), rows[~matched]


def _respell(cell: str) -> str:
    """A date with a month's name, or in typographic characters, in plain figures."""
    cell = re.sub(r" de | г\.?", " ", unicodedata.normalize("NFKC", cell).replace("−", "-")).strip()
    for pattern in _NAMED_MONTH:
        match = pattern.fullmatch(cell)
        if match and (month := month_of(match["month"])):
            if len(match["year"]) == 2:
                return f"{match['day']}.{month}.{match['year']}{match['rest']}"
            return f"{match['year']}-{month}-{match['day']}{match['rest']}"
    return cell


def _settle_order(
    table: Table, column: int, groups: Column, rows: Integers, options: ReadOptions
) -> tuple[Floats, Floats, Floats]:
    """Year, month and day of dates such as 01/02/2003, in the one order that the whole column allows."""
    parts = [group_numbers(groups, name) for name in "abc"]
    short = flags(pc.equal(pc.utf8_length(pc.struct_field(groups, "c")), 2))
    readings, failures = {}, {}
    for order, (y, m, d) in _ORDERS.items():
        if order == options.date_order or (options.date_order is None and (order != "ymd" or short.all())):
            year = parts[y].copy()
            if short.any():
                year[short] = full_years(year[short], table, int(rows[short][0]), options)
            readings[order] = year, parts[m], parts[d]
            failures[order] = np.isnat(dates_from_parts(*readings[order]).time)
    best = min(readings, key=lambda order: failures[order].sum())
    dotted = pc.all(pc.equal(pc.struct_field(groups, "mark"), ".")).as_py() and not short.any()
    for rival in set(readings) - {best}:
        against_rival, against_best = failures[rival] & ~failures[best], failures[best] & ~failures[rival]
        differ = (np.array(readings[rival]) != np.array(readings[best])).any(axis=0)
        if against_best.any() or (differ.any() and not against_rival.any() and not dotted):
            row = int(rows[(against_best if against_best.any() else differ).argmax()])
            doubt = "is in another order than the other dates" if against_best.any() else "can be read in two orders"
            raise InputError(
                f"{table.where(row)}: the date {table.cell(column, row)!r} {doubt}. "
                f"Settle it with --date-order {best} or --date-order {rival}."
            )
    return readings[best]
