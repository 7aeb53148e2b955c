"""Origin times from one column, from a date and a time of day, or from year … second."""

import numpy as np
import pyarrow.compute as pc

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.reading.clock import Clock, add_seconds, clock_seconds, read_clock, to_utc
from seisgeo.reading.columns import TIME_PARTS, Roles
from seisgeo.reading.dates import Stamps, dates_from_parts, decimal_years, full_years, read_dates
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, as_text, flags, map_distinct
from seisgeo.reading.vocabulary import is_not_given, month_of

# A time of day alone: with a colon, as 12.30.45, as up to six figures, or as a spreadsheet's share of a day.
_ONLY_CLOCK = r"^(\d{1,2}:|\d{1,2}\.\d\d\.\d\d([.,]\d*)?$|\d{1,6}([.,]\d*)?([eE]-\d+)?$|\d\d? \d\d? \d\d?([.,]\d*)?$)"


def read_times(table: Table, roles: Roles, options: ReadOptions) -> tuple[Stamps, list[int]]:
    """Times in UTC, and the columns that they came from."""
    found = dict(roles.found)
    has_parts = {"year", "month"} <= found.keys()
    has_date = "date" in found or has_parts
    if "time" in found and not (has_date and _holds_only_clock(table, found["time"], beside_parts=has_parts)):
        if "time" in options.columns or not has_date or _holds_dates(table, found["time"]):
            found = {"date": found["time"]}
        else:  # Decimal years, say, beside the full parts.
            del found["time"]
    if "date" in found:
        stamps, used = read_dates(table, found["date"], options), [found["date"]]
    else:
        stamps, used = _dates_in_parts(table, found, options), [found[p] for p in TIME_PARTS[:3] if p in found]

    if "time" in found or "hour" in found:
        own = [found["time"]] if "time" in found else [found[part] for part in TIME_PARTS[3:] if part in found]
        clock = _clock_in_one(table, own[0]) if "time" in found else _clock_in_parts(table, found)
        stamps.time = add_seconds(stamps.time.astype("datetime64[D]").astype("datetime64[us]"), clock.seconds)
        stamps.zoned = clock.zoned
        used += own
    _apply_zone(table, stamps, [roles.headings[column].unit for column in used], options)
    if np.isnat(stamps.time).all() and not has_date and _holds_only_clock(table, used[0], beside_parts=False):
        raise InputError(
            f"{table.where(0)}: {table.cell(used[0], 0)!r} is a time of day, and no column is known to hold the date. "
            "Name it with --date-column."
        )
    return stamps, used


def _share(table: Table, column: int, pattern: str) -> float:
    text = as_text(table.columns[column].slice(0, 2000))
    matches = flags(pc.match_substring_regex(text.filter(pc.not_equal(text, "")), pattern))
    return float(matches.mean()) if matches.size else 1.0


def _holds_only_clock(table: Table, column: int, *, beside_parts: bool) -> bool:
    decimal_year = beside_parts and _share(table, column, r"^(1\d|20)\d\d[.,]\d+$") > 0.9
    return not decimal_year and _share(table, column, _ONLY_CLOCK) > 0.5


def _holds_dates(table: Table, column: int) -> bool:
    return _share(table, column, r"\d[-/.]\d+[-/.]\d|\pL{3}") > 0.5


def _part(table: Table, found: dict[str, int], part: str, missing: float) -> Floats:
    """One part as numbers: ``missing`` where it is not given, and infinity where it is unreadable."""
    if part not in found:
        return np.full(len(table), missing)
    values, unreadable = read_numbers(table.columns[found[part]])
    values[np.isnan(values)] = missing
    values[unreadable] = np.inf
    if part == "month" and unreadable.any():
        names = as_text(table.columns[found[part]]).filter(unreadable)
        values[unreadable] = map_distinct(names, lambda name: month_of(name) or np.inf, float)
    return values


def _dates_in_parts(table: Table, found: dict[str, int], options: ReadOptions) -> Stamps:
    year = _part(table, found, "year", np.nan)
    known = np.isfinite(year)
    if known.any() and ((year[known] >= 0) & (year[known] < 100)).mean() > 0.5:
        year = np.where(year < 100, full_years(year, table, int(known.argmax()), options), year)
    if "month" not in found and (year[known] % 1 != 0).any():
        return Stamps.unzoned(decimal_years(np.where(known, year, np.nan)))
    month, day = _part(table, found, "month", 0), _part(table, found, "day", 0)
    # A decimal year beside month and day can be rounded up over New Year's Eve.
    year = np.where(known, year, np.nan)
    whole = np.floor(year)
    whole -= (month == 12) & (year - whole < 0.01) & (year[known] % 1 != 0).any()
    return dates_from_parts(whole, month, day)


def _clock_in_parts(table: Table, found: dict[str, int]) -> Clock:
    seconds = clock_seconds(*(_part(table, found, part, 0) for part in TIME_PARTS[3:]))
    return Clock(seconds, np.zeros(len(table), bool))


def _clock_in_one(table: Table, column: int) -> Clock:
    text = as_text(table.columns[column])
    if _share(table, column, r"^\d+([.,]\d*)?([eE]-\d+)?$") > 0.5:
        values, unreadable = read_numbers(text)
        values = np.where(unreadable, np.nan, np.nan_to_num(values))
        largest = np.nanmax(values, initial=0)
        if largest <= 1:  # A spreadsheet's share of a day.
            seconds = np.round(values * 86400, 3)
        elif largest <= 24:
            seconds = values * 3600
        else:  # hhmm or hhmmss, perhaps without their leading zeros.
            values = values * 100 if largest <= 2400 and _share(table, column, r"^\d{6}") == 0 else values
            seconds = clock_seconds(values // 10000, values // 100 % 100, values % 100)
        return Clock(seconds, np.zeros(len(table), bool))
    if _share(table, column, r"\d") < 1:
        text = pc.if_else(map_distinct(text, is_not_given, bool), "", text)
    return read_clock(text)


def _apply_zone(table: Table, stamps: Stamps, units: list[str], options: ReadOptions) -> None:
    zone = options.time_zone or next((unit for unit in units if unit[:1] in ("+", "-")), None)
    local = ~stamps.zoned & ~np.isnat(stamps.time)
    if zone:
        stamps.time[local] = to_utc(stamps.time[local], zone)
        if options.time_zone and not local.any():
            table.warnings.append(f"{table.file}: --time-zone was not applied, since every time states its own offset.")
    elif "local" in units and local.any():
        raise InputError(
            f"The header of {table.file} says that its times are local. Give their offset or zone with --time-zone, "
            "such as +8 or Europe/Rome; --time-zone 0 keeps them as they are."
        )
