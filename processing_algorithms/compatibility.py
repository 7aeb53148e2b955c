"""Where QGIS 3.22 and later versions differ."""

from typing import Any

from qgis.core import Qgis, QgsTextFormat
from qgis.PyQt.QtCore import QMetaType, QVariant

if Qgis.QGIS_VERSION_INT >= 33800:
    FIELD_TYPES = {"text": QMetaType.Type.QString, "real": QMetaType.Type.Double, "integer": QMetaType.Type.LongLong}
else:
    FIELD_TYPES = {"text": QVariant.String, "real": QVariant.Double, "integer": QVariant.LongLong}


def _text_format(font: Any) -> Any:
    text = QgsTextFormat()
    text.setFont(font)
    text.setSize(font.pointSizeF())
    return text


def set_font(item: Any, font: Any, colour: Any) -> None:
    """Of a layout's label or scale bar."""
    if hasattr(item, "setTextFormat"):
        text = _text_format(font)
        text.setColor(colour)
        item.setTextFormat(text)
    else:
        item.setFont(font)
        item.setFontColor(colour)


def set_legend_font(legend: Any, part: Any, font: Any) -> None:
    """Of one part of a legend."""
    if hasattr(legend.rstyle(part), "setTextFormat"):
        legend.rstyle(part).setTextFormat(_text_format(font))
    else:
        legend.setStyleFont(part, font)
