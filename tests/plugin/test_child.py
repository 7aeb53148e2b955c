import os
import sys
from pathlib import Path

import pytest

from qgis_plugin.child import Cancelled, clean_environment, run_python
from qgis_plugin.interpreters import candidates, objection, python_in


def test_the_child_sees_nothing_of_qgis_on_windows():
    given = {
        "Path": r"D:\gis\bin;C:\Program Files\QGIS 3.40\apps\qt5\bin;C:\Windows",
        "OSGEO4W_ROOT": r"D:\gis",
        "PYTHONHOME": "x",
        "PROJ_DATA": "x",
        "HTTPS_PROXY": "kept",
    }
    assert clean_environment(given, "win32") == {
        "Path": r"C:\Windows",
        "OSGEO4W_ROOT": r"D:\gis",
        "HTTPS_PROXY": "kept",
    }


def program(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.touch(0o755)
    return str(path)


def test_windows_prefers_an_installed_python_to_that_of_qgis(tmp_path):
    own = program(tmp_path / "apps" / "Python39" / "python.exe")
    installed = program(tmp_path / "Programs" / "Python" / "Python312" / "python.exe")
    environment = {
        "LOCALAPPDATA": str(tmp_path),
        "PATH": str(Path(program(tmp_path / "WindowsApps" / "python")).parent),
    }
    assert candidates("win32", program(tmp_path / "qgis-bin.exe"), str(Path(own).parent), environment) == [
        installed,
        own,
    ]
    assert python_in(tmp_path, "win32") == tmp_path / "Scripts" / "python.exe"


def test_macos_never_uses_a_bundles_python(tmp_path):
    bundled, brewed = program(tmp_path / "GIS.app" / "bin" / "python3.12"), program(tmp_path / "brew" / "python3.11")
    found = candidates("darwin", bundled, "", {"PATH": f"{Path(bundled).parent}:{Path(brewed).parent}"})
    assert brewed in found
    assert bundled not in found


def test_an_interpreter_is_tried_before_use(tmp_path):
    assert objection(sys.executable, lambda: False) == ""
    assert "No such file" in objection(str(tmp_path / "absent"), lambda: False)


def test_a_child_that_ignores_the_request_to_stop_is_killed():
    lines = []
    script = "import os, signal, time; signal.signal(15, signal.SIG_IGN); print(os.getpid()); time.sleep(600)"
    with pytest.raises(Cancelled):
        run_python(sys.executable, ["-c", script], lines.append, lambda: bool(lines))
    with pytest.raises(ProcessLookupError):
        os.kill(int(lines[0]), 0)
