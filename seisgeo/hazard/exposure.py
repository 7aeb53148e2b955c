"""Sharing people or assets among the zones of a map of intensity."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
import shapely

from seisgeo.arrays import Floats, Integers, Shapes
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.hazard.intensity import HIGHEST_DEGREE, whole_degrees

NO_ZONE = 0
MAX_PIECES = 5_000_000

_POINTS_AT_ONCE = 1_000_000
_POINTS_ACROSS_MAP_CELL = 4  # A cell of a population raster is divided until it is so much smaller than the map's,
_MOST_POINTS_ACROSS = 20  # but no further than this.


class Portions(NamedTuple):
    """Amounts at points."""

    lon: Floats
    lat: Floats
    amounts: Floats


def amounts_by_degree(portions: Portions, intensity: Field, area: Area) -> Floats:
    """The sum for each whole degree. ``NO_ZONE`` has what lies outside the area, or where the map has no value."""
    degrees = whole_degrees(intensity.at(portions.lon, portions.lat))
    degrees[~area.contains(portions.lon, portions.lat)] = NO_ZONE
    return np.bincount(degrees, portions.amounts, minlength=int(HIGHEST_DEGREE) + 1).astype(float)


def portions_of_raster(population: Field, map_cell_km: float, *, is_density: bool) -> Iterable[Portions]:
    """Each cell's people, spread evenly over it, a batch at a time."""
    inhabited = np.flatnonzero(population.values > 0)
    cell_km = math.sqrt(population.areas(inhabited[:: 1 + inhabited.size // 1000]).max(initial=0))
    across = int(np.clip(math.ceil(_POINTS_ACROSS_MAP_CELL * cell_km / map_cell_km), 1, _MOST_POINTS_ACROSS))
    steps = (np.arange(across) + 0.5) / across
    rightward, downward = (shares.ravel() for shares in np.meshgrid(steps, steps))
    batch = max(_POINTS_AT_ONCE // across**2, 1)
    for first in range(0, inhabited.size, batch):
        cells = inhabited[first : first + batch]
        people = population.values.flat[cells] * (population.areas(cells) if is_density else 1)
        lon, lat = population.points(
            np.repeat(cells, across**2), np.tile(rightward, cells.size), np.tile(downward, cells.size)
        )
        yield Portions(lon, lat, np.repeat(people / across**2, across**2))


def portions_of_shapes(shapes: Shapes, amounts: Floats, box: Extent, cell: float) -> Portions:
    """Each shape's amount, shared by area or by length among its pieces in the cells of ``cell`` degrees.

    The shapes are valid, and their longitudes run as those of ``box`` do. What lies outside the box is one piece.
    """
    pieces, shape_of_piece = map(np.concatenate, zip(*_pieces(shapes, box, cell), strict=True))
    pieces, piece_of_part = shapely.get_parts(pieces, return_index=True)
    shape_of_piece = shape_of_piece[piece_of_part]
    counts = ~shapely.is_empty(pieces) & (
        shapely.get_dimensions(pieces) == shapely.get_dimensions(shapes)[shape_of_piece]
    )
    pieces = pieces[counts]
    shape_of_piece = shape_of_piece[counts]

    sizes = _sizes(pieces)
    shares = sizes / np.bincount(shape_of_piece, sizes)[shape_of_piece]
    lon, lat = shapely.get_coordinates(_points_within(pieces)).T
    return Portions(lon, lat, amounts[shape_of_piece] * shares)


def _pieces(shapes: Shapes, box: Extent, cell: float) -> Iterator[tuple[Shapes, Integers]]:
    """Pieces, with the number of each one's shape. A large shape is halved again and again, which is far faster."""
    frame = shapely.box(box.west, box.south, box.east, box.north)
    is_points = shapely.get_dimensions(shapes) == 0
    yield shapes[is_points], np.flatnonzero(is_points)
    owners = np.flatnonzero(~is_points)
    yield shapely.difference(shapes[owners], frame), owners

    pieces = shapely.intersection(shapes[owners], frame)
    total = 0
    while pieces.size:
        has_size = shapely.length(pieces) > 0
        pieces = pieces[has_size]
        owners = owners[has_size]
        first, last = _cells_spanned(pieces, cell)
        is_done = (first >= last).all(axis=1)
        yield pieces[is_done], owners[is_done]
        total += int(is_done.sum())
        if total + pieces.size > MAX_PIECES:
            raise InputError(f"The map's cells cut the assets into over {MAX_PIECES:,} pieces. Give fewer, or points.")
        pieces = _halves(pieces[~is_done], first[~is_done], last[~is_done], cell)
        owners = np.tile(owners[~is_done], 2)


def _cells_spanned(shapes: Shapes, cell: float) -> tuple[Floats, Floats]:
    """The first and the last column and row of each. To touch a cell is not to reach it."""
    edges = np.round(shapely.bounds(shapes) / cell, 6)
    return np.floor(edges[:, :2]), np.ceil(edges[:, 2:]) - 1


def _halves(shapes: Shapes, first: Floats, last: Floats, cell: float) -> Shapes:
    """Cut each across its longer side, on an edge of the cells. All the first halves come before the second."""
    each = np.arange(shapes.size)
    axis = (last - first).argmax(axis=1)
    corner = last + 2
    corner[each, axis] = (first + last + 1)[each, axis] // 2
    windows = shapely.box(*((first - 1) * cell).T, *(corner * cell).T)
    return np.append(shapely.intersection(shapes, windows), shapely.difference(shapes, windows))


def _sizes(parts: Shapes) -> Floats:
    """The area or the length of single shapes in degrees of arc, or 1 for a point."""
    vertices, part_of_vertex = shapely.get_coordinates(parts, return_index=True)
    squeeze = np.cos(np.radians(shapely.get_y(shapely.centroid(parts))))
    vertices[:, 0] *= squeeze[part_of_vertex]
    true_to_scale = shapely.set_coordinates(parts.copy(), vertices)
    sizes = np.choose(shapely.get_dimensions(parts), [1, shapely.length(true_to_scale), shapely.area(true_to_scale)])
    return np.maximum(sizes, np.finfo(float).tiny)


def _points_within(parts: Shapes) -> Shapes:
    """The middle of a line, since its ends lie on the edges of cells."""
    points = shapely.point_on_surface(parts)
    is_line = shapely.get_dimensions(parts) == 1
    points[is_line] = shapely.line_interpolate_point(parts[is_line], 0.5, normalized=True)
    return points
