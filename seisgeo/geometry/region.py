"""A region: polygons in their own coordinate system."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyproj
import shapely

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError
from seisgeo.geometry.grid import Extent

_OUTLINE_STEPS = 2000


@dataclass(frozen=True)
class Region:
    """A valid shapely (multi)polygon and the ``pyproj`` definition of its coordinate system.

    Points are taken into the polygon's system, not the other way round. So its sides stay the straight lines that the
    user drew, and it may enclose a pole or cross the antimeridian.
    """

    shape: Any
    crs: Any = "EPSG:4326"

    def contains(self, lon: Floats, lat: Floats) -> Flags:
        """Which points lie inside or on the outline."""
        crs = pyproj.CRS(self.crs)
        x, y = pyproj.Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(lon, lat)
        shapely.prepare(self.shape)
        inside = shapely.intersects_xy(self.shape, x, y)
        if crs.is_geographic:
            turn = round(2 * np.pi / crs.axis_info[0].unit_conversion_factor)
            inside |= shapely.intersects_xy(self.shape, x + turn, y) | shapely.intersects_xy(self.shape, x - turn, y)
        return inside

    @property
    def extent(self) -> Extent:
        """The narrowest box of longitude and latitude round the region."""
        left, bottom, right, top = self.shape.bounds
        outline = shapely.segmentize(self.shape, max(right - left, top - bottom) / _OUTLINE_STEPS)
        to_degrees = pyproj.Transformer.from_crs(self.crs, "EPSG:4326", always_xy=True)
        lon, lat = to_degrees.transform(*shapely.get_coordinates(outline).T)
        if not (np.isfinite(lon).all() and (np.abs(lat) <= 90 + 1e-6).all() and (np.abs(lon) <= 540).all()):
            raise InputError(
                f"The region spans x {left:g} to {right:g} and y {bottom:g} to {top:g}, which is off the Earth in "
                f"{pyproj.CRS(self.crs).name}. Check its coordinate system, and that x and y are not swapped."
            )
        box = Extent.around(lon, np.clip(lat, -90, 90))
        if not pyproj.CRS(self.crs).is_geographic:
            south_pole, north_pole = self.contains(np.zeros(2), np.array([-90.0, 90.0]))
            if south_pole or north_pole:
                return Extent(-180.0, -90.0 if south_pole else box.south, 180.0, 90.0 if north_pole else box.north)
        return Extent(*(round(side, 8) for side in (box.west, box.south, box.east, box.north)))
