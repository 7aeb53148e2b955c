"""Zones of whole degrees of intensity."""

import shapely

from seisgeo.arrays import Floats
from seisgeo.declarations.shaking import NUMERALS
from seisgeo.geometry.nodes import Nodes
from seisgeo.hazard.intensity import areas_by_degree, whole_degrees
from seisgeo.products.cell_shapes import polygons_of
from seisgeo.products.layers import Layer
from seisgeo.products.scale import INTENSITY
from seisgeo.products.styles import Categories


def intensity_zones(file: str, nodes: Nodes, intensity: Floats) -> Layer:
    """One feature for each degree that occurs, with its area. Shapes are split at the antimeridian."""
    shapes = polygons_of(nodes.grid, nodes.cells, whole_degrees(intensity))
    areas = areas_by_degree(intensity, nodes.lat, nodes.grid.cell)
    degrees = list(areas)
    colour_of_numeral = {NUMERALS[degree - 1]: INTENSITY.classes[degree - 1] for degree in degrees}
    return Layer(
        file,
        {"intensity": degrees, "label": list(colour_of_numeral), "area_km2": list(areas.values())},
        shapely.to_wkb([shapes[degree] for degree in degrees]),
        "MultiPolygon",
        Categories("fill", "label", colour_of_numeral),
    )
