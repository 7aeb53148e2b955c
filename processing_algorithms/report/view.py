"""A projection that suits a map, and how much is shown round it."""

from __future__ import annotations

import math
from contextlib import suppress

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)

from ...seisgeo.translations.prose import say

# A raster that crosses the antimeridian is stored in an equirectangular projection about 180°, on this sphere.
_EQUATORIAL_RADIUS_M = 6378137
_METRES_PER_DEGREE = _EQUATORIAL_RADIUS_M * math.pi / 180
_CENTRAL_MERIDIAN = 180

_WIDEST_AZIMUTHAL_DEGREES = 110  # A larger map is drawn as a world map.
_REGIONAL_EXTENT_SCALE = 1.12  # Shows the surroundings, where many of the sources lie.
# A world map and its land stop just short of the edge of the projection, where longitudes wrap round.
_WORLD_EXTENT_SCALE = 0.9999
_WORLD_INSET_DEGREES = 1e-3

_GRATICULE_STEPS_DEGREES = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60)
_MOST_GRATICULE_CELLS = 8  # Along the longer side.

SHEET_WIDTH_OVER_HEIGHT = 1.4  # Of the standard sheet's map.
_WIDEST_SURROUNDINGS_DEGREES = 40
_SURROUNDINGS_OVER_SHEET = 0.35
_LAST_LATITUDE = 89.99
_VERTICES_PER_SIDE = 100  # Enough for a parallel to bend smoothly when it is projected.


class View:
    """Lambert's azimuthal equal-area projection about a raster's middle, or the raster's system if it is very wide.

    ``box`` is the raster's extent in degrees. ``mapped`` is the part of that in the region, and ``extent`` what a sheet
    must show, both in ``crs``.
    """

    def __init__(self, raster: QgsRasterLayer, region: QgsVectorLayer | None, project: QgsProject) -> None:
        self.degrees = QgsCoordinateReferenceSystem("EPSG:4326")
        self.box = _box_in_degrees(raster)
        self.longer_side = max(self.box.width(), self.box.height())
        self.is_worldwide = self.longer_side > _WIDEST_AZIMUTHAL_DEGREES
        self.crs = raster.crs() if self.is_worldwide else _equal_area_crs(self.box)
        self._project = project
        self._transform = QgsCoordinateTransform(self.degrees, self.crs, project.transformContext())
        self._back = QgsCoordinateTransform(self.crs, self.degrees, project.transformContext())
        self.mapped = self.projected(QgsGeometry.fromRect(self.box.buffered(-_WORLD_INSET_DEGREES * self.is_worldwide)))
        if region is not None:
            (outline,) = region.getFeatures()
            self.mapped = self.mapped.intersection(self.from_layer(outline.geometry(), region))
        if self.is_worldwide:
            self.projection_name = say("Equirectangular projection")
            self.extent = raster.extent()
            self.extent.scale(_WORLD_EXTENT_SCALE)
        else:
            self.projection_name = say("Lambert azimuthal equal-area projection")
            self.extent = self.mapped.boundingBox()
            self.extent.scale(_REGIONAL_EXTENT_SCALE)

    @property
    def graticule_step(self) -> float:
        """The finest spacing of meridians and parallels, in degrees, that does not crowd the map."""
        fitting = [step for step in _GRATICULE_STEPS_DEGREES if self.longer_side / step <= _MOST_GRATICULE_CELLS]
        return min(fitting, default=max(_GRATICULE_STEPS_DEGREES))

    @property
    def sheet(self) -> QgsRectangle:
        """All that the standard sheet shows, in ``crs``."""
        width = max(self.extent.width(), SHEET_WIDTH_OVER_HEIGHT * self.extent.height())
        return QgsRectangle.fromCenterAndSize(self.extent.center(), width, width / SHEET_WIDTH_OVER_HEIGHT)

    @property
    def surroundings(self) -> QgsRectangle:
        """The box in degrees that the base map covers."""
        if self.is_worldwide:
            return self.box.buffered(-_WORLD_INSET_DEGREES)
        shown = self.in_degrees(self.sheet)
        margin = min(_SURROUNDINGS_OVER_SHEET * max(shown.width(), shown.height()), _WIDEST_SURROUNDINGS_DEGREES)
        middle = self.box.center().x()
        one_turn = QgsRectangle(middle - 179, -_LAST_LATITUDE, middle + 179, _LAST_LATITUDE)
        return shown.buffered(margin).intersect(one_turn)

    def projected(self, shape: QgsGeometry) -> QgsGeometry:
        """A shape in degrees, in ``crs``."""
        if shape.isEmpty():
            return shape
        dense_shape = shape.densifyByDistance(self.longer_side / _VERTICES_PER_SIDE)
        dense_shape.transform(self._transform)
        return dense_shape.makeValid()

    def from_layer(self, shape: QgsGeometry, layer: QgsVectorLayer) -> QgsGeometry:
        """A shape of a layer in any system, in ``crs``."""
        box = shape.boundingBox()
        dense_shape = shape.densifyByDistance(max(box.width(), box.height()) / _VERTICES_PER_SIDE)
        dense_shape.transform(QgsCoordinateTransform(layer.crs(), self.crs, self._project.transformContext()))
        return dense_shape.makeValid()

    def in_degrees(self, rectangle: QgsRectangle) -> QgsRectangle:
        """The box round a rectangle of ``crs``, with longitudes that run as those of ``box`` do."""
        if self.is_worldwide:
            return self.box
        middle = self.box.center().x()
        lons = []
        lats = []
        (outline,) = QgsGeometry.fromRect(rectangle).densifyByCount(_VERTICES_PER_SIDE).asPolygon()
        for vertex in outline:
            with suppress(QgsCsException):  # A corner of a very large map may lie off the Earth.
                point = self._back.transform(vertex)
                lons.append(middle + (point.x() - middle + 180) % 360 - 180)
                lats.append(point.y())
        return QgsRectangle(min(lons), min(lats), max(lons), max(lats))


def _box_in_degrees(raster: QgsRasterLayer) -> QgsRectangle:
    """A raster's extent. Across the antimeridian its longitudes run on past 180°."""
    extent = raster.extent()
    if raster.crs().isGeographic():
        return extent
    west = extent.xMinimum() / _METRES_PER_DEGREE + _CENTRAL_MERIDIAN
    east = extent.xMaximum() / _METRES_PER_DEGREE + _CENTRAL_MERIDIAN
    south = extent.yMinimum() / _METRES_PER_DEGREE
    north = extent.yMaximum() / _METRES_PER_DEGREE
    return QgsRectangle(west, south, east, north)


def _equal_area_crs(box: QgsRectangle) -> QgsCoordinateReferenceSystem:
    lon = round((box.center().x() + 180) % 360 - 180, 2)
    lat = round(box.center().y(), 2)
    return QgsCoordinateReferenceSystem(f"PROJ:+proj=laea +lat_0={lat} +lon_0={lon} +datum=WGS84 +type=crs")
