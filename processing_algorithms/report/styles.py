"""How the layers of a report are drawn. Sizes are in millimetres."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from qgis.core import (
    Qgis,
    QgsColorRampLegendNodeSettings,
    QgsFeatureRequest,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsInvertedPolygonRenderer,
    QgsLabeling,
    QgsLineSymbol,
    QgsMapLayerLegend,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRasterDataProvider,
    QgsRasterLayer,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSimpleLineSymbolLayer,
    QgsSingleBandPseudoColorRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from ...seisgeo import basemap
from ..compatibility import text_format
from .items import font
from .view import View

Style = Callable[[QgsVectorLayer], None]

SEA = QColor(basemap.WATER)

_RING = {"color": "0,0,0,0", "outline_color": basemap.OUTLINE, "outline_width": "0.15"}
_SMALLEST_RING = 1.3
_RING_GROWTH = 0.9  # From one class of magnitude to the next.
_MOST_EPICENTRES = 60
_ABOVE_ALL_MAGNITUDES = 11
_ROUNDING_ERROR = 1e-6  # Keeps a magnitude that lies on an edge in the class above it.

_TOWN = {"color": "#ffffff", "outline_color": basemap.LABEL, "outline_width": "0.25", "size": "1.2", "name": "square"}
_TOWN_POINTS = 7
_CONTOUR_POINTS = 6
_HALO = 0.55
_CASING = 0.08
_LABEL_FROM_TOWN = 1.0
_CONTOUR_LABELS_APART = 130
_SHORTEST_LABELLED_CONTOUR = 22

# In "0.2 g" or "≥ 0.2 g", all that follows the number.
_UNIT_AFTER_VALUE = re.compile(r"(?<=[^≤≥<]) .*")


def _translucent(colour: str, opacity: float) -> str:
    red, green, blue, _ = QColor(colour).getRgb()
    return f"{red},{green},{blue},{round(255 * opacity)}"


def _filled(colour: str) -> Style:
    return _polygons(color=colour, outline_style="no")


def _polygons(**settings: str) -> Style:
    return lambda layer: layer.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple(settings)))


def _cased(outline: Callable[[dict[str, str]], QgsSymbol], colour: str, width: float) -> Style:
    """A line on a pale casing, which keeps it in sight on the darkest colours."""

    def style(layer: QgsVectorLayer) -> None:
        symbol = outline({"style": "no", "outline_color": basemap.LAND, "outline_width": f"{width + _CASING:g}"})
        symbol.appendSymbolLayer(QgsSimpleLineSymbolLayer(QColor(colour), width))
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))

    return style


def _lines(**settings: str) -> Style:
    return lambda layer: layer.setRenderer(QgsSingleSymbolRenderer(QgsLineSymbol.createSimple(settings)))


# Lines are opaque, since Qt writes a translucent one into a PDF as an outline, which can be malformed.
LAND = _filled(basemap.LAND)
FAR_LAND = _filled("#efeeea")
WATER = _filled(basemap.WATER)
FADING = _filled(_translucent(basemap.WATER, basemap.FADING))
VEIL = _filled(_translucent("white", 0.3))
SHORES = _cased(QgsFillSymbol.createSimple, basemap.COAST, 0.18)
INTERFACES = _polygons(style="no", outline_color="#7a4a00", outline_width="0.25", outline_style="dash")
REGION = _polygons(style="no", outline_color=basemap.OUTLINE, outline_width="0.4")
ZONES = _polygons(style="no", outline_color=basemap.OUTLINE, outline_width="0.25", outline_style="dash dot")
RIVERS = _lines(color=basemap.RIVER, width="0.15")
BORDERS = _lines(color=basemap.BORDER, width="0.35")
FAULTS = _cased(QgsLineSymbol.createSimple, basemap.FAULT, 0.1)


def style_towns(layer: QgsVectorLayer) -> None:
    """Small squares, since rings are earthquakes. Where names collide, the larger town keeps its own."""
    layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple(_TOWN)))
    settings = _labels("name", _TOWN_POINTS, basemap.LABEL)
    settings.dist = _LABEL_FROM_TOWN
    priority = QgsProperty.fromExpression('min(10, 3 + log10("population"))')
    settings.dataDefinedProperties().setProperty(QgsPalLayerSettings.Property.Priority, priority)
    _label(layer, settings)


def style_sites(layer: QgsVectorLayer) -> None:
    """The user's own places, whose names go before those of the towns."""
    layer.setRenderer(
        QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple({**_TOWN, "name": "triangle", "size": "2.2"}))
    )
    settings = _labels("site", _TOWN_POINTS, basemap.LABEL)
    settings.dist = _LABEL_FROM_TOWN
    settings.priority = 10
    _label(layer, settings)


def style_contours(layer: QgsVectorLayer) -> None:
    """Thin lines with their values, which give way to the towns."""
    _lines(color=basemap.CONTOUR, width="0.1")(layer)
    settings = _labels("level", _CONTOUR_POINTS, basemap.CONTOUR)
    settings.placement = QgsPalLayerSettings.Placement.Line
    settings.lineSettings().setPlacementFlags(QgsLabeling.LinePlacementFlags(QgsLabeling.LinePlacementFlag.OnLine))
    settings.thinningSettings().setMinimumFeatureSize(_SHORTEST_LABELLED_CONTOUR)
    settings.obstacleSettings().setIsObstacle(False)
    settings.repeatDistance = _CONTOUR_LABELS_APART
    settings.priority = 1
    _label(layer, settings)


def _labels(field: str, points: float, colour: str) -> QgsPalLayerSettings:
    style = text_format(font(points))
    style.setColor(QColor(colour))
    style.buffer().setEnabled(True)
    style.buffer().setSize(_HALO)
    style.buffer().setColor(QColor("white"))
    settings = QgsPalLayerSettings()
    settings.fieldName = field
    settings.setFormat(style)
    return settings


def _label(layer: QgsVectorLayer, settings: QgsPalLayerSettings) -> None:
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def show_only(layer: QgsVectorLayer, condition: str) -> None:
    """Draw, and so label, only the features that meet a condition."""
    renderer = QgsRuleBasedRenderer.convertFromRenderer(layer.renderer())
    renderer.rootRule().children()[0].setFilterExpression(condition)
    layer.setRenderer(renderer)


def highlight_zone_of_page(zones: QgsVectorLayer) -> None:
    """Veil all but the zone that an atlas is turned to, and outline that."""
    _polygons(color=_translucent("white", 0.55), outline_color="#000000", outline_width="0.9")(zones)
    show_only(zones, "$id = @atlas_featureid")
    zones.setRenderer(QgsInvertedPolygonRenderer.convertFromRenderer(zones.renderer()))


def epicentres_within(view: View) -> Style:
    """Only the strongest events of the sheet, as open rings that grow with magnitude."""

    def style(layer: QgsVectorLayer) -> None:
        box = view.in_degrees(view.sheet)
        request = QgsFeatureRequest().setSubsetOfAttributes(["magnitude"], layer.fields())
        if box.xMinimum() >= -180 and box.xMaximum() <= 180:
            request.setFilterRect(box)
        magnitudes = sorted(event["magnitude"] for event in layer.getFeatures(request))
        lower_edges = _lower_edges(
            magnitudes[-_MOST_EPICENTRES:] or [layer.maximumValue(layer.fields().indexOf("magnitude"))]
        )
        classes = []
        for rank, (low, high) in enumerate(zip(lower_edges, [*lower_edges[1:], _ABOVE_ALL_MAGNITUDES])):
            ring = QgsMarkerSymbol.createSimple({**_RING, "size": str(_SMALLEST_RING + _RING_GROWTH * rank)})
            label = f"{low:g} ≤ M < {high:g}" if high < _ABOVE_ALL_MAGNITUDES else f"M ≥ {low:g}"
            classes.append(QgsRendererRange(low - _ROUNDING_ERROR, high - _ROUNDING_ERROR, ring, label))
        layer.setRenderer(QgsGraduatedSymbolRenderer("magnitude", classes))
        layer.setSubsetString(f'"magnitude" >= {lower_edges[0] - _ROUNDING_ERROR}')

    return style


def _lower_edges(magnitudes: list[float]) -> list[float]:
    """Where the classes of magnitude begin: the first at a multiple of 0.5, and the others at whole magnitudes."""
    weakest_rounded_up = math.ceil(min(magnitudes) * 2 - _ROUNDING_ERROR) / 2
    strongest_rounded_down = math.floor(max(magnitudes) * 2) / 2
    first_edge = min(weakest_rounded_up, strongest_rounded_down)
    whole_magnitudes = range(math.floor(first_edge) + 1, math.floor(max(magnitudes)) + 1)
    return [first_edge, *whole_magnitudes]


def style_raster(raster: QgsRasterLayer, *, is_smooth: bool, is_opaque: bool) -> None:
    """A smooth one is interpolated between its cells' centres, as its contours are. It keeps the run's colours."""
    if is_smooth:
        raster.dataProvider().setZoomedInResamplingMethod(QgsRasterDataProvider.ResamplingMethod.Bilinear)
        raster.setResamplingStage(Qgis.RasterResamplingStage.Provider)
    if is_opaque:
        raster.renderer().setOpacity(1)
    if isinstance(raster.renderer(), QgsSingleBandPseudoColorRenderer):
        _list_colours_in_legend(raster)


def _list_colours_in_legend(raster: QgsRasterLayer) -> None:
    """Have a legend list each value in place of a colour bar, and without the unit, which its heading gives."""
    ramp = raster.renderer().shader().rasterShaderFunction()
    settings = QgsColorRampLegendNodeSettings()
    settings.setUseContinuousLegend(False)
    ramp.setLegendSettings(settings)
    entries = ramp.colorRampItemList()
    for entry in entries:
        entry.label = _UNIT_AFTER_VALUE.sub("", entry.label)
    ramp.setColorRampItemList(entries)
    raster.setLegend(QgsMapLayerLegend.defaultRasterLegend(raster))
