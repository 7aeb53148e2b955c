"""How the layers of a report are drawn. Sizes are in millimetres, and colours are red, green, blue and opacity."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping

from qgis.core import (
    QgsColorRampLegendNodeSettings,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMapLayerLegend,
    QgsMarkerSymbol,
    QgsRasterLayer,
    QgsRendererRange,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsVectorLayerUtils,
)

COASTLINE = {"style": "no", "outline_color": "#0b4f8a", "outline_width": "0.3"}
LAND = {"color": "#f1efe8", "outline_style": "no", "outline_width": "0.3"}
_FAULT = {"color": "#1a1a1a", "width": "0.22"}

_RING = {"color": "255,255,255,110", "outline_color": "#111111", "outline_width": "0.2"}
_SMALLEST_RING = 1.2
_RING_GROWTH = 1.1  # From one class of magnitude to the next.
_LARGEST_RING = 7
_MOST_EPICENTRES = 200
_ABOVE_ALL_MAGNITUDES = 11
_ROUNDING_ERROR = 1e-6  # Keeps a magnitude that lies on an edge in the class above it.

# In "0.2 g" or "≥ 0.2 g", all that follows the number.
_UNIT_AFTER_VALUE = re.compile(r"(?<=[^≤≥]) .*")


def style_polygons(layer: QgsVectorLayer, fill: Mapping[str, str]) -> None:
    """Draw all polygons alike, as ``LAND`` or as ``COASTLINE``."""
    layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(fill)))


def style_faults(layer: QgsVectorLayer) -> None:
    """Draw thin dark lines."""
    layer.setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple(_FAULT)))


def style_epicentres(layer: QgsVectorLayer) -> None:
    """Draw only the strongest events, as rings that grow with magnitude and leave the map visible."""
    magnitudes, *_ = QgsVectorLayerUtils.getDoubleValues(layer, "magnitude")
    lower_edges = _lower_edges(sorted(magnitudes)[-_MOST_EPICENTRES:])
    upper_edges = [*lower_edges[1:], _ABOVE_ALL_MAGNITUDES]
    classes = []
    for rank, (low, high) in enumerate(zip(lower_edges, upper_edges)):
        diameter = min(_SMALLEST_RING + _RING_GROWTH * rank, _LARGEST_RING)
        ring = QgsMarkerSymbol.createSimple({**_RING, "size": str(diameter)})
        label = f"{low:g} ≤ M < {high:g}" if high < _ABOVE_ALL_MAGNITUDES else f"M ≥ {low:g}"
        classes.append(QgsRendererRange(low - _ROUNDING_ERROR, high - _ROUNDING_ERROR, ring, label))
    layer.setRenderer(QgsGraduatedSymbolRenderer("magnitude", classes))


def _lower_edges(magnitudes: list[float]) -> list[float]:
    """Where the classes of magnitude begin: the first at a multiple of 0.5, and the others at whole magnitudes."""
    weakest_rounded_up = math.ceil(min(magnitudes) * 2 - _ROUNDING_ERROR) / 2
    strongest_rounded_down = math.floor(max(magnitudes) * 2) / 2
    first_edge = min(weakest_rounded_up, strongest_rounded_down)
    whole_magnitudes = range(math.floor(first_edge) + 1, math.floor(max(magnitudes)) + 1)
    return [first_edge, *whole_magnitudes]


def list_colours_in_legend(raster: QgsRasterLayer) -> None:
    """Have a legend list each value in place of a colour bar, and without the unit, which its heading gives."""
    if not isinstance(raster.renderer(), QgsSingleBandPseudoColorRenderer):
        return
    ramp = raster.renderer().shader().rasterShaderFunction()
    settings = QgsColorRampLegendNodeSettings()
    settings.setUseContinuousLegend(False)
    ramp.setLegendSettings(settings)
    entries = ramp.colorRampItemList()
    for entry in entries:
        entry.label = _UNIT_AFTER_VALUE.sub("", entry.label)
    ramp.setColorRampItemList(entries)
    raster.setLegend(QgsMapLayerLegend.defaultRasterLegend(raster))
