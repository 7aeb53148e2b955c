"""The layout of a map sheet, and the atlas of zones."""

from __future__ import annotations

import textwrap
from pathlib import Path
from typing import Any

from qgis import core
from qgis.core import QgsLayoutItemLegend, QgsLayoutItemMap, QgsLayoutItemMapGrid, QgsLegendStyle
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ...seisgeo.errors import InputError
from ..compatibility import set_font, set_legend_font
from .items import HEIGHT, MARGIN, WIDTH, font, heading, label, literal, new_layout, place
from .project import Project

_MAP = (21, 25, 196, 152)
_SIDE = 222
_LEGEND_LETTERS = 33


def map_sheet(project: Project, number: int, template: Path | None) -> Any:
    """The sheet of one map."""
    contents, layers = project.contents, project.maps[number]
    picture = contents.maps[number]
    layout = _from_template(project, template) if template else _standard(project)
    frame = _item(layout, "map", QgsLayoutItemMap)
    frame.setCrs(project.view.crs)
    frame.setFollowVisibilityPreset(False)
    frame.setLayers([*project.over, *layers, *project.under])
    frame.setKeepLayerSet(True)
    extent = project.view.extent
    frame.zoomToExtent(extent)
    if project.view.worldwide and not template and extent.height() / extent.width() < _MAP[3] / _MAP[2]:
        frame.setExtent(extent)  # Lowers the frame, which would reach past the poles.
    texts = {
        "title": contents.say(picture.output.label),
        "subtitle": f"{contents.title} · {contents.say(picture.tool.title)}",
        "note": f"{contents.note(picture)} {contents.say(project.view.name)}.",
    }
    for name, text in texts.items():
        if isinstance(layout.itemById(name), core.QgsLayoutItemLabel):
            layout.itemById(name).setText(literal(text))
    legend = _item(layout, "legend", QgsLayoutItemLegend)
    if legend is not None:
        unit = contents.say(picture.facts["unit"])
        _fill_legend(legend, frame, [*reversed(layers), *project.explained], unit)
    if not (template or project.view.worldwide):  # A world map has no one scale.
        _add_scale_bar(project, frame)
    return layout


def atlas(project: Project, template: Path | None) -> Any:
    """A page for each zone, of the last map: in a zoning, the probabilistic PGA."""
    layout = map_sheet(project, len(project.maps) - 1, template)
    frame, pages = _item(layout, "map", QgsLayoutItemMap), layout.atlas()
    pages.setCoverageLayer(project.zones)
    pages.setPageNameExpression('"zone"')
    pages.setEnabled(True)
    frame.setAtlasDriven(True)
    frame.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
    frame.setAtlasMargin(0.15)
    title, subtitle = layout.itemById("title"), layout.itemById("subtitle")
    if isinstance(title, core.QgsLayoutItemLabel):
        title.setText(f'[% "zone" %] · {title.text()}')
    figures = " · ".join(f"{literal(name)}: {value}" for name, value in project.zone_figures())
    if figures and isinstance(subtitle, core.QgsLayoutItemLabel):
        subtitle.setText(figures)
    if not template:  # Zones differ in size.
        side = f"@map_extent_height / {111_000 * 3}"
        steps = " ".join(f"WHEN {side} >= {step} THEN {step}" for step in (10, 5, 2, 1, 0.5, 0.2))
        keys = core.QgsLayoutObject.DataDefinedProperty
        for key in (keys.MapGridIntervalX, keys.MapGridIntervalY):
            own = core.QgsProperty.fromExpression(f"CASE {steps} ELSE 0.1 END")
            frame.grid().dataDefinedProperties().setProperty(key, own)
        frame.grid().setAnnotationPrecision(1)
    return layout


def _item(layout: Any, name: str, kind: type) -> Any:
    named = layout.itemById(name)
    return named if isinstance(named, kind) else next((own for own in layout.items() if isinstance(own, kind)), None)


def _from_template(project: Project, path: Path) -> Any:
    layout, document = core.QgsPrintLayout(project.qgis), QDomDocument()
    if path.is_file() and document.setContent(path.read_bytes())[0]:
        layout.loadFromTemplate(document, core.QgsReadWriteContext())
    if _item(layout, "map", QgsLayoutItemMap) is None:
        raise InputError(f"{path} is no layout template with a map. Save one from a print layout as .qpt.")
    return layout


def _standard(project: Project) -> Any:
    layout = new_layout(project.qgis)
    heading(layout, "", "")
    frame = place(QgsLayoutItemMap(layout), "map", *_MAP)
    frame.setFrameEnabled(True)
    frame.setBackgroundColor(QColor("#e3edf4"))
    _add_graticule(project, frame.grid())
    label(layout, "note", "", 7, MARGIN, 185, WIDTH - 2 * MARGIN, HEIGHT - 188)
    legend = place(QgsLayoutItemLegend(layout), "legend", _SIDE, _MAP[1] - 2, WIDTH - _SIDE - 6, 130)
    for name in ("Title", "Group", "Subgroup", "SymbolLabel"):
        set_legend_font(legend, getattr(QgsLegendStyle.Style, name), font(7.5, bold=name != "SymbolLabel"))
    legend.setSymbolHeight(3.6)
    legend.rstyle(QgsLegendStyle.Style.Symbol).setMargin(QgsLegendStyle.Side.Top, 1.2)
    legend.setBackgroundEnabled(False)
    return layout


def _add_graticule(project: Project, grid: Any) -> None:
    spacing = project.view.spacing
    grid.setEnabled(True)
    grid.setCrs(project.view.degrees)
    grid.setIntervalX(spacing)
    grid.setIntervalY(spacing)
    grid.setLineSymbol(core.QgsLineSymbol.createSimple({"color": "60,60,60,110", "width": "0.1"}))
    grid.setAnnotationEnabled(True)
    grid.setAnnotationFormat(QgsLayoutItemMapGrid.AnnotationFormat.DecimalWithSuffix)
    grid.setAnnotationPrecision(int(spacing < 1))
    text = core.QgsTextFormat()
    text.setFont(font(7))
    text.setSize(7)
    grid.setAnnotationTextFormat(text)
    modes, sides = QgsLayoutItemMapGrid.DisplayMode, QgsLayoutItemMapGrid.BorderSide
    shown = (modes.LatitudeOnly, modes.HideAll, modes.LongitudeOnly, modes.HideAll)
    for mode, side in zip(shown, (sides.Left, sides.Right, sides.Bottom, sides.Top)):
        grid.setAnnotationDisplay(mode, side)


def _add_scale_bar(project: Project, frame: Any) -> None:
    bar = core.QgsLayoutItemScaleBar(frame.layout())
    bar.setLinkedMap(frame)
    bar.setUnits(core.QgsUnitTypes.DistanceUnit.DistanceKilometers)
    bar.setUnitLabel(project.contents.say("km"))
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(2)
    bar.setSegmentSizeMode(core.QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(22)
    bar.setMaximumBarWidth(48)
    bar.setHeight(1.5)
    bar.setLabelBarSpace(1.2)
    set_font(bar, font(7), QColor("black"))
    place(bar, "scale", _SIDE + 1, _MAP[1] + _MAP[3] - 7, 55, 8)


def _fill_legend(legend: Any, frame: Any, layers: list[Any], unit: str) -> None:
    legend.setLinkedMap(frame)
    legend.setAutoUpdateModel(False)
    legend.setTitle("")
    root = legend.model().rootGroup()
    root.removeAllChildren()
    for layer in layers:
        node = root.addLayer(layer)
        name = layer.name() if layer is not layers[0] else unit
        name = name.replace("[%", "[\u2060%")  # A legend has no way to quote an expression.
        node.setCustomProperty("legend/title-label", "\n".join(textwrap.wrap(name, _LEGEND_LETTERS)) or " ")
        entries = legend.model().layerLegendNodes(node)
        if layer is layers[0] and len(entries) > 1 and type(entries[0]) is not type(entries[1]):
            # The first entry only names the band.
            core.QgsMapLayerLegendUtils.setLegendNodeOrder(node, list(range(1, len(entries))))
        legend.model().refreshLayerLegend(node)
