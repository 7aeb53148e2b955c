"""Times of day, offsets from UTC, and the calendar."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.errors import InputError
from seisgeo.reading.numbers import group_numbers
from seisgeo.reading.table import flags

NO_TIME = np.datetime64("NaT", "us")
SECONDS_PER_MINUTE = 60
SECONDS_PER_HOUR = 3600
SECONDS_PER_DAY = 86_400

_MAX_OFFSET_HOURS = 14  # No zone lies further from UTC.
_MAX_YEAR = 9999
_NUMPY_FIRST_YEAR = 1970
_MAX_SECONDS = 1e12  # Some 30,000 years, well within what a time in microseconds can hold.

# A time of day. Every part may be missing.
_CLOCK = (
    r"(?i)^"
    r"(?:(?P<hour>\d{1,2})"  # 13
    r"(?:[: ] ?(?P<minute>\d{1,2})"  # :05, or with a blank for the colon
    r"(?:[: ] ?(?P<second>\d{1,2}(?:[.,]\d*)?))?)?)?"  # :09.5
    r"\s*(?:(?P<half>[ap])\.? ?m\.?)?"  # PM or p.m.
    r"\s*\(?(?P<utc>z|utc|gmt|ut)?"  # Z or UTC; this and the offset may stand in brackets
    r"\s*(?:(?P<sign>[+-])(?P<offset_hours>\d{1,2}?):?(?P<offset_minutes>\d\d)??)?"  # +3, -0330 or +03:30
    r"\)?$"
)
# Patterns and replacements that put colons into a time that has none.
_COLON_REPAIRS = (
    (r"^(\d{1,2})\.(\d\d)\.(\d\d)", r"\1:\2:\3"),  # 12.30.45
    (r"^(\d\d)(\d\d)(\d\d)(\D|$)", r"\1:\2:\3\4"),  # 123045 or 123045.6
    (r"^(\d\d)(\d\d)($|[^\d.,])", r"\1:\2\3"),  # 1230, without a fraction
)
# A zone that is given as an offset: 8, +8, -03:30, UTC+0545 or +5.5.
_OFFSET = re.compile(
    r"(?:utc|gmt)?\s*(?P<sign>[+-]?)(?P<hours>\d{1,2})(?::?(?P<minutes>\d\d)|(?P<fraction>\.\d+))?", re.IGNORECASE
)


class Clock(NamedTuple):
    """A column of times of day."""

    seconds: Floats  # From midnight, less the stated offset; NaN where unreadable.
    zoned: Flags  # Where an offset, or UTC, was stated.


def clock_seconds(hour: Floats, minute: Floats, second: Floats) -> Floats:
    """Seconds from midnight. Hour 24, and minutes and seconds of 60 to 99, carry over as their writers meant."""
    valid = (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 100) & (second >= 0) & (second < 100)
    return np.where(valid, hour * SECONDS_PER_HOUR + minute * SECONDS_PER_MINUTE + second, np.nan)


def read_clock(text: pa.StringArray) -> Clock:
    """Read 13:05:09.5, 1:05 PM and 130509, each with an optional Z or offset. An empty cell is midnight."""
    all_have_colons = pc.all(pc.match_substring(text, ":")).as_py()
    if not all_have_colons:
        for pattern, replacement in _COLON_REPAIRS:
            text = pc.replace_substring_regex(text, pattern, replacement, max_replacements=1)
    groups = pc.extract_regex(text, _CLOCK)
    seconds = clock_seconds(_hours_of_24(groups), group_numbers(groups, "minute"), group_numbers(groups, "second"))
    zoned = _has_group(groups, "sign") | _has_group(groups, "utc")
    return Clock(seconds - _offset_seconds(groups), zoned)


def _has_group(groups: pa.StructArray, name: str) -> Flags:
    return flags(pc.not_equal(pc.struct_field(groups, name), ""))


def _hours_of_24(groups: pa.StructArray) -> Floats:
    """The hours, with AM and PM applied: 12 AM is 0, and 1 PM is 13."""
    hour = group_numbers(groups, "hour")
    is_afternoon = flags(pc.equal(pc.utf8_lower(pc.struct_field(groups, "half")), "p"))
    is_of_12 = _has_group(groups, "half") & (hour <= 12)
    return np.where(is_of_12, hour % 12 + 12 * is_afternoon, hour)


def _offset_seconds(groups: pa.StructArray) -> Floats:
    """How far each clock is ahead of UTC: 0 if that is not stated, and NaN if it is impossible."""
    hours = group_numbers(groups, "offset_hours")
    minutes = group_numbers(groups, "offset_minutes")
    sign = np.where(flags(pc.equal(pc.struct_field(groups, "sign"), "-")), -1, 1)
    offset = sign * (hours * SECONDS_PER_HOUR + minutes * SECONDS_PER_MINUTE)
    offset[(hours > _MAX_OFFSET_HOURS) | (minutes >= 60)] = np.nan
    return offset


def calendar_days(year: Floats, month: Floats, day: Floats) -> Times:
    """Midnight of each date in the Gregorian calendar, extended backward; NaT for a date that does not exist."""
    parts = np.stack([year, month, day])
    valid = (parts == np.floor(parts)).all(axis=0)
    valid &= np.abs(year) <= _MAX_YEAR
    valid &= (month >= 1) & (month <= 12)
    valid &= (day >= 1) & (day <= 31)
    year, month, day = np.where(valid, parts, 1).astype(np.int64)
    months = ((year - _NUMPY_FIRST_YEAR) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    valid &= days < months + np.timedelta64(1, "M")  # There is no 30 February.
    return np.where(valid, days.astype("datetime64[us]"), NO_TIME)


def add_seconds(time: Times | np.datetime64, seconds: Floats) -> Times:
    """``time`` plus ``seconds``, to the microsecond; NaT where they are NaN or absurdly many."""
    valid = np.abs(seconds) < _MAX_SECONDS
    microseconds = np.round(np.where(valid, seconds, 0) * 1e6).astype("timedelta64[us]")
    return np.where(valid, time + microseconds, NO_TIME)


def to_utc(local: Times, zone: str) -> Times:
    """Local times at an offset such as +8 or -03:30, or in a zone such as Europe/Rome, as UTC.

    When clocks are put back, the hour that occurs twice is taken as its first occurrence.
    """
    offset_hours = _hours_ahead_of_utc(zone)
    if offset_hours is not None:
        return add_seconds(local, np.full(local.size, -offset_hours * SECONDS_PER_HOUR))
    try:
        zoned = pc.assume_timezone(pa.array(local, from_pandas=True), zone, ambiguous="earliest", nonexistent="latest")
    except pa.ArrowException:
        raise InputError(
            f"--time-zone {zone!r} is unknown. Give an offset such as +8, or a name such as Europe/Rome."
        ) from None
    return zoned.cast(pa.timestamp("us")).to_numpy(zero_copy_only=False)


def _hours_ahead_of_utc(zone: str) -> float | None:
    """The offset that ``zone`` spells, or None if it spells no possible one."""
    if zone.upper() in ("UTC", "GMT", "Z"):
        return 0.0
    offset = _OFFSET.fullmatch(zone.strip())
    if not offset:
        return None
    whole_hours = int(offset["hours"])
    minutes = int(offset["minutes"] or 0)
    if whole_hours > _MAX_OFFSET_HOURS or minutes >= 60:
        return None
    hours = whole_hours + minutes / 60 + float(offset["fraction"] or 0)
    return -hours if offset["sign"] == "-" else hours
