"""Jobs on disk: a folder each, with job.json beside the folders results and, while it runs, scratch."""

import json
import logging
import os
import re
import shutil
import threading
import uuid
from dataclasses import replace
from datetime import datetime, timedelta, timezone
from pathlib import Path
from typing import Any

from seisgeo.service.jobs import Job, read_timestamp, timestamp
from seisgeo.service.options import Options
from seisgeo.service.quota import Quota
from seisgeo.service.refusals import Refusal, no_such_job
from seisgeo.storage.summary import read_summary

_JOB_ID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_MAX_PATH_BYTES = 250  # File systems take names of up to 255 bytes.
_log = logging.getLogger(__name__)


class Store:
    """Records are also held in memory, so that a status never waits for the disk."""

    def __init__(self, options: Options) -> None:
        self._folder = options.jobs
        self._lock = threading.Lock()
        self._jobs: dict[str, Job] = {}
        self.quota = Quota(options)
        for folder in self._folder.iterdir():
            if _JOB_ID.fullmatch(folder.name) and folder.is_dir():
                self._take_over(folder)
        self.quota.measure_all()

    def _take_over(self, folder: Path) -> None:
        """A job that the last server left unfinished has either published all its results, or none."""
        try:
            job = Job.from_record(json.loads((folder / "job.json").read_text("utf-8")))
        except FileNotFoundError:  # It was never accepted, or was being removed.
            shutil.rmtree(folder, ignore_errors=True)
            return
        except (OSError, ValueError, TypeError, KeyError) as error:
            _log.warning("The job in %s cannot be read, and is left as it is: %s", folder, error)
            return
        self._jobs[folder.name] = job
        if job.has_ended:
            return
        results = self.results(folder.name)
        files = read_summary(results).get("files")
        if files is not None and all((results / file).is_file() for file in files):
            self.succeed(folder.name)
        else:
            self.fail(folder.name, Refusal(503, "The server stopped before the job ended. Send it again."))

    def results(self, job_id: str) -> Path:
        """The folder of a job's inputs and results."""
        return self._folder / job_id / "results"

    def scratch(self, job_id: str) -> Path:
        """The folder of a worker's temporary files."""
        return self._folder / job_id / "scratch"

    def make_folder(self) -> str:
        """Make a folder for a new job's inputs, and return the job's id."""
        job_id = str(uuid.uuid4())
        try:
            self.results(job_id).mkdir(parents=True)
        except OSError:
            self.remove(job_id)
            raise
        return job_id

    def accept(self, job: Job) -> None:
        """Record a new job."""
        self._save(job)
        self._jobs[job.identifier] = job
        self.quota.measure(job.identifier)

    def update(self, job_id: str, **changes: Any) -> None:
        """A change of status is stored before anyone can see it. A job that is gone stays gone."""
        with self._lock:
            if job_id not in self._jobs:
                return
            job = replace(self._jobs[job_id], **changes, updated=timestamp())
            if "status" in changes:
                try:
                    self._save(job)
                except OSError as error:  # Clients still learn the status, and a restart finds it from the files.
                    _log.warning("The status of the job %s could not be stored: %s", job_id, error)
            self._jobs[job_id] = job

    def succeed(self, job_id: str) -> None:
        """End a job whose results are in place."""
        shutil.rmtree(self.scratch(job_id), ignore_errors=True)
        self.update(job_id, status="successful", progress=100, message="Finished", finished=timestamp())
        self.quota.measure(job_id)

    def fail(self, job_id: str, reason: Refusal) -> None:
        """End a job with the refusal that its results will give. Its files are never served, so they go at once."""
        for folder in (self.scratch(job_id), self.results(job_id)):
            shutil.rmtree(folder, ignore_errors=True)
        self.update(job_id, status="failed", message=reason.message, http_status=reason.status, finished=timestamp())
        self.quota.measure(job_id)

    def _save(self, job: Job) -> None:
        draft = self._folder / job.identifier / "job.part"
        with draft.open("w", encoding="utf-8") as file:
            json.dump(job.record(), file)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(draft.with_suffix(".json"))

    def get(self, job_id: str) -> Job:
        """A job, or a refusal."""
        job = self._jobs.get(job_id)
        if job is None:
            raise no_such_job(job_id)
        return job

    def newest_first(self) -> list[Job]:
        """All jobs."""
        return sorted(self._jobs.copy().values(), key=lambda job: job.created, reverse=True)

    def file(self, job_id: str, file: str) -> Path:
        """A file or folder of a successful job, and never anything hidden or outside it."""
        status = self.get(job_id).status
        if status != "successful":
            raise Refusal(404, f"The job {job_id} has no files: it is {status}.")
        parts = file.rstrip("/").split("/") if file else []
        if any(not part or part.startswith(".") or re.search(r"[\\:\0]", part) for part in parts):
            raise Refusal(403, "The path is hidden, or leads outside the job's folder. Use a link of its results.")
        path = self.results(job_id).joinpath(*parts)
        if len(file.encode(errors="replace")) > _MAX_PATH_BYTES or not path.exists():
            raise Refusal(404, f"The job {job_id} has no file {file[:100]}. Use a link of its results.")
        return path

    def forget(self, job_id: str) -> None:
        """Hide a job for good; its files may still be in use."""
        with self._lock:
            self._jobs.pop(job_id, None)
            (self._folder / job_id / "job.json").unlink(missing_ok=True)

    def remove(self, job_id: str) -> None:
        """Remove a job and its files."""
        self.forget(job_id)
        shutil.rmtree(self._folder / job_id, ignore_errors=True)
        self.quota.measure(job_id)

    def expire(self, keep_hours: float) -> None:
        """Remove the jobs that ended longer ago."""
        oldest_kept = datetime.now(timezone.utc) - timedelta(hours=keep_hours)
        for job in self.newest_first():
            if job.finished and read_timestamp(job.finished) < oldest_kept:
                self.remove(job.identifier)
