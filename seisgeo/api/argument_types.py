"""What the functions of the API take, as types."""

from collections.abc import Sequence
from datetime import date
from os import PathLike
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
import shapely
import xarray as xr
from geopandas import GeoDataFrame, GeoSeries
from numpy.typing import NDArray
from pandas import DataFrame
from pyproj import CRS

from seisgeo.api.maps import Map
from seisgeo.api.results import Result


@runtime_checkable
class ObspyCatalog(Protocol):
    """An ``obspy.Catalog``, known by its members, so that seisgeo need not depend on ObsPy."""

    events: Any

    def write(self, filename: Any, format: str) -> Any:
        """Write the events in one of ObsPy's formats."""


File: TypeAlias = str | PathLike[str]
Catalog: TypeAlias = GeoDataFrame | DataFrame | ObspyCatalog | File
Catalogs: TypeAlias = Catalog | Sequence[Catalog]
Shapes: TypeAlias = GeoDataFrame | GeoSeries | shapely.Geometry | Sequence[shapely.Geometry] | File
Points: TypeAlias = Shapes | DataFrame
Raster: TypeAlias = Map | xr.DataArray | File
Folder: TypeAlias = Result | File

Numbers: TypeAlias = Sequence[float] | NDArray[np.floating[Any]] | NDArray[np.integer[Any]]
Point: TypeAlias = Numbers | shapely.Point
Date: TypeAlias = str | int | date | np.datetime64  # A datetime and a pandas Timestamp are dates too.
Column: TypeAlias = str | int | Sequence[str]
Crs: TypeAlias = str | int | CRS
