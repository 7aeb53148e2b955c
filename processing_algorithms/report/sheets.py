"""The layout of a map sheet. Lengths are in millimetres, and sizes of text in points."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutItemScaleBar,
    QgsLineSymbol,
    QgsPrintLayout,
    QgsReadWriteContext,
    QgsScaleBarSettings,
    QgsUnitTypes,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ...seisgeo.document.blocks import Sheet
from ...seisgeo.errors import InputError
from ...seisgeo.translations import translate
from ...seisgeo.translations.prose import say
from ..compatibility import set_font, text_format
from .items import (
    HEADING_COLOUR,
    LONG_SIDE,
    QUIET_COLOUR,
    SHORT_SIDE,
    Box,
    Type,
    add_text,
    find_item,
    find_label,
    font,
    literal,
    new_layout,
    place,
)
from .legend import add_legend, fill_legend
from .project import Project
from .styles import SEA
from .view import SHEET_WIDTH_OVER_HEIGHT, View

_SCALE_BAR_SEGMENTS = 2
_SHORTEST_SCALE_BAR = 22
_LONGEST_SCALE_BAR = 48
_SCALE_BAR_HEIGHT = 1.5
_GAP_OVER_SCALE_BAR = 1.2

# The standard sheet: the map under its title and conditions, the legend to its right, and a text under both.
_MAP_BOX = Box(left=29, top=27, width=143 * SHEET_WIDTH_OVER_HEIGHT, height=143)
_LEGEND_BOX = Box(left=_MAP_BOX.right + 2, top=24, width=58, height=146)
_SCALE_BAR_BOX = Box(left=_MAP_BOX.left + 2, top=_MAP_BOX.bottom - 10, width=_SHORTEST_SCALE_BAR, height=8)
_TEXTS = {
    "title": (Type(15, bold=True, colour=HEADING_COLOUR), Box(left=18, top=9, width=261, height=7)),
    "subtitle": (Type(10), Box(left=18, top=17, width=261, height=8.4)),
    "note": (Type(9), Box(left=18, top=177, width=261, height=17)),
    "credit": (Type(6.5, colour=QUIET_COLOUR), Box(left=18, top=196.5, width=261, height=3)),
}

_SMALL_PRINT_POINTS = 7
_GRATICULE_LINE = {"color": "60,60,60,70", "width": "0.1"}


def map_sheet(project: Project, sheet: Sheet, template: Path | None) -> QgsPrintLayout:
    """The sheet of one map, in the user's template or else in the standard layout."""
    view = project.view
    drawn = project.maps[sheet.picture.name]
    credit = say("Base map: GSHHG, Natural Earth and GeoNames. {projection}.", projection=view.projection_name)
    texts = {"title": sheet.title, "subtitle": sheet.conditions, "note": sheet.text, "credit": credit}
    layout = _standard_layout(project, texts) if template is None else _layout_from(template, project, texts)

    frame = map_frame(layout)
    frame.setCrs(view.crs)
    frame.setFollowVisibilityPreset(False)
    frame.setLayers(project.layers_of(drawn))
    frame.setKeepLayerSet(True)
    frame.zoomToExtent(view.extent)
    if template is None and view.is_worldwide:
        _trim_frame_to_world(frame, view)
    legend = find_item(layout, "legend", QgsLayoutItemLegend)
    if legend is not None:
        unit = "" if sheet.picture.unit == "dimensionless" else translate(sheet.picture.unit)
        fill_legend(legend, frame, drawn.raster, unit, project.explained_with(drawn))
    if template is None and not view.is_worldwide:  # A world map has no one scale.
        _add_scale_bar(frame)
    return layout


def map_frame(layout: QgsPrintLayout) -> QgsLayoutItemMap:
    """The item that shows the map. Every sheet has one, since a template without it is refused."""
    return find_item(layout, "map", QgsLayoutItemMap)


def _layout_from(template: Path, project: Project, texts: dict[str, str]) -> QgsPrintLayout:
    layout = QgsPrintLayout(project.qgis)
    if template.is_file():
        document = QDomDocument()
        is_xml = document.setContent(template.read_bytes())[0]  # The rest says where the parsing failed.
        if is_xml:
            layout.loadFromTemplate(document, QgsReadWriteContext())
    if find_item(layout, "map", QgsLayoutItemMap) is None:
        raise InputError(f"{template} is no layout template with a map. Save one from a print layout as .qpt.")
    for item_id, text in texts.items():
        label = find_label(layout, item_id)
        if label is not None:
            label.setText(literal(text))
    return layout


def _standard_layout(project: Project, texts: dict[str, str]) -> QgsPrintLayout:
    """A sheet whose map and legend are still empty, as those of a template are."""
    layout = new_layout(project.qgis, LONG_SIDE, SHORT_SIDE)
    for item_id, text in texts.items():
        add_text(layout, item_id, text, *_TEXTS[item_id])
    frame = QgsLayoutItemMap(layout)
    place(frame, "map", _MAP_BOX)
    frame.setFrameEnabled(True)
    frame.setBackgroundColor(SEA)
    _draw_graticule(frame.grid(), project.view)
    _label_graticule(frame.grid())
    add_legend(layout, _LEGEND_BOX)
    return layout


def _trim_frame_to_world(frame: QgsLayoutItemMap, view: View) -> None:
    """Cut the frame down to the height of a flatter map, since it would reach past the poles."""
    if view.extent.height() / view.extent.width() < _MAP_BOX.height / _MAP_BOX.width:
        frame.setExtent(view.extent)


def _draw_graticule(grid: QgsLayoutItemMapGrid, view: View) -> None:
    grid.setEnabled(True)
    grid.setCrs(view.degrees)
    grid.setIntervalX(view.graticule_step)
    grid.setIntervalY(view.graticule_step)
    grid.setLineSymbol(QgsLineSymbol.createSimple(_GRATICULE_LINE))


def _label_graticule(grid: QgsLayoutItemMapGrid) -> None:
    """Write latitudes on the left and longitudes at the foot."""
    grid.setAnnotationEnabled(True)
    grid.setAnnotationFormat(QgsLayoutItemMapGrid.AnnotationFormat.CustomFormat)
    grid.setAnnotationExpression(_degrees_in_words())
    grid.setAnnotationTextFormat(text_format(font(_SMALL_PRINT_POINTS)))
    modes = QgsLayoutItemMapGrid.DisplayMode
    sides = QgsLayoutItemMapGrid.BorderSide
    grid.setAnnotationDisplay(modes.LatitudeOnly, sides.Left)
    grid.setAnnotationDisplay(modes.HideAll, sides.Right)
    grid.setAnnotationDisplay(modes.LongitudeOnly, sides.Bottom)
    grid.setAnnotationDisplay(modes.HideAll, sides.Top)


def _degrees_in_words() -> str:
    """An expression for a label of the graticule. QGIS's own would be in the language of its interface."""
    north, south = say("{degrees}°N", degrees=""), say("{degrees}°S", degrees="")
    east, west = say("{degrees}°E", degrees=""), say("{degrees}°W", degrees="")
    hemisphere = (
        "CASE WHEN abs(@degrees) IN (0, 180) THEN '°' "
        f"WHEN @grid_axis = 'y' THEN if(@degrees > 0, '{north}', '{south}') "
        f"ELSE if(@degrees > 0, '{east}', '{west}') END"
    )
    return f"with_variable('degrees', round((@grid_number + 540) % 360 - 180, 3), abs(@degrees) || {hemisphere})"


def _add_scale_bar(frame: QgsLayoutItemMap) -> None:
    bar = QgsLayoutItemScaleBar(frame.layout())
    bar.setLinkedMap(frame)
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceKilometers)
    bar.setUnitLabel(say("km"))
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(_SCALE_BAR_SEGMENTS)
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(_SHORTEST_SCALE_BAR)
    bar.setMaximumBarWidth(_LONGEST_SCALE_BAR)
    bar.setHeight(_SCALE_BAR_HEIGHT)
    bar.setLabelBarSpace(_GAP_OVER_SCALE_BAR)
    set_font(bar, font(_SMALL_PRINT_POINTS), QColor("black"))
    bar.setBackgroundEnabled(True)
    bar.setBackgroundColor(QColor(255, 255, 255, 190))
    place(bar, "scale", _SCALE_BAR_BOX)
