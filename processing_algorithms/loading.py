"""Loading results into the project, named and styled."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingContext, QgsProcessingLayerPostProcessorInterface, QgsProcessingUtils

from ..seisgeo.declarations import Output


class _Styler(QgsProcessingLayerPostProcessorInterface):
    def postProcessLayer(self, layer: Any, context: Any, feedback: Any) -> None:
        layer.loadNamedStyle(str(Path(layer.source().split("|")[0]).with_suffix(".qml")))
        layer.triggerRepaint()


# QGIS takes over the C++ half of a post-processor only; the Python half must be kept alive.
_STYLERS: list[_Styler] = []


def load_on_completion(output: Output, path: Path, context: Any) -> None:
    """Have Processing add a result to the project when the run ends."""
    hints = QgsProcessingUtils.LayerHint
    hint = hints.Raster if output.kind == "raster" else hints.Vector
    details = QgsProcessingContext.LayerDetails(output.title, context.project(), output.name.upper(), hint)
    details.forceName = True
    _STYLERS.append(_Styler())
    details.setPostProcessor(_STYLERS[-1])
    context.addLayerToLoadOnCompletion(str(path), details)
