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

_PREFIXES = ("PYTHON", "PROJ_", "GDAL_", "QT_", "QGIS_", "DYLD_", "__PYVENV")
_NAMES = ("LD_LIBRARY_PATH", "GEOTIFF_CSV", "VIRTUAL_ENV", "MPLBACKEND")
_POLL_SECONDS, _GRACE_SECONDS = 0.05, 0.4


class Cancelled(Exception):
    """The user stopped the process."""


def clean_environment(environment: Mapping[str, str], platform: str = sys.platform) -> dict[str, str]:
    """The variables without those that would lead a child to QGIS's Python, GDAL, PROJ or Qt."""
    clean = {k: v for k, v in environment.items() if not k.upper().startswith(_PREFIXES) and k.upper() not in _NAMES}
    separator = ";" if platform == "win32" else ":"
    marks = ["qgis", "osgeo4w", environment.get("OSGEO4W_ROOT", "qgis").lower()]
    for name in clean:
        if name.upper() == "PATH":
            folders = clean[name].split(separator)
            clean[name] = separator.join(own for own in folders if not any(mark in own.lower() for mark in marks))
    return clean


def run_python(
    python: str,
    arguments: Sequence[str],
    on_line: Callable[[str], None],
    cancelled: Callable[[], bool],
    variables: Mapping[str, str] | None = None,
) -> int:
    """Run to the end, passing on each line of output, and return the exit status."""
    process = subprocess.Popen(
        [python, "-I", "-u", "-X", "utf8", *arguments],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env={**clean_environment(os.environ), **(variables or {})},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    lines: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_pump, args=(process.stdout, lines), daemon=True).start()
    try:
        while not cancelled():
            with suppress(queue.Empty):
                line = lines.get(timeout=_POLL_SECONDS)
                if not line:
                    return process.wait()
                on_line(line.decode(errors="replace").rstrip())
        raise Cancelled
    finally:
        _stop(process)


def _pump(stream: IO[bytes], lines: queue.SimpleQueue[bytes]) -> None:
    with stream:
        for line in stream:
            lines.put(line)
    lines.put(b"")


def _stop(process: subprocess.Popen[bytes]) -> None:
    """Ask first, so that the process removes its scratch files."""
    if process.poll() is None:
        process.send_signal(signal.SIGTERM)
        try:
            process.wait(_GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
