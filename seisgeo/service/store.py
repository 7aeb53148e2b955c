"""Jobs on disk: a folder each, with job.json beside the folder results."""

import json
import os
import re
import shutil
import threading
import uuid
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any

from seisgeo.results.summary import read_summary
from seisgeo.service.refusals import Refusal

FORMAT = 1
ENDED = ("successful", "failed")
_NAME = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_TIME = "%Y-%m-%dT%H:%M:%S.%fZ"


def now(hours_ago: float = 0) -> str:
    """In the form that pygeoapi reads, which also sorts as text."""
    return (datetime.now(timezone.utc) - timedelta(hours=hours_ago)).strftime(_TIME)


class Store:
    """Records are also held in memory, so that a status never waits for the disk."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._jobs: dict[str, dict[str, Any]] = {}
        for own in folder.iterdir():
            if _NAME.fullmatch(own.name) and own.is_dir():
                self._take_over(own)

    def _take_over(self, folder: Path) -> None:
        """A job that the last server left unfinished has either published all its results, or none."""
        try:
            self._jobs[folder.name] = job = dict(json.loads((folder / "job.json").read_text("utf-8")))
        except FileNotFoundError:  # It was never accepted, or was being removed.
            shutil.rmtree(folder, ignore_errors=True)
        except (OSError, ValueError, TypeError):
            return
        else:
            if job["status"] not in ENDED:
                results = self.results(folder.name)
                files = read_summary(results).get("files")
                whole = files is not None and all((results / file).is_file() for file in files)
                self.end(
                    folder.name, *(() if whole else (503, "The server stopped before the job ended. Send it again."))
                )

    def new_name(self) -> str:
        """Make a folder for a job's inputs."""
        name = str(uuid.uuid4())
        self.results(name).mkdir(parents=True)
        return name

    def results(self, name: str) -> Path:
        """The folder of a job's files."""
        return self._folder / name / "results"

    def accept(self, name: str, tool: str, outputs: list[str] | None) -> None:
        """Record a job, with pygeoapi's keys."""
        job = {"format_version": FORMAT, "identifier": name, "process_id": tool, "outputs": outputs, "progress": 0}
        job |= {"status": "accepted", "message": "Waiting", "mimetype": "application/json", "finished": None}
        job |= dict.fromkeys(("created", "started", "updated"), now())
        self._save(job)
        self._jobs[name] = job

    def update(self, name: str, **changes: Any) -> None:
        """A change of status is stored before anyone can see it. A job that is gone stays gone."""
        with self._lock:
            if name in self._jobs:
                job = self._jobs[name] | changes | {"updated": now()}
                try:
                    if "status" in changes:
                        self._save(job)
                finally:
                    self._jobs[name] = job

    def end(self, name: str, status: int = 200, message: str = "Finished") -> None:
        """With the HTTP status that its results will have."""
        ended: dict[str, Any] = {"status": "successful", "progress": 100} if status == 200 else {"status": "failed"}
        self.update(name, **ended, message=message, http_status=status, finished=now())

    def _save(self, job: dict[str, Any]) -> None:
        draft = self._folder / job["identifier"] / "job.part"
        with draft.open("w", encoding="utf-8") as file:
            json.dump(job, file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(draft.with_suffix(".json"))

    def get(self, name: str) -> dict[str, Any]:
        """A job's record."""
        if (job := self._jobs.get(name)) is None:
            raise Refusal(404, f"There is no job {name[:40]}. It may have expired or been dismissed.")
        return job

    def all(self) -> list[dict[str, Any]]:
        """The newest first."""
        return sorted(self._jobs.copy().values(), key=lambda job: job["created"], reverse=True)

    def file(self, name: str, file: str) -> Path:
        """A file or folder of a successful job, and never anything outside it."""
        if self.get(name)["status"] != "successful":
            raise Refusal(404, f"The job {name} has no files: it is {self.get(name)['status']}.")
        parts = file.rstrip("/").split("/") if file else []
        if any(not part or part.startswith(".") or re.search(r"[\\:\0]", part) for part in parts):
            raise Refusal(403, "The path leads outside the job's folder. Use a link of its results.")
        path = self.results(name).joinpath(*parts)
        if len(file.encode(errors="replace")) > 250 or not path.exists():
            raise Refusal(404, f"The job {name} has no file {file[:100]}. Use a link of its results.")
        return path

    def forget(self, name: str) -> None:
        """Hide a job for good; its files may still be in use."""
        with self._lock:
            self._jobs.pop(name, None)
            (self._folder / name / "job.json").unlink(missing_ok=True)

    def remove(self, name: str) -> None:
        """A job and its files."""
        self.forget(name)
        shutil.rmtree(self._folder / name, ignore_errors=True)

    def expire(self, hours: float) -> None:
        """Remove the jobs that ended longer ago."""
        for job in self.all():
            if job["finished"] and job["finished"] < now(hours):
                self.remove(job["identifier"])
