"""Finding and running the Python that holds the core. These tests need no QGIS."""

import os
import sys
from pathlib import Path

import pytest

from qgis_plugin.child import Cancelled, clean_environment, run_python
from qgis_plugin.interpreters import candidates, objection, python_in


def test_the_child_sees_nothing_of_qgis_on_windows():
    environment = {
        "Path": r"D:\gis\bin;C:\Program Files\QGIS 3.40\apps\qt5\bin;C:\Windows",
        "OSGEO4W_ROOT": r"D:\gis",
        "PYTHONHOME": "x",
        "PROJ_DATA": "x",
        "HTTPS_PROXY": "kept",
    }
    assert clean_environment(environment, "win32") == {
        "Path": r"C:\Windows",
        "OSGEO4W_ROOT": r"D:\gis",
        "HTTPS_PROXY": "kept",
    }


def create_program(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(0o755)
    return str(path)


def never_cancelled():
    return False


def test_windows_prefers_an_installed_python_to_that_of_qgis_and_skips_that_of_the_store(tmp_path):
    qgis = create_program(tmp_path / "qgis-bin.exe")
    qgis_prefix = tmp_path / "apps" / "Python39"
    qgis_python = create_program(qgis_prefix / "python.exe")
    installed_python = create_program(tmp_path / "Programs" / "Python" / "Python312" / "python.exe")
    create_program(tmp_path / "WindowsApps" / "python")
    environment = {"LOCALAPPDATA": str(tmp_path), "PATH": str(tmp_path / "WindowsApps")}
    assert candidates("win32", qgis, str(qgis_prefix), environment) == [installed_python, qgis_python]


def test_the_python_of_an_environment_on_windows_lies_in_scripts(tmp_path):
    assert python_in(tmp_path, "win32") == tmp_path / "Scripts" / "python.exe"


def test_macos_never_uses_the_python_inside_an_application(tmp_path):
    bundled_python = create_program(tmp_path / "GIS.app" / "bin" / "python3.12")
    homebrew_python = create_program(tmp_path / "brew" / "python3.11")
    environment = {"PATH": f"{Path(bundled_python).parent}:{Path(homebrew_python).parent}"}
    found = candidates("darwin", bundled_python, "", environment)
    assert homebrew_python in found
    assert bundled_python not in found


def test_a_working_interpreter_is_accepted_and_a_missing_one_is_not(tmp_path):
    assert objection(sys.executable, never_cancelled) == ""
    assert "No such file" in objection(str(tmp_path / "absent"), never_cancelled)


STUBBORN_CHILD = """
import os, signal, time
signal.signal(signal.SIGTERM, signal.SIG_IGN)
print(os.getpid())
time.sleep(600)
"""


def test_a_child_that_ignores_the_request_to_stop_is_killed():
    lines = []
    with pytest.raises(Cancelled):
        run_python(sys.executable, ["-c", STUBBORN_CHILD], on_line=lines.append, cancelled=lambda: bool(lines))
    (process_id,) = lines
    with pytest.raises(ProcessLookupError):
        os.kill(int(process_id), 0)  # Signal 0 only asks whether the process exists.
