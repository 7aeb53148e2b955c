"""Values on any raster, in any coordinate system."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pyproj

from seisgeo.arrays import Floats, Integers
from seisgeo.geometry.grid import Extent, Grid
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors, wrap_longitude

_EDGE_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Field:
    """Cells are numbered row by row.

    ``transform`` is a, b, c, d, e, f of x = a·column + b·row + c, y = d·column + e·row + f.
    """

    values: Floats  # NaN where there is none.
    transform: tuple[float, ...]
    crs: Any = "EPSG:4326"
    tags: dict[str, str] = field(default_factory=dict)

    @classmethod
    def on(cls, grid: Grid, cells: Integers, values: Floats) -> "Field":
        """Values of some of a grid's cells."""
        whole = np.full((grid.rows, grid.columns), np.nan)
        whole.flat[cells] = values
        return cls(whole, (grid.cell, 0, grid.extent.west, 0, -grid.cell, grid.extent.north))

    @property
    def cells(self) -> Integers:
        """The cells that have a value."""
        return np.flatnonzero(~np.isnan(self.values))

    def locate(self, lon: Floats, lat: Floats) -> Integers:
        """Each point's cell, or -1 outside. As on a ``Grid``, a point on an edge belongs to the east and north."""
        a, b, c, d, e, f = self.transform
        x, y = pyproj.Transformer.from_crs("EPSG:4326", self.crs, always_xy=True).transform(lon, lat)
        rows, columns = self.values.shape
        if pyproj.CRS(self.crs).is_geographic:
            west = c + min(a * columns, 0) + min(b * rows, 0) - 1e-9
            x = (x - west) % 360 + west
        with np.errstate(invalid="ignore"):
            column = np.floor((e * (x - c) - b * (y - f)) / (a * e - b * d) + _EDGE_TOLERANCE * np.sign(a))
            row = np.floor((a * (y - f) - d * (x - c)) / (a * e - b * d) + _EDGE_TOLERANCE * np.sign(e))
            inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
            return np.where(inside, row * columns + column, -1).astype(np.int64)

    def at(self, lon: Floats, lat: Floats) -> Floats:
        """The value of each point's cell."""
        cells = self.locate(lon, lat)
        return np.where(cells < 0, np.nan, self.values.ravel()[cells])

    def points(self, cells: Integers, across: Any = 0.5, down: Any = 0.5) -> tuple[Floats, Floats]:
        """Longitudes and latitudes at these shares of the cells' width and height."""
        a, b, c, d, e, f = self.transform
        row, column = np.divmod(cells, self.values.shape[1])
        x, y = a * (column + across) + b * (row + down) + c, d * (column + across) + e * (row + down) + f
        lon, lat = pyproj.Transformer.from_crs(self.crs, "EPSG:4326", always_xy=True).transform(x, y)
        return wrap_longitude(lon), np.clip(lat, -90, 90)

    def areas(self, cells: Integers) -> Floats:
        """In km²."""
        west, east, north, south = (
            unit_vectors(*self.points(cells, *at)) for at in ((0.4, 0.5), (0.6, 0.5), (0.5, 0.4), (0.5, 0.6))
        )
        return np.linalg.norm(np.cross(east - west, north - south, axis=0), axis=0) * (5 * EARTH_RADIUS_KM) ** 2

    def grid(self) -> Grid | None:
        """The ``Grid`` that has these very cells, if there is one."""
        (rows, columns), first = self.values.shape, np.zeros(1, int)
        (west,), (north,) = self.points(first, 1e-6, 1e-6)
        cell = round(float(abs(self.points(first, 0.75)[0][0] - self.points(first, 0.25)[0][0]) * 2), 9)
        if not cell:
            return None
        grid = Grid(cell, round(west / cell), round(north / cell) - rows, columns, rows)
        probes = np.unique(np.linspace(0, grid.size - 1, 7).astype(int))
        return grid if np.allclose(grid.centres(probes), self.points(probes), atol=cell * 1e-3, rtol=0) else None

    @property
    def extent(self) -> Extent:
        """The box round the cells that have a value."""
        cells = self.cells[:: 1 + self.cells.size // 500_000]
        corners = [self.points(cells, across, down) for across in (1e-6, 1 - 1e-6) for down in (1e-6, 1 - 1e-6)]
        return Extent.around(*np.concatenate(corners, axis=1))
