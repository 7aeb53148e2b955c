"""The options of ``seisgeo serve``. The command line imports this, so it needs only the standard library."""

import ipaddress
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from seisgeo.declarations import Kind, Parameter, Tool, check_values
from seisgeo.declarations.model import integer, number
from seisgeo.errors import InputError

TOKEN_VARIABLE = "SEISGEO_TOKEN"
BYTES_PER_MB = 1_000_000
SERVE = Tool(
    name="serve",
    title="Serve the tools",
    group="",
    summary="Offer every tool over HTTP as OGC API – Processes.",
    help="It needs the extra service: pip install 'seisgeo[service]'.",
    parameters=(
        Parameter("host", Kind.TEXT, "Address", "To listen on. Any but loopback needs a token.", "127.0.0.1"),
        integer("port", "Port", "0 takes a free one.", (0, 65535), 8000),
        Parameter("token", Kind.TEXT, "Token", "That every request must carry.", unset=f"${TOKEN_VARIABLE}"),
        Parameter("url", Kind.TEXT, "Public URL", "For links, behind a proxy.", unset="that of each request"),
        Parameter("jobs", Kind.FOLDER, "Folder", "It keeps the jobs.", "seisgeo-jobs"),
        integer("workers", "Workers", "Jobs that run at once.", (1, 64), 2),
        integer("queue", "Queue", "Jobs that may wait.", (0, 200), 20),
        number("max_upload", "Upload", "The size of one request.", (0.001, 2000), 100, unit="MB"),
        number("max_seconds", "Time", "Of one job.", (0.1, 1e6), 1800, unit="s"),
        number("max_memory", "Memory", "Of one job.", (10, 1e7), 2000, unit="MB"),
        number("max_job_disk", "Disk space", "Of one job, with its temporary files.", (0.01, 1e9), 4000, unit="MB"),
        number("max_disk", "Disk quota", "Of the whole folder of jobs.", (0.01, 1e9), 20_000, unit="MB"),
        number("keep_hours", "Expiry", "How long a finished job is kept.", (1e-4, 1e6), 168, unit="h"),
    ),
    outputs=(),
    results=(),
)


@dataclass(frozen=True)
class Options:
    """The checked options."""

    host: str
    port: int
    token: str = field(repr=False)
    url: str
    jobs: Path
    workers: int
    queue: int
    max_upload: float
    max_seconds: float
    max_memory: float
    keep_hours: float
    max_job_disk: float
    max_disk: float

    @classmethod
    def of(cls, **given: Any) -> "Options":
        """With the defaults filled in."""
        values = check_values(SERVE, given)
        token = (values["token"] or os.environ.get(TOKEN_VARIABLE, "")).strip()
        url = (values["url"] or "").rstrip("/")
        if url and not url.startswith(("http://", "https://")):
            raise InputError(f"--url needs an address such as https://maps.example.org/seisgeo; it has {url!r}.")
        if not token and (url or not is_loopback(values["host"])):
            raise InputError(f"To be reached from other machines the service needs a token. Set {TOKEN_VARIABLE}.")
        values.update(token=token, url=url, jobs=Path(values["jobs"]).absolute())
        return cls(**values)

    @property
    def limits(self) -> str:
        """In words."""
        return (
            f"A request holds at most {self.max_upload:g} MB. "
            f"A job may take {self.max_seconds:g} s, {self.max_memory:g} MB of memory "
            f"and {self.max_job_disk:g} MB of disk space, and is kept for {self.keep_hours:g} hours after its end. "
            f"{self.workers} run at once, and {self.queue} may wait. "
            f"All jobs together may take {self.max_disk:g} MB of disk space."
        )


def is_loopback(host: str) -> bool:
    """Whether only this machine can use the address."""
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"
