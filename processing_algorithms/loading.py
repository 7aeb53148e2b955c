"""Loading results into the project, named and styled."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsProcessingUtils
from qgis.PyQt.QtCore import QTimer

from ..qgis_plugin.core import tr
from ..seisgeo.declarations import Output


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def __init__(self, shown: bool) -> None:
        super().__init__()
        self._shown = shown

    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        layer.loadNamedStyle(str(Path(layer.source().split("|")[0]).with_suffix(".qml")))
        layer.triggerRepaint()
        if not self._shown:  # Later versions add the layer to the tree only after this call.
            QTimer.singleShot(0, partial(_switch_off, context.project(), layer.id()))


def _switch_off(project: Any, layer_id: str) -> None:
    if node := project.layerTreeRoot().findLayer(layer_id):
        node.setItemVisibilityChecked(False)
        node.setExpanded(False)


# QGIS takes over the C++ half of a post-processor only; the Python half must be kept alive.
_STYLERS: list[_Styler] = []


def load_on_completion(name: str, output: Output, path: Path, context: Any, *, shown: bool) -> None:
    """Have Processing add a result to the project when the run ends."""
    hints = QgsProcessingUtils.LayerHint
    hint = hints.Raster if output.kind == "raster" else hints.Vector
    details = QgsProcessingContext.LayerDetails(tr(output.title), context.project(), name, hint)
    details.forceName = True
    _STYLERS.append(_Styler(shown))
    details.setPostProcessor(_STYLERS[-1])
    context.addLayerToLoadOnCompletion(str(path), details)
