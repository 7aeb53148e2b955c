"""Open a report's project, and save one of its sheets as a template with a label of the user's."""

from qgis.core import QgsLayoutItemLabel, QgsProject, QgsRasterLayer, QgsReadWriteContext
from qgis.PyQt.QtCore import QRectF


def main(folder, project):
    own = QgsProject.instance()
    assert own.read(project)
    layers, layouts = own.mapLayers().values(), own.layoutManager().printLayouts()
    label = QgsLayoutItemLabel(layouts[1])
    label.setText("Our institute")
    layouts[1].addLayoutItem(label)
    label.attemptSetSceneRect(QRectF(230, 5, 60, 8))
    layouts[1].saveAsTemplate(str(folder / "own.qpt"), QgsReadWriteContext())
    return {
        "rasters": sum(isinstance(layer, QgsRasterLayer) for layer in layers),
        "broken": [layer.name() for layer in layers if not layer.isValid()],
        "layouts": len(layouts),
        "crs": own.crs().toProj(),
    }
