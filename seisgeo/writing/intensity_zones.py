"""Zones of whole degrees of intensity."""

from pathlib import Path

import numpy as np
import shapely

from seisgeo.arrays import Floats, Integers
from seisgeo.geometry import KM_PER_DEGREE, Grid
from seisgeo.products.cell_shapes import polygons_of
from seisgeo.products.scale import INTENSITY, NUMERALS
from seisgeo.writing.vector_styles import write_category_style
from seisgeo.writing.vectors import write_layer


def _classes(intensity: Floats) -> Integers:
    """VIII runs from 7.5 to below 8.5; 0 is no value."""
    return np.floor(np.nan_to_num(intensity) + 0.5).astype(np.uint8)


def class_areas(lat: Floats, cell: float, intensity: Floats) -> list[tuple[int, float]]:
    """Each degree that occurs, with its km²."""
    areas = np.bincount(_classes(intensity), (cell * KM_PER_DEGREE) ** 2 * np.cos(np.radians(lat)))
    return [(degree, round(float(area), 1)) for degree, area in enumerate(areas) if degree and area]


def write_intensity_zones(path: Path, grid: Grid, cells: Integers, intensity: Floats) -> None:
    """One feature a degree, split at the antimeridian."""
    parts = polygons_of(grid, cells, _classes(intensity))
    degrees, areas = zip(*class_areas(grid.centres(cells)[1], grid.cell, intensity), strict=True)
    fields = {"intensity": degrees, "label": [NUMERALS[own - 1] for own in degrees], "area_km2": areas}
    write_layer(path, fields, shapely.to_wkb([parts[own] for own in degrees]), "MultiPolygon")
    write_category_style(
        path.with_suffix(".qml"), "fill", "label", {NUMERALS[own - 1]: INTENSITY.classes[own - 1] for own in degrees}
    )
