"""The bundled base map as layers in a view's projection."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from qgis.core import QgsFeature, QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsRectangle, QgsVectorLayer

from ...seisgeo.basemap import SHAPES, least_river_rank
from ...seisgeo.basemap.towns import Town, towns_to_label
from ...seisgeo.translations.prose import spoken_language
from .view import View

_DETAILS_ACROSS = 2500  # Finer bends than this share of the map are left out.
_TOWNS_ON_MAP = 26
_TOWNS_ROUND_MAP = 22  # Of those that a map of the whole sheet would label, the ones outside the map are added.
_TOWNS_OF_ZONE = 14


class BaseMap:
    """Shapes that reach well beyond the sheet, since an atlas or a template may show more."""

    def __init__(self, view: View) -> None:
        self._view = view
        self._tolerance = view.longer_side / _DETAILS_ACROSS
        parts = [shape.makeValid() for shape in self._shapes("land") if shape.area() > self._tolerance**2]
        self.land = view.projected(QgsGeometry.unaryUnion([_polygons_of(part) for part in parts]))
        self.everywhere = view.projected(QgsGeometry.fromRect(view.surroundings))
        self.water = self.everywhere if self.land.isEmpty() else self.everywhere.difference(self.land)

    def polygons(self, shape: QgsGeometry) -> QgsVectorLayer:
        """A layer of one shape."""
        return self._layer("MultiPolygon", [(_polygons_of(shape), [])])

    def rivers(self) -> QgsVectorLayer:
        """As many as suit the size of the map."""
        return self._lines(self._shapes("rivers", f'"rank" <= {least_river_rank(self._view.longer_side)}'))

    def borders(self) -> QgsVectorLayer:
        """Of states."""
        return self._lines(self._shapes("borders"))

    def towns(self) -> QgsVectorLayer:
        """Those of the map, and a few round it."""
        view = self._view
        round_map = _towns_in(view.in_degrees(view.sheet), _TOWNS_ROUND_MAP)
        box = view.box
        outside = [
            town
            for town in round_map
            if not (box.yMinimum() <= town.lat <= box.yMaximum() and (town.lon - box.xMinimum()) % 360 <= box.width())
        ]
        return self._points([*_towns_in(box, _TOWNS_ON_MAP), *outside], zones=None)

    def towns_of_zones(self, zones: QgsVectorLayer) -> QgsVectorLayer:
        """For each zone, those of its own page. The field ``zone`` has the zone's id."""
        towns = []
        ids = []
        for zone in zones.getFeatures():
            page = self._view.from_layer(zone.geometry(), zones).boundingBox()
            page.scale(1.5)
            of_zone = _towns_in(self._view.in_degrees(page), _TOWNS_OF_ZONE)
            towns += of_zone
            ids += [zone.id()] * len(of_zone)
        return self._points(towns, ids)

    def _shapes(self, layer_name: str, condition: str = "") -> list[QgsGeometry]:
        """Cut to the surroundings, on either side of the antimeridian, and with the longitudes of the view."""
        layer = QgsVectorLayer(f"{SHAPES}|layername={layer_name}", "", "ogr")
        area = self._view.surroundings
        shapes = []
        for turn in (-360, 0, 360):
            window = QgsRectangle(area.xMinimum() - turn, area.yMinimum(), area.xMaximum() - turn, area.yMaximum())
            request = QgsFeatureRequest(window)
            for feature in layer.getFeatures(request.setFilterExpression(condition) if condition else request):
                shape = feature.geometry()
                if not window.contains(shape.boundingBox()):
                    shape = shape.intersection(QgsGeometry.fromRect(window))
                shape = shape.simplify(self._tolerance)
                shape.translate(turn, 0)
                shapes.append(shape)
        return [shape for shape in shapes if not shape.isEmpty()]

    def _lines(self, shapes: list[QgsGeometry]) -> QgsVectorLayer:
        return self._layer("MultiLineString", [(self._view.projected(shape), []) for shape in shapes if shape.length()])

    def _points(self, towns: Sequence[Town], zones: Sequence[int] | None) -> QgsVectorLayer:
        features = []
        for number, town in enumerate(towns):
            point = self._view.projected(QgsGeometry.fromPointXY(QgsPointXY(town.lon, town.lat)))
            features.append(
                (point, [town.name_in(spoken_language()), town.population, zones[number] if zones else None])
            )
        return self._layer("MultiPoint?field=name:string&field=population:integer&field=zone:integer", features)

    def _layer(self, definition: str, rows: Iterable[tuple[QgsGeometry, list[object]]]) -> QgsVectorLayer:
        layer = QgsVectorLayer(definition, "", "memory")
        layer.setCrs(self._view.crs)
        features = []
        for shape, attributes in rows:
            if not shape.isEmpty():
                shape.convertToMultiType()
                features.append(QgsFeature(layer.fields()))
                features[-1].setGeometry(shape)
                features[-1].setAttributes(attributes)
        layer.dataProvider().addFeatures(features)
        return layer


def _towns_in(box: QgsRectangle, most: int) -> list[Town]:
    return towns_to_label(box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum(), most)


def _polygons_of(shape: QgsGeometry) -> QgsGeometry:
    """Without the lines and points that cutting or mending may leave."""
    parts = [inner for part in shape.asGeometryCollection() for inner in part.asGeometryCollection()]
    return QgsGeometry.collectGeometry([part for part in parts if part.area() > 0])
