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

from ...seisgeo.errors import InputError
from ..compatibility import set_font, text_format
from .basemap import View
from .contents import Picture
from .items import (
    MARGIN,
    TEXT_WIDTH,
    Box,
    add_heading,
    add_label,
    find_item,
    find_label,
    font,
    literal,
    new_layout,
    place,
)
from .legend import add_legend, fill_legend
from .project import DrawnMap, Project

# The standard sheet: the map, the legend and the scale bar to its right, and a note under them.
_MAP_BOX = Box(left=21, top=25, width=196, height=152)
_LEGEND_BOX = Box(left=222, top=23, width=69, height=130)
_SCALE_BAR_BOX = Box(left=223, top=170, width=55, height=8)
_NOTE_BOX = Box(left=MARGIN, top=185, width=TEXT_WIDTH, height=22)

_SMALL_PRINT_POINTS = 7
_SEA_COLOUR = "#e3edf4"
_GRATICULE_LINE = {"color": "60,60,60,110", "width": "0.1"}

_SCALE_BAR_SEGMENTS = 2
_SHORTEST_SCALE_BAR = 22
_LONGEST_SCALE_BAR = 48
_SCALE_BAR_HEIGHT = 1.5
_GAP_OVER_SCALE_BAR = 1.2


def map_sheet(project: Project, drawn: DrawnMap, template: Path | None) -> QgsPrintLayout:
    """The sheet of one map, in the user's template or else in the standard layout."""
    layout = _standard_layout(project) if template is None else _layout_from(template, project)
    frame = map_frame(layout)
    _fill_frame(frame, project, drawn)
    if template is None and project.view.is_worldwide:
        _trim_frame_to_world(frame, project.view)
    _fill_labels(layout, project, drawn.picture)
    legend = find_item(layout, "legend", QgsLayoutItemLegend)
    if legend is not None:
        fill_legend(legend, frame, project, drawn)
    if template is None and not project.view.is_worldwide:  # A world map has no one scale.
        _add_scale_bar(frame, unit_label=project.contents.say("km"))
    return layout


def map_frame(layout: QgsPrintLayout) -> QgsLayoutItemMap:
    """The item that shows the map. Every sheet has one, since a template without it is refused."""
    return find_item(layout, "map", QgsLayoutItemMap)


def _layout_from(template: Path, project: Project) -> QgsPrintLayout:
    layout = QgsPrintLayout(project.qgis)
    if template.is_file():
        document = QDomDocument()
        is_xml = document.setContent(template.read_bytes())[0]  # The rest says where the parsing failed.
        if is_xml:
            layout.loadFromTemplate(document, QgsReadWriteContext())
    if find_item(layout, "map", QgsLayoutItemMap) is None:
        raise InputError(f"{template} is no layout template with a map. Save one from a print layout as .qpt.")
    return layout


def _standard_layout(project: Project) -> QgsPrintLayout:
    """A sheet whose map, labels and legend are still empty, as those of a template are."""
    layout = new_layout(project.qgis)
    add_heading(layout, title="", subtitle="")
    frame = QgsLayoutItemMap(layout)
    place(frame, "map", _MAP_BOX)
    frame.setFrameEnabled(True)
    frame.setBackgroundColor(QColor(_SEA_COLOUR))
    _draw_graticule(frame.grid(), project.view)
    _label_graticule(frame.grid(), project.view)
    add_label(layout, "note", "", _SMALL_PRINT_POINTS, _NOTE_BOX)
    add_legend(layout, _LEGEND_BOX)
    return layout


def _fill_frame(frame: QgsLayoutItemMap, project: Project, drawn: DrawnMap) -> None:
    frame.setCrs(project.view.crs)
    frame.setFollowVisibilityPreset(False)
    frame.setLayers([*project.overlays, *drawn.layers, *project.underlays])
    frame.setKeepLayerSet(True)
    frame.zoomToExtent(project.view.extent)


def _trim_frame_to_world(frame: QgsLayoutItemMap, view: View) -> None:
    """Cut the frame down to the height of a flatter map, since it would reach past the poles."""
    if view.extent.height() / view.extent.width() < _MAP_BOX.height / _MAP_BOX.width:
        frame.setExtent(view.extent)


def _fill_labels(layout: QgsPrintLayout, project: Project, picture: Picture) -> None:
    contents = project.contents
    texts = {
        "title": contents.say(picture.output.label),
        "subtitle": f"{contents.title} · {contents.say(picture.tool.title)}",
        "note": f"{contents.caption(picture)} {contents.say(project.view.projection_name)}.",
    }
    for item_id, text in texts.items():
        label = find_label(layout, item_id)
        if label is not None:
            label.setText(literal(text))


def _draw_graticule(grid: QgsLayoutItemMapGrid, view: View) -> None:
    grid.setEnabled(True)
    grid.setCrs(view.degrees)
    grid.setIntervalX(view.graticule_step)
    grid.setIntervalY(view.graticule_step)
    grid.setLineSymbol(QgsLineSymbol.createSimple(_GRATICULE_LINE))


def _label_graticule(grid: QgsLayoutItemMapGrid, view: View) -> None:
    """Write latitudes on the left and longitudes at the foot."""
    grid.setAnnotationEnabled(True)
    grid.setAnnotationFormat(QgsLayoutItemMapGrid.AnnotationFormat.DecimalWithSuffix)
    decimals = 1 if view.graticule_step < 1 else 0
    grid.setAnnotationPrecision(decimals)
    grid.setAnnotationTextFormat(text_format(font(_SMALL_PRINT_POINTS)))
    modes = QgsLayoutItemMapGrid.DisplayMode
    sides = QgsLayoutItemMapGrid.BorderSide
    grid.setAnnotationDisplay(modes.LatitudeOnly, sides.Left)
    grid.setAnnotationDisplay(modes.HideAll, sides.Right)
    grid.setAnnotationDisplay(modes.LongitudeOnly, sides.Bottom)
    grid.setAnnotationDisplay(modes.HideAll, sides.Top)


def _add_scale_bar(frame: QgsLayoutItemMap, unit_label: str) -> None:
    bar = QgsLayoutItemScaleBar(frame.layout())
    bar.setLinkedMap(frame)
    bar.setUnits(QgsUnitTypes.DistanceUnit.DistanceKilometers)
    bar.setUnitLabel(unit_label)
    bar.setNumberOfSegmentsLeft(0)
    bar.setNumberOfSegments(_SCALE_BAR_SEGMENTS)
    bar.setSegmentSizeMode(QgsScaleBarSettings.SegmentSizeMode.SegmentSizeFitWidth)
    bar.setMinimumBarWidth(_SHORTEST_SCALE_BAR)
    bar.setMaximumBarWidth(_LONGEST_SCALE_BAR)
    bar.setHeight(_SCALE_BAR_HEIGHT)
    bar.setLabelBarSpace(_GAP_OVER_SCALE_BAR)
    set_font(bar, font(_SMALL_PRINT_POINTS), QColor("black"))
    place(bar, "scale", _SCALE_BAR_BOX)
