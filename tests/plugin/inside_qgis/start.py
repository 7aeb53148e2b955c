"""Runs in the QGIS desktop: starts the plugin, calls a script's main, and writes what that returns."""

import importlib
import json
import os
import sys
import traceback
from pathlib import Path

import qgis.utils
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QMessageBox


def start():
    folder = Path(os.environ["TEST_FOLDER"])
    try:
        given = json.loads((folder / "given.json").read_text())
        sys.dont_write_bytecode = True
        sys.path.insert(0, os.environ["TEST_SCRIPTS"])
        assert qgis.utils.loadPlugin("seisgeo_qgis")
        assert qgis.utils.startPlugin("seisgeo_qgis")
        report = importlib.import_module(given.pop("script")).main(folder, **given)
    except BaseException:
        report = {"crash": traceback.format_exc()}
    (folder / "report.json").write_text(json.dumps(report))
    os._exit(0)


def refuse_questions():
    """Nobody would answer a message box."""
    if isinstance(box := QApplication.activeModalWidget(), QMessageBox):
        Path(os.environ["TEST_FOLDER"], "report.json").write_text(json.dumps({"crash": box.text()}))
        os._exit(0)


watch = QTimer()
watch.timeout.connect(refuse_questions)
watch.start(500)
QTimer.singleShot(0, start)
