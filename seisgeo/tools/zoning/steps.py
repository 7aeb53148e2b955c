"""Running the steps of a zoning, each only if its inputs have changed.

A finished step waits in the hidden folder .pending until the whole run is published. So a killed run changes no result,
and the next one goes on where it stopped.
"""

import hashlib
import json
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from seisgeo import __version__
from seisgeo.declarations import TOOLS, check_values
from seisgeo.errors import InputError, Unwritable
from seisgeo.reading.datasets import parts_of, sha256
from seisgeo.storage.core_lock import take_lock
from seisgeo.storage.failures import folder_failure
from seisgeo.storage.record import State, files_in
from seisgeo.storage.scratch import scratch_folder
from seisgeo.storage.summary import SUMMARY, read_summary, write_summary
from seisgeo.storage.swap import copy_files
from seisgeo.tools.job import Job, Listener
from seisgeo.tools.running import PENDING, produce


@dataclass(frozen=True)
class Step:
    """One run of a tool into the folder ``name``. It takes the progress up to ``until``."""

    name: str
    tool: str
    given: dict[str, Any]
    until: float
    needs: tuple[str, ...] = ()


class _Quiet(Listener):
    def __init__(self, job: Job) -> None:
        self._job = job

    def progress(self, share: float, step: str) -> None:
        self._job.progress(share)


class Steps:
    """The steps so far: where their files are, and how each ended."""

    def __init__(self, job: Job) -> None:
        self._job = job
        self._folders: dict[str, Path] = {}
        self._summaries: dict[str, dict[str, Any]] = {}
        self._records: dict[str, dict[str, Any]] = {}
        self._retried: dict[str, str] = {}

    def run(self, step: Step) -> None:
        """Run it, reuse it, or leave it out with the reason."""
        record: dict[str, Any] = {"tool": step.tool}
        if step.name in self._records:
            self._retried[step.name] = self._records[step.name]["reason"]
        self._records[step.name] = record
        with self._job.step("", TOOLS[step.tool].title, until=step.until):
            try:
                if lacking := [name for name in step.needs if self.failed(name)]:
                    raise InputError(f"It needs the step {lacking[0]}: {self._records[lacking[0]]['reason']}")
                record["status"] = self._obtain(step)
            except Unwritable:
                raise
            except InputError as error:
                record.update(status="left out", reason=str(error))
                return
        summary = self._summaries[step.name]
        record["seconds"] = round(sum(summary["seconds"].values()), 3)
        if record["status"] == "done":
            self._job.add_seconds(summary["seconds"])
        if not step.name.startswith("work/"):
            self._job.note(f"{step.name}: {record['status']}.")

    def _obtain(self, step: Step) -> str:
        job, tool = self._job, TOOLS[step.tool]
        values = check_values(tool, step.given)
        recipe = self._recipe(step, values)
        for place in (step.name, f"{PENDING}/{step.name}"):
            summary = read_summary(job.out.path / place)
            if summary.get("recipe") == recipe and self._is_whole(place, summary):
                self._folders[step.name], self._summaries[step.name] = job.out.path / place, summary
                return "unchanged"

        pending = job.out.path / PENDING / step.name
        with scratch_folder(take_lock) as scratch:
            part = Job(tool, values, scratch, _Quiet(job), job.out)
            part.readings, part.lines, part.language = job.readings, job.lines, job["language"]
            part.pictures = not step.name.startswith("work/")
            part.details["recipe"] = recipe
            self._summaries[step.name] = produce(part)
            _keep_pending(scratch, pending, job.out.path)
        self._folders[step.name] = pending
        return "done"

    def _is_whole(self, place: str, summary: dict[str, Any]) -> bool:
        """Whether every file of a finished step is as it was written."""
        out = self._job.out
        if place.startswith(PENDING):
            return _sizes(out.path / place, summary["files"]) == summary["sizes"]
        return all(out.record.state(f"{place}/{file}") is State.OURS for file in summary["files"])

    def _recipe(self, step: Step, values: dict[str, Any]) -> str:
        """A hash of all that a step's files depend on. Inputs count by their contents, wherever they lie."""
        contents = dict(values, threads=None)
        for parameter in TOOLS[step.tool].parameters:
            if parameter.is_file and (paths := values[parameter.name]):
                contents[parameter.name] = [self._digest(path) for path in (paths if parameter.many else [paths])]
        drawn = [self._digest(self._job[name]) for name in ("faults", "region", "zones") if self._job[name]]
        text = json.dumps([__version__, step.tool, contents, drawn, self._job["language"]], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()

    def _digest(self, path: str) -> list[str]:
        """The checksums of an input's files. Those of the user's inputs were taken when they were read."""
        known = {file["path"]: file["sha256"] for file in self._job.inputs}
        return [known.get(str(part)) or sha256(part) for part in parts_of(Path(path))]

    def failed(self, name: str) -> bool:
        """Whether a step has no results."""
        return name not in self._summaries

    def file(self, name: str, file: str) -> Path | None:
        """A file of a finished step."""
        return None if self.failed(name) else self._folders[name] / file

    def rates(self, name: str) -> dict[str, Any]:
        """The maps of a step of regime, as another tool's options."""
        return {"rate": self.file(name, "lambda.tif"), "b_map": self.file(name, "b_value.tif")}

    def parameter(self, name: str, key: str) -> Any:
        """A value that a step used."""
        return self._summaries.get(name, {}).get("parameters", {}).get(key)

    def result(self, name: str, key: str) -> Any:
        """A figure that a step found."""
        return self._summaries.get(name, {}).get("results", {}).get(key)

    @property
    def made_maps(self) -> bool:
        """Whether there is anything to report."""
        return not all(self.failed(name) for name in ("usle", "regime"))

    @property
    def reasons(self) -> list[str]:
        """Why the main steps were left out."""
        return [self._records[name]["reason"] for name in ("usle", "regime") if self.failed(name)]

    def shown(self) -> list[tuple[str, dict[str, Any], dict[str, Any] | None, Path | None]]:
        """The name, record, summary and folder of each step that a reader sees."""
        return [
            (name, own, self._summaries.get(name), self._folders.get(name))
            for name, own in self._records.items()
            if not name.startswith("work/")
        ]

    def collect(self) -> None:
        """Put new files with the job's own, say which old ones must go, and pass the warnings on."""
        job = self._job
        for name, folder in self._folders.items():
            files = [*self._summaries[name]["files"], SUMMARY]
            if folder != job.out.path / name:
                copy_files({file: folder / file for file in files}, job.folder / name)
                write_summary(job.folder / name, _as_published(self._summaries[name], job.out.path))
            elif read_summary(folder) == self._summaries[name]:
                job.reused += [f"{name}/{file}" for file in files]
            else:
                raise Unwritable(f"Another run changed {folder} during this one. Run the zoning again.")
        job.results["steps"] = self._records
        said = set(job.summary()["warnings"])
        for name, record, summary, _ in self.shown():
            if name in self._retried and summary:
                job.warn(f"{name}: a simpler method was used. {self._retried[name]}")
            job.warn(
                *(f"{name}: {own}" for own in summary["warnings"] if own not in said)
                if summary
                else [f"{name} was left out. {record['reason']}"]
            )
        job.results["steps_left_out"] = sum(summary is None for _, _, summary, _ in self.shown())


def _sizes(folder: Path, files: list[str]) -> list[int]:
    return [(folder / file).stat().st_size if (folder / file).is_file() else -1 for file in files]


def _keep_pending(scratch: Path, pending: Path, out: Path) -> None:
    """The summary comes last, so a step that was cut off is never taken for finished."""
    try:
        (pending / SUMMARY).unlink(missing_ok=True)
        for names in ([name for name in files_in(scratch) if name != SUMMARY], [SUMMARY]):
            copy_files({name: scratch / name for name in names}, pending)
    except OSError as error:
        shutil.rmtree(pending, ignore_errors=True)
        raise folder_failure(out, error) from None


def _as_published(summary: dict[str, Any], out: Path) -> dict[str, Any]:
    """A step's summary, with the files of other steps named by their final places."""
    hidden, final = (json.dumps(str(folder))[1:-1] for folder in (out / PENDING, out))
    return json.loads(json.dumps(summary).replace(hidden, final))
