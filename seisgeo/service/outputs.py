"""The outputs of a finished job, chosen as its request asked."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from seisgeo.declarations import TOOLS
from seisgeo.service.descriptions import media_type, reword
from seisgeo.service.jobs import Job
from seisgeo.service.refusals import Refusal, result_not_ready
from seisgeo.service.roots import JSON, Link, Root
from seisgeo.service.store import Store
from seisgeo.storage.summary import read_summary

CHUNK_BYTES = 3 * 2**16  # A multiple of 3, so that the base64 of the chunks joins without padding.


@dataclass(frozen=True)
class JobOutput:
    """One output. Its ``content`` is a file, or else the figures or the warnings."""

    name: str
    media_type: str
    url: str
    content: Path | dict[str, Any] | list[str]
    by_value: bool

    @property
    def link(self) -> Link:
        """As a document of results holds it."""
        return {"href": self.url, "type": self.media_type}

    def chunks(self) -> Iterator[bytes]:
        """Its bytes, a piece at a time, so that a large file is never held in memory."""
        if isinstance(self.content, Path):
            with self.content.open("rb") as file:
                yield from iter(partial(file.read, CHUNK_BYTES), b"")
        else:
            yield json.dumps(self.content).encode()


def all_outputs(job: Job, store: Store, root: Root) -> dict[str, JobOutput]:
    """Everything that the job made, or the refusal that says why there is nothing."""
    if job.status == "failed":
        raise Refusal(job.http_status, job.message)
    if job.status != "successful":
        raise result_not_ready(job.identifier, job.status)
    folder = store.results(job.identifier)
    summary = read_summary(folder)
    files = [file for file in [*summary.get("files", []), "summary.json"] if _is_offered(file)]
    files_by_value = [file for file in files if job.transmission.get(file) == "value"]
    if not summary or not all((folder / file).is_file() for file in files_by_value):
        raise Refusal(404, f"Files of the job {job.identifier} are gone from the server. Send it again.")

    outputs = {}
    for file in files:
        by_value = file in files_by_value
        outputs[file] = JobOutput(file, media_type(file), root.file_url(job.identifier, file), folder / file, by_value)
    for name, content in (("results", summary["results"]), ("warnings", _warnings(job, summary["warnings"], files))):
        by_value = job.transmission.get(name) != "reference"
        outputs[name] = JobOutput(name, JSON, f"{root.job_url(job.identifier)}/results/{name}", content, by_value)
    return outputs


def requested_outputs(job: Job, store: Store, root: Root) -> list[JobOutput]:
    """Those of the answer.

    A document always has the warnings. Where no output is named, it also links to the files that accompany the
    outputs, such as styles. A raw answer has the warnings unasked only where they tell of a missing output.
    """
    made = all_outputs(job, store, root)
    is_document = job.response == "document"
    wanted = job.outputs or list(made if is_document else job.transmission)
    names = [name for name in wanted if name in made]
    if not names and not is_document:
        raise Refusal(404, _not_made(wanted))
    some_are_missing = job.outputs is not None and names != wanted
    if (is_document or some_are_missing) and "warnings" not in names:
        names.append("warnings")
    return [made[name] for name in names]


def _is_offered(file: str) -> bool:
    """Hidden files and the intermediate steps under work/ are not."""
    return not file.startswith("work/") and not any(part.startswith(".") for part in file.split("/"))


def _warnings(job: Job, of_the_tool: list[str], files: list[str]) -> list[str]:
    warnings = [*job.input_warnings, *(reword(text, TOOLS[job.process_id]) for text in of_the_tool)]
    missing = [name for name in job.outputs or [] if name not in (*files, "results", "warnings")]
    if missing:
        warnings.append(_not_made(missing))
    return warnings


def _not_made(names: list[str]) -> str:
    return f"This run did not make {', '.join(names)}. Some outputs need an option, or enough data; see the process."
