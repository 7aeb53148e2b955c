"""Polygon layers: as one region, or as zones."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from seisgeo.errors import InputError
from seisgeo.geometry.region import Region
from seisgeo.reading.files import Source, name_of
from seisgeo.reading.layers import Layer, read_shapes
from seisgeo.reading.table import as_text
from seisgeo.reading.vocabulary import fold

_POLYGON = 3
MAX_ZONES = 2000
_NAME_FIELDS = (
    "name",
    "zone",
    "zonename",
    "site",
    "town",
    "city",
    "platename",
    "название",
    "имя",
    "город",
    "id",
    "code",
)


@dataclass(frozen=True)
class Zones:
    """Each polygon feature of a layer."""

    names: list[str]
    regions: list[Region]
    fields: Any  # A pyarrow table.


def read_region(path: Source, layer: str | None = None) -> tuple[Region, list[str]]:
    """The union of a layer's polygons, and warnings about them."""
    found = read_shapes(path, layer, option="--region-layer", shape="Polygon", fields=False)
    shapes, warnings = _polygons(name_of(path), found)
    return Region(shapely.union_all(shapes), found.crs), warnings


def read_zones(path: Source, layer: str | None = None, name_field: str | None = None) -> tuple[Zones, list[str]]:
    """A layer's polygons one by one, named by a field or else numbered, and warnings about them."""
    file = name_of(path)
    found = read_shapes(path, layer, option="--zones-layer", shape="Polygon", fields=True)
    shapes, warnings = _polygons(file, found)
    rows = np.flatnonzero(~shapely.is_empty(shapes))
    if rows.size > MAX_ZONES:
        raise InputError(f"{file} holds {rows.size:,} zones; the limit is {MAX_ZONES:,}. Select fewer.")
    fields = found.fields.select(found.names) if found.names else None
    names = feature_names(file, fields, shapes.size, name_field, "zone")
    names, fields = [names[row] for row in rows], None if fields is None else fields.take(rows)
    return Zones(names, [Region(shapes[row], found.crs) for row in rows], fields), warnings


def feature_names(file: str, fields: Any, count: int, name_field: str | None, word: str) -> list[str]:
    """From the field that was named, or a usual one; where that is empty, ``word`` and the feature's number."""
    listed = [] if fields is None else fields.column_names
    if name_field and name_field not in listed:
        raise InputError(f"{file} has no field {name_field!r}. It has: {', '.join(listed) or 'none'}.")
    name_field = name_field or next((own for usual in _NAME_FIELDS for own in listed if fold(own) == usual), None)
    given = as_text(fields[name_field]).to_pylist() if name_field else [""] * count
    return [name or (word and f"{word} {number}") for number, name in enumerate(given, 1)]


def _polygons(file: str, found: Layer) -> tuple[Any, list[str]]:
    """Each feature as a valid shape, which is empty if it has no polygon."""
    parts, owners = shapely.get_parts(found.shapes, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    wanted = (shapely.get_type_id(parts) == _POLYGON) & ~shapely.is_empty(parts)
    polygons, owners = parts[wanted], owners[inner][wanted]
    valid = shapely.make_valid(polygons, method="structure", keep_collapsed=False)
    groups = np.split(valid, np.searchsorted(owners, np.arange(1, found.shapes.size)))
    shapes = np.array([own[0] if own.size == 1 else shapely.union_all(own) for own in groups], dtype=object)
    if shapely.is_empty(shapes).all():
        raise InputError(f"{file} holds no polygon. Choose a polygon layer, or select some features.")

    warnings = []
    if ignored := len(parts) - len(polygons) + int(shapely.is_missing(found.shapes).sum()):
        warnings.append(f"{file}: parts that are no polygons, and were ignored: {ignored:,}.")
    if not shapely.is_valid(polygons).all():
        warnings.append(f"{file}: outlines that cross themselves were repaired.")
    if found.crs.is_geographic and any(_jumps(ring) for ring in shapely.get_rings(polygons)):
        warnings.append(
            f"{file} has a side that spans over 180° of longitude. It was taken the long way round, as a GIS "
            "draws it. To cross the antimeridian, let longitudes run on past 180, or split the polygon there."
        )
    return shapes, warnings


def _jumps(ring: shapely.LinearRing) -> bool:
    spans = np.abs(np.diff(shapely.get_coordinates(ring)[:, 0]))
    return bool(((spans > 180) & (spans < 359.9)).any())
