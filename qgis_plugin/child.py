"""Running another Python, free of QGIS's libraries. Nothing here needs QGIS."""

from __future__ import annotations

import os
import queue
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import IO, Callable

# The environment variables that would lead a child to the wrong libraries.
_MISLEADING_PREFIXES = ("PYTHON", "PROJ_", "GDAL_", "QT_", "QGIS_", "DYLD_", "__PYVENV")
_MISLEADING_NAMES = ("LD_LIBRARY_PATH", "GEOTIFF_CSV", "VIRTUAL_ENV", "MPLBACKEND")

_PYTHON_OPTIONS = ("-I", "-u", "-X", "utf8")  # Isolated from the user's packages, unbuffered, and writing UTF-8.
_POLL_SECONDS = 0.05  # How often to look whether the user has cancelled.
_GRACE_SECONDS = 0.4  # How long a cancelled child may tidy up before it is killed.
_END_OF_OUTPUT = b""  # No real line is empty: a blank one still has its line break.


class Cancelled(Exception):
    """The user stopped the process."""


def clean_environment(environment: Mapping[str, str], platform: str = sys.platform) -> dict[str, str]:
    """The variables without those that would lead a child to QGIS's Python, GDAL, PROJ or Qt."""
    clean = {name: value for name, value in environment.items() if not _is_misleading(name.upper())}
    separator = ";" if platform == "win32" else ":"
    signs_of_qgis = ["qgis", "osgeo4w", environment.get("OSGEO4W_ROOT", "qgis").lower()]
    for name in clean:
        if name.upper() == "PATH":  # Windows spells it Path.
            folders = clean[name].split(separator)
            kept = [folder for folder in folders if not any(sign in folder.lower() for sign in signs_of_qgis)]
            clean[name] = separator.join(kept)
    return clean


def _is_misleading(name: str) -> bool:
    return name.startswith(_MISLEADING_PREFIXES) or name in _MISLEADING_NAMES


def run_python(
    python: str,
    arguments: Sequence[str],
    on_line: Callable[[str], None],
    cancelled: Callable[[], bool],
    variables: Mapping[str, str] | None = None,
) -> int:
    """Run to the end, passing on each line of output, and return the exit status."""
    process = subprocess.Popen(
        [python, *_PYTHON_OPTIONS, *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env={**clean_environment(os.environ), **(variables or {})},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),  # Only Windows has the flag.
    )
    # Another thread waits for the output, so that this one can cancel a child that prints nothing.
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_queue_lines, args=(process.stdout, lines), daemon=True).start()
    try:
        while not cancelled():
            with suppress(queue.Empty):
                line = lines.get(timeout=_POLL_SECONDS)
                if line == _END_OF_OUTPUT:
                    return process.wait()
                on_line(line.decode(errors="replace").rstrip())
        raise Cancelled
    finally:
        _stop(process)


def _queue_lines(stream: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(_END_OF_OUTPUT)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Ask a running process to stop, so that it removes its scratch files, and kill it if it does not."""
    if process.poll() is None:
        process.send_signal(signal.SIGTERM)
        try:
            process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
