"""Dates in spellings other than ISO 8601, such as 11.03.2011, 3/11/11, 20110311 and 11 марта 2011."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.errors import InputError
from seisgeo.reading.clock import NO_TIME, add_seconds, read_clock
from seisgeo.reading.numbers import group_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.stamps import Stamps, dates_from_parts, full_years
from seisgeo.reading.table import Table, flags, map_distinct, matching
from seisgeo.reading.vocabulary import month_of

# Dates in figures. In each pattern the group ``clock`` takes what follows the date.
_SEPARATOR = r"[-/. ] ?"
_CLOCK_OR_END = r"(?:[Tt_,\s-]\s*(?P<clock>.*?)|Z)?$"
_YEAR_FIRST = (
    r"^(?P<year>-\d{1,4}|\d{3,4})"  # 2011, 856 or -464,
    rf"(?:{_SEPARATOR}(?P<month>\d{{1,2}})"  # then perhaps the month,
    rf"(?:{_SEPARATOR}(?P<day>\d{{1,2}}){_CLOCK_OR_END}|$)|$)"  # and after that perhaps the day.
)
_RUN_TOGETHER = r"^(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d)[Tt_ ]?(?P<clock>.*)$"  # 20110311
_ORDER_IN_DOUBT = (  # 01/02/2003 or 01.02.03
    r"^(?P<first>\d{1,2})(?P<separator>[-/. ]) ?"
    rf"(?P<second>\d{{1,2}}){_SEPARATOR}"
    rf"(?P<third>\d{{4}}|\d\d){_CLOCK_OR_END}"
)
# For each --date-order, the groups of that pattern that hold the year, the month and the day.
_ORDERS = {
    "dmy": ("third", "second", "first"),
    "mdy": ("third", "first", "second"),
    "ymd": ("first", "second", "third"),
}

# Three letters and later a digit, all before any colon; or a character that is not ASCII.
_NEEDS_RESPELLING = r"^[^:]*\pL{3}[^:]*\d|[^\x00-\x7f]"
_FILLER_WORDS = re.compile(r" de | г\.?")  # As in "11 de marzo de 2011" and "11 марта 2011 г.".
_WEEKDAY = r"(?:\w+, )?"
_MONTH_NAME = r"(?P<month>[^\W\d]+)"  # Letters of any alphabet.
_DAY = r"(?P<day>\d{1,2})"
_REST = r"(?P<rest>\D.*|)"
_DATES_WITH_MONTH_NAME = (
    re.compile(rf"(?P<year>\d{{4}})[-/. ]+{_MONTH_NAME}[-/. ]+{_DAY}{_REST}"),  # 2011-Mar-11
    re.compile(rf"{_WEEKDAY}{_DAY}[-/. ]*{_MONTH_NAME}[-/., ]*(?P<year>\d{{4}}|\d\d){_REST}"),  # Fri, 11 Mar 2011
    re.compile(rf"{_WEEKDAY}{_MONTH_NAME}[. ]+{_DAY},? (?P<year>\d{{4}}){_REST}"),  # Friday, March 11, 2011
)


class _DateParts(NamedTuple):
    year: Floats
    month: Floats
    day: Floats


def read_spelled_dates(
    table: Table, column: int, text: pa.StringArray, rows: Integers, stamps: Stamps, options: ReadOptions
) -> None:
    """Fill ``rows`` of ``stamps`` from ``text``, which holds those rows of ``column``. The unreadable become NaT."""
    text = _in_figures(text)
    stamps.time[rows] = NO_TIME
    for pattern in (_YEAR_FIRST, _RUN_TOGETHER, _ORDER_IN_DOUBT):
        groups = pc.extract_regex(text, pattern)
        matched = flags(groups.is_valid())
        if not matched.any():
            continue
        groups = groups.filter(matched)
        matched_rows = rows[matched]
        if pattern == _ORDER_IN_DOUBT:
            parts = _settle_order(table, column, groups, matched_rows, options)
        else:
            parts = _DateParts(*(group_numbers(groups, name) for name in _DateParts._fields))
        dates = dates_from_parts(*parts)
        clock = read_clock(pc.struct_field(groups, "clock"))
        stamps.time[matched_rows] = add_seconds(dates.time, clock.seconds)
        stamps.vague[matched_rows] = dates.vague
        stamps.zoned[matched_rows] = clock.zoned
        text = text.filter(~matched)
        rows = rows[~matched]


def _in_figures(text: pa.StringArray) -> pa.StringArray:
    needs_respelling = matching(text, _NEEDS_RESPELLING)
    if not needs_respelling.any():
        return text
    respelled = map_distinct(text.filter(needs_respelling), _respell, object)
    return pc.replace_with_mask(text, pa.array(needs_respelling), pa.array(respelled, pa.string()))


def _respell(cell: str) -> str:
    """A date with a month's name, or in typographic characters, in plain figures."""
    cell = unicodedata.normalize("NFKC", cell).replace("−", "-")
    cell = _FILLER_WORDS.sub(" ", cell).strip()
    for pattern in _DATES_WITH_MONTH_NAME:
        match = pattern.fullmatch(cell)
        if match and (month := month_of(match["month"])):
            if len(match["year"]) == 2:  # In 11-Mar-12, either number may be the year, so the order stays in doubt.
                return f"{match['day']}.{month}.{match['year']}{match['rest']}"
            return f"{match['year']}-{month}-{match['day']}{match['rest']}"
    return cell


def _settle_order(
    table: Table, column: int, groups: pa.StructArray, rows: Integers, options: ReadOptions
) -> _DateParts:
    """Year, month and day of dates such as 01/02/2003, in the one order that the whole column allows.

    The best order is the one that gives the fewest impossible dates. It is an error if some date is possible only in
    another order, or if another order does as well and gives other dates.
    """
    has_short_year = flags(pc.equal(pc.utf8_length(pc.struct_field(groups, "third")), 2))
    readings = _read_in_each_order(table, groups, rows, has_short_year, options)
    impossible = {order: np.isnat(dates_from_parts(*parts).time) for order, parts in readings.items()}
    best = min(readings, key=lambda order: impossible[order].sum())  # In a tie it is dmy, which is listed first.

    # Those who write 01.02.2003, with points, mean the day first.
    all_have_points = pc.all(pc.equal(pc.struct_field(groups, "separator"), ".")).as_py()
    is_day_first_by_custom = all_have_points and not has_short_year.any()

    def doubt(dates: Flags, problem: str, rival: str) -> InputError:
        row = int(rows[dates.argmax()])
        return InputError(
            f"{table.where(row)}: the date {table.cell(column, row)!r} {problem}. "
            f"Settle it with --date-order {best} or --date-order {rival}."
        )

    for rival in readings:
        if rival == best:
            continue
        fits_only_rival = impossible[best] & ~impossible[rival]
        fits_only_best = impossible[rival] & ~impossible[best]
        differs = (np.array(readings[rival]) != np.array(readings[best])).any(axis=0)
        if fits_only_rival.any():
            raise doubt(fits_only_rival, "is in another order than the other dates", rival)
        if differs.any() and not fits_only_best.any() and not is_day_first_by_custom:
            raise doubt(differs, "can be read in two orders", rival)
    return readings[best]


def _read_in_each_order(
    table: Table, groups: pa.StructArray, rows: Integers, has_short_year: Flags, options: ReadOptions
) -> dict[str, _DateParts]:
    """The dates in the order that the user gave, or else in each order that their digits allow."""
    if options.date_order is not None:
        orders = [order for order in _ORDERS if order == options.date_order]
    elif has_short_year.all():
        orders = ["dmy", "mdy", "ymd"]
    else:
        orders = ["dmy", "mdy"]

    numbers = {name: group_numbers(groups, name) for name in ("first", "second", "third")}
    readings = {}
    for order in orders:
        year, month, day = (numbers[name] for name in _ORDERS[order])
        if has_short_year.any():
            first_short = int(rows[has_short_year][0])
            year = np.where(has_short_year, full_years(year, table, first_short, options), year)
        readings[order] = _DateParts(year, month, day)
    return readings
