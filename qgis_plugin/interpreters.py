"""Finding a Python that can hold the core. Nothing here needs QGIS."""

from __future__ import annotations

import glob
import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Callable

from .child import clean_environment, run_python

_MINOR_VERSIONS = (12, 13, 11, 14, 10)  # Of Python 3. Those for which most libraries have wheels come first.
_MACOS_FOLDERS = ("/Library/Frameworks/Python.framework/Versions/*/bin", "/opt/homebrew/bin", "/usr/local/bin")
# Run by a candidate, which may be very old. If it fails, its last line of output says why.
_PROBE = """
import sys
if sys.version_info < (3, 10):
    sys.exit("it is Python %d.%d" % sys.version_info[:2])
if sys.maxsize < 2**32:
    sys.exit("it is a 32-bit Python")
import ensurepip, ssl, venv
"""


def candidates(
    platform: str = sys.platform,
    executable: str = sys.executable,
    prefix: str = sys.base_prefix,
    environment: Mapping[str, str] = os.environ,
) -> list[str]:
    """Paths worth trying, best first. On Windows and macOS ``executable`` is QGIS itself."""
    on_path = _pythons_on(clean_environment(environment, platform).get("PATH", ""))
    if platform == "win32":
        paths = _windows_candidates(on_path, prefix, environment)
    elif platform == "darwin":
        paths = _macos_candidates(on_path)
    elif Path(executable).name.startswith("python"):
        paths = [executable, *on_path]
    else:
        paths = on_path
    existing = [path for path in paths if Path(path).is_absolute() and Path(path).is_file()]
    return list(dict.fromkeys(existing))


def _pythons_on(search_path: str) -> list[str]:
    names = [*(f"python3.{minor}" for minor in _MINOR_VERSIONS), "python3", "python"]
    return [path for name in names if (path := shutil.which(name, path=search_path))]


def _windows_candidates(on_path: list[str], qgis_prefix: str, environment: Mapping[str, str]) -> list[str]:
    roots = [environment.get("LOCALAPPDATA", "") + "/Programs/Python", environment.get("PROGRAMFILES", "")]
    installed = [str(Path(root, f"Python3{minor}", "python.exe")) for minor in _MINOR_VERSIONS for root in roots]
    # The "python" in WindowsApps only opens the Store.
    real_on_path = [path for path in on_path if "windowsapps" not in path.lower()]
    qgis_python = str(Path(qgis_prefix, "python.exe"))
    return [*installed, *real_on_path, qgis_python]


def _macos_candidates(on_path: list[str]) -> list[str]:
    patterns = [f"{folder}/python3.{minor}" for minor in _MINOR_VERSIONS for folder in _MACOS_FOLDERS]
    installed = [path for pattern in patterns for path in glob.glob(pattern)]  # noqa: PTH207
    # The Python in QGIS's bundle makes broken environments.
    return [path for path in (*installed, *on_path) if ".app/" not in path]


def objection(python: str, cancelled: Callable[[], bool]) -> str:
    """Why an interpreter will not do, or '' if it will."""
    lines: list[str] = []
    try:
        status = run_python(python, ["-c", _PROBE], lines.append, cancelled)
    except OSError as error:
        return str(error.strerror)
    if status == 0:
        return ""
    if not lines:
        return "it does not run"
    if "ensurepip" in lines[-1]:
        return "it lacks venv (on Debian, python3-venv)"
    return lines[-1]


def python_in(environment: Path, platform: str = sys.platform) -> Path:
    """The interpreter of a virtual environment."""
    return environment / ("Scripts/python.exe" if platform == "win32" else "bin/python")
