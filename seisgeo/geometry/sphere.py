"""Positions on the sphere, and the equal-area plane that touches it at a node."""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel

KM_PER_DEGREE = 111.195
EARTH_RADIUS_KM = math.degrees(KM_PER_DEGREE)


def wrap_longitude(lon: Floats) -> Floats:
    """Longitudes in [-180, 180). Those already there keep every bit."""
    return lon - 360 * np.floor((lon + 180) / 360)


def unit_vectors(lon: Floats, lat: Floats) -> Floats:
    """Points as the three rows x, y, z."""
    lon, lat = np.radians(lon), np.radians(lat)
    ring = np.cos(lat)
    return np.stack([ring * np.cos(lon), ring * np.sin(lon), np.sin(lat)])


@kernel
def local_axes(lon: float, lat: float) -> Floats:
    """The unit vectors east, north and up at a point, as rows."""
    sin_lon, cos_lon = math.sin(math.radians(lon)), math.cos(math.radians(lon))
    sin_lat, cos_lat = math.sin(math.radians(lat)), math.cos(math.radians(lat))
    return np.array(
        (
            (-sin_lon, cos_lon, 0.0),
            (-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat),
            (cos_lat * cos_lon, cos_lat * sin_lon, sin_lat),
        )
    )


def project(lon: Floats, lat: Floats, centre: tuple[float, float]) -> tuple[Floats, Floats]:
    """East and north of ``centre`` in degrees of arc, in Lambert's azimuthal equal-area projection.

    Equal area keeps an even spread of events even. Distances from the centre shrink by 0.04% at 6°.
    """
    east, north, up = local_axes(float(centre[0]), float(centre[1])) @ unit_vectors(lon, lat)
    scale = np.degrees(np.sqrt(2 / (1 + up)))
    return east * scale, north * scale


def unproject(x: Floats, y: Floats, centre: tuple[float, float]) -> tuple[Floats, Floats]:
    """Longitudes and latitudes of points given as ``project`` returns them."""
    x, y = np.radians(x), np.radians(y)
    up = 1 - (x * x + y * y) / 2
    scale = np.sqrt((1 + up) / 2)
    px, py, pz = local_axes(float(centre[0]), float(centre[1])).T @ np.stack([x * scale, y * scale, up])
    return np.degrees(np.arctan2(py, px)), np.degrees(np.arctan2(pz, np.hypot(px, py)))


def distance_km(lon: Floats, lat: Floats, other_lon: Floats | float, other_lat: Floats | float) -> Floats:
    """Along the great circle."""
    north, east = np.radians(other_lat - lat) / 2, np.radians(other_lon - lon) / 2
    haversine = np.sin(north) ** 2 + np.cos(np.radians(lat)) * np.cos(np.radians(other_lat)) * np.sin(east) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def destination(lon: Floats, lat: Floats, km: Floats, azimuth: Floats) -> tuple[Floats, Floats]:
    """The points ``km`` away along great circles that leave at ``azimuth`` radians east of north."""
    arc, start = km / EARTH_RADIUS_KM, np.radians(lat)
    sine = np.clip(np.sin(start) * np.cos(arc) + np.cos(start) * np.sin(arc) * np.cos(azimuth), -1, 1)
    east = np.arctan2(np.sin(azimuth) * np.sin(arc) * np.cos(start), np.cos(arc) - np.sin(start) * sine)
    return wrap_longitude(lon + np.degrees(east)), np.degrees(np.arcsin(sine))


def degrees_in_words(value: float, positive: str, negative: str) -> str:
    """A longitude or latitude such as 175°W. ``positive`` and ``negative`` are the letters of the hemispheres."""
    value = round((value + 180) % 360 - 180, 6)
    hemisphere = "" if abs(value) in (0, 180) else positive if value > 0 else negative
    return f"{abs(value):g}°{hemisphere}"
