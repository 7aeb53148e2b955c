"""The layer of single faults, and the statistics of their strikes and lengths."""

from functools import partial

import numpy as np
import shapely

from seisgeo.arrays import Integers
from seisgeo.fractal.features import SECTOR_DEGREES, FeatureMeasures, km_by_strike
from seisgeo.geometry.plane import Traces
from seisgeo.plots.fractal import fault_statistics
from seisgeo.products.layers import Layer
from seisgeo.products.result import Plot, Product
from seisgeo.products.scale import Scale
from seisgeo.products.styles import Graduated
from seisgeo.products.tables import Table
from seisgeo.reading.layers import Layer as ReadLayer
from seisgeo.toolkit.zones import with_users_fields


def feature_products(layer: ReadLayer, features: Integers, measures: FeatureMeasures, in_area: Traces) -> list[Product]:
    """``measures`` are those of the layer's ``features``. Strikes are summed over the traces in the area only."""
    rose = km_by_strike(in_area)
    sector_starts = SECTOR_DEGREES * np.arange(rose.size)
    strikes = {"from_degrees": sector_starts, "to_degrees": sector_starts + SECTOR_DEGREES, "km": rose}
    return [
        _faults_layer(layer, features, measures),
        Table.of_columns("strikes.csv", strikes),
        Plot("statistics.png", partial(fault_statistics, rose, measures.length_km)),
    ]


def _faults_layer(layer: ReadLayer, features: Integers, measures: FeatureMeasures) -> Layer:
    """faults.gpkg, in the coordinate system of the user's layer and with its fields."""
    columns = {
        "dimension": measures.dimension,
        "dimension_error": measures.dimension_error,
        "min_size": measures.min_size,
        "max_size": measures.max_size,
        "length_km": measures.length_km,
        "mean_strike": measures.mean_strike,
    }
    users_fields = layer.fields.select(layer.names).take(features) if layer.names else None
    return Layer(
        "faults.gpkg",
        with_users_fields(columns, users_fields),
        shapely.to_wkb([_as_multiline(shape) for shape in layer.shapes[features]]),
        "MultiLineString",
        Graduated("line", "dimension", Scale.fitting(measures.dimension, "plasma_r")),
        crs=layer.crs.to_wkt(),
    )


def _as_multiline(shape: shapely.Geometry) -> shapely.MultiLineString:
    """A shape's lines and the outlines of its polygons, in the one type of geometry that a layer needs."""
    if shape.geom_type == "LineString":
        return shapely.multilinestrings([shape])
    lines = []
    for part in shapely.get_parts(shapely.get_parts(shape)):  # Twice, as a collection may hold multi-part shapes.
        if part.geom_type == "Polygon":
            lines.extend(shapely.get_rings(part))
        elif part.geom_type != "Point":
            lines.append(part)
    return shapely.multilinestrings([line for line in lines if not line.is_empty])
