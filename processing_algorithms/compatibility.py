"""Where QGIS 3.22 and later versions differ."""

from __future__ import annotations

from qgis.core import (
    Qgis,
    QgsLayoutItemLabel,
    QgsLayoutItemLegend,
    QgsLayoutItemScaleBar,
    QgsLegendStyle,
    QgsMapLayer,
    QgsTextFormat,
)
from qgis.PyQt.QtCore import QMetaType, QVariant
from qgis.PyQt.QtGui import QColor, QFont

_QGIS_3_38 = 33800

# The types of a QgsField.
if Qgis.QGIS_VERSION_INT >= _QGIS_3_38:
    TEXT_FIELD = QMetaType.Type.QString
    REAL_FIELD = QMetaType.Type.Double
    INTEGER_FIELD = QMetaType.Type.LongLong
else:
    TEXT_FIELD = QVariant.String
    REAL_FIELD = QVariant.Double
    INTEGER_FIELD = QVariant.LongLong


def text_format(font: QFont) -> QgsTextFormat:
    """A font in the form that later versions ask for."""
    style = QgsTextFormat()
    style.setFont(font)
    style.setSize(font.pointSizeF())
    return style


def set_font(item: QgsLayoutItemLabel | QgsLayoutItemScaleBar, font: QFont, colour: QColor) -> None:
    """Set the font and the colour of an item's text."""
    if hasattr(item, "setTextFormat"):
        style = text_format(font)
        style.setColor(colour)
        item.setTextFormat(style)
    else:
        item.setFont(font)
        item.setFontColor(colour)


def set_legend_font(legend: QgsLayoutItemLegend, part: QgsLegendStyle.Style, font: QFont) -> None:
    """Set the font of one part of a legend, such as its title."""
    if hasattr(legend.rstyle(part), "setTextFormat"):
        legend.rstyle(part).setTextFormat(text_format(font))
    else:
        legend.setStyleFont(part, font)


def set_service_name(layer: QgsMapLayer, name: str) -> None:
    """Set the name of a layer in a web map service."""
    if hasattr(layer.serverProperties(), "setShortName"):
        layer.serverProperties().setShortName(name)
    else:
        layer.setShortName(name)
