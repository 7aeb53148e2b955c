"""The QGIS project of a report: its layers, grouped and styled."""

from __future__ import annotations

import math
import re
from pathlib import Path
from typing import Any

from qgis import core
from qgis.core import QgsFillSymbol, QgsProcessingException, QgsRasterLayer, QgsVectorFileWriter, QgsVectorLayer

from ...seisgeo.declarations import TOOLS
from .basemap import View
from .contents import Contents, Picture

_MOST_EPICENTRES = 200


class Project:
    """``qgis`` is the QgsProject. ``over`` and ``under`` are the layers that every sheet draws with its map."""

    def __init__(self, contents: Contents, own_layers: list[Any]) -> None:
        self.contents, self.qgis = contents, core.QgsProject()
        say, root = contents.say, self.qgis.layerTreeRoot()
        top = root.addGroup(say("Overlays"))
        self.maps = [self._map(picture) for picture in contents.maps]
        self.view = View(self.maps[0][-1], self.qgis)
        self.epicentres = self._epicentres(top)
        faults = self._vector("faults.gpkg", say("Faults"), top)
        if faults:
            line = core.QgsLineSymbol.createSimple({"color": "#1a1a1a", "width": "0.22"})
            faults.setRenderer(core.QgsSingleSymbolRenderer(line))
        self.zones = self._vector("zones.gpkg", say("Zones"), top)
        region = self._vector("region.gpkg", say("Region"), top)
        self.own = [self._add(self._kept(layer), top) for layer in own_layers]
        self.explained = [own for own in (self.epicentres, faults, self.zones, region, *self.own) if own is not None]
        self.under = [own for own in self.own if isinstance(own, QgsRasterLayer)]
        self.over = [own for own in self.explained if not isinstance(own, QgsRasterLayer)]
        bottom = root.addGroup(say("Base map"))
        for layer in self.under:
            bottom.addLayer(layer)
            top.removeLayer(layer)
        land = self.view.land()
        if land is not None:
            land = self._kept(land)
            coast = land.clone()
            self.over.append(self._filled(coast, say("Coastline"), top, style="no", outline_color="#0b4f8a"))
            self.under.append(self._filled(land, say("Land"), bottom, color="#f1efe8", outline_style="no"))
        self._describe()

    def _describe(self) -> None:
        project, extent = self.qgis, self.view.extent
        project.setTitle(self.contents.title)
        project.setCrs(self.view.crs)
        project.setEllipsoid("EPSG:7030")
        project.viewSettings().setDefaultViewExtent(core.QgsReferencedRectangle(extent, self.view.crs))
        project.writeEntryBool("Paths", "/Absolute", False)
        project.writeEntryBool("WMSServiceCapabilities", "/", True)
        project.writeEntry("WMSServiceTitle", "/", self.contents.title)
        project.writeEntry("WMSCrsList", "/", ["EPSG:4326", "EPSG:3857"])
        metadata = project.metadata()
        metadata.setAuthor("")
        project.setMetadata(metadata)

    def _add(self, layer: Any, group: Any) -> Any:
        if not layer.isValid():
            raise QgsProcessingException(f"{layer.source()} cannot be opened. Run the tool that made it again.")
        self.qgis.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(False)
        return layer

    def _map(self, picture: Picture) -> list[Any]:
        """The hatching, if any, and the raster. Only the first map is switched on."""
        say, root = self.contents.say, self.qgis.layerTreeRoot()
        steps = root.findGroup(say(picture.tool.title)) or root.addGroup(say(picture.tool.title))
        group = steps.addGroup(say(picture.output.label))
        group.setItemVisibilityChecked(picture is self.contents.maps[0])
        outline = picture.path.with_name(f"{picture.output.name}_uncertain.gpkg")
        hatching = self._vector(outline, f"{say('Uncertain')}: {say(picture.output.doubt)}", group)
        raster = self._add(QgsRasterLayer(str(picture.path), say(picture.output.title)), group)
        _list_colours(raster)
        short = f"{picture.tool.module}_{picture.output.name}"  # Its name in a web map service.
        named = raster.serverProperties() if hasattr(raster.serverProperties(), "setShortName") else raster
        named.setShortName(short)
        return [raster] if hatching is None else [hatching, raster]

    def _vector(self, file: str | Path, name: str, group: Any) -> Any:
        path = self.contents.file(str(file))
        if path is None:
            return None
        layer = self._add(QgsVectorLayer(str(path), name, "ogr"), group)
        layer.setReadOnly(True)
        return layer if layer.featureCount() else None

    def _epicentres(self, group: Any) -> Any:
        """The strongest main shocks, as rings that leave the map visible."""
        layer = self._vector("decluster/background.gpkg", self.contents.say("Main shocks"), group)
        if layer is None:
            return None
        sizes = sorted(core.QgsVectorLayerUtils.getDoubleValues(layer, "magnitude")[0])[-_MOST_EPICENTRES:]
        lowest = min(math.ceil(sizes[0] * 2 - 1e-6), math.floor(sizes[-1] * 2)) / 2
        edges = [lowest, *range(math.floor(lowest) + 1, math.floor(sizes[-1]) + 1)]
        ranges = []
        for k, low in enumerate(edges):
            look = {"color": "255,255,255,110", "outline_color": "#111111", "outline_width": "0.2"}
            symbol = core.QgsMarkerSymbol.createSimple({**look, "size": f"{min(1.2 + 1.1 * k, 7)}"})
            high = edges[k + 1] if k + 1 < len(edges) else 11
            label = f"{low:g} ≤ M < {high:g}" if high < 11 else f"M ≥ {low:g}"
            ranges.append(core.QgsRendererRange(low - 1e-6, high - 1e-6, symbol, label))
        layer.setRenderer(core.QgsGraduatedSymbolRenderer("magnitude", ranges))
        return layer

    def _filled(self, layer: Any, name: str, group: Any, **look: str) -> Any:
        layer.setName(name)
        layer.setRenderer(core.QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"outline_width": "0.3", **look})))
        return self._add(layer, group)

    def _kept(self, layer: Any) -> Any:
        """A copy of a layer that outlives this run: one that is only in memory is stored inside the project's file."""
        copy = layer.clone()
        if layer.providerType() == "memory":
            path, options = self.qgis.createAttachedFile("layer.gpkg"), QgsVectorFileWriter.SaveVectorOptions()
            options.driverName, options.layerName = "GPKG", "features"
            error = QgsVectorFileWriter.writeAsVectorFormatV3(layer, path, self.qgis.transformContext(), options)
            if error[0]:
                raise QgsProcessingException(f"The layer {layer.name()} cannot be stored: {error[1]}")
            copy.setDataSource(path, layer.name(), "ogr", core.QgsDataProvider.ProviderOptions())
            copy.setCrs(layer.crs())
        return copy

    def zone_figures(self) -> list[tuple[str, str]]:
        """The label of each figure that the steps found by zone, and an expression for it on an atlas page."""
        found, group = [], self.qgis.layerTreeRoot().addGroup(self.contents.say("Figures by zone"))
        group.setItemVisibilityChecked(False)
        for step, fields in (
            ("recurrence", "events b b_error"),
            ("tail", "quantile"),
            ("fault-dimension", "dimension"),
        ):
            layer = self._vector(f"{step}/zones.gpkg", self.contents.say(TOOLS[step].title), group)
            if layer is None:
                continue
            join = core.QgsVectorLayerJoinInfo()
            join.setJoinLayer(layer)
            join.setJoinFieldName("fid")
            join.setTargetFieldName("fid")
            join.setPrefix(f"{step} ")
            self.zones.addJoin(join)
            for result in TOOLS[step].results:
                if result.name in fields.split() and result.name in layer.fields().names():
                    value = f'"{step} {result.name}"'
                    found.append(
                        (self.contents.say(result.label), f"[% coalesce(to_string(round({value}, 2)), '–') %]")
                    )
        return found


def _list_colours(raster: Any) -> None:
    """A printed legend lists each value, under one heading with the unit."""
    if isinstance(raster.renderer(), core.QgsSingleBandPseudoColorRenderer):
        ramp = raster.renderer().shader().rasterShaderFunction()
        settings, entries = core.QgsColorRampLegendNodeSettings(), ramp.colorRampItemList()
        settings.setUseContinuousLegend(False)
        for entry in entries:
            entry.label = re.sub(r"(?<=[^≤≥]) .*", "", entry.label)
        ramp.setLegendSettings(settings)
        ramp.setColorRampItemList(entries)
        raster.setLegend(core.QgsMapLayerLegend.defaultRasterLegend(raster))
