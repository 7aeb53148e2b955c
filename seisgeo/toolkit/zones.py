"""Figures for each polygon of a layer, the same way in every tool."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pyarrow as pa
import shapely

from seisgeo.errors import InputError
from seisgeo.geometry import Region
from seisgeo.geometry.crs import as_wkt
from seisgeo.log import Log
from seisgeo.products.layers import Column, Layer
from seisgeo.products.result import Figures
from seisgeo.products.scale import Scale
from seisgeo.products.styles import Graduated
from seisgeo.reading.fields import free_name
from seisgeo.reading.regions import Zones


def for_each_zone(zones: Zones, figures_of: Callable[[int], Figures], log: Log) -> list[Figures]:
    """A row for each zone, by its number. A zone that cannot give figures gets the reason as ``note``.

    A tool reports the rows as its figure ``zones``.
    """
    rows: list[Figures] = []
    for number, name in enumerate(zones.names):
        try:
            rows.append({"zone": name, **figures_of(number)})
        except InputError as error:
            rows.append({"zone": name, "note": str(error)})
        log.progress((number + 1) / len(zones.names))
    if failed := [row for row in rows if set(row) == {"zone", "note"}]:
        first = failed[0]
        log.warn(
            f"{len(failed):,} of {len(rows):,} zones have no result. The first is {first['zone']}: {first['note']}"
        )
    return rows


def with_users_fields(columns: Mapping[str, Column], fields: pa.Table | None) -> dict[str, Column]:
    """Our columns, then those of the user's layer under names that do not clash."""
    joined = dict(columns)
    if fields is not None:
        for name in fields.column_names:
            joined[free_name(name, list(joined))] = fields[name]
    return joined


def as_columns(rows: Sequence[Mapping[str, object]], always: Sequence[str] = ()) -> dict[str, Column]:
    """Rows as columns, with those named ``always`` even if no row has them. An empty column is one of numbers."""
    names = dict.fromkeys([*(name for row in rows for name in row), *always])
    columns: dict[str, Column] = {}
    for name in names:
        cells = [row.get(name) for row in rows]
        columns[name] = np.full(len(rows), np.nan) if all(cell is None for cell in cells) else cells
    return columns


def as_multipolygons(regions: Sequence[Region]) -> list[shapely.MultiPolygon]:
    """The shapes in one type of geometry, as a layer needs them."""
    return [shapely.multipolygons(shapely.get_parts(region.shape)) for region in regions]


def zones_layer(zones: Zones, rows: Sequence[Figures], coloured_by: str) -> Layer:
    """zones.gpkg, in the zones' own coordinate system."""
    columns = as_columns(rows, [coloured_by])
    scale = Scale.fitting(np.array(columns[coloured_by], float), "plasma_r")
    return Layer(
        "zones.gpkg",
        with_users_fields(columns, zones.fields),
        shapely.to_wkb(as_multipolygons(zones.regions)),
        "MultiPolygon",
        Graduated("fill", coloured_by, scale),
        crs=as_wkt(zones.regions[0].crs),
    )
