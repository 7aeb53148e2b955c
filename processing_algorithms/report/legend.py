"""The legend of a map sheet. Lengths are in millimetres."""

from __future__ import annotations

import textwrap

from qgis.core import (
    QgsLayerTreeLayer,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLegendModel,
    QgsLegendStyle,
    QgsMapLayer,
    QgsMapLayerLegendUtils,
    QgsPrintLayout,
)

from ..compatibility import set_legend_font
from .items import Box, font, place

_POINTS = 7.5
_SYMBOL_HEIGHT = 3.4
_GAP_BETWEEN_SYMBOLS = 0.7
_GAP_BETWEEN_LAYERS = 1.6
_LETTERS_PER_LINE = 27
_WORD_JOINER = "\u2060"  # A character that is not seen.


def add_legend(layout: QgsPrintLayout, box: Box) -> None:
    """Add an empty legend in the standard style."""
    legend = QgsLayoutItemLegend(layout)
    place(legend, "legend", box)
    parts = QgsLegendStyle.Style
    for heading in (parts.Title, parts.Group, parts.Subgroup):
        set_legend_font(legend, heading, font(_POINTS, bold=True))
    set_legend_font(legend, parts.SymbolLabel, font(_POINTS))
    legend.setSymbolHeight(_SYMBOL_HEIGHT)
    legend.rstyle(parts.Symbol).setMargin(QgsLegendStyle.Side.Top, _GAP_BETWEEN_SYMBOLS)
    legend.rstyle(parts.Subgroup).setMargin(QgsLegendStyle.Side.Top, _GAP_BETWEEN_LAYERS)
    legend.rstyle(parts.Subgroup).setMargin(QgsLegendStyle.Side.Bottom, _GAP_BETWEEN_SYMBOLS)
    legend.setLineSpacing(0.4)
    legend.setBackgroundEnabled(False)


def fill_legend(
    legend: QgsLayoutItemLegend, frame: QgsLayoutItemMap, raster: QgsMapLayer, unit: str, others: list[QgsMapLayer]
) -> None:
    """List the raster's colours under its unit, and then the other layers."""
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    legend.setTitle("")
    model = legend.model()
    model.rootGroup().removeAllChildren()

    colours = _add_layer(model, raster, heading=unit)
    _leave_out_band_name(model, colours)
    model.refreshLayerLegend(colours)
    for layer in others:
        model.refreshLayerLegend(_add_layer(model, layer, heading=layer.name()))


def _add_layer(model: QgsLegendModel, layer: QgsMapLayer, heading: str) -> QgsLayerTreeLayer:
    # A legend has no way to quote the start of an expression, so that is broken up.
    heading = heading.replace("[%", f"[{_WORD_JOINER}%")
    wrapped = "\n".join(textwrap.wrap(heading, _LETTERS_PER_LINE))
    node = model.rootGroup().addLayer(layer)
    node.setCustomProperty("legend/title-label", wrapped or " ")  # An empty one would bring back the layer's name.
    return node


def _leave_out_band_name(model: QgsLegendModel, raster_node: QgsLayerTreeLayer) -> None:
    """QGIS may put the band's name before the colours, as an entry of another type."""
    entries = model.layerLegendNodes(raster_node)
    if len(entries) > 1 and type(entries[0]) is not type(entries[1]):
        QgsMapLayerLegendUtils.setLegendNodeOrder(raster_node, list(range(1, len(entries))))
