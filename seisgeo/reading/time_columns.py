"""Which columns hold the year, month, day, hour, minute and second.

Their short names are ambiguous: M may be the month, the minute or the magnitude, and H the hour or the depth. Such a
name counts as a part of the time only where its column stands in the usual sequence.
"""

from seisgeo.reading.vocabulary import Heading

DATE_PARTS = ("year", "month", "day")
CLOCK_PARTS = ("hour", "minute", "second")
_PART_BEFORE = {"month": "year", "day": "month", "hour": "day", "minute": "hour", "second": "minute"}


def take_time_parts(free: dict[int, Heading], found: dict[str, int]) -> None:
    """Move the columns that hold parts of the time from ``free`` to ``found``."""
    first_date = next((column for column, heading in free.items() if "date" in heading.roles), None)
    for part in (*DATE_PARTS, *CLOCK_PARTS):
        if part in found:
            continue
        suggested = [column for column, heading in free.items() if part in heading.roles]
        if part == "year":
            in_sequence = [column for column in suggested if _may_be(free, column + 1, "month")]
        else:
            # The hour may follow a whole date in place of the day.
            previous = found.get(_PART_BEFORE[part], first_date if part == "hour" else None)
            if previous is None:
                continue
            in_sequence = [column for column in suggested if column == previous + 1]
        sure = [column for column in suggested if free[column].surely_is(part)]

        if part == "hour":
            has_minutes = "minute" in found or any(heading.surely_is("minute") for heading in free.values())
            # Without minutes, a name such as "Ora" or "Saat" stands for the whole time of day.
            sure = [column for column in sure if has_minutes or not _may_be(free, column, "time")]
            in_sequence = [column for column in in_sequence if _is_before_minutes(free, column, has_minutes)]

        candidates = [column for column in sure if column in in_sequence] or sure or in_sequence
        if candidates:
            found[part] = candidates[0]
            del free[candidates[0]]


def _may_be(free: dict[int, Heading], column: int, role: str) -> bool:
    return column in free and role in free[column].roles


def _is_before_minutes(free: dict[int, Heading], column: int, has_minutes: bool) -> bool:
    """Whether the next column holds minutes. "H, M" with no seconds after them are the depth and the magnitude."""
    if not _may_be(free, column + 1, "minute"):
        return False
    return has_minutes or _may_be(free, column + 2, "second") or not _may_be(free, column + 1, "mag")


def drop_outranked_times(found: dict[str, int], given_roles: set[str]) -> None:
    """Remove from ``found`` the time columns that were only recognised, where the user gave others for the same."""
    outranked: set[str] = set()
    if "year" in given_roles:
        outranked.add("date")
        if "hour" in found:
            outranked.add("time")
    else:
        if "date" in given_roles:
            outranked.update(DATE_PARTS)
        if "time" in given_roles:
            outranked.update(CLOCK_PARTS)
    for role in outranked - given_roles:
        found.pop(role, None)
