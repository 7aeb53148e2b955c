"""Temporary."""

import time
from pathlib import Path
from typing import Any

from seisgeo.log import Log
from seisgeo.options import Options
from seisgeo.running.computing import compute_run
from seisgeo.storage.core_lock import take_lock
from seisgeo.storage.folder import Change, hold
from seisgeo.storage.record import files_in
from seisgeo.storage.scratch import scratch_folder
from seisgeo.storage.summary import write_summary
from seisgeo.writing.products import write_products


def run_into_folder(options: Options, out: Path, log: Log) -> dict[str, Any]:
    """Run in a scratch folder, and put the results into ``out`` if all goes well. Returns the summary."""
    declared = [file for output in options.tool.outputs for file in output.files]
    inputs = [Path(source) for sources in options.sources().values() for source in sources if isinstance(source, str)]
    written = [
        file for output in options.tool.outputs if output.is_possible(options.as_values()) for file in output.files
    ]
    change = Change(written, declared, inputs)
    with hold(out, take_lock) as folder, scratch_folder(take_lock) as scratch:
        folder.check(change)
        run = compute_run(options, log)
        started = time.perf_counter()
        for picture in write_products(run, run.products, scratch):
            (scratch / picture.file).write_bytes(picture.render())
        summary = run.summary()
        summary["seconds"]["write"] = time.perf_counter() - started
        summary["files"] = files_in(scratch)
        summary["sizes"] = [(scratch / file).stat().st_size for file in summary["files"]]
        write_summary(scratch, summary)
        folder.publish(scratch, options.tool.name, change)
    return summary
