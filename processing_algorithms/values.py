"""What a user gave in QGIS, as the command line spells it."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsProcessingException,
    QgsProcessingParameters,
    QgsProperty,
)
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime, QVariant

from ..seisgeo.declarations import Kind, Parameter, check_value
from .definitions import AUTOMATIC

_BOX_IN_DEGREES = re.compile(r"([^,]+),([^,]+),([^,]+),([^,\[]+?)\s*(?:\[(?:EPSG:4326|OGC:CRS84)?\])?", re.IGNORECASE)


def plain(value: Any, context: Any) -> Any:
    """A value with its expression worked out, and None for Qt's null and for empty text."""
    if isinstance(value, QgsProperty):
        value = value.value(context.expressionContext())[0]
    if isinstance(value, QVariant):
        value = None if value.isNull() else value.value()
    return None if isinstance(value, str) and not value.strip() else value


def listed(value: Any, context: Any) -> list[Any]:
    """The items of a value that may be one, several or none."""
    value = plain(value, context)
    items = [plain(item, context) for item in (value if isinstance(value, (list, tuple)) else [value])]
    return [item for item in items if item is not None]


def default_words(parameter: Parameter) -> list[str]:
    """What ``option`` gives for the parameter's default."""
    return [] if parameter.default is None else [f"{parameter.flag}={check_value(parameter, parameter.default)}"]


def iso_text(value: Any) -> str | None:
    """A Qt date or time as it was written. Local time gets no offset, since the machine's zone means nothing here."""
    if isinstance(value, QDateTime):
        if value.isNull():
            return None
        if value.timeSpec() == Qt.TimeSpec.LocalTime:
            return f"{iso_text(value.date())}T{iso_text(value.time()) or '00:00'}"
        return f"{iso_text(value.toUTC().date())}T{iso_text(value.toUTC().time())}Z"
    if isinstance(value, QDate):
        return value.toString("yyyy-MM-dd") or None
    return (value.toString("HH:mm:ss.zzz") or None) if isinstance(value, QTime) else None


def crs_text(crs: Any) -> str:
    """A coordinate system as the core reads it."""
    return str(crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(crs.WktVariant.WKT_PREFERRED))


def option(definition: Any, parameter: Parameter, parameters: dict[str, Any], context: Any) -> list[str]:
    """The words for one parameter that is no file; none if it was left open."""
    value, kind = plain(parameters.get(definition.name()), context), parameter.kind
    if value is None:
        return []
    if kind is Kind.FLAG:
        return [parameter.flag] if _flag(parameter, value) else []
    if kind is Kind.CHOICE:
        choices = definition.options()
        if value not in choices and str(value).isdecimal() and int(value) < len(choices):
            value = choices[int(value)]
        value = None if value == AUTOMATIC else value
    elif kind is Kind.EXTENT:
        value = _extent(definition, value, context)
    elif kind is Kind.POINT and not (isinstance(value, str) and "[" not in value):
        degrees = QgsCoordinateReferenceSystem("EPSG:4326")
        point = QgsProcessingParameters.parameterAsPoint(definition, {definition.name(): value}, context, degrees)
        value = [point.x(), point.y()]
    elif kind is Kind.CRS and not (isinstance(value, str) and re.fullmatch(r"(?i)EPSG:\d+", value)):
        crs = QgsProcessingParameters.parameterAsCrs(definition, value, context)
        value = crs_text(crs) if crs.isValid() else value if isinstance(value, str) else None
    elif kind is Kind.COLUMN and isinstance(value, list):
        value = ",".join(value)
    value = check_value(parameter, iso_text(value) or value)
    if value is None:
        return []
    return [f"{parameter.flag}={','.join(map(str, value)) if isinstance(value, list) else value}"]


def _flag(parameter: Parameter, value: Any) -> bool:
    words = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
    return bool(check_value(parameter, words.get(str(value).lower(), value)))


def _extent(definition: Any, value: Any, context: Any) -> list[Any]:
    """West, south, east and north. Text is split here, because QGIS would swap a west and east that cross 180°."""
    match = _BOX_IN_DEGREES.fullmatch(value.strip()) if isinstance(value, str) else None
    if match:
        return list(match.group(1, 3, 2, 4))
    given = {definition.name(): value}
    box = QgsProcessingParameters.parameterAsExtent(definition, given, context)
    crs = QgsProcessingParameters.parameterAsExtentCrs(definition, given, context)
    degrees = QgsCoordinateReferenceSystem("EPSG:4326")
    if box.isEmpty():
        raise QgsProcessingException(f"EXTENT needs west,east,south,north or a layer; it has {value!r}.")
    if crs.isValid() and crs != degrees:
        transform = QgsCoordinateTransform(crs, degrees, context.transformContext())
        try:
            usual = transform.transformBoundingBox(box)
            across = transform.transformBoundingBox(box, handle180Crossover=True)
        except QgsCsException:
            raise QgsProcessingException("EXTENT lies partly off the Earth. Give it in degrees.") from None
        crosses = usual.width() > 300 and 0 < (across.xMaximum() - across.xMinimum()) % 360 < 180
        box = across if crosses else usual
    west, east = (-180, 180) if box.xMaximum() - box.xMinimum() >= 360 else (box.xMinimum(), box.xMaximum())
    return [west, max(box.yMinimum(), -90), east, min(box.yMaximum(), 90)]
