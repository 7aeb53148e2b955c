"""Turning what a user typed or passed into checked values, the same way for every interface."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Mapping
from datetime import date, datetime, timezone
from typing import Any

from ..errors import InputError, readable
from .model import InMemory, Kind, Parameter, Result, Tool

NOT_BOUNDED = "not bounded by the data"

# ISO 8601, of which any end may be left off: year, month, day, hour and minute, second, fraction, zone.
_DATE = re.compile(
    r"(\d{4})(?:-(\d\d)(?:-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:\.(\d{1,6}))?)?(Z|[+-]\d\d:\d\d)?)?)?)?"
)


def check_values(tool: Tool, given: Mapping[str, Any]) -> dict[str, Any]:
    """A value for every parameter, in types that JSON can hold; ``None`` where the tool is to choose."""
    names = [parameter.name for parameter in tool.parameters]
    unknown = sorted(set(given) - set(names))
    if unknown:
        raise InputError(f"{tool.name} has no parameter {unknown[0]!r}. It has: {', '.join(names) or 'none'}.")
    values = {parameter.name: check_value(parameter, given.get(parameter.name)) for parameter in tool.parameters}
    if values.get("start") and values.get("end") and values["start"] >= values["end"]:
        raise InputError(f"--start {given['start']} is not before --end {given['end']}, which is exclusive.")
    if values.get("min_size") and values.get("max_size") and values["min_size"] >= values["max_size"]:
        raise InputError(f"--min-size {values['min_size']:g} is not below --max-size {values['max_size']:g}.")
    return values


def check_value(parameter: Parameter, value: Any) -> Any:
    """One parameter's value, or its default."""
    if value is None or (isinstance(value, (str, list, tuple)) and not value):
        if parameter.needed:
            raise InputError(f"{parameter.flag} is missing. {parameter.help}")
        return parameter.default
    if parameter.is_file:
        if parameter.many:
            return [_source(item) for item in (value if isinstance(value, (list, tuple)) else [value])]
        return _source(value)
    return _CHECKS.get(parameter.kind, _text)(parameter, value)


def _source(value: Any) -> str | InMemory:
    return value if isinstance(value, InMemory) else os.fspath(value)


def _text(parameter: Parameter, value: Any) -> str:
    return readable(str(value))


def _finite(parameter: Parameter, value: Any) -> float:
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"{parameter.flag} needs a number, with a point for decimals; it has {value!r}.")
    return number


def _number(parameter: Parameter, value: Any) -> float:
    number = _finite(parameter, value)
    low = -math.inf if parameter.minimum is None else parameter.minimum
    high = math.inf if parameter.maximum is None else parameter.maximum
    if not low <= number <= high:
        raise InputError(f"{parameter.flag} is {number:.10g}; it must be from {low:.10g} to {high:.10g}.")
    return number


def _integer(parameter: Parameter, value: Any) -> int:
    number = _number(parameter, value)
    if number != int(number):
        raise InputError(f"{parameter.flag} needs a whole number; it has {value!r}.")
    return int(number)


def _items(value: Any) -> list[Any]:
    return re.split(r"\s*[,;\s]\s*", value.strip()) if isinstance(value, str) else list(value)


def _numbers(parameter: Parameter, value: Any) -> list[float]:
    return [_number(parameter, item) for item in _items(value)]


def _flag(parameter: Parameter, value: Any) -> bool:
    if value not in (True, False):
        raise InputError(f"{parameter.flag} is either true or false; it has {value!r}.")
    return bool(value)


def _choice(parameter: Parameter, value: Any) -> str:
    """Case, hyphens, blanks and American spelling do not matter."""
    word = str(value).lower().replace("_", "-")
    if word in parameter.choices:
        return word
    letters = re.sub(r"[-\s]", "", word.replace("center", "centre").replace("neighbor", "neighbour"))
    for choice in parameter.choices:
        if choice.replace("-", "") == letters:
            return choice
    raise InputError(f"{parameter.flag} is {value!r}; choose {' or '.join(parameter.choices)}.")


def _date(parameter: Parameter, value: Any) -> str:
    text = value.isoformat() if isinstance(value, date) else str(value).strip()
    match = _DATE.fullmatch(text)
    try:
        if not match:
            raise ValueError(text)
        year, month, day, hour, minute, second, fraction, zone = match.groups()
        moment = datetime.fromisoformat(
            f"{year}-{month or '01'}-{day or '01'}T{hour or '00'}:{minute or '00'}:{second or '00'}"
            f".{fraction or '':0<6}{(zone or 'Z').replace('Z', '+00:00')}"
        )
        return moment.astimezone(timezone.utc).replace(tzinfo=None).isoformat()
    except (ValueError, OverflowError):
        raise InputError(f"{parameter.flag} needs a date such as 1973-01-01; it has {text!r}.") from None


def _extent(parameter: Parameter, value: Any) -> list[float]:
    sides = [_finite(parameter, item) for item in _items(value)]
    if len(sides) != 4:
        raise InputError(f"{parameter.flag} needs four numbers, west,south,east,north; it has {len(sides)}.")
    west, south, east, north = sides
    if not (-90 <= south < north <= 90 and abs(west) <= 360 and abs(east) <= 360 and west != east):
        raise InputError(
            f"{parameter.flag} has west {west:g}, south {south:g}, east {east:g} and north {north:g}. Give degrees, "
            "with south below north and both within ±90; check the order of the four numbers."
        )
    return sides


def _point(parameter: Parameter, value: Any) -> list[float]:
    place = [_finite(parameter, item) for item in _items(value)]
    if len(place) != 2 or abs(place[0]) > 360 or abs(place[1]) > 90:
        raise InputError(f"{parameter.flag} needs a longitude and a latitude, such as -115.29,32.28; it has {value!r}.")
    return place


_CHECKS = {
    Kind.POINT: _point,
    Kind.NUMBER: _number,
    Kind.INTEGER: _integer,
    Kind.NUMBERS: _numbers,
    Kind.FLAG: _flag,
    Kind.CHOICE: _choice,
    Kind.DATE: _date,
    Kind.EXTENT: _extent,
}


def result_in_words(result: Result, value: Any) -> str:
    """One of a tool's results as people read it. Summaries of earlier releases may hold numbers above its limit."""
    if result.limit is not None and (value is None or value > result.limit):
        return NOT_BOUNDED
    return "no value" if value is None else in_words(value)


def in_words(value: object) -> str:
    """A figure as people read it."""
    if isinstance(value, (list, tuple)):
        return ", ".join(map(in_words, value))
    if isinstance(value, float):
        if 1000 <= abs(value) < 1e12:
            return f"{value:,.0f}"
        return f"{value:.4g}" if abs(value) >= 10 else f"{value:.3g}"
    if type(value) is int:  # And not a bool.
        return f"{value:,}"
    return "none" if value is None else str(value)
