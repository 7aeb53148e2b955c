"""Running one worker within its limits of time, memory and disk space."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import psutil

from seisgeo.declarations import Tool
from seisgeo.service.descriptions import reword
from seisgeo.service.options import BYTES_PER_MB, TOKEN_VARIABLE, Options
from seisgeo.service.refusals import DISK_FULL, Refusal
from seisgeo.service.store import Store

_SAMPLE_SECONDS = 0.05
_ADVICE = "Select fewer events, a smaller extent or a larger cell."


@dataclass(frozen=True)
class Order:
    """What a worker is to do. The paths among ``values`` are relative to the job's results."""

    job_id: str
    tool: Tool
    values: dict[str, Any]


class Supervisor:
    """Starts workers whose GDAL lacks the ``skipped_drivers``, and watches them."""

    def __init__(self, options: Options, store: Store, skipped_drivers: str) -> None:
        self._options = options
        self._store = store
        self._skipped_drivers = skipped_drivers

    def run(self, order: Order, stop: threading.Event) -> None:
        """Return once the results are in place, or raise the ``Refusal`` that says why they are not."""
        scratch = self._store.scratch(order.job_id)
        try:
            scratch.mkdir()
        except OSError:
            raise Refusal(507, DISK_FULL) from None
        with self._start_worker(order.job_id) as worker, ThreadPoolExecutor(1) as listener:
            assert worker.stdin is not None
            assert worker.stdout is not None
            listening = listener.submit(self._listen, order.job_id, worker.stdout)
            try:
                with suppress(OSError):  # A worker that has died is reported below.
                    worker.stdin.write(json.dumps({"tool": order.tool.name, "values": order.values}).encode() + b"\n")
                self._watch(order.job_id, worker, stop)
            finally:
                worker.kill()
        outcome = listening.result()
        if outcome is None:
            raise Refusal(500, f"The worker ended with status {worker.returncode}. Send the job again.")
        status, message = outcome
        if status != 200:
            raise Refusal(status, reword(message, order.tool))
        shutil.rmtree(scratch, ignore_errors=True)
        self._store.quota.check_running_job(order.job_id)  # It may have written its last files between two samples.

    def _start_worker(self, job_id: str) -> "subprocess.Popen[bytes]":
        package_parent = str(Path(__file__).parents[2])
        environment = {name: value for name, value in os.environ.items() if name != TOKEN_VARIABLE}
        environment |= {
            "GDAL_SKIP": self._skipped_drivers,
            "CPL_LOG": os.devnull,  # Two builds of GDAL are loaded, and each remarks on the drivers only the other has.
            "PROJ_NETWORK": "OFF",
            "TMPDIR": str(self._store.scratch(job_id)),
            "PYTHONPATH": os.pathsep.join(filter(None, (package_parent, os.environ.get("PYTHONPATH")))),
        }
        return subprocess.Popen(
            [sys.executable, "-m", "seisgeo.service.worker"],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=self._store.results(job_id),
            env=environment,
            start_new_session=True,
        )

    def _listen(self, job_id: str, lines: Iterable[bytes]) -> tuple[int, str] | None:
        """Pass on the worker's progress. Returns the HTTP status and the message that it ended with, if any."""
        outcome = None
        for line in lines:
            with suppress(ValueError, TypeError, KeyError):  # A library may print lines too.
                report = json.loads(line)
                if "status" in report:
                    outcome = (report["status"], report["message"])
                else:
                    percent = min(int(100 * report["progress"]), 99)
                    self._store.update(job_id, progress=percent, message=report["step"])
        return outcome

    def _watch(self, job_id: str, worker: "subprocess.Popen[bytes]", stop: threading.Event) -> None:
        """Wait for the worker's end, or raise the limit that it passed."""
        options = self._options
        deadline = time.monotonic() + options.max_seconds
        while not stop.wait(_SAMPLE_SECONDS) and worker.poll() is None:
            if time.monotonic() > deadline:
                raise Refusal(422, f"The job passed the limit of {options.max_seconds:g} s. {_ADVICE}")
            with suppress(psutil.Error):
                process = psutil.Process(worker.pid)
                used_bytes = sum(part.memory_info().rss for part in (process, *process.children()))
                if used_bytes > options.max_memory * BYTES_PER_MB:
                    raise Refusal(422, f"The job passed the limit of {options.max_memory:g} MB of memory. {_ADVICE}")
            self._store.quota.check_running_job(job_id)
