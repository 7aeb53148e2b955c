"""Times of day, offsets from UTC, and the calendar."""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.errors import InputError
from seisgeo.reading.table import Column, flags

NO_TIME = np.datetime64("NaT", "us")
_CLOCK = (
    r"(?i)^(?:(?P<hour>\d{1,2})(?:[: ] ?(?P<minute>\d{1,2})(?:[: ] ?(?P<second>\d{1,2}(?:[.,]\d*)?))?)?)?"
    r"\s*(?:(?P<half>[ap])\.? ?m\.?)?\s*\(?(?P<utc>z|utc|gmt|ut)?"
    r"\s*(?:(?P<sign>[+-])(?P<hours>\d{1,2}?):?(?P<minutes>\d\d)??)?\)?$"
)
# 12.30.45, 123045.6 and 1230, with whatever follows.
_UNUSUAL = (
    (r"^(\d{1,2})\.(\d\d)\.(\d\d)", r"\1:\2:\3"),
    (r"^(\d\d)(\d\d)(\d\d)(\D|$)", r"\1:\2:\3\4"),
    (r"^(\d\d)(\d\d)($|[^\d.,])", r"\1:\2\3"),
)
_OFFSET = re.compile(r"(?:utc|gmt)?\s*([+-]?)(\d{1,2})(?::?(\d\d)|(\.\d+))?", re.IGNORECASE)


class Clock(NamedTuple):
    """A column of times of day."""

    seconds: Floats  # From midnight, less the stated offset; NaN where unreadable.
    zoned: Flags  # Where an offset, or UTC, was stated.


def group_numbers(groups: Column, name: str, missing: float = 0.0) -> Floats:
    """A group of ``extract_regex`` as numbers: ``missing`` where it is empty, NaN where the pattern failed."""
    text = pc.replace_substring(pc.struct_field(groups, name), ",", ".")
    return np.array(pc.cast(pc.if_else(pc.equal(text, ""), str(missing), text), pa.float64()).to_numpy(False))


def clock_seconds(hour: Floats, minute: Floats, second: Floats) -> Floats:
    """Seconds from midnight. Hour 24, and minutes and seconds of 60 or more, carry over as their writers meant."""
    valid = (hour >= 0) & (hour <= 24) & (minute >= 0) & (minute < 100) & (second >= 0) & (second < 100)
    return np.where(valid, hour * 3600 + minute * 60 + second, np.nan)


def read_clock(text: Column) -> Clock:
    """Read 13:05:09.5, 1:05 PM and 130509, each with an optional Z or offset. An empty cell is midnight."""
    if not pc.all(pc.match_substring(text, ":")).as_py():
        for pattern, replacement in _UNUSUAL:
            text = pc.replace_substring_regex(text, pattern, replacement, max_replacements=1)
    groups = pc.extract_regex(text, _CLOCK)
    hour, minute, second, hours, minutes = (
        group_numbers(groups, name) for name in ("hour", "minute", "second", "hours", "minutes")
    )
    half, sign, utc = (pc.utf8_lower(pc.struct_field(groups, name)) for name in ("half", "sign", "utc"))
    afternoon = flags(pc.equal(half, "p"))
    hour = np.where(flags(pc.not_equal(half, "")) & (hour <= 12), hour % 12 + 12 * afternoon, hour)
    offset = np.where(flags(pc.equal(sign, "-")), -1, 1) * (hours * 3600 + minutes * 60)
    offset[(hours > 14) | (minutes > 59)] = np.nan
    zoned = flags(pc.not_equal(sign, "")) | flags(pc.not_equal(utc, ""))
    return Clock(clock_seconds(hour, minute, second) - offset, zoned)


def calendar_days(year: Floats, month: Floats, day: Floats) -> Times:
    """Midnight of each date in the Gregorian calendar, extended backward; NaT for a date that does not exist."""
    parts = np.stack([year, month, day])
    valid = (parts == np.floor(parts)).all(axis=0) & (np.abs(year) <= 9999) & (month >= 1) & (month <= 12)
    valid &= (day >= 1) & (day <= 31)
    year, month, day = np.where(valid, parts, 1).astype(np.int64)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    return np.where(valid & (days < months + np.timedelta64(1, "M")), days.astype("datetime64[us]"), NO_TIME)


def add_seconds(time: Times | np.datetime64, seconds: Floats) -> Times:
    """``time`` plus ``seconds``, to the microsecond; NaT where they are NaN."""
    valid = np.abs(seconds) < 1e12
    return np.where(valid, time + np.round(np.where(valid, seconds, 0) * 1e6).astype("timedelta64[us]"), NO_TIME)


def to_utc(local: Times, zone: str) -> Times:
    """Local times at an offset such as +8 or -03:30, or in a zone such as Europe/Rome, as UTC."""
    offset = _OFFSET.fullmatch("0" if zone.upper() in ("UTC", "GMT", "Z") else zone.strip())
    if offset and int(offset[2]) <= 14 and int(offset[3] or 0) < 60:
        hours = int(offset[2]) + int(offset[3] or 0) / 60 + float(offset[4] or 0)
        return add_seconds(local, np.full(local.size, hours * (3600 if offset[1] == "-" else -3600)))
    try:
        zoned = pc.assume_timezone(pa.array(local, from_pandas=True), zone, ambiguous="earliest", nonexistent="latest")
    except pa.ArrowException:
        raise InputError(
            f"--time-zone {zone!r} is unknown. Give an offset such as +8, or a name such as Europe/Rome."
        ) from None
    return zoned.cast(pa.timestamp("us")).to_numpy(zero_copy_only=False)
