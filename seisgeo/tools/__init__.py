"""The tools: each module reads, computes and writes for one declaration."""

import json
import tempfile
from importlib import import_module
from os import PathLike
from pathlib import Path
from typing import Any

from seisgeo.declarations import TOOLS, check_values
from seisgeo.errors import InputError
from seisgeo.tools.job import Job, Listener
from seisgeo.writing.folder import check_writable, publish, recover, unwritable

__all__ = ["Listener", "run_tool"]


def run_tool(name: str, out: str | PathLike[str], *, listener: Listener | None = None, **given: Any) -> dict[str, Any]:
    """Run a tool as the command line does, and return its summary. ``--min-mag 4`` is ``min_mag=4``."""
    if name not in TOOLS:
        raise InputError(f"There is no tool {name!r}. The tools are: {', '.join(TOOLS)}.")
    tool, out = TOOLS[name], Path(out)
    values = check_values(tool, given)
    own_files = [file for output in tool.outputs for file in output.files]
    _protect_inputs([values[p.name] for p in tool.parameters if p.is_file], out, own_files)
    check_writable(out)
    recover(out)
    with tempfile.TemporaryDirectory(prefix="seisgeo-") as scratch:
        job = Job(tool, values, Path(scratch), listener or Listener())
        job.progress(0)
        try:
            import_module(f"seisgeo.tools.{tool.module}").run(job)
            summary = job.summary()
            text = json.dumps(summary, indent=2, ensure_ascii=False, allow_nan=False)
            (job.folder / "summary.json").write_text(text + "\n", encoding="utf-8", errors="replace")
        except OSError as error:
            raise unwritable(job.folder, error) from error
        publish(job.folder, out, own_files)
    return summary


def _protect_inputs(inputs: list[Any], out: Path, own_files: list[str]) -> None:
    targets = {(out / file).resolve() for file in own_files}
    for given in inputs:
        for path in given if isinstance(given, list) else [given]:
            if path and Path(path).resolve() in targets:
                raise InputError(f"The results would overwrite the input {path}. Choose another --out.")
