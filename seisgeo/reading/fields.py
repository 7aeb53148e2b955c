"""What a catalog says of its events besides time, place and magnitude."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.reading.columns import is_own_catalog
from seisgeo.reading.events import Events
from seisgeo.reading.table import Column, as_text

# Names that a GeoPackage of events has a use of its own for.
RESERVED = ("fid", "geom", "time", "magnitude", "depth_km", "mag_type", "event_id", "event_type", "source")


def event_fields(events: Events) -> pa.Table:
    """``mag_type``, ``event_id``, ``event_type`` and ``source``, then the table's other columns as they were."""
    table, roles = events.table, events.roles
    own = is_own_catalog(table.names)
    fields = {"mag_type": _magnitude_types(events), "event_id": events.text("id"), "event_type": events.text("type")}
    fields["source"] = events.text("source") if "source" in roles.found else pa.repeat(table.file, events.rows.size)
    used = {*events.time_columns, *(k for role, k in roles.found.items() if role not in ("time", "date"))}
    if not roles.magnitude_kind(roles.magnitudes[0]):
        used.add(roles.magnitudes[0])
    every_row = events.rows.size == len(table)
    for position, column in table.columns.items():
        name = table.names[position].strip() or f"column {position + 1}"
        empty = column.null_count == len(column) and not own
        if position not in used and not empty and not (own and name == "fid"):
            fields[free_name(name, [*RESERVED, *fields])] = column if every_row else column.take(events.rows)
    return pa.table(fields)


def free_name(name: str, taken: Sequence[str]) -> str:
    """``name``, changed if a GeoPackage, which ignores case, would confuse it with another."""
    lower = {own.lower() for own in taken}
    name = f"original_{name}" if name.lower() in RESERVED else name
    return next(
        own for k in range(1, len(taken) + 2) if (own := name if k == 1 else f"{name}_{k}").lower() not in lower
    )


def join_fields(parts: Sequence[pa.Table]) -> pa.Table:
    """One table under another. Names match whatever their case; columns whose types differ become text."""
    spelling: dict[str, str] = {}
    parts = [part.rename_columns([spelling.setdefault(n.lower(), n) for n in part.column_names]) for part in parts]
    for name in spelling.values():
        if len({part.schema.field(name).type for part in parts if name in part.column_names}) > 1:
            parts = [
                with_field(part, name, as_text(part[name])) if name in part.column_names else part for part in parts
            ]
    return pa.concat_tables(parts, promote_options="default")


def with_field(fields: pa.Table, name: str, values: Column) -> pa.Table:
    """``fields`` with this column, in place of any of that name. NaN becomes null."""
    values = pa.array(values, from_pandas=True) if isinstance(values, np.ndarray | list) else values
    names = [own.lower() for own in fields.column_names]
    if name.lower() in names:
        return fields.set_column(names.index(name.lower()), name, values)
    return fields.append_column(name, values)


def _magnitude_types(events: Events) -> Column:
    """The stated type of the catalog's own magnitude, or the kind that its column's header names."""
    roles, types = events.roles, events.text("mag_type")
    source = events.magnitudes.column[events.rows]
    for column in roles.magnitudes:
        if (kind := roles.magnitude_kind(column)) or column != roles.magnitudes[0]:
            types = pc.if_else(source == column, kind, types)
    return pc.if_else(events.magnitudes.from_class[events.rows], "MK", types)
