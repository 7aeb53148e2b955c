"""Boxes of longitude and latitude, and the grid of cells that every map uses."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.errors import InputError
from seisgeo.geometry.sphere import KM_PER_DEGREE, wrap_longitude

MAX_CELLS = 30_000_000
# In cells: 0.3 / 0.1 is 2.9999999999999996, yet 0.3 lies on the edge of cell 3.
_EDGE_TOLERANCE = 1e-7
# Data that leave no gap this wide are mapped on the usual world map, not round the Pacific.
_WORLD_GAP = 60.0


def round_size(size: float) -> float:
    """The nearest of 1, 2, 2.5 and 5 times a power of ten."""
    sizes = [base * 10.0**power for power in range(-4, 4) for base in (1, 2, 2.5, 5)]
    return round(min(sizes, key=lambda own: abs(math.log(own / size))), 6)


@dataclass(frozen=True)
class Extent:
    """A box in degrees. ``west`` lies in [-180, 180); ``east`` passes 180 if the box crosses the antimeridian."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def between(cls, west: float, south: float, east: float, north: float) -> "Extent":
        """The box that runs eastward from ``west`` to ``east``, in either convention of longitude."""
        width = east - west if east >= west else (east - west) % 360
        if width >= 360 or (width == 0 and east < west):
            return cls(-180.0, south, 180.0, north)
        start = float(wrap_longitude(np.array(west, dtype=float)))
        return cls(start, south, round(start + width, 10), north)

    @classmethod
    def around(cls, lon: Floats, lat: Floats) -> "Extent":
        """The narrowest box that holds the points."""
        ordered = np.sort(wrap_longitude(lon))
        west, east = ordered[0], ordered[-1]
        gaps = np.diff(ordered)
        if gaps.size and gaps.max() > max(360 - (east - west), _WORLD_GAP):
            widest = gaps.argmax()
            west, east = ordered[widest + 1], ordered[widest] + 360
        return cls(float(west), float(lat.min()), float(east), float(lat.max()))

    def widened(self, km: float) -> "Extent":
        """The box that holds all points within ``km`` of this one."""
        arc = km / KM_PER_DEGREE
        south, north = max(self.south - arc, -90.0), min(self.north + arc, 90.0)
        reach = arc / math.cos(math.radians(max(-south, north)))
        return Extent.between(self.west - min(reach, 180), south, self.east + min(reach, 180), north)

    def contains(self, lon: Floats, lat: Floats) -> Flags:
        """Which points lie inside or on the outline."""
        return (
            ((lon - self.west + 1e-9) % 360 <= self.east - self.west + 2e-9) & (lat >= self.south) & (lat <= self.north)
        )

    def overlaps(self, lon: Floats, cell: float) -> Flags:
        """Which cells, centred on these longitudes, reach into the box's range of longitude."""
        half = cell * (0.5 - _EDGE_TOLERANCE)
        return (lon + half - self.west) % 360 < self.east - self.west + 2 * half

    def __str__(self) -> str:
        east = self.east - 360 if self.east > 180 else self.east
        return f"longitude {self.west:g} to {east:g}, latitude {self.south:g} to {self.north:g}"


@dataclass(frozen=True)
class Grid:
    """Square cells with edges on multiples of ``cell`` degrees, numbered row by row from the north-west corner.

    A point on an edge belongs to the cell east or north of it.
    """

    cell: float
    west_edge: int  # In cells from Greenwich.
    south_edge: int  # In cells from the equator.
    columns: int
    rows: int

    @classmethod
    def over(cls, extent: Extent, cell: float, *, closed: bool = False) -> "Grid":
        """The cells that ``extent`` overlaps; with ``closed``, also those of points on its east and north sides."""

        def edges(low: float, high: float, limit: float) -> tuple[int, int]:
            last = math.ceil(limit / cell - _EDGE_TOLERANCE)
            first = min(math.floor(low / cell + _EDGE_TOLERANCE), last - 1)
            stop = math.floor(high / cell + _EDGE_TOLERANCE) + 1 if closed else math.ceil(high / cell - _EDGE_TOLERANCE)
            return first, max(min(stop, last) - first, 1)

        # A crossing grid is drawn on a map centred on 180°, so it cannot cross Greenwich as well.
        crosses = extent.east > 180 or (closed and extent.east > 180 - _EDGE_TOLERANCE * cell)
        if crosses and (extent.west < 0 or extent.east + closed * cell > 360):
            west_edge, columns = edges(-180, 180, 180)
        else:
            west_edge, columns = edges(extent.west, extent.east, 360 if crosses else 180)
        south_edge, rows = edges(extent.south, extent.north, 90)
        if columns * rows > MAX_CELLS:
            raise InputError(
                f"Cells of {cell:g}° make a grid of {columns:,} × {rows:,} = {columns * rows:,} cells; the limit is "
                f"{MAX_CELLS:,}. Give a larger --cell or a smaller --extent."
            )
        return cls(cell, west_edge, south_edge, columns, rows)

    @property
    def extent(self) -> Extent:
        """The outer edges."""
        edges = self.west_edge, self.south_edge, self.west_edge + self.columns, self.south_edge + self.rows
        return Extent(*(round(edge * self.cell, 10) for edge in edges))

    @property
    def crosses_antimeridian(self) -> bool:
        """Whether whole cells lie past 180°."""
        return (self.west_edge + self.columns - 1) * self.cell > 180 - _EDGE_TOLERANCE

    @property
    def size(self) -> int:
        """The number of cells."""
        return self.rows * self.columns

    def locate(self, lon: Floats, lat: Floats) -> Integers:
        """The number of each point's cell, or -1 outside the grid."""
        slack = _EDGE_TOLERANCE * self.cell
        column = np.floor((lon + slack - self.west_edge * self.cell) % 360 / self.cell).astype(np.int64)
        above = np.floor(np.minimum(lat + slack, 90 - slack) / self.cell).astype(np.int64) - self.south_edge
        inside = (column < self.columns) & (above >= 0) & (above < self.rows)
        return np.where(inside, (self.rows - 1 - above) * self.columns + column, -1)

    def rank_among(self, cells: Integers, lon: Floats, lat: Floats) -> Integers:
        """The position of each point's cell in the rising ``cells``, or -1."""
        own = self.locate(lon, lat)
        rank = np.minimum(np.searchsorted(cells, own), cells.size - 1)
        return np.where(cells[rank] == own, rank, -1)

    def widened(self, km: float, cells: Integers) -> tuple["Grid", Integers]:
        """The grid with a margin of ``km``, and the numbers that ``cells`` have in it."""
        wide = Grid.over(self.extent.widened(km), self.cell) if km else self
        return wide, wide.locate(*self.centres(cells))

    def centres(self, cells: Integers) -> tuple[Floats, Floats]:
        """Longitudes in [-180, 180) and latitudes of the cells' centres, the same to the bit in any grid."""
        row, column = np.divmod(cells, self.columns)
        lon = wrap_longitude((self.west_edge + column + 0.5) * self.cell)
        lat = (self.south_edge + self.rows - row - 0.5) * self.cell
        return np.round(lon, 9), np.round(np.clip(lat, -90, 90), 9)
