"""The trace of a fault or of a trench, with what its layer says of it."""

import math
from dataclasses import dataclass, replace

import numpy as np
import shapely

from seisgeo.arrays import Floats
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.plane import centre_of
from seisgeo.geometry.sphere import distance_km, project, unproject


@dataclass(frozen=True)
class Trace:
    """NaN, or empty text, stands for what is not known."""

    name: str
    lon: Floats
    lat: Floats
    slip_mm: float = math.nan  # A year.
    dip: float = math.nan
    dip_azimuth: float = math.nan  # In degrees east of north.
    mechanism: str = ""
    upper_km: float = math.nan
    lower_km: float = math.nan
    max_mag: float = math.nan
    coupling: float = math.nan  # The share of the slip that earthquakes release.
    compilation: str = ""  # The catalog of faults that it comes from, in a layer that joins several.

    @property
    def length_km(self) -> float:
        """Along its bends."""
        return float(distance_km(self.lon[:-1], self.lat[:-1], self.lon[1:], self.lat[1:]).sum())

    @property
    def longest_side_km(self) -> float:
        """From one vertex to the next."""
        return float(distance_km(self.lon[:-1], self.lat[:-1], self.lon[1:], self.lat[1:]).max())

    @property
    def span_km(self) -> float:
        """From end to end."""
        return float(distance_km(self.lon[:1], self.lat[:1], self.lon[-1], self.lat[-1])[0])

    def reversed(self) -> "Trace":
        """The same, drawn from its other end."""
        return replace(self, lon=self.lon[::-1], lat=self.lat[::-1])

    def dipping_right(self) -> "Trace":
        """Drawn so that it dips to its right. Without a ``dip_azimuth`` it is taken to do so already."""
        is_left = math.sin(math.radians(self.dip_azimuth - mean_strike(self.lon, self.lat))) < 0
        return self.reversed() if is_left else self

    def is_simple(self, tolerance_km: float) -> bool:
        """Whether it does not cross itself, but for loops within a tolerance."""
        if self.lon.size < 4:
            return True
        line = shapely.linestrings(*project(self.lon, self.lat, centre_of(self.lon, self.lat)))
        return bool(shapely.is_simple(shapely.simplify(line, tolerance_km / KM_PER_DEGREE, preserve_topology=False)))

    def simplified(self, tolerance_km: float, longest_km: float) -> "Trace":
        """With the fewest vertices that stay within a tolerance of it, and no longer segment than that."""
        centre = centre_of(self.lon, self.lat)
        line = shapely.linestrings(*project(self.lon, self.lat, centre))
        line = shapely.simplify(line, tolerance_km / KM_PER_DEGREE, preserve_topology=False)
        line = shapely.segmentize(line, longest_km / KM_PER_DEGREE)
        east, north = shapely.get_coordinates(line).T
        lon, lat = unproject(east, north, centre)
        return replace(self, lon=lon, lat=lat)

    def resampled(self, step_km: float) -> "Trace":
        """With vertices at equal steps, which are no longer than that."""
        centre = centre_of(self.lon, self.lat)
        along_km = np.append(0, np.cumsum(distance_km(self.lon[:-1], self.lat[:-1], self.lon[1:], self.lat[1:])))
        places_km = np.linspace(0, along_km[-1], math.ceil(along_km[-1] / step_km) + 1)
        east, north = (np.interp(places_km, along_km, values) for values in project(self.lon, self.lat, centre))
        lon, lat = unproject(east, north, centre)
        return replace(self, lon=lon, lat=lat)


def mean_strike(lon: Floats, lat: Floats) -> float:
    """The direction from the first vertex to the last, in degrees east of north, as seen halfway."""
    ends = [0, -1]
    east, north = project(lon[ends], lat[ends], centre_of(lon[ends], lat[ends]))
    return math.degrees(math.atan2(east[1] - east[0], north[1] - north[0]))


def strikes_of_segments(lon: Floats, lat: Floats) -> Floats:
    """Of a line whose segments are short, in radians east of north."""
    east = ((np.diff(lon) + 180) % 360 - 180) * np.cos(np.radians((lat[1:] + lat[:-1]) / 2))
    return np.arctan2(east, np.diff(lat))


def known_or(value: float, usual: float) -> float:
    """``usual`` in place of NaN."""
    return usual if math.isnan(value) else value
