"""Polygon layers: as one region, or as zones."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import shapely

from seisgeo.arrays import Integers, Shapes
from seisgeo.errors import InputError
from seisgeo.geometry.region import Region
from seisgeo.reading.files import Source, name_of
from seisgeo.reading.layers import Layer, read_shapes
from seisgeo.reading.table import as_text
from seisgeo.reading.vocabulary import fold

MAX_ZONES = 2000
_WHOLE_TURN_DEGREES = 359.9  # A side this long runs from -180 to 180 on purpose, as the edge of a polar cap does.
# The fields that usually name a feature, in order of preference.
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
    fields: pa.Table | None  # None if the layer has no fields.


def read_region(path: Source, layer: str | None = None) -> tuple[Region, list[str]]:
    """The union of a layer's polygons, and warnings about them."""
    features = read_shapes(path, layer, option="--region-layer", shape="Polygon", fields=False)
    shapes, warnings = _valid_polygons(name_of(path), features)
    return Region(shapely.union_all(shapes), features.crs), warnings


def read_zones(path: Source, layer: str | None = None, name_field: str | None = None) -> tuple[Zones, list[str]]:
    """A layer's polygons one by one, named by a field or else numbered, and warnings about them."""
    file = name_of(path)
    features = read_shapes(path, layer, option="--zones-layer", shape="Polygon", fields=True)
    shapes, warnings = _valid_polygons(file, features)
    rows = np.flatnonzero(~shapely.is_empty(shapes))
    if rows.size > MAX_ZONES:
        raise InputError(f"{file} holds {rows.size:,} zones; the limit is {MAX_ZONES:,}. Select fewer.")
    fields = features.fields.select(features.names) if features.names else None  # Without the column of geometries.
    names = feature_names(file, fields, shapes.size, name_field, "zone")
    zones = Zones(
        names=[names[row] for row in rows],
        regions=[Region(shapes[row], features.crs) for row in rows],
        fields=None if fields is None else fields.take(rows),
    )
    return zones, warnings


def feature_names(file: str, fields: pa.Table | None, count: int, name_field: str | None, word: str) -> list[str]:
    """The names of ``count`` features, from ``name_field`` or else from a field that usually holds names.

    A feature without a name gets ``word`` and its number, such as "zone 3". If ``word`` is empty, it stays nameless.
    """
    field_names = [] if fields is None else fields.column_names
    if name_field and name_field not in field_names:
        raise InputError(f"{file} has no field {name_field!r}. It has: {', '.join(field_names) or 'none'}.")
    name_field = name_field or _usual_name_field(field_names)
    names = as_text(fields[name_field]).to_pylist() if fields is not None and name_field else [""] * count
    if not word:
        return names
    return [name or f"{word} {number}" for number, name in enumerate(names, start=1)]


def _usual_name_field(field_names: list[str]) -> str | None:
    return next((name for usual in _NAME_FIELDS for name in field_names if fold(name) == usual), None)


def _valid_polygons(file: str, features: Layer) -> tuple[Shapes, list[str]]:
    """Each feature as one valid shape, which is empty if it has no polygon; and warnings."""
    parts, feature_of_part = _single_parts(features.shapes)
    is_polygon = (shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)
    polygons = parts[is_polygon]
    repaired = shapely.make_valid(polygons, method="structure", keep_collapsed=False)
    starts_of_features = np.searchsorted(feature_of_part[is_polygon], np.arange(1, features.shapes.size))
    groups = np.split(repaired, starts_of_features)
    shapes = np.array([group[0] if group.size == 1 else shapely.union_all(group) for group in groups], dtype=object)
    if shapely.is_empty(shapes).all():
        raise InputError(f"{file} holds no polygon. Choose a polygon layer, or select some features.")

    warnings = []
    ignored = len(parts) - len(polygons) + int(shapely.is_missing(features.shapes).sum())
    if ignored:
        warnings.append(f"{file}: parts that are no polygons, and were ignored: {ignored:,}.")
    if not shapely.is_valid(polygons).all():
        warnings.append(f"{file}: outlines that cross themselves were repaired.")
    if features.crs.is_geographic and any(_has_side_over_180_degrees(ring) for ring in shapely.get_rings(polygons)):
        warnings.append(
            f"{file} has a side that spans over 180° of longitude. "
            "It was taken the long way round, as a GIS draws it. "
            "To cross the antimeridian, let longitudes run on past 180, or split the polygon there."
        )
    return shapes, warnings


def _single_parts(shapes: Shapes) -> tuple[Shapes, Integers]:
    """The parts of the shapes, and the shape that each is from. It takes two rounds: a collection may hold multis."""
    members, shape_of_member = shapely.get_parts(shapes, return_index=True)
    parts, member_of_part = shapely.get_parts(members, return_index=True)
    return parts, shape_of_member[member_of_part]


def _has_side_over_180_degrees(ring: shapely.LinearRing) -> bool:
    lon, _ = shapely.get_coordinates(ring).T
    spans = np.abs(np.diff(lon))
    return bool(((spans > 180) & (spans < _WHOLE_TURN_DEGREES)).any())
