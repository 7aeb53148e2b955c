"""Making a source tree's lists, and comparing two of them."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

from scripts.source_trees import environment_of

Interface = dict[str, list[str]]  # The facts about each subject, such as a command or a function.

SYSTEM_PATH = "/usr/bin:/bin"  # With a virtual environment first, QGIS would not find its own modules.
_DEMAND = "requires "
_PROBES = Path(__file__).with_name("probes")


def broken_promises(released: Interface, current: Interface) -> list[str]:
    """A subject or a fact may come, but not go. With a demand on the caller it is the other way round."""
    broken = []
    for subject, facts in released.items():
        if subject not in current:
            broken.append(f"{subject} is gone")
            continue
        lost = [fact for fact in facts if fact not in current[subject] and not fact.startswith(_DEMAND)]
        demanded = [fact for fact in current[subject] if fact not in facts and fact.startswith(_DEMAND)]
        broken += [f"{subject} lost: {fact}" for fact in lost]
        broken += [f"{subject} now {fact}" for fact in demanded]
    return broken


def list_commands(source: Path) -> Interface:
    """The commands, the tools' declarations, and the keys of what a run writes and prints."""
    return _ask([sys.executable, _PROBES / "commands.py"], environment_of(source))


def list_python_names(source: Path, also: Iterable[str] = ()) -> Interface:
    """The names in each package's ``__all__`` and in the docs, and those of ``also`` that can be imported."""
    return _ask([sys.executable, _PROBES / "python_names.py", source, *also], environment_of(source))


def list_service(source: Path) -> Interface:
    """The routes and processes of a real server on loopback."""
    return _ask([sys.executable, _PROBES / "service.py"], environment_of(source) | {"SEISGEO_TOKEN": ""})


def list_algorithms(source: Path) -> Interface:
    """The algorithms that the plugin's zip gives to real QGIS."""
    with tempfile.TemporaryDirectory() as home:
        environment = install_plugin(source, Path(home))
        return _ask(["python3", _PROBES / "algorithms.py"], environment)


def find_qgis_process() -> str | None:
    """The program, if QGIS is installed. Debian 12's wrapper is broken, so the binary comes first."""
    return shutil.which("qgis_process.bin", path=SYSTEM_PATH) or shutil.which("qgis_process", path=SYSTEM_PATH)


def install_plugin(source: Path, home: Path) -> dict[str, str]:
    """Unpack a source tree's plugin into a new profile, and return the variables under which QGIS uses that."""
    archive = home / "seisgeo_qgis.zip"
    subprocess.run([sys.executable, source / "scripts" / "build_plugin.py", archive], check=True)
    with zipfile.ZipFile(archive) as files:
        files.extractall(home / "plugins")
    return {
        **{name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "SEISGEO"))},
        "PATH": SYSTEM_PATH,
        "QT_QPA_PLATFORM": "offscreen",
        "QGIS_PLUGINPATH": str(home / "plugins"),
        "QGIS_CUSTOM_CONFIG_PATH": str(home / "profile"),
    }


def _ask(command: list[str | Path], environment: dict[str, str]) -> Interface:
    with tempfile.TemporaryDirectory() as scratch:
        return json.loads(subprocess.check_output(command, cwd=scratch, env=environment))
