"""Vector layers, through GDAL."""

import warnings
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyproj
import shapely
from shapely import GeometryType

from seisgeo.arrays import Shapes
from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.reading.archives import decompress, is_compressed
from seisgeo.reading.columns import may_be_needed
from seisgeo.reading.datasets import for_gdal
from seisgeo.reading.files import Source, first_bytes, name_of, read_bytes
from seisgeo.reading.memory import LayerInMemory
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.places import parse_crs
from seisgeo.reading.table import Points, Table, shorten

# Given the names of all fields and the position of one, says whether to load it.
_FieldFilter = Callable[[list[str], int], bool]

# GDAL's definition of a coordinate system that is not tied to the Earth has one of these words near its start.
_WORDS_OF_UNDEFINED_CRS = ("undefined", "local_cs", "engcrs")
_START_OF_CRS = slice(0, 60)
_QGIS_STYLE_TABLE = "layer_styles"
_LONGEST_GDAL_REMARK = 120


class Layer(NamedTuple):
    """A layer with geometries and a coordinate system."""

    driver: str  # GDAL's name for the format.
    names: list[str]  # Of all its fields.
    fields: pa.Table  # Holds those that were asked for.
    shapes: Shapes
    crs: pyproj.CRS


class RawLayer(NamedTuple):
    """A layer as it is stored. It may be a plain table, and may lack a coordinate system."""

    driver: str
    names: list[str]
    fields: pa.Table
    shapes: Shapes | None
    crs: str | None


def read_shapes(given: Source, layer: str | None, *, option: str, shape: str, fields: bool) -> Layer:
    """A layer that must have geometries and a coordinate system. Heights are dropped.

    Without the name of a ``layer``, it is the file's only one with geometries of this ``shape``, such as Polygon.
    ``option`` is the one that names a layer, for errors. ``fields`` says whether to load the fields.
    """
    name = name_of(given)
    source: Path | bytes | InMemory = given if isinstance(given, InMemory) else Path(given)
    if isinstance(source, Path) and is_compressed(first_bytes(source)):
        source = decompress(name, read_bytes(source))
    raw = read_layer(name, source, layer=layer, option=option, shape=shape, keep=lambda names, column: fields)
    if raw.shapes is None or not raw.shapes.size:
        raise InputError(f"{name} holds no {shape.lower()}. Choose a {shape.lower()} layer, or select some features.")
    if raw.crs is None:
        raise InputError(f"{name} has no coordinate system (CRS). Assign one and save it again.")
    crs = parse_crs(raw.crs, f"The coordinate system of {name}").to_2d()
    return Layer(raw.driver, raw.names, raw.fields, shapely.force_2d(raw.shapes), crs)


def read_point_layer(name: str, source: Path | bytes | InMemory, options: ReadOptions, *, everything: bool) -> Table:
    """A layer of points, or a table without geometry, as rows."""

    def is_wanted(names: list[str], column: int) -> bool:
        return everything or may_be_needed(names, column, options)

    raw = read_layer(name, source, layer=options.layer, option="--layer", shape="Point", keep=is_wanted)
    columns = {
        column: raw.fields.column(field) for column, field in enumerate(raw.names) if is_wanted(raw.names, column)
    }
    feature_numbers = np.arange(raw.fields.num_rows) + 1
    table = Table(name, raw.driver, raw.names, columns, feature_numbers, line_word="feature")
    if raw.shapes is None or shapely.is_missing(raw.shapes).all():
        return table

    shapes = _with_plain_points(raw.shapes)
    is_other_shape = ~np.isin(shapely.get_type_id(shapes), (GeometryType.POINT, GeometryType.MISSING))
    if is_other_shape.any() and not options.names_coordinates:
        row = int(is_other_shape.argmax())
        raise InputError(
            f"{table.where(row)} is a {shapes[row].geom_type}, but a catalog needs one point for each event. "
            "Choose a point layer."
        )
    table.points = Points(shapely.get_x(shapes), shapely.get_y(shapes), shapely.get_z(shapes), raw.crs)
    return table


def _with_plain_points(shapes: Shapes) -> Shapes:
    """A copy in which a multipoint of one point is that point, and an empty geometry is None."""
    shapes = shapes.copy()
    is_multipoint = shapely.get_type_id(shapes) == GeometryType.MULTIPOINT
    has_one_point = is_multipoint & (shapely.get_num_geometries(shapes) == 1)
    shapes[has_one_point] = shapely.get_geometry(shapes[has_one_point], 0)
    shapes[shapely.is_empty(shapes)] = None
    return shapes


def read_layer(
    name: str, source: Path | bytes | InMemory, *, layer: str | None, option: str, shape: str, keep: _FieldFilter
) -> RawLayer:
    """The named layer, or else the file's only one of this ``shape``, with the fields that ``keep`` chooses."""
    if isinstance(source, LayerInMemory):
        return RawLayer(source.format, source.fields.column_names, source.fields, source.shapes, source.crs)
    if isinstance(source, InMemory):
        raise InputError(f"{source.name} is no layer and no table.")

    import pyogrio  # Only now, as loading GDAL takes longer than reading most tables of text.

    dataset_context = for_gdal(source) if isinstance(source, Path) else nullcontext(source)
    try:
        with warnings.catch_warnings(), dataset_context as dataset:
            warnings.simplefilter("ignore")  # GDAL's remarks on extensions and field widths.
            geometry_types = dict(pyogrio.list_layers(dataset))
            chosen = _choose_layer(name, geometry_types, layer, option, shape)
            # A lone layer is not asked for by name: read from bytes, it has another name at each opening.
            return _load_layer(dataset, chosen if len(geometry_types) > 1 else None, keep)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, OSError, UnicodeError) as error:
        cause = "" if "not recognized" in str(error) else f" ({shorten(str(error), _LONGEST_GDAL_REMARK)})"
        raise InputError(
            f"{name} is damaged, or in no format that can be read{cause}. Save it as GeoPackage or CSV."
        ) from None
    except NotImplementedError:
        raise InputError(f"{name} has curved geometries. Save it with straight segments.") from None


def _choose_layer(name: str, geometry_types: dict[str, str | None], layer: str | None, option: str, shape: str) -> str:
    """The name of the layer to read. ``geometry_types`` has that of each layer, or None for a plain table."""
    if not geometry_types:
        raise InputError(f"{name} holds no layer. Check that it is the right file.")
    if layer is not None:
        candidates = [layer] if layer in geometry_types else []
    else:
        of_that_shape = [listed for listed, geometry in geometry_types.items() if shape in (geometry or "")]
        candidates = of_that_shape or [listed for listed in geometry_types if listed != _QGIS_STYLE_TABLE]
    if len(candidates) != 1:
        problem = "holds several layers" if layer is None else f"has no layer {layer!r}"
        choices = ", ".join(shorten(listed) for listed in candidates or geometry_types)
        raise InputError(f"{name} {problem}. Choose one with {option}: {choices}.")
    return candidates[0]


def _load_layer(dataset: Path | bytes, layer: str | None, keep: _FieldFilter) -> RawLayer:
    import pyogrio

    description = pyogrio.read_info(dataset, layer=layer)
    names = list(description["fields"])
    wanted = [field for column, field in enumerate(names) if keep(names, column)]
    metadata, fields = pyogrio.read_arrow(dataset, layer=layer, columns=wanted, datetime_as_string=True)
    shapes = None
    if metadata["geometry_type"]:
        wkb = fields.column(metadata["geometry_name"] or "wkb_geometry").to_numpy()
        shapes = shapely.from_wkb(wkb, on_invalid="fix")
    crs = metadata["crs"]
    is_undefined = not crs or any(word in crs[_START_OF_CRS].lower() for word in _WORDS_OF_UNDEFINED_CRS)
    return RawLayer(description["driver"], names, fields, shapes, None if is_undefined else crs)
