"""Maps as xarray's DataArrays, and back. The coordinate system is kept by the CF conventions, as rioxarray keeps it."""

from collections.abc import Hashable, Mapping

import numpy as np
import xarray as xr
from pyproj import CRS
from pyproj.exceptions import CRSError

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.products.maps import Map
from seisgeo.reading.memory import RasterInMemory

_GRID_MAPPING = "spatial_ref"
_X_NAMES = ("lon", "longitude", "x")
_Y_NAMES = ("lat", "latitude", "y")
_DECIMALS = 10  # Of a coordinate, so that the centre of a cell of 0.1° is 35.05 and not 35.050000000000004.
_EVEN_WITHIN = 1e-3  # Of a cell. Coordinates in single precision are that uneven.


def map_as_data_array(shown: Map, tags: Mapping[str, str]) -> xr.DataArray:
    """On ``lat`` and ``lon``, which across the antimeridian runs on past 180. The tags become attributes."""
    grid = shown.grid
    box = grid.extent
    lon = np.round(box.west + (np.arange(grid.columns) + 0.5) * grid.cell, _DECIMALS)
    lat = np.round(box.north - (np.arange(grid.rows) + 0.5) * grid.cell, _DECIMALS)
    placement = {
        "crs_wkt": CRS("EPSG:4326").to_wkt(),
        "GeoTransform": f"{box.west} {grid.cell} 0 {box.north} 0 {-grid.cell}",
    }
    coordinates = {
        "lat": ("lat", lat, {"standard_name": "latitude", "units": "degrees_north", "axis": "Y"}),
        "lon": ("lon", lon, {"standard_name": "longitude", "units": "degrees_east", "axis": "X"}),
        _GRID_MAPPING: ((), 0, placement),
    }
    labels = {"long_name": shown.output.label, "units": shown.output.unit}
    attributes = {key: text for key, text in {**labels, **tags}.items() if text}
    array = xr.DataArray(shown.values.copy(), coordinates, ("lat", "lon"), shown.output.name, attributes)
    array.encoding["grid_mapping"] = _GRID_MAPPING
    return array


def raster_from_data_array(name: str, array: xr.DataArray) -> RasterInMemory:
    """Any evenly spaced array. Its place comes from its coordinates, so it may have been cut or coarsened."""
    x_name = _dimension(array, _X_NAMES)
    y_name = _dimension(array, _Y_NAMES)
    others = [dimension for dimension in array.dims if dimension not in (x_name, y_name)]
    if x_name is None or y_name is None or any(array.sizes[dimension] != 1 for dimension in others):
        raise InputError(
            f"{name} has the dimensions ({', '.join(map(str, array.dims))}). "
            "A map needs two with coordinates: lat and lon, or y and x."
        )
    array = array.squeeze(others).transpose(y_name, x_name).sortby(x_name).sortby(y_name, ascending=False)
    west, width = _edge_and_step(name, array[x_name].to_numpy().astype(float))
    north, height = _edge_and_step(name, array[y_name].to_numpy().astype(float))

    values = array.to_numpy().astype(np.float64)
    values[np.isinf(values) | (values == array.attrs.get("_FillValue", np.nan))] = np.nan
    tags = {str(key).lower(): str(value) for key, value in array.attrs.items() if not str(key).startswith("_")}
    crs = _crs(name, array, in_degrees=str(x_name).lower() != "x")
    return RasterInMemory(name, Field(values, (width, 0.0, west, 0.0, height, north), crs, tags))


def _dimension(array: xr.DataArray, names: tuple[str, ...]) -> Hashable | None:
    return next((found for found in array.dims if str(found).lower() in names and found in array.coords), None)


def _edge_and_step(name: str, centres: Floats) -> tuple[float, float]:
    """The outer edge of the first cell, and the signed size of a cell."""
    if centres.size < 2:
        raise InputError(f"{name} is one cell wide, so the size of its cells is unknown. Give a wider map.")
    step = (centres[-1] - centres[0]) / (centres.size - 1)
    if not np.abs(np.diff(centres) - step).max() < _EVEN_WITHIN * abs(step):
        raise InputError(f"The coordinates of {name} are not evenly spaced. Give a map on a regular grid.")
    return round(float(centres[0] - step / 2), _DECIMALS), round(float(step), _DECIMALS + 2)


def _crs(name: str, array: xr.DataArray, *, in_degrees: bool) -> str:
    """From a grid mapping or the attribute ``crs``. Without either, longitude and latitude are those of WGS 84."""
    mapped = (coordinate.attrs["crs_wkt"] for coordinate in array.coords.values() if "crs_wkt" in coordinate.attrs)
    definition = next(mapped, array.attrs.get("crs", "EPSG:4326" if in_degrees else ""))
    try:
        return CRS(definition).to_wkt()
    except CRSError:
        raise InputError(
            f'{name} has no known coordinate system (CRS). Give it one, as with assign_attrs(crs="EPSG:32654").'
        ) from None
