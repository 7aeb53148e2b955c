"""Cells of a grid as polygons."""

import numpy as np
import shapely
from rasterio.features import shapes
from rasterio.transform import Affine

from seisgeo.arrays import Integers
from seisgeo.geometry import Grid

_LONGEST_SIDE_DEGREES = 0.25  # A longer side needs vertices, or a projection would draw it straight.


def polygons_of(grid: Grid, cells: Integers, classes: Integers) -> dict[int, shapely.MultiPolygon]:
    """One shape for each class from 1 to 255, split at the antimeridian."""
    raster = np.zeros((grid.rows, grid.columns), np.uint8)
    raster.flat[cells] = classes
    box = grid.extent
    antimeridian = int(np.clip(round((180 - box.west) / grid.cell), 0, grid.columns))  # The first column beyond it.
    halves = (
        (raster[:, :antimeridian], box.west),
        (raster[:, antimeridian:], box.west + antimeridian * grid.cell - 360),
    )
    polygons: dict[int, list[shapely.Polygon]] = {}
    for half, west in halves:
        if half.any():
            transform = Affine(grid.cell, 0, west, 0, -grid.cell, box.north)
            for outline, number in shapes(half.copy(), half > 0, transform=transform):
                polygons.setdefault(int(number), []).append(shapely.geometry.shape(outline))
    longest = max(grid.cell, _LONGEST_SIDE_DEGREES)
    return {number: shapely.multipolygons(shapely.segmentize(parts, longest)) for number, parts in polygons.items()}
