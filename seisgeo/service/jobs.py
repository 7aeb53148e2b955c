"""What the service knows of a job."""

from dataclasses import asdict, dataclass, field, fields
from datetime import datetime, timezone
from typing import Any

STATUSES = ("accepted", "running", "successful", "failed", "dismissed")
FORMAT_VERSION = 2  # Version 1 has no response, transmission or input_warnings.
_TIME_FORMAT = "%Y-%m-%dT%H:%M:%S.%fZ"  # RFC 3339 in UTC, with a fixed width, so that it sorts as text.


def timestamp() -> str:
    """The present, as a job records it."""
    return datetime.now(timezone.utc).strftime(_TIME_FORMAT)


def read_timestamp(text: str) -> datetime:
    """A time that a job has recorded."""
    return datetime.fromisoformat(text.replace("Z", "+00:00"))


@dataclass(frozen=True)
class Job:
    """The contents of job.json."""

    identifier: str
    process_id: str
    outputs: list[str] | None = None  # Those that the request named; None asks for all.
    response: str = "document"  # Or raw.
    transmission: dict[str, str] = field(default_factory=dict)  # Value or reference, by output.
    input_warnings: list[str] = field(default_factory=list)
    status: str = "accepted"
    progress: int = 0  # In percent.
    message: str = "Waiting"
    http_status: int = 200  # That of its results.
    created: str = field(default_factory=timestamp)
    started: str = field(default_factory=timestamp)  # While the job waits, when it began to wait.
    updated: str = field(default_factory=timestamp)
    finished: str | None = None

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Job":
        """Raises ValueError for the record of a later version, and KeyError or TypeError for a damaged one."""
        if record["format_version"] > FORMAT_VERSION:
            raise ValueError("it was written by a later version")
        return cls(**{member.name: record[member.name] for member in fields(cls) if member.name in record})

    def record(self) -> dict[str, Any]:
        """As it is stored."""
        return {"format_version": FORMAT_VERSION, **asdict(self)}

    @property
    def has_ended(self) -> bool:
        """Whether it has succeeded or failed."""
        return self.status in ("successful", "failed")

    def duration_seconds(self, now: datetime) -> float:
        """From its start to its end, or to ``now`` while it runs. A job that is still waiting has run for 0 s."""
        if self.status == "accepted":
            return 0
        end = read_timestamp(self.finished) if self.finished else now
        return (end - read_timestamp(self.started)).total_seconds()
