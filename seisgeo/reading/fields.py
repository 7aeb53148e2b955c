"""What a catalog says of its events besides time, place and magnitude."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.reading.columns import is_seisgeo_catalog
from seisgeo.reading.events import Events
from seisgeo.reading.magnitudes import CONVERTED_CLASS_TYPE
from seisgeo.reading.table import Column, as_text

# Names that have a fixed meaning in a GeoPackage of events.
RESERVED = ("fid", "geom", "time", "magnitude", "depth_km", "mag_type", "event_id", "event_type", "source")


def event_fields(events: Events) -> pa.Table:
    """``mag_type``, ``event_id``, ``event_type`` and ``source``, then the table's other columns as they were."""
    table = events.table
    has_source = "source" in events.roles.found
    fields = {
        "mag_type": _magnitude_types(events),
        "event_id": events.text("id"),
        "event_type": events.text("type"),
        "source": events.text("source") if has_source else pa.repeat(table.file, events.rows.size),
    }
    used = _columns_used(events)
    is_from_seisgeo = is_seisgeo_catalog(table.names)
    every_row_is_an_event = events.rows.size == len(table)
    for column, cells in table.columns.items():
        name = table.names[column].strip() or f"column {column + 1}"
        # A catalog that seisgeo wrote keeps even its empty fields, so that writing it again changes nothing.
        is_needless = (name == "fid") if is_from_seisgeo else (cells.null_count == len(cells))
        if column not in used and not is_needless:
            fields[free_name(name, [*RESERVED, *fields])] = cells if every_row_is_an_event else cells.take(events.rows)
    return pa.table(fields)


def _columns_used(events: Events) -> set[int]:
    """The columns that the catalog or the four fixed fields already hold. One headed Mw or the like stays a field."""
    roles = events.roles
    used = set(events.time_columns)  # A column with the role of time or date may have been passed over.
    used |= {column for role, column in roles.found.items() if role not in ("time", "date")}
    preferred = roles.magnitudes[0]
    if not roles.magnitude_kind(preferred):
        used.add(preferred)
    return used


def _magnitude_types(events: Events) -> pa.StringArray:
    """The stated type of the catalog's preferred magnitude, or the kind that its column's header names."""
    roles = events.roles
    types = events.text("mag_type")
    source_column = events.magnitudes.column[events.rows]
    for column in roles.magnitudes:
        kind = roles.magnitude_kind(column)
        if kind or column != roles.magnitudes[0]:
            types = pc.if_else(source_column == column, kind, types)
    return pc.if_else(events.magnitudes.from_class[events.rows], CONVERTED_CLASS_TYPE, types)


def free_name(name: str, taken: Sequence[str]) -> str:
    """``name``, changed if a GeoPackage, which ignores case, would confuse it with another.

    A reserved name gets ``original_`` in front, and one that is taken gets ``_2``, ``_3`` and so on behind.
    """
    taken_in_lower_case = {other.lower() for other in taken}
    stem = f"original_{name}" if name.lower() in RESERVED else name
    candidate = stem
    number = 1
    while candidate.lower() in taken_in_lower_case:
        number += 1
        candidate = f"{stem}_{number}"
    return candidate


def join_fields(parts: Sequence[pa.Table]) -> pa.Table:
    """One table under another. Names match whatever their case, and columns whose types differ become text."""
    first_spellings: dict[str, str] = {}
    tables = []
    for part in parts:
        names = [first_spellings.setdefault(name.lower(), name) for name in part.column_names]
        tables.append(part.rename_columns(names))
    for name in first_spellings.values():
        types = {table.schema.field(name).type for table in tables if name in table.column_names}
        if len(types) > 1:
            tables = [_with_field_as_text(table, name) for table in tables]
    return pa.concat_tables(tables, promote_options="default")


def _with_field_as_text(fields: pa.Table, name: str) -> pa.Table:
    return with_field(fields, name, as_text(fields[name])) if name in fields.column_names else fields


def with_field(fields: pa.Table, name: str, values: Column) -> pa.Table:
    """``fields`` with this column, in place of any of that name. In a list or a NumPy array, NaN becomes null."""
    if isinstance(values, np.ndarray | list):
        values = pa.array(values, from_pandas=True)
    names_in_lower_case = [other.lower() for other in fields.column_names]
    if name.lower() in names_in_lower_case:
        return fields.set_column(names_in_lower_case.index(name.lower()), name, values)
    return fields.append_column(name, values)
