"""The options that a user gave in QGIS, as the command line spells them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterDefinition,
    QgsProcessingParameters,
    QgsRectangle,
)

from ..seisgeo.declarations import Kind, Parameter, check_value
from .definitions import AUTOMATIC
from .values import comma_separated, evaluated, iso_text

_DEGREES = "EPSG:4326"
_BOX_IN_DEGREES = re.compile(
    r"(?P<west>[^,]+),(?P<east>[^,]+),(?P<south>[^,]+),(?P<north>[^,\[]+?)"
    r"\s*(?:\[(?:EPSG:4326|OGC:CRS84)?\])?",
    re.IGNORECASE,
)
_EPSG_CODE = re.compile(r"EPSG:\d+", re.IGNORECASE)
_TRUTH_OF_WORDS = {"true": True, "1": True, "yes": True, "false": False, "0": False, "no": False}
# A box across the antimeridian, if transformed in the usual way, comes out wider than this many degrees.
_NEARLY_ROUND_THE_EARTH = 300


def option_argument(
    definition: QgsProcessingParameterDefinition, parameter: Parameter, value: object, context: QgsProcessingContext
) -> str | None:
    """The argument for an option, such as ``--min-mag=4.5``, or None if it was left open or switched off."""
    value = evaluated(value, context)
    if value is None:
        return None
    if parameter.kind is Kind.FLAG:
        is_on = check_value(parameter, _TRUTH_OF_WORDS.get(str(value).lower(), value))
        return parameter.flag if is_on else None
    checked = check_value(parameter, _in_plain_types(definition, parameter.kind, value, context))
    return None if checked is None else f"{parameter.flag}={comma_separated(checked)}"


def default_argument(parameter: Parameter) -> str | None:
    """What ``option_argument`` gives for the parameter's default."""
    if parameter.default is None:
        return None
    return f"{parameter.flag}={check_value(parameter, parameter.default)}"


def chosen_word(choices: Sequence[str], value: object) -> object:
    """A choice that was given by its word or by its number in the list, and None for ``auto``."""
    is_number = value not in choices and str(value).isdecimal()
    if is_number and int(str(value)) < len(choices):
        value = choices[int(str(value))]
    return None if value == AUTOMATIC else value


def _in_plain_types(
    definition: QgsProcessingParameterDefinition, kind: Kind, value: object, context: QgsProcessingContext
) -> object:
    """A value without the classes of QGIS and Qt, so that the declaration can check it."""
    if kind is Kind.CHOICE:
        return chosen_word(definition.options(), value)
    if kind is Kind.EXTENT:
        return _extent_in_degrees(definition, value, context)
    if kind is Kind.POINT:
        return _point_in_degrees(definition, value, context)
    if kind is Kind.CRS:
        return _crs_text(definition, value, context)
    if kind is Kind.COLUMN:
        return comma_separated(value)
    return iso_text(value) or value


def _point_in_degrees(
    definition: QgsProcessingParameterDefinition, value: object, context: QgsProcessingContext
) -> str | list[float]:
    """Longitude and latitude. Text is in degrees already, unless a system follows in brackets."""
    if isinstance(value, str) and "[" not in value:
        return value
    degrees = QgsCoordinateReferenceSystem(_DEGREES)
    point = QgsProcessingParameters.parameterAsPoint(definition, {definition.name(): value}, context, degrees)
    return [point.x(), point.y()]


def _crs_text(definition: QgsProcessingParameterDefinition, value: object, context: QgsProcessingContext) -> str | None:
    """A coordinate system as an EPSG code or as WKT. Text that QGIS does not understand is left to the core."""
    if isinstance(value, str) and _EPSG_CODE.fullmatch(value):
        return value
    crs = QgsProcessingParameters.parameterAsCrs(definition, value, context)
    if not crs.isValid():
        return value if isinstance(value, str) else None
    if crs.authid().startswith("EPSG:"):
        return crs.authid()
    return crs.toWkt(crs.WktVariant.WKT_PREFERRED)


def _extent_in_degrees(
    definition: QgsProcessingParameterDefinition, value: object, context: QgsProcessingContext
) -> list[str] | list[float]:
    """West, south, east and north. Text is split here, because QGIS would swap a west and east that cross 180°."""
    if isinstance(value, str) and (match := _BOX_IN_DEGREES.fullmatch(value.strip())):
        return list(match.group("west", "south", "east", "north"))
    parameters = {definition.name(): value}
    box = QgsProcessingParameters.parameterAsExtent(definition, parameters, context)
    crs = QgsProcessingParameters.parameterAsExtentCrs(definition, parameters, context)
    if box.isEmpty():
        raise QgsProcessingException(f"EXTENT needs west,east,south,north or a layer; it has {value!r}.")
    degrees = QgsCoordinateReferenceSystem(_DEGREES)
    if crs.isValid() and crs != degrees:
        box = _transform_to_degrees(box, QgsCoordinateTransform(crs, degrees, context.transformContext()))
    return _sides_on_earth(box)


def _transform_to_degrees(box: QgsRectangle, transform: QgsCoordinateTransform) -> QgsRectangle:
    """The box in degrees. If it crosses the antimeridian, its west is greater than its east."""
    try:
        usual_box = transform.transformBoundingBox(box)
        crossing_box = transform.transformBoundingBox(box, handle180Crossover=True)
    except QgsCsException:
        raise QgsProcessingException("EXTENT lies partly off the Earth. Give it in degrees.") from None
    crossing_width = (crossing_box.xMaximum() - crossing_box.xMinimum()) % 360
    crosses_antimeridian = usual_box.width() > _NEARLY_ROUND_THE_EARTH and 0 < crossing_width < 180
    return crossing_box if crosses_antimeridian else usual_box


def _sides_on_earth(box: QgsRectangle) -> list[float]:
    """West, south, east and north of a box in degrees, cut down where it is larger than the Earth."""
    south = max(box.yMinimum(), -90)
    north = min(box.yMaximum(), 90)
    if box.xMaximum() - box.xMinimum() >= 360:
        return [-180, south, 180, north]
    return [box.xMinimum(), south, box.xMaximum(), north]
