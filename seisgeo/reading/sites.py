"""Named points, such as towns or observations, from a layer or a table."""

from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.reading.columns import Roles, column_given
from seisgeo.reading.fields import free_name
from seisgeo.reading.files import Source, name_of
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.places import read_epicentres
from seisgeo.reading.regions import feature_names
from seisgeo.reading.sources import read_tables
from seisgeo.reading.table import Column, Table
from seisgeo.reading.vocabulary import read_heading


@dataclass(frozen=True)
class Sites:
    """Points in WGS 84 degrees."""

    names: list[str]
    lon: Floats
    lat: Floats
    fields: pa.Table | None = None  # Their other columns, if they have any.


def read_sites(path: Source, option: str, layer: str | None = None, name_field: str | None = None) -> Sites:
    """The points of a file that was given with ``option``, such as --sites. Every row must have a position."""
    options = ReadOptions(layer=layer)
    return sites_of_table(read_one_table(path, option, options), path, option, options, name_field)


def sites_of_table(
    table: Table, path: Source, option: str, options: ReadOptions, name_field: str | None = None
) -> Sites:
    """The points of a table that was read from ``path``."""
    file = name_of(path)
    roles = _find_position(table, f"{option} {file}", options)
    lon, lat, _ = read_epicentres(table, roles, options, thousands="", strict=True)

    faulty_lines = [rejection.line for rejection in table.rejections]
    faulty_lines += table.lines[np.isnan(lon) | np.isnan(lat)].tolist()
    if faulty_lines:
        raise InputError(
            f"{file}, {table.line_word} {min(faulty_lines)}: the point has no valid position. Mend or remove it."
        )
    fields = _other_fields(table, used=roles.found.values())
    return Sites(feature_names(file, fields, lon.size, name_field, "site"), lon, lat, fields)


def read_one_table(path: Source, option: str, options: ReadOptions) -> Table:
    """The table of a file of points, with all its columns."""
    try:
        tables = read_tables(path, options, everything=True)
    except InputError as error:  # The readers speak of catalogs.
        message = str(error).replace("--layer", f"{option}-layer")
        message = message.replace("time, longitude, latitude and magnitude", "longitude and latitude")
        raise InputError(message.replace("event", "point")) from None
    table = _without_empty_rows(tables[0])
    if len(tables) > 1 or not len(table):
        raise InputError(f"{option} {name_of(path)} must hold one table with at least one point.")
    return table


def _without_empty_rows(table: Table) -> Table:
    """Spreadsheets leave rows of bare separators below the data."""
    if table.points is not None:
        return table
    rows = np.flatnonzero(~table.are_empty(np.arange(len(table))))
    columns = {column: cells.take(rows) for column, cells in table.columns.items()}
    return replace(table, columns=columns, lines=table.lines[rows])


def _find_position(table: Table, described: str, options: ReadOptions) -> Roles:
    """The columns of longitude and latitude; none if the table has geometries. ``described`` names it in errors."""
    headings = [read_heading(name) for name in table.names]
    found = {}
    if table.points is None or options.names_coordinates:
        for role in ("lon", "lat"):
            if role in options.columns:
                found[role] = column_given(table, role, options.columns[role])
                continue
            ranks = {column: heading.roles[role] for column, heading in enumerate(headings) if role in heading.roles}
            if not ranks:
                raise InputError(
                    f"{described} needs columns named longitude and latitude; it has {', '.join(table.names)}."
                )
            found[role] = min(ranks, key=ranks.__getitem__)
    elif table.points.crs is None:
        raise InputError(f"{described} has no coordinate system (CRS). Assign one and save it again.")
    return Roles(found, magnitudes=[], headings=headings)


def _other_fields(table: Table, used: Collection[int]) -> pa.Table | None:
    fields: dict[str, Column] = {}
    for column, cells in table.columns.items():
        if column not in used:
            name = table.names[column] or f"column {column + 1}"
            if name in fields:
                name = free_name(name, list(fields))
            fields[name] = cells
    return pa.table(fields) if fields else None
