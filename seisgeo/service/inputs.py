"""The inputs of a request, as checked values for the worker."""

import json
import re
from typing import Any

from jsonschema import Draft4Validator

from seisgeo.declarations import Kind, Parameter, Tool, check_values
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid
from seisgeo.service.descriptions import is_required, offered_parameters
from seisgeo.service.input_schemas import CRS_CODE, value_schema
from seisgeo.service.uploads import Uploads

_MAX_VALUE_CHARACTERS = 10_000
_LIST_KINDS = (Kind.NUMBERS, Kind.EXTENT, Kind.POINT)


def take_inputs(
    tool: Tool, given: dict[str, Any], uploads: Uploads, *, exact_types: bool
) -> tuple[dict[str, Any], list[str]]:
    """The values, with each file stored and named by its path, and the warnings about them.

    With ``exact_types`` a value must fit its schema as it is. Without, it may be spelled as on the command line.
    """
    parameters = offered_parameters(tool)
    values: dict[str, Any] = {}
    warnings = []
    for name, value in given.items():
        if name not in parameters:
            raise InputError(f"{tool.name} has no input {name[:40]!r}. It has: {', '.join(parameters) or 'none'}.")
        parameter = parameters[name]
        if value is None:
            continue
        if parameter.is_file:
            values[name] = uploads.take(parameter, value)
            continue
        value = _unwrap(parameter, value)
        if parameter.kind is Kind.EXTENT and _has_heights(value):
            west, south, _, east, north, _ = value["bbox"]
            value = [west, south, east, north]
            warnings.append(f"The heights in the bbox of {name} were not used. Select events by their depth instead.")
        elif isinstance(value, dict):
            value = value.get("bbox", value)
        _check_shape(parameter, value)
        if exact_types:
            _check_schema(parameter, value)
        values[name] = value
    _check_together(tool, values)
    return values, warnings


def _unwrap(parameter: Parameter, value: Any) -> Any:
    """The content of a qualified value, which is ``{"value": …}``. A bbox may stand in one, or alone."""
    _check_degrees(parameter, value)
    if isinstance(value, dict) and "value" in value:
        value = value["value"]
        _check_degrees(parameter, value)
    if isinstance(value, dict) and "href" in value:
        raise InputError(f"{parameter.name} is no file, so it takes no link. Send its value.")
    return value


def _check_degrees(parameter: Parameter, value: Any) -> None:
    if isinstance(value, dict) and not str(value.get("crs", "CRS84")).endswith(("CRS84", "CRS84h")):
        raise InputError(f"{parameter.name} must be in degrees of longitude and latitude (CRS84).")


def _has_heights(value: Any) -> bool:
    """Whether it is a bbox of two corners with three coordinates each."""
    return isinstance(value, dict) and isinstance(value.get("bbox"), list) and len(value["bbox"]) == 6


def _check_shape(parameter: Parameter, value: Any) -> None:
    """Refuse what JSON can hold but the checks of the declarations do not expect."""
    is_list = parameter.kind in _LIST_KINDS
    allowed_types = (list, str) if is_list else (str, int, float)
    if not isinstance(value, allowed_types) or len(str(value)) > _MAX_VALUE_CHARACTERS:
        raise InputError(f"{parameter.name} needs {'a list of numbers' if is_list else 'one short value'}.")
    if isinstance(value, bool) and parameter.kind in (Kind.NUMBER, Kind.INTEGER):
        raise InputError(f"{parameter.name} needs a number.")
    if parameter.kind is Kind.CRS and not re.fullmatch(CRS_CODE, str(value)):  # A definition can name files.
        raise InputError(f"{parameter.name} needs a code such as EPSG:32654.")


def _check_schema(parameter: Parameter, value: Any) -> None:
    schema = value_schema(parameter)
    if not Draft4Validator(schema).is_valid(value):
        raise InputError(f"{parameter.name} is {json.dumps(value)[:60]}; it must fit the schema {json.dumps(schema)}.")


def _check_together(tool: Tool, values: dict[str, Any]) -> None:
    """Refuse now what the worker would refuse at its start."""
    checked = check_values(tool, values)
    for name, parameter in offered_parameters(tool).items():
        if is_required(parameter, tool) and name not in values:
            raise InputError(f"{name} is missing.")
    if checked.get("extent") and checked.get("cell") and not checked.get("region"):
        Grid.over(Extent.between(*checked["extent"]), checked["cell"])  # Refuses a grid above the limit.
