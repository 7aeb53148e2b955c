"""Open a report's project, and save one of its sheets as a template with a label of the user's."""

from itertools import combinations

from qgis.core import (
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPicture,
    QgsProject,
    QgsRasterLayer,
    QgsReadWriteContext,
)
from qgis.PyQt.QtCore import QRectF


def main(folder, project_file):
    project = QgsProject.instance()
    assert project.read(project_file)
    layers = project.mapLayers().values()
    layouts = project.layoutManager().printLayouts()
    first_map_sheet = next(layout for layout in layouts if layout.itemById("map"))
    save_with_a_label(first_map_sheet, folder / "institute.qpt")
    return {
        "rasters": sum(isinstance(layer, QgsRasterLayer) for layer in layers),
        "broken": [layer.name() for layer in layers if not layer.isValid()],
        "layouts": len(layouts),
        "misplaced": [trouble for layout in layouts for trouble in misplaced_items(layout)],
        "crs": project.crs().toProj(),
    }


def misplaced_items(layout):
    """Those that leave the page, and the texts, pictures and maps that lie on each other."""
    kinds = (QgsLayoutItemLabel, QgsLayoutItemPicture, QgsLayoutItemMap)
    items = [item for item in layout.items() if isinstance(item, kinds) and item.id() not in ("", "band")]
    boxes = {item: item.mapRectToScene(item.rect()).adjusted(0.1, 0.1, -0.1, -1.2) for item in items}
    page = layout.pageCollection().page(0).rect()
    troubles = [item.id() for item, box in boxes.items() if not page.contains(box)]
    troubles += [
        f"{one.id()} on {other.id()}" for one, other in combinations(items, 2) if boxes[one].intersects(boxes[other])
    ]
    return [f"{layout.name()}: {trouble}" for trouble in troubles]


def save_with_a_label(layout, template):
    label = QgsLayoutItemLabel(layout)
    label.setText("Our institute")
    layout.addLayoutItem(label)
    upper_right_corner = QRectF(230, 5, 60, 8)
    label.attemptSetSceneRect(upper_right_corner)
    layout.saveAsTemplate(str(template), QgsReadWriteContext())
