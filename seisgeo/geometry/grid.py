"""Boxes of longitude and latitude, and the grid of cells that every map uses."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.errors import InputError
from seisgeo.geometry.sphere import KM_PER_DEGREE, wrap_longitude

MAX_CELLS = 30_000_000
# In cells: 0.3 / 0.1 is 2.9999999999999996, yet 0.3 lies on the edge of cell 3.
EDGE_TOLERANCE = 1e-7
# Keeps a longitude on a western edge from being rounded to just west of it, and so wrapped a whole turn east.
SLACK_DEGREES = 1e-9
# Data that leave no gap this wide are mapped on the usual world map, not round the Pacific.
_WORLD_GAP_DEGREES = 60.0

# Sums of degrees are rounded to so many decimals, so that 3 × 0.1 is 0.3.
_DECIMALS_OF_EDGES = 10
_DECIMALS_OF_CENTRES = 9

_ROUND_SIZES = [base * 10.0**power for power in range(-4, 4) for base in (1, 2, 2.5, 5)]  # From 0.0001 to 5,000.


def round_size(size: float) -> float:
    """The nearest, by ratio, of 1, 2, 2.5 and 5 times a power of ten."""
    nearest = min(_ROUND_SIZES, key=lambda candidate: abs(math.log(candidate / size)))
    return round(nearest, 6)


@dataclass(frozen=True)
class Extent:
    """A box in degrees. ``west`` lies in [-180, 180); ``east`` passes 180 if the box crosses the antimeridian."""

    west: float
    south: float
    east: float
    north: float

    @classmethod
    def between(cls, west: float, south: float, east: float, north: float) -> "Extent":
        """The box that runs eastward from ``west`` to ``east``. Longitudes may be from -180 to 180 or from 0 to 360.

        >>> Extent.between(170, -40, -175, -30)
        Extent(west=170.0, south=-40, east=185.0, north=-30)
        """
        width = east - west if east >= west else (east - west) % 360
        is_whole_turn = width >= 360 or (width == 0 and east < west)  # The second is such as from 180 to -180.
        if is_whole_turn:
            return cls(-180.0, south, 180.0, north)
        wrapped_west = float(wrap_longitude(np.array(west, dtype=float)))
        return cls(wrapped_west, south, round(wrapped_west + width, _DECIMALS_OF_EDGES), north)

    @classmethod
    def around(cls, lon: Floats, lat: Floats) -> "Extent":
        """The narrowest box that holds the points: the one that leaves out the widest gap in their longitudes."""
        ordered = np.sort(wrap_longitude(lon))
        west = ordered[0]
        east = ordered[-1]
        gaps = np.diff(ordered)
        gap_at_antimeridian = 360 - (east - west)
        if gaps.size and gaps.max() > max(gap_at_antimeridian, _WORLD_GAP_DEGREES):
            widest = gaps.argmax()
            west = ordered[widest + 1]
            east = ordered[widest] + 360
        return cls(float(west), float(lat.min()), float(east), float(lat.max()))

    def widened(self, km: float) -> "Extent":
        """The box that holds all points within ``km`` of this one."""
        arc = km / KM_PER_DEGREE
        south = max(self.south - arc, -90.0)
        north = min(self.north + arc, 90.0)
        furthest_from_equator = max(-south, north)
        lon_margin = min(arc / math.cos(math.radians(furthest_from_equator)), 180)
        return Extent.between(self.west - lon_margin, south, self.east + lon_margin, north)

    def meets(self, other: "Extent") -> bool:
        """Whether the two have a point in common."""
        holds_west_side = any(
            (inner.west - outer.west) % 360 <= outer.east - outer.west
            for inner, outer in ((self, other), (other, self))
        )
        return holds_west_side and self.south <= other.north and other.south <= self.north

    def joined_with(self, other: "Extent") -> "Extent":
        """The narrowest box that holds both.

        >>> Extent(170, 0, 175, 5).joined_with(Extent(-178, -3, -170, 2))
        Extent(west=170.0, south=-3, east=190.0, north=5)
        """
        spans = [(min(self.west, other.west + turn), max(self.east, other.east + turn)) for turn in (0, -360, 360)]
        west, east = min(spans, key=lambda span: span[1] - span[0])
        return Extent.between(west, min(self.south, other.south), east, max(self.north, other.north))

    def contains(self, lon: Floats, lat: Floats) -> Flags:
        """Which points lie inside or on the outline."""
        east_of_west_side = (lon - self.west + SLACK_DEGREES) % 360
        within_longitudes = east_of_west_side <= self.east - self.west + 2 * SLACK_DEGREES
        return within_longitudes & (lat >= self.south) & (lat <= self.north)

    def overlaps(self, lon: Floats, cell: float) -> Flags:
        """Which cells, centred on these longitudes, reach into the box's range of longitude. Touching is not enough."""
        half_cell = cell * (0.5 - EDGE_TOLERANCE)
        return (lon + half_cell - self.west) % 360 < self.east - self.west + 2 * half_cell

    def as_option(self) -> tuple[float, float, float, float]:
        """West, south, east and north, as ``--extent`` takes them."""
        return self.west, self.south, self.east - 360 if self.east > 180 else self.east, self.north

    def __str__(self) -> str:
        _, _, east, _ = self.as_option()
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
        """The cells that ``extent`` overlaps; with ``closed``, also those of points on its east and north sides.

        >>> Grid.over(Extent(130.2, 30, 132, 31), cell=0.5)
        Grid(cell=0.5, west_edge=260, south_edge=60, columns=4, rows=2)
        """
        crosses_antimeridian = extent.east > 180 or (closed and extent.east > 180 - EDGE_TOLERANCE * cell)
        furthest_east = extent.east + cell if closed else extent.east
        # A crossing grid is drawn on a map centred on 180°, so one that crosses Greenwich too must span the world.
        if crosses_antimeridian and (extent.west < 0 or furthest_east > 360):
            west_edge, columns = _cells_spanning(-180, 180, cell, limit=180, closed=closed)
        else:
            limit = 360 if crosses_antimeridian else 180
            west_edge, columns = _cells_spanning(extent.west, extent.east, cell, limit=limit, closed=closed)
        south_edge, rows = _cells_spanning(extent.south, extent.north, cell, limit=90, closed=closed)
        if columns * rows > MAX_CELLS:
            raise InputError(
                f"Cells of {cell:g}° make a grid of {columns:,} × {rows:,} = {columns * rows:,} cells; "
                f"the limit is {MAX_CELLS:,}. "
                "Give a larger --cell or a smaller --extent."
            )
        return cls(cell, west_edge, south_edge, columns, rows)

    @property
    def extent(self) -> Extent:
        """The outer edges."""
        edges = (self.west_edge, self.south_edge, self.west_edge + self.columns, self.south_edge + self.rows)
        return Extent(*(round(edge * self.cell, _DECIMALS_OF_EDGES) for edge in edges))

    @property
    def crosses_antimeridian(self) -> bool:
        """Whether whole cells lie past 180°."""
        west_of_last_column = (self.west_edge + self.columns - 1) * self.cell
        return west_of_last_column > 180 - EDGE_TOLERANCE

    @property
    def size(self) -> int:
        """The number of cells."""
        return self.rows * self.columns

    def locate(self, lon: Floats, lat: Floats) -> Integers:
        """The number of each point's cell, or -1 outside the grid."""
        slack = EDGE_TOLERANCE * self.cell
        east_of_grid_edge = (lon + slack - self.west_edge * self.cell) % 360
        column = np.floor(east_of_grid_edge / self.cell).astype(np.int64)
        lat_below_pole = np.minimum(lat + slack, 90 - slack)  # No cell lies north of the pole.
        row_from_south = np.floor(lat_below_pole / self.cell).astype(np.int64) - self.south_edge
        inside = (column < self.columns) & (row_from_south >= 0) & (row_from_south < self.rows)
        row = self.rows - 1 - row_from_south
        return np.where(inside, row * self.columns + column, -1)

    def rank_among(self, cells: Integers, lon: Floats, lat: Floats) -> Integers:
        """The position of each point's cell among ``cells``, which are in rising order; -1 if it is not among them."""
        cell_of_point = self.locate(lon, lat)
        rank = np.minimum(np.searchsorted(cells, cell_of_point), cells.size - 1)
        return np.where(cells[rank] == cell_of_point, rank, -1)

    def widened(self, km: float, cells: Integers) -> tuple["Grid", Integers]:
        """The grid with a margin of ``km``, and the numbers that ``cells`` have in it."""
        wide = Grid.over(self.extent.widened(km), self.cell) if km else self
        return wide, wide.locate(*self.centres(cells))

    def centres(self, cells: Integers) -> tuple[Floats, Floats]:
        """Longitudes in [-180, 180) and latitudes of the cells' centres, the same to the bit in any grid."""
        row, column = np.divmod(cells, self.columns)
        lon = wrap_longitude((self.west_edge + column + 0.5) * self.cell)
        lat = np.clip((self.south_edge + self.rows - row - 0.5) * self.cell, -90, 90)
        return np.round(lon, _DECIMALS_OF_CENTRES), np.round(lat, _DECIMALS_OF_CENTRES)


def _cells_spanning(low: float, high: float, cell: float, *, limit: float, closed: bool) -> tuple[int, int]:
    """The first of the cells from ``low`` to ``high`` degrees, and their number, which is at least 1.

    No cell starts at or past ``limit``. With ``closed``, a cell that starts just at ``high`` is included.
    """
    stop_at_limit = math.ceil(limit / cell - EDGE_TOLERANCE)
    first = min(math.floor(low / cell + EDGE_TOLERANCE), stop_at_limit - 1)
    stop = math.floor(high / cell + EDGE_TOLERANCE) + 1 if closed else math.ceil(high / cell - EDGE_TOLERANCE)
    return first, max(min(stop, stop_at_limit) - first, 1)
