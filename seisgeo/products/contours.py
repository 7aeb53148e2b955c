"""Contours between the classes of a map."""

from collections.abc import Sequence

import numpy as np
import shapely
from contourpy import LineType, contour_generator

from seisgeo.arrays import Floats
from seisgeo.basemap import CONTOUR
from seisgeo.declarations.shaking import CONTOURS
from seisgeo.geometry.crs import as_wkt
from seisgeo.products.layers import Layer
from seisgeo.products.maps import Map, Transform, crs_of, transform_of
from seisgeo.products.styles import Plain

_STYLE = Plain("line", CONTOUR)


def contour_lines(shown: Map, transform: Transform) -> list[tuple[float, Floats]]:
    """The level and the vertices of each. Values are interpolated between the centres of the cells."""
    rows, columns = shown.values.shape
    if min(rows, columns) < 2:
        return []
    x_per_column, _, west, _, y_per_row, north = transform
    x = west + x_per_column * (np.arange(columns) + 0.5)
    y = north + y_per_row * (np.arange(rows) + 0.5)
    generator = contour_generator(x, y, np.ma.masked_invalid(shown.values), line_type=LineType.Separate)
    return [(level, np.asarray(line)) for level in shown.scale.breaks for line in generator.lines(level)]


def contours_layer(maps: Sequence[Map]) -> Layer:
    """Those of all the maps that have classes, in the coordinate system of the first. ``map`` has a file's stem."""
    classed = [shown for shown in maps if shown.scale.breaks]
    crs = crs_of(classed[0].grid)
    names = []
    levels = []
    lines = []
    for shown in classed:
        for level, vertices in contour_lines(shown, transform_of(shown.grid)):
            names.append(shown.output.name)
            levels.append(level)
            lines.append(shapely.linestrings(vertices).wkb)
    return Layer(
        CONTOURS.file, {"map": names, "level": np.array(levels, float)}, lines, "LineString", _STYLE, as_wkt(crs)
    )
