"""Vector layers, through GDAL."""

import warnings
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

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

_POINT, _MULTIPOINT = 0, 4


class Layer(NamedTuple):
    """A layer in memory."""

    driver: str
    names: list[str]
    fields: Any  # A pyarrow table of the fields that were asked for.
    shapes: Any  # shapely geometries, or None for a plain table.
    crs: Any  # Its definition, or None; from ``read_shapes``, a pyproj.CRS.


def read_layer(
    name: str,
    source: Path | bytes | InMemory,
    *,
    layer: str | None,
    option: str,
    shape: str,
    keep: Callable[[list[str], int], bool],
) -> Layer:
    """Read the named layer, or else the file's only one whose geometry is of this ``shape``, such as Point."""
    import pyogrio
    import shapely

    if isinstance(source, InMemory):
        return _layer_in_memory(source)
    try:
        with warnings.catch_warnings(), for_gdal(source) if isinstance(source, Path) else nullcontext(source) as opened:
            warnings.simplefilter("ignore")  # GDAL's remarks on extensions and field widths.
            kinds = dict(pyogrio.list_layers(opened))
            chosen = _choose_layer(name, kinds, layer, option, shape)
            layer = chosen if len(kinds) > 1 else None  # In memory, a lone layer's name changes at each opening.
            info = pyogrio.read_info(opened, layer=layer)
            names = list(info["fields"])
            wanted = [field for k, field in enumerate(names) if keep(names, k)]
            meta, fields = pyogrio.read_arrow(opened, layer=layer, columns=wanted, datetime_as_string=True)
            shapes = None
            if meta["geometry_type"]:
                wkb = fields.column(meta["geometry_name"] or "wkb_geometry").to_numpy()
                shapes = shapely.from_wkb(wkb, on_invalid="fix")
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, OSError, UnicodeError) as error:
        cause = "" if "not recognized" in str(error) else f" ({shorten(str(error), 120)})"
        raise InputError(
            f"{name} is damaged, or in no format that can be read{cause}. Save it as GeoPackage or CSV."
        ) from None
    except NotImplementedError:
        raise InputError(f"{name} has curved geometries. Save it with straight segments.") from None
    crs = meta["crs"]
    undefined = not crs or any(word in crs[:60].lower() for word in ("undefined", "local_cs", "engcrs"))
    return Layer(info["driver"], names, fields, shapes, None if undefined else crs)


def _layer_in_memory(source: InMemory) -> Layer:
    if not isinstance(source, LayerInMemory):
        raise InputError(f"{source.name} is no layer and no table.")
    shapes = None if source.shapes is None else source.shapes.copy()  # Readers change the array.
    return Layer(source.format, source.fields.column_names, source.fields, shapes, source.crs)


def read_shapes(given: Source, layer: str | None, *, option: str, shape: str, fields: bool) -> Layer:
    """A layer that must have geometries and a coordinate system. Heights are dropped."""
    import shapely

    name = name_of(given)
    source: Path | bytes | InMemory = given if isinstance(given, InMemory) else Path(given)
    if isinstance(source, Path) and is_compressed(first_bytes(source)):
        source = decompress(name, read_bytes(source))
    found = read_layer(name, source, layer=layer, option=option, shape=shape, keep=lambda *_: fields)
    if found.shapes is None or not found.shapes.size:
        raise InputError(f"{name} holds no {shape.lower()}. Choose a {shape.lower()} layer, or select some features.")
    if found.crs is None:
        raise InputError(f"{name} has no coordinate system (CRS). Assign one and save it again.")
    crs = parse_crs(found.crs, f"The coordinate system of {name}").to_2d()
    return found._replace(shapes=shapely.force_2d(found.shapes), crs=crs)


def _choose_layer(name: str, kinds: dict[str, str | None], layer: str | None, option: str, shape: str) -> str:
    if layer is not None:
        fitting = [layer] if layer in kinds else []
    else:
        fitting = [own for own, kind in kinds.items() if shape in (kind or "")]
        fitting = fitting or [own for own in kinds if own != "layer_styles"]
    if not kinds:
        raise InputError(f"{name} holds no layer. Check that it is the right file.")
    if len(fitting) != 1:
        problem = "holds several layers" if layer is None else f"has no layer {layer!r}"
        raise InputError(f"{name} {problem}. Choose one with {option}: {', '.join(map(shorten, fitting or kinds))}.")
    return fitting[0]


def read_point_layer(name: str, source: Path | bytes | InMemory, options: ReadOptions, *, everything: bool) -> Table:
    """A layer of points, or a table without geometry, as rows."""
    import shapely

    def keep(names: list[str], column: int) -> bool:
        return everything or may_be_needed(names, column, options)

    layer = read_layer(name, source, layer=options.layer, option="--layer", shape="Point", keep=keep)
    columns = {k: layer.fields.column(field) for k, field in enumerate(layer.names) if keep(layer.names, k)}
    table = Table(name, layer.driver, layer.names, columns, np.arange(layer.fields.num_rows) + 1, "feature")
    if layer.shapes is None or shapely.is_missing(layer.shapes).all():
        return table
    shapes = layer.shapes
    single = (shapely.get_type_id(shapes) == _MULTIPOINT) & (shapely.get_num_geometries(shapes) == 1)
    shapes[single] = shapely.get_geometry(shapes[single], 0)
    shapes[shapely.is_empty(shapes)] = None
    other = shapely.get_type_id(shapes) > _POINT
    if other.any() and not {"lon", "lat"} & set(options.columns):
        row = int(other.argmax())
        raise InputError(
            f"{table.where(row)} is a {shapes[row].geom_type}, but a catalog needs one point for each event. "
            "Choose a point layer."
        )
    table.points = Points(shapely.get_x(shapes), shapely.get_y(shapes), shapely.get_z(shapes), layer.crs)
    return table
