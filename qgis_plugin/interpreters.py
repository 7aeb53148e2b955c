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

_MINORS = (12, 13, 11, 14, 10)  # The best served by wheels come first.
_PROBE = """
import sys
if sys.version_info < (3, 10): sys.exit("it is Python %d.%d" % sys.version_info[:2])
if sys.maxsize < 2**32: sys.exit("it is a 32-bit Python")
import ensurepip, ssl, venv
"""


def candidates(
    platform: str = sys.platform,
    executable: str = sys.executable,
    prefix: str = sys.base_prefix,
    environment: Mapping[str, str] = os.environ,
) -> list[str]:
    """Paths worth trying, best first. On Windows and macOS ``executable`` is QGIS itself."""
    search = clean_environment(environment, platform).get("PATH", "")
    names = [*(f"python3.{minor}" for minor in _MINORS), "python3", "python"]
    on_path = [found for name in names if (found := shutil.which(name, path=search))]
    if platform == "win32":
        roots = [environment.get("LOCALAPPDATA", "") + "/Programs/Python", environment.get("PROGRAMFILES", "")]
        usual = [str(Path(root, f"Python3{minor}", "python.exe")) for minor in _MINORS for root in roots]
        # The "python" in WindowsApps opens the Store.
        paths = [*usual, *(path for path in on_path if "windowsapps" not in path.lower())]
        paths.append(str(Path(prefix, "python.exe")))
    elif platform == "darwin":
        folders = ("/Library/Frameworks/Python.framework/Versions/*/bin", "/opt/homebrew/bin", "/usr/local/bin")
        found_in = [glob.glob(f"{folder}/python3.{minor}") for minor in _MINORS for folder in folders]  # noqa: PTH207
        # The Python in QGIS's bundle makes broken environments.
        paths = [path for group in (*found_in, on_path) for path in group if ".app/" not in path]
    else:
        paths = [*([executable] if Path(executable).name.startswith("python") else []), *on_path]
    return list(dict.fromkeys(path for path in paths if Path(path).is_absolute() and Path(path).is_file()))


def objection(python: str, cancelled: Callable[[], bool]) -> str:
    """Why an interpreter will not do, or ''."""
    lines: list[str] = []
    try:
        status = run_python(python, ["-c", _PROBE], lines.append, cancelled)
    except OSError as error:
        return str(error.strerror)
    reason = lines[-1] if lines else "it does not run"
    return "" if status == 0 else "it lacks venv (on Debian, python3-venv)" if "ensurepip" in reason else reason


def python_in(environment: Path, platform: str = sys.platform) -> Path:
    """The interpreter of a virtual environment."""
    return environment / ("Scripts/python.exe" if platform == "win32" else "bin/python")
