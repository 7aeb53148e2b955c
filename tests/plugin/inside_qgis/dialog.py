"""The real dialog: one run to its end, and one that is cancelled."""

import time

from driving import delimited_text_layer, open_dialog, run_to_the_end, wait_until
from qgis.core import QgsApplication, QgsProject
from qgis.PyQt.QtWidgets import QProgressBar

MAIN_MAPS = 3  # A, B and C.
SLOW_OPTIONS = {"CELL": 0.02, "ALL_CELLS": True, "ROTATIONS": 1000}  # With these a run would take many minutes.
COMPUTING_PERCENT = 15  # By then the catalog has been read.


def main(folder, table):
    project = QgsProject.instance()
    events = delimited_text_layer(table)
    project.addMapLayer(events)
    parameters = {"INPUT": events, "OUTPUT": str(folder / "out")}

    dialog = open_dialog("seisgeo:usle", parameters)
    run_to_the_end(dialog)
    wait_until(lambda: len(project.mapLayers()) == 1 + MAIN_MAPS)
    map_nodes = [node for node in project.layerTreeRoot().findLayers() if node.layer() is not events]
    picker = dialog.mainWidget().wrappers["MAG_COLUMN"].wrappedWidget()
    report = {
        "loaded": {node.name(): node.layer().renderer().type() for node in map_nodes},
        "pickers": [picker.itemText(index) for index in range(picker.count())],
        "summary": (folder / "out" / "summary.json").read_text("utf-8"),
    }

    slow_dialog = open_dialog("seisgeo:usle", {**parameters, **SLOW_OPTIONS})
    report["seconds to cancel"] = run_and_cancel(slow_dialog)
    return report


def run_and_cancel(dialog):
    """Press Run, then Cancel while the core computes, and return the seconds that it takes to stop."""
    dialog.runButton().click()
    bar = dialog.findChild(QProgressBar)
    wait_until(lambda: bar.maximum() > 0 and bar.value() >= COMPUTING_PERCENT)
    clicked = time.monotonic()
    dialog.cancelButton().click()
    wait_until(lambda: QgsApplication.taskManager().countActiveTasks() == 0, seconds=20)
    return time.monotonic() - clicked
