"""Values on any raster, in any coordinate system."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pyproj

from seisgeo.arrays import Floats, Integers
from seisgeo.geometry.crs import WGS84, Crs, from_degrees, to_degrees
from seisgeo.geometry.grid import EDGE_TOLERANCE, SLACK_DEGREES, Extent, Grid
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, unit_vectors, wrap_longitude

_INSET = 1e-6  # A point this share of a cell from its edge is surely within it.
_MOST_CELLS_FOR_EXTENT = 500_000
# A raster is taken for a ``Grid`` if so many centres agree, each to this share of a cell.
_CENTRES_COMPARED = 7
_CENTRE_TOLERANCE = 1e-3


class _Affine(NamedTuple):
    """The six numbers of ``Field.transform``. If north is up, ``x_per_row`` and ``y_per_column`` are 0."""

    x_per_column: float
    x_per_row: float
    x_origin: float
    y_per_column: float
    y_per_row: float
    y_origin: float

    def to_map(self, column: Floats, row: Floats) -> tuple[Floats, Floats]:
        """x and y of positions that are given in cells from the raster's first corner."""
        x = self.x_per_column * column + self.x_per_row * row + self.x_origin
        y = self.y_per_column * column + self.y_per_row * row + self.y_origin
        return x, y

    def to_raster(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        """The inverse of ``to_map``: columns and rows, with their fractions."""
        dx = x - self.x_origin
        dy = y - self.y_origin
        determinant = self.x_per_column * self.y_per_row - self.x_per_row * self.y_per_column
        column = (self.y_per_row * dx - self.x_per_row * dy) / determinant
        row = (self.x_per_column * dy - self.y_per_column * dx) / determinant
        return column, row


@dataclass(frozen=True)
class Field:
    """One band of a raster. Its cells are numbered row by row.

    ``transform`` is a, b, c, d, e, f of x = a·column + b·row + c, y = d·column + e·row + f, as in rasterio.
    """

    values: Floats  # As [row, column]; NaN where there is none.
    transform: tuple[float, ...]
    crs: Crs = WGS84
    tags: dict[str, str] = field(default_factory=dict)

    @classmethod
    def on(cls, grid: Grid, cells: Integers, values: Floats) -> "Field":
        """A field with these values in some of a grid's cells."""
        whole = np.full((grid.rows, grid.columns), np.nan)
        whole.flat[cells] = values
        return replace(cls.blank(grid), values=whole)

    @classmethod
    def blank(cls, grid: Grid) -> "Field":
        """A grid's cells with no values. It takes no memory."""
        nothing = np.broadcast_to(np.nan, (grid.rows, grid.columns))
        return cls(nothing, (grid.cell, 0, grid.extent.west, 0, -grid.cell, grid.extent.north))

    @property
    def cells(self) -> Integers:
        """The cells that have a value."""
        return np.flatnonzero(~np.isnan(self.values))

    def positions(self, lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
        """Columns and rows of points, with their fractions; NaN where the projection cannot show a point."""
        affine = _Affine(*self.transform)
        rows, columns = self.values.shape
        x, y = from_degrees(self.crs).transform(lon, lat)
        x = np.where(np.isfinite(x), x, np.nan)
        y = np.where(np.isfinite(y), y, np.nan)
        if pyproj.CRS(self.crs).is_geographic:  # Longitudes must lie in the turn that starts at the raster's west.
            west = affine.x_origin + min(affine.x_per_column * columns, 0) + min(affine.x_per_row * rows, 0)
            west -= SLACK_DEGREES
            x = (x - west) % 360 + west
        return affine.to_raster(x, y)

    def locate(self, lon: Floats, lat: Floats) -> Integers:
        """Each point's cell, or -1 outside. As on a ``Grid``, a point on an edge belongs to the east and north."""
        affine = _Affine(*self.transform)
        rows, columns = self.values.shape
        exact_column, exact_row = self.positions(lon, lat)
        with np.errstate(invalid="ignore"):
            column = np.floor(exact_column + EDGE_TOLERANCE * np.sign(affine.x_per_column))
            row = np.floor(exact_row + EDGE_TOLERANCE * np.sign(affine.y_per_row))
            inside = (column >= 0) & (column < columns) & (row >= 0) & (row < rows)
            return np.where(inside, row * columns + column, -1).astype(np.int64)

    def at(self, lon: Floats, lat: Floats) -> Floats:
        """The value of each point's cell; NaN outside."""
        cells = self.locate(lon, lat)
        return np.where(cells < 0, np.nan, self.values.ravel()[cells])

    def points(
        self, cells: Integers, across: Floats | float = 0.5, down: Floats | float = 0.5
    ) -> tuple[Floats, Floats]:
        """Longitudes and latitudes at these shares of the cells' width and height. The default is their centres."""
        row, column = np.divmod(cells, self.values.shape[1])
        x, y = _Affine(*self.transform).to_map(column + across, row + down)
        lon, lat = to_degrees(self.crs).transform(x, y)
        return wrap_longitude(lon), np.clip(lat, -90, 90)

    def areas(self, cells: Integers) -> Floats:
        """The cells' areas on the sphere in km², from the parallelogram that the middle fifth of each side spans."""

        def vectors(across: float, down: float) -> Floats:
            return unit_vectors(*self.points(cells, across, down))

        fifth_of_width = vectors(0.6, 0.5) - vectors(0.4, 0.5)
        fifth_of_height = vectors(0.5, 0.4) - vectors(0.5, 0.6)
        parallelogram = np.linalg.norm(np.cross(fifth_of_width, fifth_of_height, axis=0), axis=0)
        return parallelogram * (5 * EARTH_RADIUS_KM) ** 2

    def grid(self) -> Grid | None:
        """The ``Grid`` that has these very cells, if there is one. The first cell suggests it, and others check it."""
        first_cell = np.zeros(1, int)
        (west,), (north,) = self.points(first_cell, across=_INSET, down=_INSET)
        (lon_at_quarter,), _ = self.points(first_cell, across=0.25)
        (lon_at_three_quarters,), _ = self.points(first_cell, across=0.75)
        cell = round(float(2 * abs(lon_at_three_quarters - lon_at_quarter)), 9)
        if not cell:
            return None
        rows, columns = self.values.shape
        grid = Grid(cell, round(west / cell), round(north / cell) - rows, columns, rows)
        compared = np.unique(np.linspace(0, grid.size - 1, _CENTRES_COMPARED).astype(int))
        agrees = np.allclose(grid.centres(compared), self.points(compared), atol=cell * _CENTRE_TOLERANCE, rtol=0)
        return grid if agrees else None

    @property
    def extent(self) -> Extent:
        """The box round the cells that have a value; of a very large raster, round an even sample of them."""
        cells = self.cells
        sample = cells[:: 1 + cells.size // _MOST_CELLS_FOR_EXTENT]
        edges = (_INSET, 1 - _INSET)
        corners = [self.points(sample, across, down) for across in edges for down in edges]
        lon, lat = np.concatenate(corners, axis=1)
        return Extent.around(lon, lat)
