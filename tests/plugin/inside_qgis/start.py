"""Runs in the QGIS desktop: starts the plugin, calls a script's main, and writes what that returns."""

import faulthandler
import importlib
import json
import os
import sys
import traceback
from pathlib import Path

import qgis.utils
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QMessageBox

FOLDER = Path(os.environ["TEST_FOLDER"])
HANG_SECONDS = 400
WATCH_MILLISECONDS = 500


def finish(report):
    """Write the report and end QGIS at once, before it can ask whether to save the project."""
    (FOLDER / "report.json").write_text(json.dumps(report))
    os._exit(0)


def start():
    request = json.loads((FOLDER / "request.json").read_text())
    sys.dont_write_bytecode = True
    sys.path.insert(0, os.environ["TEST_SCRIPTS"])
    assert qgis.utils.loadPlugin("seisgeo_qgis")
    assert qgis.utils.startPlugin("seisgeo_qgis")
    script = importlib.import_module(request["script"])
    finish(script.main(FOLDER, **request["arguments"]))


def report_exception(*exception):
    finish({"crash": "".join(traceback.format_exception(*exception))})


def report_message_box():
    """Nobody would answer a message box, so it counts as a crash."""
    window = QApplication.activeModalWidget()
    if isinstance(window, QMessageBox):
        finish({"crash": window.text()})


sys.excepthook = report_exception
faulthandler.dump_traceback_later(HANG_SECONDS, exit=True, file=sys.__stderr__)
watch = QTimer()
watch.timeout.connect(report_message_box)
watch.start(WATCH_MILLISECONDS)
QTimer.singleShot(0, start)  # As soon as QGIS has finished starting.
