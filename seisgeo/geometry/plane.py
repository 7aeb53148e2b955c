"""Laying points and lines out on a plane, for counting boxes."""

from dataclasses import dataclass

import numpy as np
import pyproj
import shapely

from seisgeo.arrays import Flags, Floats, Integers, Shapes
from seisgeo.errors import InputError
from seisgeo.geometry.crs import WGS84, Crs, is_on_earth, to_degrees
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, direction_of, distance_km, unit_vectors

PIECE_KM = 10.0  # Lines are cut into pieces no longer than this.
MAX_PIECES = 20_000_000

_ONE_PLANE_KM = 3300.0  # Within this distance of the centre, shapes are within 7% of true.
_DIRECTIONS_FOR_DIAMETER = 8
_PATCH_DEGREES = 30
_PATCH_SPACING_KM = 10_000.0  # Far more than a patch is wide, so that no box holds points of two.

_DEEPEST_NESTING = 3  # A collection holds a multipolygon, that holds polygons, and each of them holds rings.
_PIECE_COUNT_TOLERANCE = 1e-9  # A segment of 20 km makes two pieces, even if rounding has made it a little longer.
_BOTH_ENDS = np.array([[0], [1]])  # Added to the numbers of pieces, it gives those of their ends as [end, piece].


def centre_of(lon: Floats, lat: Floats) -> tuple[float, float]:
    """Longitude and latitude of the mean position, which is the direction of the sum of the points' unit vectors."""
    centre_lon, centre_lat = direction_of(unit_vectors(lon, lat).sum(axis=1))
    return float(centre_lon), float(centre_lat)


def project_km(
    lon: Floats, lat: Floats, centre_lon: Floats | float, centre_lat: Floats | float
) -> tuple[Floats, Floats]:
    """East and north in km, in Lambert's azimuthal equal-area projection. Each point may have a different centre."""
    delta_lon = np.radians(lon - centre_lon)
    cos_delta_lon = np.cos(delta_lon)
    sin_lat = np.sin(np.radians(lat))
    cos_lat = np.cos(np.radians(lat))
    sin_centre = np.sin(np.radians(centre_lat))
    cos_centre = np.cos(np.radians(centre_lat))
    scale = EARTH_RADIUS_KM * np.sqrt(2 / (1 + sin_centre * sin_lat + cos_centre * cos_lat * cos_delta_lon))
    east = scale * cos_lat * np.sin(delta_lon)
    north = scale * (cos_centre * sin_lat - sin_centre * cos_lat * cos_delta_lon)
    return east, north


def flatten(lon: Floats, lat: Floats) -> tuple[Floats, Floats, float]:
    """x and y on a plane, and the set's diameter, all in km.

    A set too wide for one plane is cut into patches of 30°, which are laid far apart; its diameter is then that of one.
    If ``lon`` and ``lat`` are ``[end, piece]``, both ends of a piece stay in the patch of the first.
    """
    centre_lon, centre_lat = centre_of(lon.ravel(), lat.ravel())
    if distance_km(lon, lat, centre_lon, centre_lat).max() <= _ONE_PLANE_KM:
        x, y = project_km(lon, lat, centre_lon, centre_lat)
        return x, y, _diameter(x, y)
    x, y = _project_in_patches(lon, lat)
    return x, y, _ONE_PLANE_KM


def _diameter(x: Floats, y: Floats) -> float:
    """The greatest width of a set, over a few evenly spread directions."""
    angles = np.arange(_DIRECTIONS_FOR_DIAMETER) * np.pi / _DIRECTIONS_FOR_DIAMETER
    return float(max(np.ptp(x * np.cos(angle) + y * np.sin(angle)) for angle in angles))


def _project_in_patches(lon: Floats, lat: Floats) -> tuple[Floats, Floats]:
    """Each point about the centre of its patch. Rows nearer a pole have fewer patches, so that all are about square."""
    first_lon = np.atleast_2d(lon)[0]
    first_lat = np.atleast_2d(lat)[0]
    last_row = 180 / _PATCH_DEGREES - 1
    row = np.minimum((first_lat + 90) // _PATCH_DEGREES, last_row)
    centre_lat = (row + 0.5) * _PATCH_DEGREES - 90
    patches_in_row = np.round(360 / _PATCH_DEGREES * np.cos(np.radians(centre_lat)))
    patch_width = 360 / patches_in_row
    column = first_lon % 360 // patch_width
    centre_lon = (column + 0.5) * patch_width
    x, y = project_km(lon, lat, centre_lon, centre_lat)
    return x + column * _PATCH_SPACING_KM, y + row * _PATCH_SPACING_KM


@dataclass(frozen=True)
class Traces:
    """Lines as short pieces, in their order. ``lon`` and ``lat`` are ``[end, piece]``: the starts, then the ends."""

    lon: Floats
    lat: Floats
    feature: Integers  # The number of the shape that each piece is from.

    @classmethod
    def of(cls, shapes: Shapes | list[shapely.Geometry], crs: Crs = WGS84) -> "Traces":
        """The lines and polygon outlines among ``shapes``. Their segments are straight in ``crs``.

        In degrees, a segment that spans over 180° is taken the short way, across the antimeridian.
        """
        start, step, feature = _segments(np.asarray(shapes, dtype=object))
        if pyproj.CRS(crs).is_geographic:
            lon_step = step[0]
            step[0] = lon_step - 360 * np.round(lon_step / 360)
        transformer = to_degrees(crs)
        both_x, both_y = np.stack([start, start + step], axis=1)  # Each as [end, segment].
        (start_lon, end_lon), (start_lat, end_lat) = transformer.transform(both_x, both_y)
        off_earth = ~(is_on_earth(start_lon, start_lat) & is_on_earth(end_lon, end_lat))
        if off_earth.any():
            first = off_earth.argmax()
            x, y = start[:, first]
            raise InputError(
                f"Feature {feature[first] + 1} has a segment from x {x:g}, y {y:g} "
                f"that is off the Earth in {pyproj.CRS(crs).name}. "
                "Check the coordinate system, and that x and y are not swapped."
            )

        segment, shares = _cut_into_pieces(distance_km(start_lon, start_lat, end_lon, end_lat))
        start_x, start_y = start[:, segment]
        step_x, step_y = step[:, segment]
        lon, lat = transformer.transform(start_x + shares * step_x, start_y + shares * step_y)
        return cls(lon, np.clip(lat, -90, 90), feature[segment])

    def __len__(self) -> int:
        return self.feature.size

    def __getitem__(self, pieces: Flags | Integers | slice) -> "Traces":
        return Traces(self.lon[:, pieces], self.lat[:, pieces], self.feature[pieces])

    @property
    def km(self) -> Floats:
        """Each piece's length."""
        start_lon, end_lon = self.lon
        start_lat, end_lat = self.lat
        return distance_km(start_lon, start_lat, end_lon, end_lat)

    @property
    def strikes(self) -> Floats:
        """Each piece's direction, in degrees east of north, from 0 to 180."""
        start_lon, end_lon = self.lon
        start_lat, end_lat = self.lat
        east, north = project_km(end_lon, end_lat, start_lon, start_lat)
        return np.degrees(np.arctan2(east, north)) % 180

    def split(self, parts: int) -> "Traces":
        """The same lines, with every piece cut into so many equal ``parts``."""
        start_lon, end_lon = self.lon
        start_lat, end_lat = self.lat
        lon_step = (end_lon - start_lon + 180) % 360 - 180  # The short way round.
        lat_step = end_lat - start_lat
        shares = ((np.arange(parts) + _BOTH_ENDS) / parts)[:, None, :]  # Like lon and lat below: [end, piece, part].
        lon = start_lon[:, None] + shares * lon_step[:, None]
        lat = start_lat[:, None] + shares * lat_step[:, None]
        return Traces(lon.reshape(2, -1), lat.reshape(2, -1), np.repeat(self.feature, parts))


def _segments(shapes: Shapes) -> tuple[Floats, Floats, Integers]:
    """Each straight segment's start and its step to the end, both with the rows x and y, and its shape's number."""
    parts = shapes
    shape_of_part = np.arange(len(shapes))
    for _ in range(_DEEPEST_NESTING):
        is_polygon = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
        parts = np.where(is_polygon, shapely.boundary(parts), parts)
        parts, parent = shapely.get_parts(parts, return_index=True)
        shape_of_part = shape_of_part[parent]

    vertices, part_of_vertex = shapely.get_coordinates(parts, return_index=True)
    next_is_in_same_part = part_of_vertex[1:] == part_of_vertex[:-1]
    next_is_elsewhere = (vertices[1:] != vertices[:-1]).any(axis=1)
    first_vertex = np.flatnonzero(next_is_in_same_part & next_is_elsewhere)
    start = vertices[first_vertex]
    step = vertices[first_vertex + 1] - start
    return start.T, step.T, shape_of_part[part_of_vertex[first_vertex]]


def _cut_into_pieces(segment_km: Floats) -> tuple[Integers, Floats]:
    """Each piece's segment, and the shares of that segment at which it starts and ends, as ``[end, piece]``."""
    counts = np.ceil(segment_km / PIECE_KM - _PIECE_COUNT_TOLERANCE).astype(np.int64)
    if counts.sum() > MAX_PIECES:
        raise InputError(f"The lines make {counts.sum():,} segments; the limit is {MAX_PIECES:,}. Select fewer.")
    segment = np.repeat(np.arange(counts.size), counts)
    first_piece_of_segment = np.cumsum(counts) - counts
    number_in_segment = np.arange(segment.size) - first_piece_of_segment[segment]
    return segment, (number_in_segment + _BOTH_ENDS) / counts[segment]
