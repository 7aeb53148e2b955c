"""What the scripts share: opening a catalog, pressing Run, and waiting."""

import time

import processing
from qgis.core import QgsApplication, QgsVectorLayer


def delimited_text_layer(table):
    return QgsVectorLayer(f"file://{table}?xField=longitude&yField=latitude&crs=EPSG:4326", "events", "delimitedtext")


def wait_until(condition, seconds=300):
    """Let QGIS work until the condition holds."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "timed out"
        QgsApplication.processEvents()
        time.sleep(0.01)


def open_dialog(algorithm, parameters):
    dialog = processing.createAlgorithmDialog(algorithm, parameters)
    dialog.show()
    return dialog


def run_to_the_end(dialog):
    """Press Run, wait for the algorithm to succeed, and return its outputs."""
    endings = []
    dialog.algorithmFinished.connect(lambda has_succeeded, outputs: endings.append((has_succeeded, outputs)))
    dialog.runButton().click()
    wait_until(lambda: endings)
    has_succeeded, outputs = endings[0]
    assert has_succeeded, dialog.createFeedback().textLog()
    return outputs
