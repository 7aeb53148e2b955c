"""Open a report's project, and save one of its sheets as a template with a label of the user's."""

from qgis.core import QgsLayoutItemLabel, QgsProject, QgsRasterLayer, QgsReadWriteContext
from qgis.PyQt.QtCore import QRectF


def main(folder, project_file):
    project = QgsProject.instance()
    assert project.read(project_file)
    layers = project.mapLayers().values()
    layouts = project.layoutManager().printLayouts()
    _summary, first_map_sheet, *_ = layouts
    save_with_a_label(first_map_sheet, folder / "institute.qpt")
    return {
        "rasters": sum(isinstance(layer, QgsRasterLayer) for layer in layers),
        "broken": [layer.name() for layer in layers if not layer.isValid()],
        "layouts": len(layouts),
        "crs": project.crs().toProj(),
    }


def save_with_a_label(layout, template):
    label = QgsLayoutItemLabel(layout)
    label.setText("Our institute")
    layout.addLayoutItem(label)
    upper_right_corner = QRectF(230, 5, 60, 8)
    label.attemptSetSceneRect(upper_right_corner)
    layout.saveAsTemplate(str(template), QgsReadWriteContext())
