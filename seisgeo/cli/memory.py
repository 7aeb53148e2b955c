"""The limit on this process's memory, and what to say when memory runs out."""

import sys
from typing import NamedTuple

ENOUGH_BYTES = 2000e6  # For a small run. The libraries alone reserve about half of it.


class Limit(NamedTuple):
    """A limit that the system puts on one process."""

    bytes: int
    option: str  # Of ulimit.
    counter: str  # What it limits, in /proc/PID/status.


def find_limit() -> Limit | None:
    """The limit on this process's memory. Only Linux enforces one."""
    if sys.platform != "linux":
        return None
    import resource

    limits = (
        Limit(resource.getrlimit(resource.RLIMIT_AS)[0], "-v", "VmSize"),
        Limit(resource.getrlimit(resource.RLIMIT_DATA)[0], "-d", "VmData"),
    )
    return next((limit for limit in limits if limit.bytes != resource.RLIM_INFINITY), None)


def shortage(limit: Limit | None) -> str:
    """The message."""
    remedy = "select fewer events, or give a larger --cell or fewer --threads"
    if limit is None:
        return f"There is not enough memory. Close other programs, {remedy}."
    return (
        f"There is not enough memory: this process is limited to {limit.bytes / 1e6:,.0f} MB (ulimit {limit.option}). "
        f"Raise the limit to {ENOUGH_BYTES / 1e6:,.0f} MB or more; for a large run, also {remedy}."
    )
