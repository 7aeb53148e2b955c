"""One tool's run, from checked values to a published folder."""

import itertools
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from seisgeo.declarations import TOOLS, Tool
from seisgeo.declarations.zoning import SETTINGS, STEPS
from seisgeo.errors import Unwritable
from seisgeo.results.failures import folder_failure, is_lack_of_room, scratch_failure
from seisgeo.results.folder import Change, ResultsFolder, hold
from seisgeo.results.record import State
from seisgeo.results.reports import changed_summaries, is_edited_project, report_files
from seisgeo.results.scratch import scratch_folder, temporary_folder
from seisgeo.results.summary import write_summary
from seisgeo.tools.job import Job, Listener
from seisgeo.translations import speaking

PENDING = ".pending"  # Where the finished steps of a zoning wait until all are published.


def execute(tool: Tool, values: dict[str, Any], out: Path, listener: Listener) -> dict[str, Any]:
    """Run in a scratch folder, and put the results into ``out`` if all goes well. Returns the summary."""
    from seisgeo.results.core_lock import take_lock  # Slow to import, and --help does without it.

    with hold(out, take_lock) as folder:
        change = _planned_change(tool, values, folder)
        reports = [name for name in report_files(folder, change.written) if not is_edited_project(folder, name)]
        folder.check(replace(change, outdated=[*change.outdated, *reports]))
        with scratch_folder(take_lock) as scratch:
            job = Job(tool, values, scratch, listener, folder)
            summary = produce(job)
            _publish(job, folder, change)
        if tool.name == "zoning":
            _remove_pending(out / PENDING)
        return summary


def produce(job: Job) -> dict[str, Any]:
    """Run a job's tool, which writes into the job's own folder. Returns the summary."""
    job.progress(0)
    with _writing_scratch(job.folder), speaking(job.language):
        import_module(f"seisgeo.tools.{job.tool.module}").run(job)
        summary = job.summary()
        write_summary(job.folder, summary)
    return summary


@contextmanager
def _writing_scratch(scratch: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if is_lack_of_room(error) or str(error.filename).startswith(str(scratch)):
            raise scratch_failure(temporary_folder(), error) from error
        raise


def _planned_change(tool: Tool, values: dict[str, Any], folder: ResultsFolder) -> Change:
    """All that a run may write, as far as its options tell."""
    written = [file for output in tool.outputs if output.is_possible(values) for file in output.files]
    inputs: list[Path] = []
    for parameter in tool.parameters:
        if parameter.is_file and (given := values[parameter.name]):
            inputs += [part for path in (given if parameter.many else [given]) for part in _files_of(Path(path))]
    declared = [file for output in tool.outputs for file in output.files]
    if tool.name != "zoning":
        return Change(written, _made_by(tool, declared, folder), inputs)
    for step, step_tool in STEPS.items():
        written += [f"{step}/{file}" for output in TOOLS[step_tool].outputs for file in output.files]
    pending = folder.path / PENDING
    for path in inputs:
        if path.resolve().is_relative_to(pending.resolve()):
            raise Unwritable(f"The run would remove the input {path}. Move it out of {pending}.")
    config = values["config"]
    settings = folder.path / SETTINGS
    rewrites_config = config and settings.is_file() and settings.samefile(config)
    outdated = _made_by(tool, [*declared, *written], folder)
    return Change(written, outdated, inputs, saved_elsewhere=[SETTINGS] if rewrites_config else [])


def _files_of(given: Path) -> list[Path]:
    """With those that a virtual data set refers to. An input that cannot be read is refused later."""
    from seisgeo.reading.datasets import parts_of

    try:
        return parts_of(given) if given.is_file() else []
    except OSError:
        return [given]


def _made_by(tool: Tool, names: list[str], folder: ResultsFolder) -> list[str]:
    """A tool clears away its own earlier results, but not those of another tool that shares the folder."""
    return [name for name in names if tool.name in folder.record.makers(name)]


def _publish(job: Job, folder: ResultsFolder, change: Change) -> None:
    """Files of earlier runs that this one does not renew go, and so does a report on results that have changed."""
    reports = report_files(folder, changed_summaries(job.folder, folder))
    projects = [name for name in reports if is_edited_project(folder, name)]
    outdated = {*change.outdated, *reports} - {*job.reused, *projects}
    copies = [
        _keep_copy(folder, name)
        for name in change.saved_elsewhere
        if folder.record.state(name) not in (State.OURS, State.LIKELY_OURS)
    ]
    published = folder.publish(job.folder, job.name, replace(change, outdated=outdated))
    for copy in copies:
        job.note(f"Your edited settings are kept as {copy.name}.")
    if published.copies:
        job.note(f"The earlier layers and tables had no checksums, so copies are kept in {published.copies}.")
    if published.removed & set(reports):
        job.note("The printed report showed the earlier results, and was removed. Run report in QGIS again.")
    for name in projects:
        job.note(f"{name} was kept, since you have saved it. Its layouts still give the earlier figures.")


def _keep_copy(folder: ResultsFolder, name: str) -> Path:
    """Copy a file to the first free name such as zoning.edited-1.toml."""
    original = folder.path / name
    try:
        data = original.read_bytes()
        for number in itertools.count(1):
            copy = original.with_suffix(f".edited-{number}{original.suffix}")
            if not os.path.lexists(copy):
                copy.write_bytes(data)
            if copy.is_file() and copy.read_bytes() == data:
                break
    except OSError as error:
        raise folder_failure(folder.path, error) from None
    return copy


def _remove_pending(pending: Path) -> None:
    """Only the steps' folders go, in case the name is also a user's."""
    for step in STEPS:
        shutil.rmtree(pending / step, ignore_errors=True)
    for folder in (pending / "work", pending):
        with suppress(OSError):
            folder.rmdir()
