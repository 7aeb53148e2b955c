"""Reading the faults, and the maps that their dimension is compared with."""

from dataclasses import dataclass

import numpy as np

from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.geometry.plane import Traces
from seisgeo.loading.lines import load_lines
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_zones
from seisgeo.loading.rasters import load_raster
from seisgeo.options.declared import FaultDimensionOptions
from seisgeo.reading.files import name_of
from seisgeo.reading.layers import Layer
from seisgeo.reading.regions import Zones, feature_names


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    layer: Layer
    traces: Traces  # All of the layer's, also outside the area.
    group_of_feature: list[str] | None  # With --group-field.
    area: Area
    zones: Zones | None
    c_map: Field | None
    b_map: Field | None


def load(options: FaultDimensionOptions, loader: Loader) -> Inputs:
    """Read the region, the zones, the faults and the maps of C and b."""
    area = load_area(options, loader, cell=options.cell)
    zones = load_zones(options, loader)
    layer, traces = load_lines("lines", options.lines, options.layer, loader, fields=True)
    c_map = load_raster("c_map", options.c_map, loader) if options.c_map else None
    b_map = load_raster("b_map", options.b_map, loader) if options.b_map else None

    file = name_of(options.lines)
    if not len(traces):
        raise InputError(f"{file} holds no line of any length. Choose a layer of lines or polygons.")
    without_lines = np.setdiff1d(np.arange(layer.shapes.size), traces.feature)
    if without_lines.size:
        loader.log.warn(
            f"Features that are empty, points or of no length, and were left out: {without_lines.size:,}. "
            f"The first is feature {without_lines[0] + 1}."
        )
    group_of_feature = None
    if options.group_field:
        fields = layer.fields.select(layer.names)
        group_of_feature = feature_names(file, fields, layer.shapes.size, options.group_field, "")
    return Inputs(layer, traces, group_of_feature, area, zones, c_map, b_map)
