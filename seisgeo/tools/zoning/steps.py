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
from seisgeo.errors import InputError
from seisgeo.reading.files import fingerprints
from seisgeo.tools.job import Job, Listener
from seisgeo.tools.running import execute
from seisgeo.writing.folder import Unwritable, read_summary

PENDING = ".pending"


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
        recipe, pending = self._recipe(step, values), job.out / PENDING / step.name
        for folder in (job.out / step.name, pending):
            summary = read_summary(folder)
            if summary.get("recipe") == recipe and _sizes(folder, summary["files"]) == summary.get("sizes"):
                self._folders[step.name], self._summaries[step.name] = folder, summary
                return "unchanged"

        def prepare(own: Job) -> None:
            own.readings, own.lines, own.language = job.readings, job.lines, job["language"]
            own.pictures = not step.name.startswith("work/")
            own.details["recipe"] = recipe

        self._summaries[step.name] = execute(tool, values, pending, _Quiet(job), prepare)
        self._folders[step.name] = pending
        return "done"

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
        known = [
            own["sha256"] for own in self._job.inputs if Path(own["path"]).with_suffix("") == Path(path).with_suffix("")
        ]
        return sorted(set(known)) or [own["sha256"] for own in fingerprints(Path(path))]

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
        job, kept = self._job, set()
        for name, folder in self._folders.items():
            files = [*self._summaries[name]["files"], "summary.json"]
            kept |= {f"{name}/{file}" for file in files}
            if folder != job.out / name:
                shutil.copytree(folder, job.folder / name, ignore=shutil.ignore_patterns(".*"))
                path = job.folder / name / "summary.json"
                hidden, final = (json.dumps(str(own), ensure_ascii=False)[1:-1] for own in (job.out / PENDING, job.out))
                path.write_text(path.read_text("utf-8").replace(hidden, final), "utf-8")
        for name in {*self._records, "fault-dimension"}:
            old = [*read_summary(job.out / name).get("files", []), "summary.json"]
            job.outdated += [own for file in old if Path(file).name == file and (own := f"{name}/{file}") not in kept]
        job.scraps.append(job.out / PENDING)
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
