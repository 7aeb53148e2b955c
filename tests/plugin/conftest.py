import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from support import require

from scripts.build_plugin import build

SYSTEM_PATH = "/usr/bin:/bin"  # With a virtual environment first, QGIS would not find its own modules.
INSIDE = Path(__file__).parent / "inside_qgis"


class Qgis:
    """Real QGIS with a new profile and the built zip."""

    def __init__(self, home, python):
        self.program = next(
            filter(None, (shutil.which(n, path=SYSTEM_PATH) for n in ("qgis_process.bin", "qgis_process"))), None
        )
        require(self.program, "QGIS is not installed")
        self.home = home
        build(home / "seisgeo_qgis.zip")
        with zipfile.ZipFile(home / "seisgeo_qgis.zip") as archive:
            archive.extractall(home / "plugins")
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "SEISGEO"))},
            "PATH": SYSTEM_PATH,
            "QT_QPA_PLATFORM": "offscreen",
            "QGIS_PLUGINPATH": str(home / "plugins"),
            "QGIS_CUSTOM_CONFIG_PATH": str(home / "profile"),
            **({"SEISGEO_PYTHON": python} if python else {}),
        }
        assert self.call(self.program, "plugins", "enable", "seisgeo_qgis").returncode == 0

    def call(self, *command, **variables):
        environment = {**self.environment, **variables}
        return subprocess.run([*map(str, command)], env=environment, capture_output=True, text=True, timeout=900)

    def attempt(self, name, **parameters):
        words = [f"{key}={own}" for key, v in parameters.items() for own in (v if isinstance(v, list) else [v])]
        return self.call(self.program, "--json", "run", f"seisgeo:{name}", "--", *words)

    def run(self, name, **parameters):
        done = self.attempt(name, **parameters)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)["results"]

    def refusal(self, name, **parameters):
        done = self.attempt(name, **parameters)
        assert done.returncode != 0
        assert "Traceback" not in done.stderr + done.stdout
        return done.stderr + done.stdout

    def desktop(self, script, folder, language="en", **given):
        """Run a script of inside_qgis in the desktop program, and return what it reports."""
        require(shutil.which("xvfb-run"), "Xvfb is not installed")
        (folder / "given.json").write_text(json.dumps({"script": script, **given}, default=str))
        screen = ("xvfb-run", "-a", "-s", "-screen 0 1600x1000x24")
        qgis = ("qgis", "--nologo", "--noversioncheck", "--lang", language, "--profiles-path", folder / "profile")
        variables = {"QT_QPA_PLATFORM": "xcb", "TEST_FOLDER": str(folder), "TEST_SCRIPTS": str(INSIDE)}
        done = self.call(*screen, *qgis, "--code", INSIDE / "start.py", **variables, TZ="Europe/Rome")
        assert (folder / "report.json").exists(), done.stderr
        report = json.loads((folder / "report.json").read_text())
        assert "crash" not in report, report["crash"]
        return report


@pytest.fixture(scope="session")
def qgis(tmp_path_factory):
    """QGIS whose core is this environment."""
    return Qgis(tmp_path_factory.mktemp("qgis"), sys.executable)


@pytest.fixture
def new_qgis(tmp_path):
    """QGIS that has no core yet."""
    return Qgis(tmp_path, None)
