"""Building the core's environment from the source that the plugin carries."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from qgis.core import QgsApplication, QgsProcessingException

from .child import run_python
from .core import SOURCE, save_python
from .interpreters import candidates, objection, python_in

_PACKAGES = 35  # About as many as pip collects; it only paces the progress bar.


def install(feedback: Any, *, base: str = "", wheels: str = "", proxy: str = "") -> str:
    """Build a new environment, switch to it once it works, remove the older ones, and return its interpreter."""
    base = _choose_base(base, feedback)
    home = Path(QgsApplication.qgisSettingsDirPath(), "seisgeo")
    try:
        home.mkdir(parents=True, exist_ok=True)
        older = list(home.glob("core-*"))
        folder = Path(tempfile.mkdtemp(prefix="core-", dir=home))
    except OSError as error:
        raise QgsProcessingException(f"The folder {home} cannot be written: {error.strerror}.") from None
    python = str(python_in(folder))
    pip = ["-m", "pip", "install", "--prefer-binary", "--no-input", "--disable-pip-version-check", "--progress-bar=off"]
    pip += ["--no-index", f"--find-links={wheels}"] if wheels else []
    remedy = "Check that the folder holds all wheels." if wheels else "Check the network, or name a proxy or wheels."
    variables = {"PIP_PROXY": proxy, "http_proxy": proxy, "https_proxy": proxy} if proxy else {}
    try:
        feedback.pushInfo(f"Building an environment of {base} in {folder}")
        _step(feedback, "Making the environment", 0, base, ["-m", "venv", str(folder)])
        _step(feedback, "Installing the libraries", 5, python, [*pip, str(SOURCE)], remedy, variables)
        _step(feedback, "Compiling and trying the core", 65, python, ["-m", "seisgeo.running.warm_up"])
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    save_python(python)
    for old in older:
        shutil.rmtree(old, ignore_errors=True)
    if os.environ.get("SEISGEO_PYTHON"):
        feedback.pushWarning("SEISGEO_PYTHON is set, and overrides this environment.")
    return python


def _choose_base(named: str, feedback: Any) -> str:
    tried = []
    for python in [named] if named else candidates():
        reason = objection(python, feedback.isCanceled)
        if not reason:
            return python
        tried.append(f" {python}: {reason}.")
    raise QgsProcessingException(
        "The core needs a 64-bit Python 3.10 or later. Install one, and name it under PYTHON." + "".join(tried)
    )


def _step(
    feedback: Any,
    label: str,
    percent: int,
    python: str,
    arguments: Sequence[str],
    remedy: str = "",
    variables: dict[str, str] | None = None,
) -> None:
    lines: list[str] = []

    def on_line(line: str) -> None:
        lines.append(line)
        if line.startswith(("Collecting", "Processing", "Installing collected", "Compiling")):
            feedback.pushConsoleInfo(line[:200])
            feedback.setProgress(min(feedback.progress() + 40 / _PACKAGES, 99))

    feedback.setProgressText(label)
    feedback.setProgress(percent)
    if run_python(python, arguments, on_line, feedback.isCanceled, variables):
        message = f"{label} failed; any earlier setup is unchanged. {remedy}"
        raise QgsProcessingException("\n".join([message, *lines[-8:]]))
