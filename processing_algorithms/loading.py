"""Loading results into the project, named and styled."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import (
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingLayerPostProcessorInterface,
    QgsProcessingUtils,
    QgsProject,
)
from qgis.PyQt.QtCore import QTimer

from ..qgis_plugin.wording import tr
from ..seisgeo.declarations import Output
from .layers import path_of


class _Styler(QgsProcessingLayerPostProcessorInterface):
    """Gives a loaded layer the style that lies beside its file."""

    def __init__(self, *, visible: bool) -> None:
        super().__init__()
        self._visible = visible

    def postProcessLayer(
        self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> None:
        layer.loadNamedStyle(str(path_of(layer).with_suffix(".qml")))
        layer.triggerRepaint()
        if not self._visible:  # Deferred, since later versions add the layer to the tree only after this call.
            QTimer.singleShot(0, partial(_switch_off, context.project(), layer.id()))


def _switch_off(project: QgsProject, layer_id: str) -> None:
    if node := project.layerTreeRoot().findLayer(layer_id):
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)


# QGIS takes over the C++ half of a post-processor only; the Python half must be kept alive.
_STYLERS: list[_Styler] = []


def layer_details(title: str, output_name: str, context: QgsProcessingContext) -> QgsProcessingContext.LayerDetails:
    """The request to load an output under this title, even where QGIS is set to name layers after their files."""
    details = QgsProcessingContext.LayerDetails(title, context.project(), output_name)
    details.forceName = True
    return details


def load_on_completion(name: str, output: Output, path: Path, context: QgsProcessingContext, *, visible: bool) -> None:
    """Have Processing add a result to the project when the run ends."""
    details = layer_details(tr(output.title), name, context)
    hints = QgsProcessingUtils.LayerHint
    details.layerTypeHint = hints.Raster if output.kind == "raster" else hints.Vector
    styler = _Styler(visible=visible)
    _STYLERS.append(styler)
    details.setPostProcessor(styler)
    context.addLayerToLoadOnCompletion(str(path), details)
