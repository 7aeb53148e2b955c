"""The real dialog: one run to its end, and one that is cancelled."""

import time

import processing
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtWidgets import QProgressBar


def wait(condition, seconds=300):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QgsApplication.processEvents()
        time.sleep(0.01)


def start(algorithm, parameters):
    dialog, ended = processing.createAlgorithmDialog(algorithm, parameters), []
    dialog.algorithmFinished.connect(lambda successful, _: ended.append(successful))
    dialog.show()
    dialog.runButton().click()
    return dialog, ended


def main(folder, table):
    project = QgsProject.instance()
    layer = QgsVectorLayer(f"file://{table}?xField=longitude&yField=latitude&crs=EPSG:4326", "events", "delimitedtext")
    project.addMapLayer(layer)
    given = {"INPUT": layer, "OUTPUT": str(folder / "out")}
    dialog, _ = start("seisgeo:usle", given)
    wait(lambda: len(project.mapLayers()) == 4)
    rasters = [node for node in project.layerTreeRoot().findLayers() if node.layer() is not layer]
    picker = dialog.mainWidget().wrappers["MAG_COLUMN"].wrappedWidget()
    report = {
        "loaded": {node.name(): node.layer().renderer().type() for node in rasters},
        "pickers": [picker.itemText(k) for k in range(picker.count())],
        "summary": (folder / "out" / "summary.json").read_text("utf-8"),
    }

    dialog, _ = start("seisgeo:usle", {**given, "CELL": 0.02, "ALL_CELLS": True, "ROTATIONS": 1000})
    wait(lambda: dialog.findChild(QProgressBar).value() >= 15 and dialog.findChild(QProgressBar).maximum())
    clicked = time.monotonic()
    dialog.cancelButton().click()
    wait(lambda: QgsApplication.taskManager().countActiveTasks() == 0, 20)  # The whole run would take many minutes.
    return {**report, "seconds to cancel": time.monotonic() - clicked}
