"""The QGIS project of a report: its layers, grouped and styled."""

from __future__ import annotations

from pathlib import Path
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

from ..compatibility import set_service_name
from . import styles
from .basemap import View
from .contents import Contents, Picture

_WGS84_ELLIPSOID = "EPSG:7030"
_WEB_MAP_SYSTEMS = ["EPSG:4326", "EPSG:3857"]


class DrawnMap(NamedTuple):
    """A map in the project: its raster, and the hatching of its uncertain cells if it has any."""

    picture: Picture
    raster: QgsRasterLayer
    hatching: QgsVectorLayer | None

    @property
    def layers(self) -> list[QgsMapLayer]:
        """From the top down."""
        return [self.raster] if self.hatching is None else [self.hatching, self.raster]


class Project:
    """The layers of a report, in the QgsProject ``qgis``.

    Every sheet draws one of ``maps`` between ``overlays`` and ``underlays``, and explains ``legend_layers`` after it.
    """

    def __init__(self, contents: Contents, user_layers: list[QgsMapLayer]) -> None:
        self.contents = contents
        self.qgis = QgsProject()
        top_group = self.add_group("Overlays")
        self.maps = [self._add_map(picture) for picture in contents.maps]
        bottom_group = self.add_group("Base map")
        self.view = View(self.maps[0].raster, self.qgis)

        epicentres = self.add_result("decluster/background.gpkg", contents.say("Main shocks"), top_group)
        if epicentres is not None:
            styles.style_epicentres(epicentres)
        faults = self.add_result("faults.gpkg", contents.say("Faults"), top_group)
        if faults is not None:
            styles.style_faults(faults)
        self.zones = self.add_result("zones.gpkg", contents.say("Zones"), top_group)
        region = self.add_result("region.gpkg", contents.say("Region"), top_group)

        self.overlays = [layer for layer in (epicentres, faults, self.zones, region) if layer is not None]
        self.underlays: list[QgsMapLayer] = []
        self.legend_layers = list(self.overlays)
        for layer in user_layers:
            self._add_user_layer(layer, top_group, bottom_group)
        self._add_land(top_group, bottom_group)
        self._set_properties()
        self._offer_as_web_map()

    def add_group(self, title: str) -> QgsLayerTreeGroup:
        """Add a group at the foot of the layer tree. Its title is translated here."""
        return self.qgis.layerTreeRoot().addGroup(self.contents.say(title))

    def add_result(self, file: str | Path, name: str, group: QgsLayerTreeGroup) -> QgsVectorLayer | None:
        """Add a vector file of the run if there is one, and return its layer if that has features."""
        path = self.contents.file(file)
        if path is None:
            return None
        layer = QgsVectorLayer(str(path), name, "ogr")
        self._add(layer, group)
        layer.setReadOnly(True)
        return layer if layer.featureCount() else None

    def _add(self, layer: QgsMapLayer, group: QgsLayerTreeGroup, *, expanded: bool = False) -> None:
        if not layer.isValid():
            raise QgsProcessingException(f"{layer.source()} cannot be opened. Run the tool that made it again.")
        self.qgis.addMapLayer(layer, addToLegend=False)
        group.addLayer(layer).setExpanded(expanded)

    def _add_map(self, picture: Picture) -> DrawnMap:
        """Add a map as a group within that of its tool. Only the first map is switched on."""
        say = self.contents.say
        tool_group = self.qgis.layerTreeRoot().findGroup(say(picture.tool.title)) or self.add_group(picture.tool.title)
        group = tool_group.addGroup(say(picture.output.label))
        group.setItemVisibilityChecked(picture is self.contents.maps[0])

        uncertain_cells = picture.path.with_name(f"{picture.output.name}_uncertain.gpkg")
        hatching = self.add_result(uncertain_cells, f"{say('Uncertain')}: {say(picture.output.doubt)}", group)
        raster = QgsRasterLayer(str(picture.path), say(picture.output.title))
        self._add(raster, group)
        styles.list_colours_in_legend(raster)
        set_service_name(raster, picture.name)
        return DrawnMap(picture, raster, hatching)

    def _add_user_layer(
        self, original: QgsMapLayer, top_group: QgsLayerTreeGroup, bottom_group: QgsLayerTreeGroup
    ) -> None:
        """A raster goes under the maps, which it would hide, and any other layer over them."""
        layer = self._lasting_copy(original)
        if isinstance(layer, QgsRasterLayer):
            self._add(layer, bottom_group, expanded=True)
            self.underlays.append(layer)
        else:
            self._add(layer, top_group)
            self.overlays.append(layer)
        self.legend_layers.append(layer)

    def _add_land(self, top_group: QgsLayerTreeGroup, bottom_group: QgsLayerTreeGroup) -> None:
        """Add the land under the maps, and its coastline over them."""
        land_in_memory = self.view.land()
        if land_in_memory is None:
            return
        land = self._lasting_copy(land_in_memory)

        coastline = land.clone()
        coastline.setName(self.contents.say("Coastline"))
        styles.style_polygons(coastline, styles.COASTLINE)
        self._add(coastline, top_group)
        self.overlays.append(coastline)

        land.setName(self.contents.say("Land"))
        styles.style_polygons(land, styles.LAND)
        self._add(land, bottom_group)
        self.underlays.append(land)

    def _lasting_copy(self, layer: QgsMapLayer) -> QgsMapLayer:
        """A copy of a layer that outlives this run: one that is only in memory is stored inside the project's file."""
        copy = layer.clone()
        if layer.providerType() == "memory":
            copy.setDataSource(self._attach(layer), layer.name(), "ogr", QgsDataProvider.ProviderOptions())
            copy.setCrs(layer.crs())
        return copy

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
        self.qgis.setTitle(self.contents.title)
        self.qgis.setCrs(self.view.crs)
        self.qgis.setEllipsoid(_WGS84_ELLIPSOID)
        self.qgis.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(self.view.extent, self.view.crs))
        self.qgis.writeEntryBool("Paths", "/Absolute", False)  # So that the folder can be moved.
        metadata = self.qgis.metadata()
        metadata.setAuthor("")  # QGIS would give away the name of the user's account.
        self.qgis.setMetadata(metadata)

    def _offer_as_web_map(self) -> None:
        """Set what QGIS Server needs to serve the project."""
        self.qgis.writeEntryBool("WMSServiceCapabilities", "/", True)
        self.qgis.writeEntry("WMSServiceTitle", "/", self.contents.title)
        self.qgis.writeEntry("WMSCrsList", "/", _WEB_MAP_SYSTEMS)
