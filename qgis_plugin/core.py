"""Where the core is, and running a tool in it."""

from __future__ import annotations

import json
import os
import re
import shutil
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingException, QgsSettings

from ..seisgeo import __version__
from ..seisgeo.translations import LANGUAGES, translate
from .child import run_python

SOURCE = Path(__file__).parent.parent
ICON = str(SOURCE / "qgis_plugin" / "icon.svg")
_SETTING, _VERSION, _VARIABLE = "seisgeo/python", "seisgeo/version", "SEISGEO_PYTHON"
_SET_UP = 'run "Set up seisgeo" in the Processing Toolbox (seisgeo:setup)'
_KILLED = -9  # The status of a process that SIGKILL ended.
_FLAG = re.compile(r"(?<![\w-])--[a-z][a-z0-9-]*")


def language() -> str:
    """That of QGIS's interface if seisgeo speaks it, else English."""
    spoken = str(getattr(QgsApplication.instance(), "translation", str)() or QgsApplication.locale())[:2]
    return spoken if spoken in LANGUAGES else "en"


def tr(text: str) -> str:
    """The text in the language of the interface."""
    return translate(text, language())


def example_folder() -> Path:
    """Where the example is unpacked, unless the user names a folder."""
    return Path(QgsApplication.qgisSettingsDirPath(), "seisgeo-example")


def needs_setup() -> bool:
    """Whether there is no core, or one that another version of the plugin set up."""
    current = shutil.which(saved_python()) and QgsSettings().value(_VERSION, __version__) == __version__
    return not (os.environ.get(_VARIABLE) or current)


def core_python() -> str:
    """The interpreter that holds the core."""
    named = os.environ.get(_VARIABLE)
    python = named or saved_python()
    if python and shutil.which(python):
        return python
    if named:
        raise QgsProcessingException(
            f"{_VARIABLE} names {named}, which is no program; mend it, or unset it and {_SET_UP}."
        )
    raise QgsProcessingException(f"seisgeo is not set up yet: {_SET_UP} once, then run this again.")


def saved_python() -> str:
    """The interpreter that the last setup left, or ''."""
    return str(QgsSettings().value(_SETTING, ""))


def save_python(python: str) -> None:
    """Use this interpreter from now on."""
    settings = QgsSettings()
    settings.setValue(_SETTING, python)
    settings.setValue(_VERSION, __version__)
    settings.sync()


def reword(text: str, wording: Mapping[str, str]) -> str:
    """A message with its options named as QGIS names them."""
    return _FLAG.sub(lambda flag: wording.get(flag[0], flag[0]), text)


def run_tool(python: str, arguments: Sequence[str], feedback: Any, wording: Mapping[str, str]) -> dict[str, Any]:
    """Run ``seisgeo TOOL …`` and return its results."""
    heard: dict[str, Any] = {}
    stray: list[str] = []

    def on_line(line: str) -> None:
        try:
            message = dict(json.loads(line))
        except (ValueError, TypeError):
            stray.append(line)
            return
        if message.get("version", __version__) != __version__:
            raise QgsProcessingException(
                f"The plugin is version {__version__} but its core is {message['version']}: {_SET_UP} again"
                + (f", and unset {_VARIABLE}." if os.environ.get(_VARIABLE) else ".")
            )
        if "progress" in message:
            feedback.setProgress(100 * message["progress"])
            if message["step"] != heard.get("step"):
                feedback.setProgressText(tr(message["step"]))
        if "note" in message:
            feedback.pushInfo(reword(tr(message["note"]), wording))
        if "warning" in message:
            feedback.pushWarning(reword(tr(message["warning"]), wording))
        heard.update(message)

    command = ["-m", "seisgeo", arguments[0], "--progress=json", *arguments[1:]]
    try:
        status = run_python(python, command, on_line, feedback.isCanceled)
    except OSError as error:
        raise QgsProcessingException(f"{python} does not start ({error.strerror}): {_SET_UP} again.") from None
    if "error" in heard:
        raise QgsProcessingException(reword(heard["error"], wording))
    if status == _KILLED:
        raise QgsProcessingException(
            "The system killed seisgeo, as it does when memory runs out. Earlier results are unchanged. "
            "Close other programs, select fewer events, or give a larger CELL."
        )
    if status or "results" not in heard:
        if "version" not in heard:
            raise QgsProcessingException(f"{python} holds no working seisgeo: {_SET_UP} again. {' '.join(stray[-1:])}")
        raise QgsProcessingException("\n".join([f"seisgeo stopped unexpectedly with status {status}.", *stray[-20:]]))
    return dict(heard["results"])
