"""From the menu: the prompt, the example, a zoning on the worker thread, and its report."""

import os
from pathlib import Path

import qgis.utils
from dialog import start, wait
from qgis.core import QgsApplication, QgsProject, QgsRasterLayer, QgsVectorLayer
from qgis.PyQt.QtWidgets import QApplication, QPushButton


def main(folder):
    python, plugin, project = (
        os.environ.pop("SEISGEO_PYTHON"),
        qgis.utils.plugins["seisgeo_qgis"],
        QgsProject.instance(),
    )
    plugin.unload()
    plugin.initGui()
    prompt = qgis.utils.iface.messageBar().currentItem().findChild(QPushButton)
    report = {"prompt": prompt.text()}
    prompt.click()
    report["opened"] = shown()[-1].algorithm().id()
    shown()[-1].close()

    os.environ["SEISGEO_PYTHON"] = python
    plugin.desktop.menu.actions()[1].trigger()
    dialog, ended = shown()[-1], []
    report["title"] = dialog.algorithm().displayName()
    dialog.setParameters({"CELL": 1, "EXTENT": "137,143,33,39 [EPSG:4326]"})
    dialog.algorithmFinished.connect(lambda successful, results: ended.append((successful, results)))
    dialog.runButton().click()
    wait(lambda: ended)
    assert ended[0][0], dialog.createFeedback().textLog()
    wait(lambda: len(project.mapLayers()) == 14)
    QgsApplication.processEvents()
    out = ended[0][1]["OUTPUT"]
    report["visible"] = [
        own.name() for own in project.layerTreeRoot().checkedLayers() if isinstance(own, QgsRasterLayer)
    ]
    report["settings"] = Path(out, "zoning.toml").read_text("utf-8")

    sketch = QgsVectorLayer("LineString?crs=EPSG:4326", "sketch", "memory")
    project.addMapLayer(sketch)
    _, ended = start("seisgeo:report", {"INPUT": out, "DPI": 50, "LAYERS": [sketch.id()]})
    wait(lambda: ended)
    return {**report, "printed": ended[0] and Path(out, "report.pdf").exists(), "layers": len(project.mapLayers())}


def shown():
    return [own for own in QApplication.topLevelWidgets() if own.isVisible() and hasattr(own, "algorithm")]
