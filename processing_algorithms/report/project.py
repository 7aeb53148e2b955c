"""The QGIS project of a report: its layers, grouped and styled."""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import (
    QgsDataProvider,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsProcessingException,
    QgsProject,
    QgsRasterLayer,
    QgsReferencedRectangle,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from ...seisgeo.declarations.shaking import CONTOURS
from ...seisgeo.document import Document, Results
from ...seisgeo.document.blocks import Sheet
from ...seisgeo.document.results import WHOLE
from ...seisgeo.translations import translate
from ...seisgeo.translations.prose import say
from ..compatibility import set_service_name
from . import styles
from .base_layers import BaseMap
from .view import View

_WGS84_ELLIPSOID = "EPSG:7030"
_WEB_MAP_SYSTEMS = ["EPSG:4326", "EPSG:3857"]


class DrawnMap(NamedTuple):
    """A map in the project: its raster, the hatching of its uncertain cells, and the contours of its classes."""

    raster: QgsRasterLayer
    hatching: QgsVectorLayer | None
    contours: QgsVectorLayer | None
    is_of_shaking: bool
    may_have_blanks: bool


class Project:
    """The layers of a report, in the QgsProject ``qgis``. Every list of layers runs from the top down."""

    def __init__(self, results: Results, document: Document, user_layers: list[QgsMapLayer], *, borders: bool) -> None:
        self.results = results
        self.document = document
        self.qgis = QgsProject()
        self._has_underlay = any(isinstance(layer, QgsRasterLayer) for layer in user_layers)
        self._top_group = self.add_group(say("Overlays"))
        self.maps: dict[str, DrawnMap] = {}
        for sheet in document.sheets():
            self.maps[sheet.picture.name] = self._add_map(sheet)
        self._bottom_group = self.add_group(say("Base map"))
        region = self._open("region.gpkg", WHOLE, say("Region"))
        self.view = View(next(iter(self.maps.values())).raster, region, self.qgis)
        self.base = BaseMap(self.view)

        self._overlays: list[QgsMapLayer] = []
        self._underlays: list[QgsMapLayer] = []
        self._explained: list[QgsMapLayer] = []
        if results.is_zoning and (results.parameter("sites") or results.parameter("site")):
            self._add_explained(self._open("sites.gpkg", "psha", say("The author's sites")), styles.style_sites)
        self.towns = self._add_overlay(self.base.towns(), say("Towns"), styles.style_towns)
        for layer in user_layers:
            self._add_user_layer(layer)
        self.zones = self._add_explained(self._open("zones.gpkg", WHOLE, say("Zones")), styles.ZONES)
        self._add_explained(region, styles.REGION)
        self._add_sources()
        self._add_base_map(borders=borders)
        self._set_properties()
        self._offer_as_web_map()

    def layers_of(self, drawn: DrawnMap) -> list[QgsMapLayer]:
        """All that a map's sheet shows. Shaking matters on land, so there the water is drawn over it."""
        own = [self._water if drawn.is_of_shaking else None, drawn.contours, drawn.hatching, drawn.raster]
        return [*self._overlays, *(layer for layer in own if layer is not None), *self._underlays]

    def explained_with(self, drawn: DrawnMap) -> list[QgsMapLayer]:
        """What a map's legend lists after its colours."""
        own = [
            drawn.hatching,
            self._land if drawn.may_have_blanks else None,
            self._water if drawn.is_of_shaking else None,
        ]
        return [*(layer for layer in own if layer is not None), *self._explained]

    def add_group(self, title: str) -> QgsLayerTreeGroup:
        """Add a group at the foot of the layer tree."""
        return self.qgis.layerTreeRoot().addGroup(title)

    def add_result(self, file: str, step: str, name: str, group: QgsLayerTreeGroup) -> QgsVectorLayer | None:
        """Add a vector file of the run and return its layer, unless there is none or it has no features."""
        layer = self._open(file, step, name)
        return None if layer is None else self.add(layer, group)

    def add(self, layer: QgsMapLayer, group: QgsLayerTreeGroup) -> QgsMapLayer:
        """Add a layer, and return it as the project has it: one that is only in memory is stored inside the project."""
        if layer.providerType() == "memory":
            stored = layer.clone()
            stored.setDataSource(self._attach(layer), layer.name(), "ogr", QgsDataProvider.ProviderOptions())
            stored.setCrs(layer.crs())
            layer = stored
        _require_valid(layer)
        self.qgis.addMapLayer(layer, addToLegend=False)
        group.addLayer(layer).setExpanded(False)
        return layer

    def _open(self, file: str, step: str, name: str) -> QgsVectorLayer | None:
        path = self.results.file(file, step)
        if path is None:
            return None
        layer = QgsVectorLayer(str(path), name, "ogr")
        _require_valid(layer)
        layer.setReadOnly(True)
        return layer if layer.featureCount() else None

    def _add_map(self, sheet: Sheet) -> DrawnMap:
        """Add a map as a group within that of its tool. Only the first map is switched on."""
        picture = sheet.picture
        tool_title = translate(picture.tool.title)
        group = (self.qgis.layerTreeRoot().findGroup(tool_title) or self.add_group(tool_title)).addGroup(sheet.title)
        group.setItemVisibilityChecked(not self.maps)
        group.setExpanded(not self.maps)

        step = picture.tool.name if self.results.is_zoning else WHOLE
        stem = picture.output.name
        is_of_shaking = picture.unit in ("g", "MSK-64")
        contours = self.add_result(CONTOURS.file, step, say("Contours"), group) if is_of_shaking else None
        if contours is not None:
            styles.style_contours(contours)
            styles.show_only(contours, f""""map" = '{stem}'""")
        # All of psha's maps lack the same sources, and its main one has the outline.
        hatched = picture.tool.output("pga") if picture.tool.name == "psha" else picture.output
        doubt = f"{say('Uncertain')}: {translate(hatched.doubt)}"
        hatching = self.add_result(f"{hatched.name}_uncertain.gpkg", step, doubt, group)
        raster = self.add(QgsRasterLayer(str(picture.path), translate(picture.output.title)), group)
        styles.style_raster(raster, is_smooth=contours is not None, is_opaque=not self._has_underlay)
        set_service_name(raster, picture.name)
        is_whole = step == "psha" and not self.results.parameter("vs30_map", step)
        return DrawnMap(raster, hatching, contours, is_of_shaking, may_have_blanks=not is_whole)

    def _add_overlay(self, layer: QgsVectorLayer, name: str, style: styles.Style) -> QgsVectorLayer:
        layer.setName(name)
        added = self.add(layer, self._top_group)
        style(added)
        self._overlays.append(added)
        return added

    def _add_explained(self, layer: QgsVectorLayer | None, style: styles.Style) -> QgsVectorLayer | None:
        """An overlay that the legends list, if the run has it."""
        if layer is not None:
            self._explained.append(self._add_overlay(layer, layer.name(), style))
        return layer

    def _add_user_layer(self, original: QgsMapLayer) -> None:
        """A raster goes under the maps, which it would hide, and any other layer over them."""
        is_raster = isinstance(original, QgsRasterLayer)
        layer = self.add(original.clone(), self._bottom_group if is_raster else self._top_group)
        (self._underlays if is_raster else self._overlays).append(layer)
        self._explained.append(layer)

    def _add_sources(self) -> None:
        main_shocks = self._open("background.gpkg", "decluster", say("Strongest main shocks"))
        self._add_explained(main_shocks, styles.epicentres_within(self.view))
        self._add_explained(self._open("faults.gpkg", WHOLE, say("Faults")), styles.FAULTS)
        step = "psha" if self.results.is_zoning else WHOLE
        self._add_explained(self._open("source_interfaces.gpkg", step, say("Interfaces of plates")), styles.INTERFACES)

    def _add_base_map(self, *, borders: bool) -> None:
        """Land and water outside the region hide the cells that stick out, unless they would hide a user's map."""
        base = self.base
        outside = base.everywhere.difference(self.view.mapped)
        self._add_overlay(base.polygons(outside), say("Outside the map"), styles.VEIL)
        if borders:
            self._explained.append(self._add_overlay(base.borders(), say("Borders"), styles.BORDERS))
        self._add_overlay(base.polygons(base.land), say("Shores"), styles.SHORES)
        self._add_overlay(base.rivers(), say("Rivers"), styles.RIVERS)
        if not self._has_underlay:
            self._add_overlay(
                base.polygons(base.land.intersection(outside)), say("Land outside the map"), styles.FAR_LAND
            )
            self._add_overlay(
                base.polygons(base.water.intersection(outside)), say("Water outside the map"), styles.WATER
            )
        self._water = self._add_overlay(
            base.polygons(base.water), say("Water, where the colours are faded"), styles.FADING
        )
        self._overlays.remove(self._water)

        land = base.polygons(base.land)
        land.setName(say("No estimate"))
        self._land = self.add(land, self._bottom_group)
        styles.LAND(self._land)
        self._underlays.append(self._land)

    def _attach(self, layer: QgsVectorLayer) -> str:
        """Write a layer's features to a file within the project, and return its path."""
        path = self.qgis.createAttachedFile("layer.gpkg")
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerName = "features"
        transforms = self.qgis.transformContext()
        error_code, reason, *_ = QgsVectorFileWriter.writeAsVectorFormatV3(layer, path, transforms, options)
        if error_code:
            raise QgsProcessingException(f"The layer {layer.name()} cannot be stored: {reason}")
        return path

    def _set_properties(self) -> None:
        self.qgis.setTitle(self.document.title)
        self.qgis.setCrs(self.view.crs)
        self.qgis.setEllipsoid(_WGS84_ELLIPSOID)
        self.qgis.setBackgroundColor(styles.SEA)
        self.qgis.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(self.view.extent, self.view.crs))
        self.qgis.writeEntryBool("Paths", "/Absolute", False)  # So that the folder can be moved.
        metadata = self.qgis.metadata()
        metadata.setAuthor(self.document.author)  # QGIS would give away the name of the user's account.
        self.qgis.setMetadata(metadata)

    def _offer_as_web_map(self) -> None:
        """Set what QGIS Server needs to serve the project."""
        self.qgis.writeEntryBool("WMSServiceCapabilities", "/", True)
        self.qgis.writeEntry("WMSServiceTitle", "/", self.document.title)
        self.qgis.writeEntry("WMSCrsList", "/", _WEB_MAP_SYSTEMS)


def _require_valid(layer: QgsMapLayer) -> None:
    if not layer.isValid():
        raise QgsProcessingException(f"{layer.source()} cannot be opened. Run the tool that made it again.")
