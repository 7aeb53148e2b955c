"""From a run to a results folder. Its files are made in a scratch folder, and published only if all goes well."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from seisgeo.declarations import Tool
from seisgeo.declarations.zoning import PAGE, SETTINGS
from seisgeo.document import Results
from seisgeo.errors import InputError
from seisgeo.geometry.scan import default_threads
from seisgeo.log import Log
from seisgeo.options import Options
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.run import Run
from seisgeo.products.steps import Finished
from seisgeo.reading.datasets import sha256
from seisgeo.running.computing import compute_run
from seisgeo.running.drawing import Drawing
from seisgeo.running.earlier_files import check_beforehand, publish
from seisgeo.running.step_folders import StepFolders
from seisgeo.storage.core_lock import take_lock
from seisgeo.storage.failures import is_lack_of_room, scratch_failure
from seisgeo.storage.folder import hold
from seisgeo.storage.scratch import scratch_folder, temporary_folder
from seisgeo.storage.summary import write_summary
from seisgeo.writing.configuration import write_configuration
from seisgeo.writing.inputs import write_inputs
from seisgeo.writing.page import write_page
from seisgeo.writing.products import write_products
from seisgeo.writing.summaries import finish_summary


def run_into_folder(options: Options, out: Path, log: Log) -> dict[str, Any]:
    """Load, compute and write. Returns the summary."""
    return _fill_folder(options.tool, options, out, log, lambda steps: compute_run(options, log, store=steps))


def save_run(run: Run, out: Path, log: Log) -> dict[str, Any]:
    """Write a run that was computed in memory, as the command would have. Returns the summary."""
    options = run.result.choices.options

    def keep_steps(steps: StepFolders) -> Run:
        if run.result.steps:
            steps.begin(options, run.result.traces)
            steps.are_reusable = _has_unchanged_inputs(run)
        for step, outcome in run.result.steps.items():
            if isinstance(outcome, Finished) and outcome.run:
                steps.keep(step, outcome.run)
        return run

    return _fill_folder(run.tool, options, out, log, keep_steps)


def _has_unchanged_inputs(run: Run) -> bool:
    """Whether the files that a run has read are still as they were then."""
    try:
        return all(sha256(Path(file["path"])) == file["sha256"] for file in run.provenance.inputs if file["sha256"])
    except InputError:
        return False


def _fill_folder(
    tool: Tool, options: Options, out: Path, log: Log, obtain: Callable[[StepFolders], Run]
) -> dict[str, Any]:
    """``obtain`` gives the run. It is called only when the folder is locked, and known to be safe to write into."""
    with hold(out, take_lock) as folder:
        change = check_beforehand(tool, options, folder)
        with scratch_folder(take_lock) as scratch:
            with _explaining_failures(scratch), Drawing(in_second_process=_has_a_spare_core(options)) as drawing:
                steps = StepFolders(folder, scratch, drawing)
                run = obtain(steps)
                summary = _write(run, steps, drawing, scratch, out, log)
            publish(scratch, folder, tool, change, steps.reused_files(), log)
        if run.result.steps:
            steps.remove_pending()
    return summary


def _write(run: Run, steps: StepFolders, drawing: Drawing, scratch: Path, out: Path, log: Log) -> dict[str, Any]:
    log.phase("Writing the results", until=1)
    log.stage("Writing the results")
    started = time.perf_counter()
    pictures = write_products(run, run.products, scratch, traces=run.result.traces)
    options = run.result.choices.options
    drawing.add(pictures, scratch, options.language if isinstance(options, ZoningOptions) else "en", then=lambda: None)
    drawing.finish(log.progress)

    summary = run.summary()
    if isinstance(options, ZoningOptions):
        values = run.result.choices.as_used() | write_inputs(options, scratch, out)
        write_configuration(scratch / SETTINGS, run.tool, values, out, run.result.choices.filled_in())
        write_page(scratch / PAGE, Results(scratch, summary, steps.folders), run.result.traces)
    # A zoning's steps are written while it computes.
    summary["seconds"]["compute"] = round(max(summary["seconds"]["compute"] - steps.seconds, 0), 4)
    summary = finish_summary(summary, scratch, steps.seconds + time.perf_counter() - started)
    write_summary(scratch, summary)
    log.progress(1)
    return summary


def _has_a_spare_core(options: Options) -> bool:
    """Only a zoning has enough pictures to repay starting a second process."""
    return isinstance(options, ZoningOptions) and (options.threads or default_threads()) > 1


@contextmanager
def _explaining_failures(scratch: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if is_lack_of_room(error) or str(error.filename).startswith(str(scratch)):
            raise scratch_failure(temporary_folder(), error) from error
        raise
