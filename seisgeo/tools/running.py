"""One tool's run, from checked values to a published folder."""

import json
import shutil
import tempfile
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from seisgeo.declarations import Tool
from seisgeo.errors import InputError
from seisgeo.tools.job import Job, Listener
from seisgeo.translations import speaking
from seisgeo.writing.folder import check_writable, publish, recover, unwritable


def execute(
    tool: Tool, values: dict[str, Any], out: Path, listener: Listener, prepare: Callable[[Job], None] | None = None
) -> dict[str, Any]:
    """Run in a scratch folder, and put the results into ``out`` if all goes well. Returns the summary."""
    own_files = [file for output in tool.outputs for file in output.files]
    _protect_inputs([values[p.name] for p in tool.parameters if p.is_file and p.name != "config"], out, own_files)
    check_writable(out)
    recover(out)
    with tempfile.TemporaryDirectory(prefix="seisgeo-") as scratch:
        job = Job(tool, values, Path(scratch), listener, out)
        if prepare:
            prepare(job)
        job.progress(0)
        try:
            with speaking(job.language):
                import_module(f"seisgeo.tools.{tool.module}").run(job)
            summary = job.summary()
            text = json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False)
            (job.folder / "summary.json").write_text(text + "\n", encoding="utf-8", errors="replace")
        except OSError as error:
            raise unwritable(job.folder, error) from error
        publish(job.folder, out, [*own_files, *job.outdated])
    for folder in job.scraps:
        shutil.rmtree(folder, ignore_errors=True)
    return summary


def _protect_inputs(inputs: list[Any], out: Path, own_files: list[str]) -> None:
    targets = {(out / file).resolve() for file in own_files}
    for given in inputs:
        for path in given if isinstance(given, list) else [given]:
            if path and Path(path).resolve() in targets:
                raise InputError(f"The results would overwrite the input {path}. Choose another --out.")
