"""Running a tool in the core's process, and showing in QGIS what it reports."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from typing import Any

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from ..seisgeo import __version__
from ..seisgeo.errors import InputError
from .child import run_python
from .core import PYTHON_VARIABLE, RUN_SETUP, overriding_python
from .wording import rename_flags, tr

_KILLED = -9  # The status of a process that SIGKILL ended.
_TRACEBACK_LINES = 20  # How much of its output is shown when the core crashes.


def run_tool(
    python: str,
    tool_name: str,
    arguments: Sequence[str],
    feedback: QgsProcessingFeedback,
    names_by_flag: Mapping[str, str],
) -> dict[str, object]:
    """Run ``seisgeo TOOL ARGUMENTS…`` and return the ``results`` of its summary. Its refusal is an InputError."""
    listener = _Listener(feedback, names_by_flag)
    command = ["-m", "seisgeo", tool_name, "--progress=json", *arguments]
    try:
        status = run_python(python, command, listener.read_line, feedback.isCanceled)
    except OSError as error:
        raise QgsProcessingException(f"{python} does not start ({error.strerror}): {RUN_SETUP} again.") from None
    if "error" in listener.latest:
        raise InputError(listener.latest["error"])
    if status != 0 or "results" not in listener.latest:
        raise QgsProcessingException(_explain_crash(python, status, listener))
    return dict(listener.latest["results"])


class _Listener:
    """Reads the output of ``--progress=json``, which has one JSON object a line."""

    def __init__(self, feedback: QgsProcessingFeedback, names_by_flag: Mapping[str, str]) -> None:
        self._feedback = feedback
        self._names_by_flag = names_by_flag
        self.latest: dict[str, Any] = {}  # The last value that was sent under each key.
        self.other_lines: list[str] = []  # Those that are not JSON, such as a traceback.

    def read_line(self, line: str) -> None:
        try:
            message = dict(json.loads(line))
        except (ValueError, TypeError):
            self.other_lines.append(line)
            return
        if "version" in message:
            _require_same_version(message["version"])
        self._show(message)
        self.latest.update(message)

    def _show(self, message: Mapping[str, Any]) -> None:
        if "progress" in message:
            self._feedback.setProgress(100 * message["progress"])
            if message["step"] != self.latest.get("step"):
                self._feedback.setProgressText(tr(message["step"]))
        if "note" in message:
            self._feedback.pushInfo(rename_flags(tr(message["note"]), self._names_by_flag))
        if "warning" in message:
            self._feedback.pushWarning(rename_flags(tr(message["warning"]), self._names_by_flag))


def _require_same_version(core_version: str) -> None:
    if core_version == __version__:
        return
    remedy = f"{RUN_SETUP} again"
    if overriding_python():
        remedy += f", and unset {PYTHON_VARIABLE}"
    raise QgsProcessingException(f"The plugin is version {__version__} but its core is {core_version}: {remedy}.")


def _explain_crash(python: str, status: int, listener: _Listener) -> str:
    """The message for a core that failed without reporting an error."""
    if status == _KILLED:
        return (
            "The system killed seisgeo, as it does when memory runs out. Earlier results are unchanged. "
            "Close other programs, select fewer events, or give a larger CELL."
        )
    has_started = "version" in listener.latest
    if not has_started:
        last_line = listener.other_lines[-1] if listener.other_lines else ""
        return f"{python} holds no working seisgeo: {RUN_SETUP} again. {last_line}"
    last_lines = listener.other_lines[-_TRACEBACK_LINES:]
    return "\n".join([f"seisgeo stopped unexpectedly with status {status}.", *last_lines])
