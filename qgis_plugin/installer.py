"""Building the core's environment from the source that the plugin carries."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from qgis.core import QgsProcessingException, QgsProcessingFeedback

from .child import run_python
from .core import PYTHON_VARIABLE, overriding_python, save_python
from .interpreters import candidates, objection, python_in
from .places import SOURCE, environments_folder

_FOLDER_PREFIX = "core-"
_PIP_OPTIONS = ("--prefer-binary", "--no-input", "--disable-pip-version-check", "--progress-bar=off")

# The lines of output that are shown. Each moves the progress bar, by about 40% in all for pip's 35 packages.
_SIGNS_OF_PROGRESS = ("Collecting", "Processing", "Installing collected", "Compiling")
_PERCENT_PER_LINE = 40 / 35
_ALMOST_DONE_PERCENT = 99
_LONGEST_LINE = 200
_FAILURE_LINES = 8  # How much of its output is shown when a step fails.


@dataclass(frozen=True)
class _Step:
    """One command of the setup."""

    label: str
    start_percent: int
    python: str
    arguments: Sequence[str]
    remedy: str = ""
    variables: Mapping[str, str] = field(default_factory=dict)


def install(feedback: QgsProcessingFeedback, *, base_python: str = "", wheels: str = "", proxy: str = "") -> str:
    """Build a new environment, switch to it once it works, remove the older ones, and return its interpreter."""
    base_python = _choose_base_python(base_python, feedback)
    folder, older_folders = _make_folder()
    python = str(python_in(folder))
    steps = [
        _Step("Making the environment", start_percent=0, python=base_python, arguments=["-m", "venv", str(folder)]),
        _pip_step(python, wheels, proxy),
        _warm_up_step(python),
    ]
    try:
        feedback.pushInfo(f"Building an environment of {base_python} in {folder}")
        for step in steps:
            _run(step, feedback)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    save_python(python)
    for older_folder in older_folders:
        shutil.rmtree(older_folder, ignore_errors=True)
    if overriding_python():
        feedback.pushWarning(f"{PYTHON_VARIABLE} is set, and overrides this environment.")
    return python


def _choose_base_python(users_choice: str, feedback: QgsProcessingFeedback) -> str:
    """The user's interpreter, or else the first on this computer, that can hold the core."""
    rejections = []
    for python in [users_choice] if users_choice else candidates():
        reason = objection(python, feedback.isCanceled)
        if not reason:
            return python
        rejections.append(f"{python}: {reason}.")
    advice = "The core needs a 64-bit Python 3.10 or later. Install one, and name it under PYTHON."
    raise QgsProcessingException(" ".join([advice, *rejections]))


def _make_folder() -> tuple[Path, list[Path]]:
    """An empty folder for the new environment, and the folders of the older ones."""
    parent = environments_folder()
    try:
        parent.mkdir(parents=True, exist_ok=True)
        older_folders = list(parent.glob(f"{_FOLDER_PREFIX}*"))
        return Path(tempfile.mkdtemp(prefix=_FOLDER_PREFIX, dir=parent)), older_folders
    except OSError as error:
        raise QgsProcessingException(f"The folder {parent} cannot be written: {error.strerror}.") from None


def _pip_step(python: str, wheels: str, proxy: str) -> _Step:
    if wheels:
        origin = ["--no-index", f"--find-links={wheels}"]
        remedy = "Check that the folder holds all wheels."
    else:
        origin = []
        remedy = "Check the network, or name a proxy or wheels."
    return _Step(
        "Installing the libraries",
        start_percent=5,
        python=python,
        arguments=["-m", "pip", "install", *_PIP_OPTIONS, *origin, str(SOURCE)],
        remedy=remedy,
        variables={"PIP_PROXY": proxy, "http_proxy": proxy, "https_proxy": proxy} if proxy else {},
    )


def _warm_up_step(python: str) -> _Step:
    arguments = ["-m", "seisgeo.running.warm_up"]
    return _Step("Compiling and trying the core", start_percent=65, python=python, arguments=arguments)


def _run(step: _Step, feedback: QgsProcessingFeedback) -> None:
    lines: list[str] = []

    def on_line(line: str) -> None:
        lines.append(line)
        if line.startswith(_SIGNS_OF_PROGRESS):
            feedback.pushConsoleInfo(line[:_LONGEST_LINE])
            feedback.setProgress(min(feedback.progress() + _PERCENT_PER_LINE, _ALMOST_DONE_PERCENT))

    feedback.setProgressText(step.label)
    feedback.setProgress(step.start_percent)
    status = run_python(step.python, step.arguments, on_line, feedback.isCanceled, step.variables)
    if status != 0:
        message = f"{step.label} failed; any earlier setup is unchanged. {step.remedy}"
        raise QgsProcessingException("\n".join([message, *lines[-_FAILURE_LINES:]]))
