"""Positions on the sphere, and the equal-area plane that touches it at a node."""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel

KM_PER_DEGREE = 111.195  # Of arc, on a sphere with the Earth's mean radius of 6,371 km.
EARTH_RADIUS_KM = math.degrees(KM_PER_DEGREE)


def wrap_longitude(lon: Floats) -> Floats:
    """Longitudes in [-180, 180). Those already there keep every bit.

    >>> wrap_longitude(np.array([190.0, 180.0, -70.25])).tolist()
    [-170.0, -180.0, -70.25]
    """
    return lon - 360 * np.floor((lon + 180) / 360)


def turns_towards(reference: Floats | float, lon: Floats) -> Floats:
    """The multiple of 360° that, when added, brings each longitude nearest to the reference.

    >>> turns_towards(180, np.array([-170.0, 170.0])).tolist()
    [360.0, 0.0]
    """
    return 360 * np.round((reference - lon) / 360)


def unit_vectors(lon: Floats, lat: Floats) -> Floats:
    """Points on the unit sphere, as the three rows x, y, z. x points to 0°E, y to 90°E, and z to the North Pole."""
    lon_radians = np.radians(lon)
    lat_radians = np.radians(lat)
    cos_lat = np.cos(lat_radians)
    return np.stack([cos_lat * np.cos(lon_radians), cos_lat * np.sin(lon_radians), np.sin(lat_radians)])


def direction_of(vectors: Floats) -> tuple[Floats, Floats]:
    """The inverse of ``unit_vectors``: longitudes and latitudes of vectors of any length."""
    x, y, z = vectors
    return np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y)))


@kernel
def local_axes(lon: float, lat: float) -> Floats:
    """The unit vectors east, north and up at a point, as rows."""
    sin_lon = math.sin(math.radians(lon))
    cos_lon = math.cos(math.radians(lon))
    sin_lat = math.sin(math.radians(lat))
    cos_lat = math.cos(math.radians(lat))
    east = (-sin_lon, cos_lon, 0.0)
    north = (-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat)
    up = (cos_lat * cos_lon, cos_lat * sin_lon, sin_lat)
    return np.array((east, north, up))


def project(lon: Floats, lat: Floats, centre: tuple[float, float]) -> tuple[Floats, Floats]:
    """East and north of ``centre`` (longitude, latitude) in degrees of arc, in Lambert's azimuthal equal-area plane.

    Equal area keeps an even spread of events even. Distances from the centre shrink by 0.04% at 6°.

    >>> east, north = project(np.array([140.0]), np.array([41.0]), centre=(140, 35))
    >>> north.round(3).tolist()
    [5.997]
    """
    east, north, up = _axes_at(centre) @ unit_vectors(lon, lat)
    scale = np.degrees(np.sqrt(2 / (1 + up)))
    return east * scale, north * scale


def unproject(x: Floats, y: Floats, centre: tuple[float, float]) -> tuple[Floats, Floats]:
    """Longitudes and latitudes of points given as ``project`` returns them."""
    x_radians = np.radians(x)
    y_radians = np.radians(y)
    up = 1 - (x_radians * x_radians + y_radians * y_radians) / 2
    scale = np.sqrt((1 + up) / 2)
    east_north_up = np.stack([x_radians * scale, y_radians * scale, up])
    return direction_of(_axes_at(centre).T @ east_north_up)


def _axes_at(centre: tuple[float, float]) -> Floats:
    """``local_axes`` for any kind of numbers. Integers would make numba compile it once more."""
    return local_axes(float(centre[0]), float(centre[1]))


def distance_km(lon: Floats, lat: Floats, other_lon: Floats | float, other_lat: Floats | float) -> Floats:
    """The distance along the great circle, by the haversine formula."""
    half_delta_lat = np.radians(other_lat - lat) / 2
    half_delta_lon = np.radians(other_lon - lon) / 2
    cosines = np.cos(np.radians(lat)) * np.cos(np.radians(other_lat))
    haversine = np.sin(half_delta_lat) ** 2 + cosines * np.sin(half_delta_lon) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1)))


def destination(lon: Floats, lat: Floats, km: Floats, azimuth: Floats) -> tuple[Floats, Floats]:
    """The points ``km`` away along great circles that leave at ``azimuth`` radians east of north."""
    arc = km / EARTH_RADIUS_KM
    sin_start_lat = np.sin(np.radians(lat))
    cos_start_lat = np.cos(np.radians(lat))
    sin_end_lat = np.clip(sin_start_lat * np.cos(arc) + cos_start_lat * np.sin(arc) * np.cos(azimuth), -1, 1)
    delta_lon = np.arctan2(np.sin(azimuth) * np.sin(arc) * cos_start_lat, np.cos(arc) - sin_start_lat * sin_end_lat)
    return wrap_longitude(lon + np.degrees(delta_lon)), np.degrees(np.arcsin(sin_end_lat))


def degrees_in_words(value: float, positive: str, negative: str) -> str:
    """A longitude or latitude such as 175°W. ``positive`` and ``negative`` are the letters of the hemispheres."""
    wrapped = round((value + 180) % 360 - 180, 6)
    if abs(wrapped) in (0, 180):
        return f"{abs(wrapped):g}°"
    return f"{abs(wrapped):g}°{positive if wrapped > 0 else negative}"
