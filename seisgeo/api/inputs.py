"""From what a user passes as an input, to a path or to data in memory."""

import io
from collections.abc import Callable
from os import PathLike, fsdecode
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
import xarray as xr
from geopandas import GeoDataFrame, GeoSeries

from seisgeo.api.argument_types import ObspyCatalog
from seisgeo.api.data_arrays import raster_from_data_array
from seisgeo.api.from_frames import layer_from_frame
from seisgeo.api.maps import Map
from seisgeo.api.results import Result
from seisgeo.declarations import InMemory, Kind, Parameter
from seisgeo.errors import InputError
from seisgeo.options import Source
from seisgeo.reading.memory import FileInMemory, FolderInMemory, LayerInMemory, RasterInMemory

_SHAPES = "a GeoDataFrame, a GeoSeries, a shapely geometry or a path"
# What each kind of input may be, for messages and docstrings.
ACCEPTED = {
    Kind.CATALOG: "a GeoDataFrame, a DataFrame, an ObsPy catalog or a path",
    Kind.POLYGONS: _SHAPES,
    Kind.LINES: _SHAPES,
    Kind.POINTS: "a GeoDataFrame, a GeoSeries, a DataFrame or a path",
    Kind.RASTER: "a result's map, an xarray DataArray or a path",
    Kind.FOLDER: "a result or a path",
    Kind.FILE: "a path",
}


def as_sources(parameter: Parameter, given: object) -> Source | list[Source]:
    """An input's value as the options take it. Messages call data in memory by the parameter's name."""
    if parameter.many and isinstance(given, list | tuple):
        return [_as_source(parameter, item, f"{parameter.name}[{number}]") for number, item in enumerate(given)]
    return _as_source(parameter, given, parameter.name)


def _as_source(parameter: Parameter, given: object, name: str) -> Source:
    if isinstance(given, str | PathLike):
        if not fsdecode(given):
            raise InputError(f"`{name}` is empty text. Give {ACCEPTED[parameter.kind]}.")
        return str(Path(given).expanduser().absolute())  # The current folder may change before the result is saved.
    convert = _CONVERTERS.get(parameter.kind)
    if converted := convert and convert(name, given):
        return converted
    problem = f"`{name}` needs {ACCEPTED[parameter.kind]}"
    if isinstance(given, Result):
        part, names = ("maps", given.maps) if parameter.kind is Kind.RASTER else ("layers", given.layers)
        raise InputError(f"{problem}; it has a whole result. Give one of its {part}: {', '.join(names) or 'none'}.")
    raise InputError(f"{problem}; it has a value of the type {type(given).__name__}.")


def _catalog(name: str, given: object) -> InMemory | None:
    if isinstance(given, pd.DataFrame):
        return layer_from_frame(name, given)
    if isinstance(given, ObspyCatalog):
        quakeml = io.BytesIO()
        given.write(quakeml, format="QUAKEML")
        return FileInMemory(name, quakeml.getvalue(), ".xml")
    return None


def _points(name: str, given: object) -> LayerInMemory | None:
    """They may also be a table of longitudes and latitudes."""
    if isinstance(given, pd.DataFrame):
        return _with_crs(layer_from_frame(name, given))
    return _shapes(name, given)


def _shapes(name: str, given: object) -> LayerInMemory | None:
    if isinstance(given, shapely.Geometry):
        given = [given]
    if isinstance(given, list | tuple) and all(isinstance(item, shapely.Geometry) for item in given):
        given = _in_degrees(name, GeoSeries(list(given)))
    if isinstance(given, GeoSeries):
        given = GeoDataFrame(geometry=given)
    if not isinstance(given, pd.DataFrame):
        return None
    layer = layer_from_frame(name, given)
    if layer.shapes is None:
        raise InputError(f"`{name}` has no geometry. Give a GeoDataFrame, and name its shapes with set_geometry.")
    return _with_crs(layer)


def _in_degrees(name: str, shapes: GeoSeries) -> GeoSeries:
    """A bare geometry has no coordinate system."""
    lon, lat = np.abs(shapely.get_coordinates(shapes.to_numpy())).T
    if (lon > 360).any() or (lat > 90).any():
        raise InputError(
            f"`{name}` is a bare geometry, so it must be in longitude and latitude, but it lies off the Earth. "
            "Check their order, or give it as geopandas.GeoSeries([shape], crs=...)."
        )
    return shapes.set_crs("EPSG:4326")


def _with_crs(layer: LayerInMemory) -> LayerInMemory:
    if layer.shapes is not None and layer.crs is None:
        raise InputError(f'`{layer.name}` has no coordinate system (CRS). Give it one, as with set_crs("EPSG:4326").')
    return layer


def _raster(name: str, given: object) -> RasterInMemory | None:
    if isinstance(given, Map):
        return given._as_input()
    return raster_from_data_array(name, given) if isinstance(given, xr.DataArray) else None


def _folder(name: str, given: object) -> FolderInMemory | None:
    if not isinstance(given, Result):
        return None
    return FolderInMemory(name, {f"{stem}.tif": shown._as_input() for stem, shown in given.maps.items()})


# Each gives None for a value of a type that it does not take.
_CONVERTERS: dict[Kind, Callable[[str, object], InMemory | None]] = {
    Kind.CATALOG: _catalog,
    Kind.POLYGONS: _shapes,
    Kind.LINES: _shapes,
    Kind.POINTS: _points,
    Kind.RASTER: _raster,
    Kind.FOLDER: _folder,
}
