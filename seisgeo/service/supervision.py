"""Running one worker within its limits."""

import json
import os
import shutil
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from seisgeo.service.options import TOKEN_VARIABLE, Options

_LOOK_SECONDS = 0.05
_ADVICE = "Select fewer events, a smaller extent or a larger cell."


def supervise(
    order: dict[str, Any],
    folder: Path,
    options: Options,
    skipped: str,
    report: Callable[[float, str], None],
    stop: threading.Event,
) -> tuple[int, str]:
    """Run the order in ``folder``, without the ``skipped`` drivers. Returns an HTTP status and a message."""
    scratch, heard = folder.with_name("scratch"), dict[str, Any]()
    scratch.mkdir()
    inherited = {name: value for name, value in os.environ.items() if name != TOKEN_VARIABLE}
    home = os.pathsep.join(filter(None, (str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH"))))
    own = {"GDAL_SKIP": skipped, "PROJ_NETWORK": "OFF", "TMPDIR": str(scratch), "PYTHONPATH": home}

    own["CPL_LOG"] = os.devnull  # Two builds of GDAL are loaded, and each remarks on the drivers only the other has.

    def listen(lines: Iterable[bytes]) -> None:
        for line in lines:
            with suppress(ValueError, TypeError):
                heard.update(json.loads(line))
                if "step" in heard:
                    report(heard["progress"], heard["step"])

    command = [sys.executable, "-m", "seisgeo.service.worker"]
    pipe, environment = subprocess.PIPE, inherited | own
    with subprocess.Popen(
        command, bufsize=0, stdin=pipe, stdout=pipe, cwd=folder, env=environment, start_new_session=True
    ) as child:
        assert child.stdin is not None
        listener = threading.Thread(target=listen, args=[child.stdout], daemon=True)
        listener.start()
        try:
            with suppress(OSError):
                child.stdin.write(json.dumps(order).encode() + b"\n")
            passed = _watch(child, options, stop)
        finally:
            child.kill()
        listener.join()
    shutil.rmtree(scratch, ignore_errors=True)
    if "status" in heard:
        return heard["status"], heard["message"]
    return (
        (422, f"{passed} {_ADVICE}")
        if passed
        else (500, f"The worker ended with status {child.returncode}. Send the job again.")
    )


def _watch(child: "subprocess.Popen[bytes]", options: Options, stop: threading.Event) -> str:
    """Wait for the end, or return the limit that was passed."""
    deadline = time.monotonic() + options.max_seconds
    while child.poll() is None and not stop.wait(_LOOK_SECONDS):
        if time.monotonic() > deadline:
            return f"The job passed the limit of {options.max_seconds:g} s."
        with suppress(psutil.Error):
            if psutil.Process(child.pid).memory_info().rss > options.max_memory * 1e6:
                return f"The job passed the limit of {options.max_memory:g} MB of memory."
    return ""
