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


def finish(report):
    Path(os.environ["TEST_FOLDER"], "report.json").write_text(json.dumps(report))
    os._exit(0)


def start():
    folder = Path(os.environ["TEST_FOLDER"])
    given = json.loads((folder / "given.json").read_text())
    sys.dont_write_bytecode = True
    sys.path.insert(0, os.environ["TEST_SCRIPTS"])
    assert qgis.utils.loadPlugin("seisgeo_qgis")
    assert qgis.utils.startPlugin("seisgeo_qgis")
    finish(importlib.import_module(given.pop("script")).main(folder, **given))


def refuse_questions():
    """Nobody would answer a message box."""
    if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
        finish({"crash": box.text()})


sys.excepthook = lambda *error: finish({"crash": "".join(traceback.format_exception(*error))})
faulthandler.dump_traceback_later(400, exit=True, file=sys.__stderr__)
watch = QTimer()
watch.timeout.connect(refuse_questions)
watch.start(500)
QTimer.singleShot(0, start)
