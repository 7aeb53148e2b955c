"""Assets: any features of a layer, or the rows of a table of places, each with an amount."""

from dataclasses import dataclass

import numpy as np
import pyarrow as pa
import shapely

from seisgeo.arrays import Floats, Shapes
from seisgeo.errors import InputError
from seisgeo.geometry.crs import is_on_earth, to_degrees
from seisgeo.reading.files import Source, name_of
from seisgeo.reading.layers import Layer, read_shapes
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.places import REMEDY_IF_PROJECTED
from seisgeo.reading.sites import Sites, read_sites
from seisgeo.reading.table import as_text, matching, shorten

_SIDES_ACROSS = 200  # A side that is straight in a projection is cut into pieces of this share of the layer.
_ONE_GROUP = r"^[1-9]\d{{0,2}}[{mark}]\d{{3}}$"  # 12,500 may be twelve and a half.
_SEVERAL_GROUPS = r"^[1-9]\d{{0,2}}([{mark}]\d{{3}}){{2,}}|^[1-9]\d{{0,2}}[{mark}]\d{{3}}[.,]\d"
_OTHER_DECIMALS = r"[{mark}](\d{{1,2}}|\d{{4,}})$|^0[{mark}]|\d{{4}}[{mark}]"


@dataclass(frozen=True)
class Assets:
    """Valid shapes in WGS 84 degrees. An amount is NaN where its cell is empty."""

    shapes: Shapes
    amounts: Floats


def read_assets(source: Source, layer: str | None, field: str | None) -> Assets:
    """Without a ``field``, each feature has the amount 1."""
    file = name_of(source)
    try:
        features = read_shapes(source, layer, option="--assets-layer", shape="", fields=True)
    except InputError:  # It may be a table with longitudes and latitudes. If not, this gives the better error.
        sites = _read_table(source, layer)
        shapes, fields = shapely.points(sites.lon, sites.lat), sites.fields
    else:
        shapes, fields = _in_degrees(file, features), features.fields.select(features.names)
    return Assets(shapes, _amounts(file, fields, field) if field else np.ones(shapes.size))


def _read_table(source: Source, layer: str | None) -> Sites:
    try:
        return read_sites(source, "--assets", layer)
    except InputError as error:  # --crs is an option of catalogs alone.
        remedy = "Assets in a projection must be a layer that has its system, such as a GeoPackage."
        raise InputError(str(error).replace(REMEDY_IF_PROJECTED, remedy)) from error


def _in_degrees(file: str, features: Layer) -> Shapes:
    shapes = features.shapes
    if (is_missing := shapely.is_missing(shapes) | shapely.is_empty(shapes)).any():
        raise InputError(f"{file}, feature {is_missing.argmax() + 1}: it has no geometry. Mend or remove it.")
    transformer = to_degrees(features.crs)
    west, south, east, north = shapely.total_bounds(shapes)
    side = max(east - west, north - south)
    if side and transformer.source_crs and transformer.source_crs.is_projected:
        shapes = shapely.segmentize(shapes, side / _SIDES_ACROSS)
    lon, lat = transformer.transform(*shapely.get_coordinates(shapes).T)
    if not is_on_earth(lon, lat).all():
        raise InputError(f"{file} lies off the Earth. Check its coordinate system (CRS).")
    return shapely.set_coordinates(shapes.copy(), np.column_stack([lon, lat]))


def _amounts(file: str, fields: pa.Table | None, field: str) -> Floats:
    names = [] if fields is None else fields.column_names
    if fields is None or field not in names:
        raise InputError(f"{file} has no field {field!r}. It has: {', '.join(names) or 'none'}.")
    column = fields[field]
    is_text = not (pa.types.is_integer(column.type) or pa.types.is_floating(column.type))
    numbers = read_numbers(column, thousands=_mark_of_thousands(file, field, as_text(column)) if is_text else "")
    if (is_bad := numbers.unreadable | (numbers.values < 0)).any():
        cell = shorten(as_text(column)[int(is_bad.argmax())].as_py())
        raise InputError(f"{file}: the field {field!r} has {cell!r}, which is no amount. Mend it, or leave it empty.")
    return numbers.values


def _mark_of_thousands(file: str, field: str, cells: pa.Array) -> str:
    """The column's own cells must show whether a comma or a point groups digits."""

    def any_cell(pattern: str, mark: str) -> bool:
        return bool(matching(cells, pattern.format(mark=mark)).any())

    for mark, other in (",.", ".,"):
        if any_cell(_SEVERAL_GROUPS, mark) or any_cell(_OTHER_DECIMALS, other):
            return mark
    for mark in ",.":
        if (is_doubtful := matching(cells, _ONE_GROUP.format(mark=mark))).any():
            example = cells[int(is_doubtful.argmax())].as_py()
            raise InputError(
                f"{file}: the field {field!r} has numbers such as {example}, which may be thousands or decimals. "
                "Save them without a mark of thousands, or with four decimals, or in a field of numbers."
            )
    return ","
