"""What the fields of ``--zones`` say of the sources within each zone."""

import math
from dataclasses import replace
from typing import TypedDict, cast

import pyarrow as pa

from seisgeo.declarations import Parameter, Tool, check_value
from seisgeo.errors import InputError
from seisgeo.hazard import Setting
from seisgeo.hazard.sources import SourceZone
from seisgeo.log import Log
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.regions import Zones
from seisgeo.reading.table import as_text

# The names, in any case, of the fields that stand for an option within a zone. An earlier name is preferred.
_FIELD_NAMES = {
    "model": ("model",),
    "mechanism": ("mechanism",),
    "max_mag": ("max_mag", "mmax", "m_max"),
    "depth": ("depth_km", "depth"),
}


class _ZoneValues(TypedDict, total=False):
    """The options that one zone gives."""

    model: str
    mechanism: str
    max_mag: float
    depth: float


def source_fields(zones: Zones) -> dict[str, str]:
    """The field of the zones that stands for each option, of those that they have one for."""
    field_of_lower_case = {field.lower(): field for field in _field_names(zones)}
    found = {}
    for option, names in _FIELD_NAMES.items():
        if present := [field_of_lower_case[name] for name in names if name in field_of_lower_case]:
            found[option] = present[0]
    return found


def source_zones(zones: Zones, setting: Setting, max_mag: float, tool: Tool, log: Log) -> list[SourceZone]:
    """Each zone with the values of its fields. ``setting`` and ``max_mag`` fill in what it leaves out."""
    described = []
    for region, given in zip(zones.regions, _values_by_zone(zones, tool, log), strict=True):
        zone_setting = replace(
            setting,
            model=given.get("model", setting.model),
            depth_km=given.get("depth", setting.depth_km),
            mechanism=given.get("mechanism", setting.mechanism),
        )
        described.append(SourceZone(region, zone_setting, given.get("max_mag", max_mag)))
    return described


def _field_names(zones: Zones) -> list[str]:
    return [] if zones.fields is None else zones.fields.column_names


def _values_by_zone(zones: Zones, tool: Tool, log: Log) -> list[_ZoneValues]:
    """Each value is checked as the tool's option of the same name would be."""
    fields = source_fields(zones)
    if zones.fields is None or not fields:
        raise InputError(
            "--zones needs a field named model, depth_km, mechanism or max_mag. "
            f"It has: {', '.join(_field_names(zones)) or 'none'}."
        )
    rows: list[dict[str, str | float]] = [{} for _ in zones.names]
    for option, field in fields.items():
        parameter = tool.parameter(option)
        cells = _cells(zones.fields[field], parameter)
        for row, zone_name, cell in zip(rows, zones.names, cells, strict=True):
            if cell is None:
                continue
            try:
                row[option] = check_value(parameter, cell)
            except InputError as error:
                raise InputError(f"The field {field} of {zone_name}: {error}") from None
        if empty := cells.count(None):
            log.warn(f"{empty} of {len(rows)} zones have no {field}, and were given {parameter.flag}.")
    return cast(list[_ZoneValues], rows)


def _cells(column: pa.ChunkedArray, parameter: Parameter) -> list[str | float | None]:
    """A field's values, with None for an empty one. Text that should be a number is kept, to be refused by name."""
    texts = as_text(column).to_pylist()
    if parameter.choices:
        return [text or None for text in texts]
    numbers = read_numbers(column)
    cells: list[str | float | None] = []
    for text, number, unreadable in zip(texts, numbers.values, numbers.unreadable, strict=True):
        if unreadable:
            cells.append(text or None)
        else:
            cells.append(None if math.isnan(number) else number)
    return cells
