"""Fixtures that run the plugin in real QGIS."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT, require

from scripts.interface.lists import find_qgis_process, install_plugin

SCRIPTS = Path(__file__).parent / "inside_qgis"
TIMEOUT_SECONDS = 900


class Qgis:
    """Real QGIS with a new profile and the built zip. ``core_python`` stands in for the setup, if it is given."""

    def __init__(self, home, core_python):
        self.program = find_qgis_process()
        require(self.program, "QGIS is not installed")
        self.home = home
        self.environment = install_plugin(ROOT, home)
        if core_python:
            self.environment["SEISGEO_PYTHON"] = core_python
        assert self.call(self.program, "plugins", "enable", "seisgeo_qgis").returncode == 0

    def call(self, *command, **variables):
        """Run any program in QGIS's environment, with these further variables."""
        words = [str(word) for word in command]
        environment = {**self.environment, **variables}
        return subprocess.run(words, env=environment, capture_output=True, text=True, timeout=TIMEOUT_SECONDS)

    def attempt(self, algorithm, **parameters):
        """Run an algorithm by qgis_process, and return the finished process. A list gives a parameter many values."""
        arguments = []
        for name, given in parameters.items():
            values = given if isinstance(given, list) else [given]
            arguments += [f"{name}={value}" for value in values]
        return self.call(self.program, "--json", "run", f"seisgeo:{algorithm}", "--", *arguments)

    def run(self, algorithm, **parameters):
        """Run an algorithm that must succeed, and return its outputs."""
        process = self.attempt(algorithm, **parameters)
        assert process.returncode == 0, process.stderr
        return json.loads(process.stdout)["results"]

    def refusal(self, algorithm, **parameters):
        """Run an algorithm that must fail without a traceback, and return what it printed."""
        process = self.attempt(algorithm, **parameters)
        printed = process.stderr + process.stdout
        assert process.returncode != 0
        assert "Traceback" not in printed
        return printed

    def desktop(self, script, folder, language="en", **arguments):
        """Call ``main(folder, **arguments)`` of a script of inside_qgis in the desktop program, and return its report.

        The computer's time zone is Rome's there, so that a time that is wrongly taken as local shows.
        """
        require(shutil.which("xvfb-run"), "Xvfb is not installed")
        (folder / "request.json").write_text(json.dumps({"script": script, "arguments": arguments}, default=str))
        virtual_screen = ("xvfb-run", "-a", "-s", "-screen 0 1600x1000x24")
        qgis = ("qgis", "--nologo", "--noversioncheck", "--lang", language, "--profiles-path", folder / "profile")
        variables = {
            "QT_QPA_PLATFORM": "xcb",
            "TZ": "Europe/Rome",
            "TEST_FOLDER": str(folder),
            "TEST_SCRIPTS": str(SCRIPTS),
        }
        process = self.call(*virtual_screen, *qgis, "--code", SCRIPTS / "start.py", **variables)
        assert (folder / "report.json").exists(), process.stderr
        report = json.loads((folder / "report.json").read_text())
        assert "crash" not in report, report["crash"]
        return report


@pytest.fixture(scope="session")
def qgis(tmp_path_factory):
    """QGIS whose core is this environment."""
    return Qgis(tmp_path_factory.mktemp("qgis"), core_python=sys.executable)


@pytest.fixture
def new_qgis(tmp_path):
    """QGIS that has no core yet."""
    return Qgis(tmp_path, core_python=None)
