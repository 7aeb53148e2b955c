"""The faults, the region and the zones, which a report draws over the maps."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from seisgeo.geometry import KM_PER_DEGREE, Extent, Region
from seisgeo.geometry.crs import as_wkt
from seisgeo.geometry.plane import Traces
from seisgeo.hazard.source_model.trenches import bundled_trenches
from seisgeo.hazard.zoning_defaults import longer_side
from seisgeo.loading.lines import Lines
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.drawn_lines import DrawnLines
from seisgeo.products.layers import Column, Layer
from seisgeo.products.result import Figures
from seisgeo.products.styles import Plain
from seisgeo.reading.base_map import borders_in
from seisgeo.toolkit.zones import as_columns, as_multipolygons
from seisgeo.tools.zoning.inputs import Inputs

_OUTLINE = Plain("outline", "#222222")
_FAULT = Plain("line", "#1a1a1a")
_DRAWN_BEYOND_KM = 200  # More than the largest cell.
_SURROUNDINGS_SHARE = 0.1  # Of the map's side, which the page shows round it.


def traces_to_draw(inputs: Inputs, box: Extent, options: ZoningOptions) -> list[DrawnLines]:
    """The lines for the previews and the page, without those that are far from the map."""
    near = box.widened(_DRAWN_BEYOND_KM + longer_side(box) * KM_PER_DEGREE * _SURROUNDINGS_SHARE)
    drawn = [DrawnLines("fault", inputs.faults.traces)] if inputs.faults else []
    if options.interfaces == "bundled":
        trenches = [shapely.linestrings(found.trace.lon, found.trace.lat) for found in bundled_trenches()]
        drawn.append(DrawnLines("fault", Traces.of(trenches)))
    if options.borders and (borders := borders_in(near)).size:
        drawn.append(DrawnLines("border", Traces.of(borders)))
    for regions in ([inputs.area.region] if inputs.area.region else [], inputs.zones.regions if inputs.zones else []):
        if regions:
            drawn.append(DrawnLines("outline", Traces.of(as_multipolygons(regions), regions[0].crs)))
    return [DrawnLines(kind, lines[near.contains(lines.lon[0], lines.lat[0])]) for kind, lines in drawn]


def outline_layers(inputs: Inputs, box: Extent, of_zones: Sequence[Figures]) -> list[Layer]:
    """faults.gpkg, region.gpkg and zones.gpkg, of those that were given."""
    layers = []
    if inputs.faults and (faults := _faults_layer(inputs.faults, box)):
        layers.append(faults)
    if inputs.area.region:
        layers.append(_polygons_layer("region.gpkg", [inputs.area.region], {"zone": [""]}))
    if inputs.zones:
        layers.append(_polygons_layer("zones.gpkg", inputs.zones.regions, as_columns(of_zones)))
    return layers


def _polygons_layer(file: str, regions: Sequence[Region], fields: Mapping[str, Column]) -> Layer:
    wkb = shapely.to_wkb(as_multipolygons(regions))
    return Layer(file, fields, wkb, "MultiPolygon", _OUTLINE, crs=as_wkt(regions[0].crs))


def _faults_layer(faults: Lines, box: Extent) -> Layer | None:
    """The faults within half the map's size of it, since a printed sheet shows more than the map, as simple lines."""
    traces = faults.traces
    sheet = box.widened(longer_side(box) * KM_PER_DEGREE / 2)
    features = np.unique(traces.feature[sheet.contains(traces.lon[0], traces.lat[0])])
    if not features.size:
        return None
    parts, feature_of_part = shapely.get_parts(faults.layer.shapes[features], return_index=True)
    is_polygon = shapely.get_dimensions(parts) == 2
    lines, part_of_line = shapely.get_parts(np.where(is_polygon, shapely.boundary(parts), parts), return_index=True)
    is_line = shapely.get_type_id(lines) == shapely.GeometryType.LINESTRING
    numbers = features[feature_of_part[part_of_line[is_line]]] + 1
    wkb = shapely.to_wkb(lines[is_line])
    return Layer("faults.gpkg", {"feature": numbers}, wkb, "LineString", _FAULT, crs=faults.layer.crs.to_wkt())
