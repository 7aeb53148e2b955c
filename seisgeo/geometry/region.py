"""A region: polygons in the coordinate system that they were drawn in."""

from dataclasses import dataclass

import numpy as np
import pyproj
import shapely

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError
from seisgeo.geometry.crs import WGS84, Crs, from_degrees, is_on_earth, to_degrees
from seisgeo.geometry.grid import Extent

_OUTLINE_STEPS = 2000  # Across the region. A side that is straight on the map may bulge in longitude and latitude.
_DECIMALS_OF_EXTENT = 8


@dataclass(frozen=True)
class Region:
    """A valid polygon or multipolygon, and its coordinate system.

    Points are taken into the polygon's system, not the other way round. So its sides stay the straight lines that the
    user drew, and it may enclose a pole or cross the antimeridian.
    """

    shape: shapely.Polygon | shapely.MultiPolygon
    crs: Crs = WGS84

    def contains(self, lon: Floats, lat: Floats) -> Flags:
        """Which points lie inside or on the outline."""
        crs = pyproj.CRS(self.crs)
        x, y = from_degrees(crs).transform(lon, lat)
        shapely.prepare(self.shape)
        inside = shapely.intersects_xy(self.shape, x, y)
        if crs.is_geographic:  # The polygon's longitudes may run on past the antimeridian, either way.
            radians_per_unit = crs.axis_info[0].unit_conversion_factor
            whole_turn = round(2 * np.pi / radians_per_unit)  # 360 degrees, or 400 grads.
            inside |= shapely.intersects_xy(self.shape, x + whole_turn, y)
            inside |= shapely.intersects_xy(self.shape, x - whole_turn, y)
        return inside

    @property
    def extent(self) -> Extent:
        """The narrowest box of longitude and latitude round the region."""
        box = Extent.around(*self._outline_in_degrees())
        if not pyproj.CRS(self.crs).is_geographic:  # Only a projected outline can run round a pole.
            holds_south_pole, holds_north_pole = self.contains(np.zeros(2), np.array([-90.0, 90.0]))
            if holds_south_pole or holds_north_pole:
                south = -90.0 if holds_south_pole else box.south
                north = 90.0 if holds_north_pole else box.north
                return Extent(-180.0, south, 180.0, north)
        return Extent(*(round(side, _DECIMALS_OF_EXTENT) for side in (box.west, box.south, box.east, box.north)))

    def sides(self) -> tuple[Floats, Floats]:
        """Starts and ends of short pieces of the outline, holes included, as [piece, x or y] in the region's system."""
        rings = shapely.get_rings(shapely.get_parts(self._with_short_sides()))
        points, ring = shapely.get_coordinates(rings, return_index=True)
        in_one_ring = ring[:-1] == ring[1:]
        return points[:-1][in_one_ring], points[1:][in_one_ring]

    def _with_short_sides(self) -> shapely.Polygon | shapely.MultiPolygon:
        left, bottom, right, top = self.shape.bounds
        return shapely.segmentize(self.shape, max(right - left, top - bottom) / _OUTLINE_STEPS)

    def _outline_in_degrees(self) -> tuple[Floats, Floats]:
        """Longitudes and latitudes of closely spaced points along the outline."""
        left, bottom, right, top = self.shape.bounds
        x, y = shapely.get_coordinates(self._with_short_sides()).T
        lon, lat = to_degrees(self.crs).transform(x, y)
        if not is_on_earth(lon, lat).all():
            raise InputError(
                f"The region spans x {left:g} to {right:g} and y {bottom:g} to {top:g}, "
                f"which is off the Earth in {pyproj.CRS(self.crs).name}. "
                "Check its coordinate system, and that x and y are not swapped."
            )
        return lon, np.clip(lat, -90, 90)
