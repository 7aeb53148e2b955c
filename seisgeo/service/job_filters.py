"""The parameters that select jobs from the list."""

import math
import re
from datetime import datetime, timedelta, timezone

from werkzeug.datastructures import MultiDict

from seisgeo.service.jobs import STATUSES, Job, read_timestamp
from seisgeo.service.refusals import Refusal

# RFC 3339, section 5.6. A plus sign that the client did not escape arrives as a space.
_DATE_TIME = re.compile(
    r"(?P<minute>\d{4}-\d\d-\d\dT\d\d:\d\d):(?P<seconds>(?:[0-5]\d|60)(?:\.\d+)?)(?P<zone>Z|[-+ ]\d\d:[0-5]\d)"
)
_OPEN_ENDS = ("", "..")
_EARLIEST = datetime.min.replace(tzinfo=timezone.utc)
_LATEST = datetime.max.replace(tzinfo=timezone.utc)


def select_jobs(jobs: list[Job], query: MultiDict[str, str]) -> list[Job]:
    """Those that match every parameter. A parameter with several values matches any of them."""
    if (types := _values(query, "type")) and "process" not in types:
        jobs = []
    if process_ids := _values(query, "processID"):
        jobs = [job for job in jobs if job.process_id in process_ids]
    if statuses := _statuses(query):
        jobs = [job for job in jobs if job.status in statuses]
    if "datetime" in query:
        start, end = _interval(query["datetime"])
        jobs = [job for job in jobs if start <= read_timestamp(job.created) <= end]
    min_durations = _seconds(query, "minDuration")
    max_durations = _seconds(query, "maxDuration")
    if min_durations or max_durations:
        shortest = min(min_durations, default=0)
        longest = max(max_durations, default=math.inf)
        now = datetime.now(timezone.utc)
        started_jobs = [job for job in jobs if job.status != "accepted"]  # A job that waits has no duration.
        jobs = [job for job in started_jobs if shortest <= job.duration_seconds(now) <= longest]
    return jobs


def _values(query: MultiDict[str, str], name: str) -> list[str]:
    """A list may be written with commas, or by repeating its parameter."""
    return [value.strip() for text in query.getlist(name) for value in text.split(",") if value.strip()]


def _statuses(query: MultiDict[str, str]) -> list[str]:
    statuses = _values(query, "status")
    for status in statuses:
        if status not in STATUSES:
            raise Refusal(400, f"status is {status[:40]!r}; choose among {', '.join(STATUSES)}.")
    return statuses


def _seconds(query: MultiDict[str, str], name: str) -> list[float]:
    texts = _values(query, name)
    for text in texts:
        if not re.fullmatch(r"[0-9]+(\.[0-9]+)?", text):
            raise Refusal(400, f"{name} needs a number of seconds; it has {text[:40]!r}.")
    return [float(text) for text in texts]


def _interval(text: str) -> tuple[datetime, datetime]:
    """Both ends belong to it. An instant is an interval of no length."""
    first, slash, last = text.partition("/")
    if not slash:
        last = first
    try:
        if first in _OPEN_ENDS and last in _OPEN_ENDS:
            raise ValueError(text)
        start = _EARLIEST if first in _OPEN_ENDS else _instant(first)
        end = _LATEST if last in _OPEN_ENDS else _instant(last)
    except (ValueError, OverflowError):
        raise Refusal(
            400,
            "datetime needs a time such as 2026-01-31T12:00:00Z, or two joined by a slash, "
            f"of which one may be .. for an open end; it has {text[:80]!r}.",
        ) from None
    if start > end:
        raise Refusal(400, "datetime ends before it starts. Swap its two times.")
    return start, end


def _instant(text: str) -> datetime:
    parts = _DATE_TIME.fullmatch(text.upper())
    if not parts:
        raise ValueError(text)
    zone = parts["zone"].replace("Z", "+00:00").replace(" ", "+")
    # The seconds are added, because datetime reads neither a leap second nor every number of decimals.
    return datetime.fromisoformat(parts["minute"] + zone) + timedelta(seconds=float(parts["seconds"]))
