"""Named points, such as towns or observations, from a layer or a table."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.reading.columns import Roles
from seisgeo.reading.fields import free_name
from seisgeo.reading.files import Source, name_of
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.places import read_epicentres
from seisgeo.reading.regions import feature_names
from seisgeo.reading.sources import read_tables
from seisgeo.reading.vocabulary import read_heading


@dataclass(frozen=True)
class Sites:
    """Points in WGS 84 degrees."""

    names: list[str]
    lon: Floats
    lat: Floats
    fields: Any = None  # A pyarrow table of their other columns.


def read_sites(path: Source, option: str, layer: str | None = None, name_field: str | None = None) -> Sites:
    """Every row must have a position."""
    file, options = name_of(path), ReadOptions(layer=layer)
    try:
        table, *more = read_tables(path, options, everything=True)
    except InputError as error:
        raise InputError(
            str(error)
            .replace("--layer", f"{option}-layer")
            .replace("time, longitude, latitude and magnitude", "longitude and latitude")
            .replace("event", "point")
        ) from None
    if more or not len(table):
        raise InputError(f"{option} {file} must hold one table with at least one point.")
    headings, found = [read_heading(name) for name in table.names], {}
    for role in ("lon", "lat") if table.points is None else ():
        ranked = sorted((own.roles[role], k) for k, own in enumerate(headings) if role in own.roles)
        if not ranked:
            raise InputError(
                f"{option} {file} needs columns named longitude and latitude; it has {', '.join(table.names)}."
            )
        found[role] = ranked[0][1]
    if table.points is not None and table.points.crs is None:
        raise InputError(f"{option} {file} has no coordinate system (CRS). Assign one and save it again.")
    lon, lat, _ = read_epicentres(table, Roles(found, [], headings), options, "", strict=True)
    if table.rejections or np.isnan(lon + lat).any():
        line = min([*(own.line for own in table.rejections), *table.lines[np.isnan(lon + lat)]])
        raise InputError(f"{file}, {table.line_word} {line}: the point has no valid position. Mend or remove it.")
    columns: dict[str, Any] = {}
    for k, column in table.columns.items():
        if k not in found.values():
            name = table.names[k] or f"column {k + 1}"
            columns[free_name(name, list(columns)) if name in columns else name] = column
    fields = pa.table(columns) if columns else None
    return Sites(feature_names(file, fields, lon.size, name_field, "site"), lon, lat, fields)
