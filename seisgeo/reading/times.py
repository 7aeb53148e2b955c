"""Origin times from one column, from a date and a time of day, or from year … second."""

import numpy as np
import pyarrow.compute as pc

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.reading.clock import SECONDS_PER_HOUR, Clock, add_seconds, clock_seconds, read_clock, to_utc
from seisgeo.reading.columns import Roles
from seisgeo.reading.dates import read_dates
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.stamps import Stamps, dates_from_parts, days_as_seconds, decimal_years, full_years
from seisgeo.reading.table import Table, as_text, map_distinct, matching, without_empty
from seisgeo.reading.time_columns import CLOCK_PARTS, DATE_PARTS
from seisgeo.reading.vocabulary import is_not_given, month_of

# What a column holds is judged by the share of its first rows that match a pattern.
_SAMPLE_ROWS = 2000
_MOST = 0.5
_NEARLY_ALL = 0.9

_TIME_OF_DAY = (
    r"^(\d{1,2}:"  # 12:30, and whatever follows
    r"|\d{1,2}\.\d\d\.\d\d([.,]\d*)?$"  # 12.30.45
    r"|\d{1,6}([.,]\d*)?([eE]-\d+)?$"  # 123045, or a spreadsheet's share of a day
    r"|\d\d? \d\d? \d\d?([.,]\d*)?$)"  # 12 30 45
)
_DECIMAL_YEAR = r"^(1\d|20)\d\d[.,]\d+$"  # From 1000.0 to 2099.9.
_DATE = r"\d[-/.]\d+[-/.]\d|\pL{3}"  # Three numbers with separators, or the letters of a month.
_UNSIGNED_NUMBER = r"^\d+([.,]\d*)?([eE]-\d+)?$"
_SIX_DIGITS = r"^\d{6}"
_ANY_DIGIT = r"\d"

_LATEST_HHMM = 2400
_SAME_CLOCK_SECONDS = 60  # One of two columns may lack the seconds.
_ROUNDING_OF_DECIMAL_YEARS = 0.01


def read_times(table: Table, roles: Roles, options: ReadOptions) -> tuple[Stamps, list[int]]:
    """Times in UTC, and the columns that they came from."""
    found = _settle_time_column(table, roles.found, options)
    if "date" in found:
        stamps = read_dates(table, found["date"], options)
        used = [found["date"]]
    else:
        stamps = _dates_in_parts(table, found, options)
        used = [found[part] for part in DATE_PARTS if part in found]

    if "time" in found:
        _set_time_of_day(table, stamps, _clock_in_one_column(table, found["time"]))
        used.append(found["time"])
    elif "hour" in found:
        _set_time_of_day(table, stamps, _clock_in_parts(table, found))
        used += [found[part] for part in CLOCK_PARTS if part in found]

    _apply_zone(table, stamps, [roles.headings[column].unit for column in used], options)
    if np.isnat(stamps.time).all() and not _has_date(roles.found) and _holds_times_of_day(table, used[0]):
        raise InputError(
            f"{table.where(0)}: {table.cell(used[0], 0)!r} is a time of day, and no column is known to hold the date. "
            "Name it with --date-column."
        )
    return stamps, used


def _has_year_and_month(found: dict[str, int]) -> bool:
    return "year" in found and "month" in found


def _has_date(found: dict[str, int]) -> bool:
    return "date" in found or _has_year_and_month(found)


def _settle_time_column(table: Table, found: dict[str, int], options: ReadOptions) -> dict[str, int]:
    """The columns by role, such that ``time`` is only ever the time of day, and whole moments count as ``date``."""
    if "time" not in found:
        return found
    column = found["time"]
    if not _has_date(found):
        return {"date": column}
    holds_decimal_years = _has_year_and_month(found) and _share_matching(table, column, _DECIMAL_YEAR) > _NEARLY_ALL
    if not holds_decimal_years and _holds_times_of_day(table, column):
        return found
    if "time" in options.columns or _share_matching(table, column, _DATE) > _MOST:
        return {"date": column}
    # It holds decimal years, say, and the other columns give the date more exactly.
    return {role: other for role, other in found.items() if role != "time"}


def _share_matching(table: Table, column: int, pattern: str) -> float:
    """Of the filled cells among the first of a column; 1 if none is filled."""
    matches = matching(without_empty(as_text(table.columns[column].slice(0, _SAMPLE_ROWS))), pattern)
    return float(matches.mean()) if matches.size else 1.0


def _holds_times_of_day(table: Table, column: int) -> bool:
    return _share_matching(table, column, _TIME_OF_DAY) > _MOST


def _read_part(table: Table, found: dict[str, int], part: str, *, missing: float) -> Floats:
    """One part of the time as numbers: ``missing`` where it is not given, and infinity where it is unreadable."""
    if part not in found:
        return np.full(len(table), missing)
    cells = table.columns[found[part]]
    values, unreadable = read_numbers(cells)
    values[np.isnan(values)] = missing
    values[unreadable] = np.inf
    if part == "month" and unreadable.any():
        names = as_text(cells).filter(unreadable)
        values[unreadable] = map_distinct(names, lambda name: month_of(name) or np.inf, float)
    return values


def _dates_in_parts(table: Table, found: dict[str, int], options: ReadOptions) -> Stamps:
    """Dates from columns of year, month and day. The year may have two digits, or a fraction."""
    year = _read_part(table, found, "year", missing=np.nan)
    known = np.isfinite(year)
    has_two_digits = (year[known] >= 0) & (year[known] < 100)
    if known.any() and has_two_digits.mean() > _MOST:
        year = np.where(year < 100, full_years(year, table, int(known.argmax()), options), year)
    year = np.where(known, year, np.nan)

    are_decimal = (year[known] % 1 != 0).any()
    if are_decimal and "month" not in found:
        return Stamps.unzoned(decimal_years(year))
    month = _read_part(table, found, "month", missing=0)
    day = _read_part(table, found, "day", missing=0)
    whole_year = np.floor(year)
    if are_decimal:  # Late December of 2010 may have been rounded up to 2011.00.
        was_rounded_up = (month == 12) & (year - whole_year < _ROUNDING_OF_DECIMAL_YEARS)
        whole_year[was_rounded_up] -= 1
    return dates_from_parts(whole_year, month, day)


def _clock_in_parts(table: Table, found: dict[str, int]) -> Clock:
    hour, minute, second = (_read_part(table, found, part, missing=0) for part in CLOCK_PARTS)
    return Clock(clock_seconds(hour, minute, second), zoned=np.zeros(len(table), bool))


def _clock_in_one_column(table: Table, column: int) -> Clock:
    if _share_matching(table, column, _UNSIGNED_NUMBER) > _MOST:
        return Clock(_seconds_from_numbers(table, column), zoned=np.zeros(len(table), bool))
    text = as_text(table.columns[column])
    if _share_matching(table, column, _ANY_DIGIT) < 1:  # Cells such as "n/a" count as empty, and so as midnight.
        text = pc.if_else(map_distinct(text, is_not_given, bool), "", text)
    return read_clock(text)


def _seconds_from_numbers(table: Table, column: int) -> Floats:
    """Seconds from midnight. The largest number tells whether they are shares of a day, hours, hhmm or hhmmss."""
    values, unreadable = read_numbers(as_text(table.columns[column]))
    values = np.where(unreadable, np.nan, np.nan_to_num(values))
    largest = np.nanmax(values, initial=0)
    if largest <= 1:
        return days_as_seconds(values)
    if largest <= 24:
        return values * SECONDS_PER_HOUR
    is_hhmm = largest <= _LATEST_HHMM and _share_matching(table, column, _SIX_DIGITS) == 0
    hhmmss = values * 100 if is_hhmm else values
    return clock_seconds(hour=hhmmss // 10000, minute=hhmmss // 100 % 100, second=hhmmss % 100)


def _set_time_of_day(table: Table, stamps: Stamps, clock: Clock) -> None:
    """Put the clock's time in place of any that came with the dates."""
    midnight = stamps.time.astype("datetime64[D]").astype("datetime64[us]")
    # A date with an offset has been turned into UTC, which may be another day than the one that the clock belongs to.
    seconds_of_date = (stamps.time - midnight) / np.timedelta64(1, "s")
    disagrees = (seconds_of_date > 0) & (np.abs(seconds_of_date - clock.seconds) > _SAME_CLOCK_SECONDS)
    if (ambiguous := stamps.zoned & ~clock.zoned & disagrees & np.isfinite(clock.seconds)).sum() > _MOST * len(table):
        raise InputError(
            f"{table.where(int(ambiguous.argmax()))}: the date has a time zone, and the time of day has none. "
            "Join them in one column, or remove the zone from the dates and give it as --time-zone."
        )
    stamps.time = add_seconds(midnight, clock.seconds)
    stamps.zoned = clock.zoned


def _apply_zone(table: Table, stamps: Stamps, header_units: list[str], options: ReadOptions) -> None:
    """Turn the times that state no offset into UTC, by ``--time-zone`` or else by an offset in the header."""
    offset_in_header = next((unit for unit in header_units if unit.startswith(("+", "-"))), None)
    zone = options.time_zone or offset_in_header
    local = ~stamps.zoned & ~np.isnat(stamps.time)
    if zone:
        stamps.time[local] = to_utc(stamps.time[local], zone)
        if options.time_zone and not local.any():
            table.warnings.append(f"{table.file}: --time-zone was not applied, since every time states its own offset.")
    elif "local" in header_units and local.any():
        raise InputError(
            f"The header of {table.file} says that its times are local. "
            "Give their offset or zone with --time-zone, such as +8 or Europe/Rome; "
            "--time-zone 0 keeps them as they are."
        )
