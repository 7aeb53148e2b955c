"""A projection that suits a map, and the land around it."""

from __future__ import annotations

import math
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsProject,
    QgsRasterLayer,
    QgsRectangle,
    QgsVectorLayer,
)

# A raster that crosses the antimeridian is stored in an equirectangular projection about 180°, on this sphere.
_EQUATORIAL_RADIUS_M = 6378137
_METRES_PER_DEGREE = _EQUATORIAL_RADIUS_M * math.pi / 180
_CENTRAL_MERIDIAN = 180

_WIDEST_AZIMUTHAL_DEGREES = 110  # A larger map is drawn as a world map.
_REGIONAL_EXTENT_SCALE = 1.03  # Leaves a margin round the raster.
# A world map and its land stop just short of the edge of the projection, where longitudes wrap round.
_WORLD_EXTENT_SCALE = 0.9999
_WORLD_INSET_DEGREES = 1e-3

_GRATICULE_STEPS_DEGREES = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60)
_MOST_GRATICULE_CELLS = 8  # Along the longer side.

_WIDEST_LAND_MARGIN_DEGREES = 30
_VERTICES_PER_SIDE = 100  # Enough for a parallel to bend smoothly when it is projected.
_COAST_DETAILS_PER_WIDTH = 5000  # Finer bends of the coast are left out.
_SLIVERS_PER_WIDTH = 2000  # Sets how narrow a gap between two countries must be to count as a sliver.
_BUFFER_SEGMENTS = 1  # To a quarter circle.


class View:
    """Lambert's azimuthal equal-area projection about a raster's middle, or the raster's system if it is very wide.

    ``box`` is the raster's extent in degrees, and ``extent`` is what a sheet shows, in ``crs``.
    """

    def __init__(self, raster: QgsRasterLayer, project: QgsProject) -> None:
        self.degrees = QgsCoordinateReferenceSystem("EPSG:4326")
        self.box = _box_in_degrees(raster)
        self._longer_side = max(self.box.width(), self.box.height())
        self.is_worldwide = self._longer_side > _WIDEST_AZIMUTHAL_DEGREES
        self.crs = raster.crs() if self.is_worldwide else _equal_area_crs(self.box)
        self._transform = QgsCoordinateTransform(self.degrees, self.crs, project.transformContext())
        if self.is_worldwide:
            self.projection_name = "Equirectangular projection"
            self.extent = raster.extent()
            self.extent.scale(_WORLD_EXTENT_SCALE)
        else:
            self.projection_name = "Lambert azimuthal equal-area projection"
            self.extent = self._projected(QgsGeometry.fromRect(self.box)).boundingBox()
            self.extent.scale(_REGIONAL_EXTENT_SCALE)

    @property
    def graticule_step(self) -> float:
        """The finest spacing of meridians and parallels, in degrees, that does not crowd the map."""
        fitting = [step for step in _GRATICULE_STEPS_DEGREES if self._longer_side / step <= _MOST_GRATICULE_CELLS]
        return min(fitting, default=max(_GRATICULE_STEPS_DEGREES))

    def land(self) -> QgsVectorLayer | None:
        """A memory layer cut from the world map that comes with QGIS, or None if that is missing."""
        path = Path(QgsApplication.pkgDataPath(), "resources", "data", "world_map.gpkg")
        countries = QgsVectorLayer(f"{path}|layername=countries", "", "ogr")
        if not countries.isValid():
            return None
        polygons = []
        for country in self._nearby_parts(countries):
            polygons += self._projected(country).asGeometryCollection()
        land = _merged(polygons, sliver_width=self.extent.width() / _SLIVERS_PER_WIDTH)
        return _memory_layer(land, self.crs)

    def _nearby_parts(self, countries: QgsVectorLayer) -> list[QgsGeometry]:
        """The parts of the countries that lie on the map or round it, on either side of the antimeridian."""
        margin = -_WORLD_INSET_DEGREES if self.is_worldwide else min(self._longer_side, _WIDEST_LAND_MARGIN_DEGREES)
        area = self.box.buffered(margin)
        tolerance = self.box.width() / _COAST_DETAILS_PER_WIDTH
        parts = []
        for turn in (-360, 0, 360):
            window = QgsRectangle(area.xMinimum() + turn, area.yMinimum(), area.xMaximum() + turn, area.yMaximum())
            for country in countries.getFeatures(window):
                shape = country.geometry().simplify(tolerance).makeValid()
                parts.append(shape.intersection(QgsGeometry.fromRect(window)))
        return [part for part in parts if not part.isEmpty()]

    def _projected(self, shape: QgsGeometry) -> QgsGeometry:
        dense_shape = shape.densifyByDistance(self._longer_side / _VERTICES_PER_SIDE)
        dense_shape.transform(self._transform)
        return dense_shape.makeValid()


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


def _merged(polygons: list[QgsGeometry], sliver_width: float) -> QgsGeometry:
    """The union of the polygons. Growing and shrinking them closes the slivers between neighbours."""
    grown = [polygon.buffer(sliver_width, _BUFFER_SEGMENTS) for polygon in polygons if polygon.area()]
    return QgsGeometry.unaryUnion(grown).buffer(-sliver_width, _BUFFER_SEGMENTS)


def _memory_layer(land: QgsGeometry, crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    layer = QgsVectorLayer("MultiPolygon", "land", "memory")
    layer.setCrs(crs)
    if not land.isEmpty():
        land.convertToMultiType()
        feature = QgsFeature()
        feature.setGeometry(land)
        layer.dataProvider().addFeatures([feature])
    return layer
