"""A projection that suits a map, and the land around it."""

from __future__ import annotations

import math
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeature,
    QgsGeometry,
    QgsRectangle,
    QgsVectorLayer,
)

_METRES_PER_DEGREE = 6378137 * math.pi / 180
_WIDEST_AZIMUTHAL = 110


class View:
    """Lambert's azimuthal equal-area projection about a raster's middle, or a very wide raster's own system."""

    def __init__(self, raster: Any, project: Any) -> None:
        box, self.degrees = raster.extent(), QgsCoordinateReferenceSystem("EPSG:4326")
        scale, turn = (1, 0) if raster.crs().isGeographic() else (_METRES_PER_DEGREE, 180)  # Across the antimeridian.
        self.box = box = QgsRectangle(
            box.xMinimum() / scale + turn, box.yMinimum() / scale, box.xMaximum() / scale + turn, box.yMaximum() / scale
        )
        lon, lat = round((box.center().x() + 180) % 360 - 180, 2), round(box.center().y(), 2)
        self.worldwide = max(box.width(), box.height()) > _WIDEST_AZIMUTHAL
        own = f"+proj=laea +lat_0={lat} +lon_0={lon}"
        self.name = "Equirectangular projection" if self.worldwide else "Lambert azimuthal equal-area projection"
        self.crs = (
            raster.crs() if self.worldwide else QgsCoordinateReferenceSystem(f"PROJ:{own} +datum=WGS84 +type=crs")
        )
        self._transform = QgsCoordinateTransform(self.degrees, self.crs, project.transformContext())
        self.extent = raster.extent() if self.worldwide else self._projected(QgsGeometry.fromRect(box)).boundingBox()
        self.extent.scale(0.9999 if self.worldwide else 1.03)

    def _projected(self, shape: Any) -> Any:
        shape = shape.densifyByDistance(max(self.box.width(), self.box.height()) / 100)
        shape.transform(self._transform)
        return shape.makeValid()

    @property
    def spacing(self) -> float:
        """Of the graticule, in degrees."""
        side = max(self.box.width(), self.box.height())
        return next((step for step in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30) if side / step <= 8), 60)

    def land(self) -> Any:
        """A memory layer cut from the world map that comes with QGIS, or None if that is missing."""
        path = Path(QgsApplication.pkgDataPath(), "resources", "data", "world_map.gpkg")
        countries = QgsVectorLayer(f"{path}|layername=countries", "", "ogr")
        if not countries.isValid():
            return None
        near = self.box.buffered(-1e-3 if self.worldwide else min(max(self.box.width(), self.box.height()), 30))
        parts = []
        for turn in (-360, 0, 360):
            window = QgsRectangle(near.xMinimum() + turn, near.yMinimum(), near.xMaximum() + turn, near.yMaximum())
            for country in countries.getFeatures(window):
                shape = country.geometry().simplify(self.box.width() / 5000).makeValid()
                parts.append(shape.intersection(QgsGeometry.fromRect(window)))
        pieces = [own for part in parts if not part.isEmpty() for own in self._projected(part).asGeometryCollection()]
        joined = self.extent.width() / 2000  # Closes the slivers between neighbours.
        land = QgsGeometry.unaryUnion([own.buffer(joined, 1) for own in pieces if own.area()]).buffer(-joined, 1)
        layer, feature = QgsVectorLayer("MultiPolygon", "land", "memory"), QgsFeature()
        layer.setCrs(self.crs)
        land.convertToMultiType()
        feature.setGeometry(land)
        layer.dataProvider().addFeatures([] if land.isEmpty() else [feature])
        return layer
