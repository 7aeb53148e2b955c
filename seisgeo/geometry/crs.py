"""Coordinate systems. Everything that seisgeo computes is in WGS 84 degrees, longitude first."""

from typing import TypeAlias

import numpy as np
import pyproj

from seisgeo.arrays import Flags, Floats

Crs: TypeAlias = pyproj.CRS | str  # A string is a code such as "EPSG:32633", or WKT.
WGS84 = "EPSG:4326"

_MAX_LATITUDE = 90 + 1e-6  # A transformation may overshoot a pole by its rounding.
_MAX_LONGITUDE = 540  # A shape that crosses the antimeridian may run on for another turn.


def to_degrees(crs: Crs) -> pyproj.Transformer:
    """Its ``transform`` takes x and y in ``crs``, and returns longitude and latitude."""
    return pyproj.Transformer.from_crs(crs, WGS84, always_xy=True)


def from_degrees(crs: Crs) -> pyproj.Transformer:
    """Its ``transform`` takes longitude and latitude, and returns x and y in ``crs``."""
    return pyproj.Transformer.from_crs(WGS84, crs, always_xy=True)


def as_wkt(crs: Crs) -> str:
    """The definition of a coordinate system, as GDAL takes it."""
    return pyproj.CRS.from_user_input(crs).to_wkt()


def is_on_earth(lon: Floats, lat: Floats) -> Flags:
    """Which vertices of a shape are possible positions. NaN and infinity, from a failed transformation, are not."""
    return (np.abs(lat) <= _MAX_LATITUDE) & (np.abs(lon) <= _MAX_LONGITUDE)
