"""A map of a result."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from numpy.typing import ArrayLike
from pyproj import CRS
from rasterio.transform import Affine

from seisgeo.api.data_arrays import map_as_data_array
from seisgeo.arrays import Floats, Singles
from seisgeo.geometry.field import Field
from seisgeo.plots.previews import draw_on
from seisgeo.products import maps
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.run import Run
from seisgeo.reading.memory import RasterInMemory
from seisgeo.translations import speaking

_FIGURE_INCHES = (8.0, 6.0)


class Map:
    """A raster in memory, equal to the GeoTIFF that ``save`` writes. Give it to any tool that takes a raster."""

    def __init__(self, product: maps.Map, run: Run, traces: Sequence[DrawnLines], language: str) -> None:
        self._product = product
        self._run = run
        self._traces = traces
        self._language = language

    @property
    def values(self) -> Singles:
        """Rows from north to south, with NaN for no estimate. They are read-only; ``.copy()`` them to change them."""
        view = self._product.values.view()
        view.flags.writeable = False
        return view

    @property
    def transform(self) -> Affine:
        """From columns and rows to the coordinates of ``crs``."""
        return Affine(*maps.transform_of(self._product.grid))

    @property
    def crs(self) -> CRS:
        """EPSG:4326; or, across the antimeridian, an equirectangular system in metres that has the same cells."""
        return CRS(maps.crs_of(self._product.grid))

    @property
    def label(self) -> str:
        """What it shows."""
        return self._product.output.label

    @property
    def unit(self) -> str:
        """That of its values. It is empty for a pure number."""
        return self._product.output.unit

    @property
    def tags(self) -> dict[str, str]:
        """The GeoTIFF's tags, which say how it was made."""
        return self._run.raster_tags(self._product)

    def at(self, lon: ArrayLike, lat: ArrayLike) -> Floats:
        """The value of the cell that holds each point, given in degrees. It is NaN outside the map."""
        lons, lats = np.broadcast_arrays(np.asarray(lon, float), np.asarray(lat, float))
        grid = self._product.grid
        field = Field(self._product.values.astype(float), maps.transform_of(grid), maps.crs_of(grid))
        return field.at(lons.ravel(), lats.ravel()).reshape(lons.shape)[()]

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw it with a colour bar, on ``ax`` or in a new pyplot figure, which a notebook shows.

        The axes are in degrees, so layers in EPSG:4326 can be drawn over it: ``events.plot(ax=ax)``.
        Across the antimeridian their longitudes run on past 180.
        """
        if ax is None:
            from matplotlib import pyplot  # It starts a backend, which may need a screen.

            _, ax = pyplot.subplots(figsize=_FIGURE_INCHES, layout="compressed")
        with speaking(self._language):
            draw_on(ax, self._product, self._traces)
        return ax

    def to_xarray(self) -> xr.DataArray:
        """A copy on the cells' centres ``lat`` and ``lon``, with the tags as attributes. Tools take it as a raster."""
        return map_as_data_array(self._product, self.tags)

    def _as_input(self) -> RasterInMemory:
        raster = self._run.as_input(self._product.file, name=self._product.file)
        assert isinstance(raster, RasterInMemory)
        return raster

    def __repr__(self) -> str:
        grid = self._product.grid
        estimates = self.values[~np.isnan(self.values)]
        span = f", from {estimates.min():.4g} to {estimates.max():.4g}" if estimates.size else ""
        return (
            f"<Map {self._product.output.name}: {self._product.output.title}. "
            f"{grid.rows:,} × {grid.columns:,} cells of {grid.cell:g}° over {grid.extent}; "
            f"{estimates.size:,} have a value{span}>"
        )
