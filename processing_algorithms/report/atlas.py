"""The atlas of a report: a page for each zone, with the figures that the steps found for it."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from qgis.core import (
    QgsLayerTreeGroup,
    QgsLayoutItemMap,
    QgsLayoutItemMapGrid,
    QgsLayoutObject,
    QgsPrintLayout,
    QgsProperty,
    QgsVectorLayer,
    QgsVectorLayerJoinInfo,
)

from ...seisgeo.declarations import NOT_BOUNDED, TOOLS
from ...seisgeo.document.blocks import Sheet
from ...seisgeo.translations import translate
from ...seisgeo.translations.prose import say
from . import styles
from .items import find_label, literal
from .project import Project
from .sheets import map_frame, map_sheet

_MARGIN_SHARE = 0.25  # Round a zone, as a share of its size.
_LONGEST_NAME = 45
_INTENSITY_WITHIN_ITS_ZONE = "if(round(round({0}, 1)) = round({0}), round({0}, 1), floor(100 * {0}) / 100)"
_STEPS_WITH_ZONES = ("recurrence", "tail", "fault-dimension")
_FIELD_OF_FITTED_TAILS = "exceedances"  # It is null in a zone without a fit.

_METRES_PER_DEGREE = 111_000  # Of latitude, roughly.
_FEWEST_GRATICULE_CELLS = 2  # From the top of the map to its foot.
_GRATICULE_STEPS_DEGREES = (10, 5, 2, 1, 0.5, 0.2, 0.1)


def zone_atlas(project: Project, zones: QgsVectorLayer, sheet: Sheet, template: Path | None) -> QgsPrintLayout:
    """A map's sheet for each zone, with the zone's name for its title and its figures for its text."""
    layout = map_sheet(
        project, replace(sheet, conditions=f"{say('Peak ground acceleration')}. {sheet.conditions}", text=""), template
    )
    atlas = layout.atlas()
    atlas.setCoverageLayer(zones)
    atlas.setPageNameExpression('"zone"')
    atlas.setEnabled(True)

    frame = map_frame(layout)
    frame.setAtlasDriven(True)
    frame.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
    frame.setAtlasMargin(_MARGIN_SHARE)

    group = project.add_group(say("Pages of the zones"))
    group.setItemVisibilityChecked(False)
    _highlight_zone(frame, project, zones, group)
    texts = {
        "title": f"""[% if(length("zone") > {_LONGEST_NAME}, left("zone", {_LONGEST_NAME}) || '…', "zone") %]""",
        "note": " ".join(f"{literal(label)}: [% {value} %]." for label, value in _figures(project, zones, group)),
    }
    for item_id, text in texts.items():
        label = find_label(layout, item_id)
        if label is not None:
            label.setText(text)
    if template is None:
        _fit_graticule_to_each_zone(frame.grid())
    return layout


def _highlight_zone(frame: QgsLayoutItemMap, project: Project, zones: QgsVectorLayer, group: QgsLayerTreeGroup) -> None:
    """Veil all but the page's zone, and label that zone's own towns."""
    towns = project.add(project.base.towns_of_zones(zones), group)
    towns.setName(say("Towns"))
    styles.style_towns(towns)
    styles.show_only(towns, '"zone" = @atlas_featureid')
    highlight = project.add(zones.clone(), group)
    styles.highlight_zone_of_page(highlight)
    frame.setLayers([towns, highlight, *(layer for layer in frame.layers() if layer.id() != project.towns.id())])


def _figures(project: Project, zones: QgsVectorLayer, group: QgsLayerTreeGroup) -> list[tuple[str, str]]:
    """The label and the expression of each figure that the run found. The steps' tables are joined to the zones."""
    for step in _STEPS_WITH_ZONES:
        table = project.add_result("zones.gpkg", step, translate(TOOLS[step].title), group)
        if table is not None:
            _join(zones, table, f"{step} ")
    results = project.results
    quantile = say(
        "Magnitude not exceeded with {percent:g}% in {years:g} years, by the zone's own record",
        percent=100 * (results.parameter("probability", "tail") or 0),
        years=results.parameter("years", "tail") or 0,
    )
    counted = say("Earthquakes of all sizes since {year}", year=str(results.parameter("start", "recurrence"))[:4])
    figures = (
        ("pga_max", say("PGA, g"), _range("pga", "round({0}, 3)")),
        ("intensity_max", say("Intensity"), _range("intensity", _INTENSITY_WITHIN_ITS_ZONE)),
        ("recurrence events", counted, _rounded("recurrence events", 0)),
        (
            "recurrence b_error",
            say("Slope b"),
            """coalesce(round("recurrence b", 2) || ' ± ' || round("recurrence b_error", 2), '–')""",
        ),
        (f"tail {_FIELD_OF_FITTED_TAILS}", quantile, _quantile()),
        ("fault-dimension dimension", say("Box dimension of the faults"), _rounded("fault-dimension dimension", 2)),
    )
    return [(label, expression) for field, label, expression in figures if field in zones.fields().names()]


def _join(zones: QgsVectorLayer, table: QgsVectorLayer, prefix: str) -> None:
    """Give the zones the fields of a table that has a row for each of them, in the same order."""
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(table)
    join.setJoinFieldName("fid")
    join.setTargetFieldName("fid")
    join.setPrefix(prefix)
    zones.addJoin(join)


def _rounded(field: str, decimals: int) -> str:
    return f"""coalesce(to_string(round("{field}", {decimals})), '–')"""


def _range(name: str, shown: str) -> str:
    """``shown`` is an expression with a place for the field."""
    least, greatest = (shown.format(f'"{name}_{end}"') for end in ("min", "max"))
    return f"coalesce({least} || ' – ' || {greatest}, '{say('outside the map')}')"


def _quantile() -> str:
    """A zone that has a fit, but no quantile or an impossible one, is said to be not bounded."""
    (limit,) = (result.limit for result in TOOLS["tail"].results if result.name == "quantile")
    is_unbounded = f""""tail {_FIELD_OF_FITTED_TAILS}" IS NOT NULL AND coalesce("tail quantile" > {limit}, true)"""
    return f"if({is_unbounded}, '{translate(NOT_BOUNDED)}', {_rounded('tail quantile', 1)})"


def _fit_graticule_to_each_zone(grid: QgsLayoutItemMapGrid) -> None:
    """Zones differ in size, so an expression chooses each page's spacing: the widest that gives enough lines."""
    widest_step = f"@map_extent_height / {_METRES_PER_DEGREE * _FEWEST_GRATICULE_CELLS}"
    *steps, finest_step = _GRATICULE_STEPS_DEGREES
    cases = " ".join(f"WHEN {widest_step} >= {step} THEN {step}" for step in steps)
    expression = f"CASE {cases} ELSE {finest_step} END"
    properties = QgsLayoutObject.DataDefinedProperty
    for interval in (properties.MapGridIntervalX, properties.MapGridIntervalY):
        grid.dataDefinedProperties().setProperty(interval, QgsProperty.fromExpression(expression))
