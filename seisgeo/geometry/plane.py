"""Laying points and lines out on a plane, for counting boxes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj
import shapely

from seisgeo.arrays import Floats, Integers
from seisgeo.errors import InputError
from seisgeo.geometry.sphere import EARTH_RADIUS_KM, distance_km, unit_vectors

_ONE_PLANE_KM = 3300.0  # From the centre; shapes are then within 7% of true.
_PATCH_DEGREES = 30
_PATCH_SPACING_KM = 10_000.0
PIECE_KM = 10.0
MAX_PIECES = 20_000_000


def centre_of(lon: Floats, lat: Floats) -> tuple[float, float]:
    """The mean position."""
    x, y, z = unit_vectors(lon, lat).sum(axis=1)
    return float(np.degrees(np.arctan2(y, x))), float(np.degrees(np.arctan2(z, np.hypot(x, y))))


def project_km(
    lon: Floats, lat: Floats, centre_lon: Floats | float, centre_lat: Floats | float
) -> tuple[Floats, Floats]:
    """Lambert's equal-area east and north, about a centre that may differ from point to point."""
    east, own, centre = np.radians(lon - centre_lon), np.radians(lat), np.radians(centre_lat)
    scale = EARTH_RADIUS_KM * np.sqrt(
        2 / (1 + np.sin(centre) * np.sin(own) + np.cos(centre) * np.cos(own) * np.cos(east))
    )
    return scale * np.cos(own) * np.sin(east), scale * (
        np.cos(centre) * np.sin(own) - np.sin(centre) * np.cos(own) * np.cos(east)
    )


def flatten(lon: Floats, lat: Floats) -> tuple[Floats, Floats, float]:
    """x and y in km, and the set's diameter. Rows of ``lon`` and ``lat``, such as both ends of segments, stay together.

    A set too wide for one plane is cut into patches of 30°, which are laid far apart; its diameter is then that of one.
    """
    first_lon, first_lat = np.atleast_2d(lon)[0], np.atleast_2d(lat)[0]
    centre = centre_of(lon.ravel(), lat.ravel())
    if distance_km(lon, lat, *centre).max() <= _ONE_PLANE_KM:
        x, y = project_km(lon, lat, *centre)
        return x, y, float(max(np.ptp(x * np.cos(turn) + y * np.sin(turn)) for turn in np.arange(8) * np.pi / 8))
    row = np.minimum((first_lat + 90) // _PATCH_DEGREES, 180 / _PATCH_DEGREES - 1)
    centre_lat = (row + 0.5) * _PATCH_DEGREES - 90
    width = 360 / np.round(360 / _PATCH_DEGREES * np.cos(np.radians(centre_lat)))
    column = first_lon % 360 // width
    x, y = project_km(lon, lat, (column + 0.5) * width, centre_lat)
    return x + column * _PATCH_SPACING_KM, y + row * _PATCH_SPACING_KM, _ONE_PLANE_KM


@dataclass(frozen=True)
class Traces:
    """Lines as short pieces, in their order. ``lon`` and ``lat`` are ``[end, piece]``."""

    lon: Floats
    lat: Floats
    feature: Integers

    @classmethod
    def of(cls, shapes: Any, crs: Any = "EPSG:4326") -> "Traces":
        """The lines and polygon outlines among shapely ``shapes``, straight in their own coordinate system.

        In degrees, a segment that spans over 180° is taken the short way, across the antimeridian.
        """
        parts, owner = np.asarray(shapes, dtype=object), np.arange(len(shapes))
        for _ in range(3):
            parts = np.where(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON, shapely.boundary(parts), parts)
            parts, index = shapely.get_parts(parts, return_index=True)
            owner = owner[index]
        xy, part = shapely.get_coordinates(parts, return_index=True)
        joined = np.flatnonzero((part[1:] == part[:-1]) & (xy[1:] != xy[:-1]).any(axis=1))
        start, step = xy[joined], xy[joined + 1] - xy[joined]
        if pyproj.CRS(crs).is_geographic:
            step[:, 0] -= 360 * np.round(step[:, 0] / 360)
        to_degrees = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform
        (lon, end_lon), (lat, end_lat) = to_degrees(*np.stack([start, start + step]).transpose(2, 0, 1))
        if (wrong := ~((np.abs([lat, end_lat]) <= 90 + 1e-6) & (np.abs([lon, end_lon]) <= 540)).all(axis=0)).any():
            x, y = start[wrong.argmax()]
            raise InputError(
                f"Feature {owner[part[joined[wrong.argmax()]]] + 1} has a segment from x {x:g}, y {y:g} that is off "
                "the "
                f"Earth in {pyproj.CRS(crs).name}. Check the coordinate system, and that x and y are not swapped."
            )
        counts = np.ceil(distance_km(lon, lat, end_lon, end_lat) / PIECE_KM - 1e-9).astype(np.int64)
        if counts.sum() > MAX_PIECES:
            raise InputError(f"The lines make {counts.sum():,} segments; the limit is {MAX_PIECES:,}. Select fewer.")
        own = np.repeat(np.arange(counts.size), counts)
        shares = (np.arange(own.size) - (np.cumsum(counts) - counts)[own] + np.array([[0], [1]])) / counts[own]
        lon, lat = to_degrees(start[own, 0] + shares * step[own, 0], start[own, 1] + shares * step[own, 1])
        return cls(lon, np.clip(lat, -90, 90), owner[part[joined]][own])

    def __len__(self) -> int:
        return self.feature.size

    def __getitem__(self, pieces: Any) -> "Traces":
        return Traces(self.lon[:, pieces], self.lat[:, pieces], self.feature[pieces])

    @property
    def km(self) -> Floats:
        """Each piece's length."""
        return distance_km(self.lon[0], self.lat[0], self.lon[1], self.lat[1])

    @property
    def strikes(self) -> Floats:
        """Each piece's direction, in degrees east of north, from 0 to 180."""
        return np.degrees(np.arctan2(*project_km(self.lon[1], self.lat[1], self.lon[0], self.lat[0]))) % 180

    def split(self, parts: int) -> "Traces":
        """With every piece cut into equal ``parts``."""
        shares = (np.arange(parts) + np.array([[0], [1]]))[:, None, :] / parts
        east = (self.lon[1] - self.lon[0] + 180) % 360 - 180
        lon, lat = (
            self.lon[0, :, None] + shares * east[:, None],
            self.lat[0, :, None] + shares * np.diff(self.lat, axis=0).T,
        )
        return Traces(lon.reshape(2, -1), lat.reshape(2, -1), np.repeat(self.feature, parts))
