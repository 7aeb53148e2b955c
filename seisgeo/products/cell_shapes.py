"""Cells of a grid as polygons."""

import numpy as np
import shapely
from rasterio.features import shapes
from rasterio.transform import Affine

from seisgeo.arrays import Integers
from seisgeo.geometry import Grid


def polygons_of(grid: Grid, cells: Integers, classes: Integers) -> dict[int, shapely.MultiPolygon]:
    """One shape for each class from 1 to 255, split at the antimeridian."""
    whole = np.zeros((grid.rows, grid.columns), np.uint8)
    whole.flat[cells] = classes
    parts: dict[int, list[shapely.Polygon]] = {}
    box = grid.extent
    split = int(np.clip(round((180 - box.west) / grid.cell), 0, grid.columns))
    for block, west in ((whole[:, :split], box.west), (whole[:, split:], box.west + split * grid.cell - 360)):
        if block.any():
            for shape, own in shapes(
                block.copy(), block > 0, transform=Affine(grid.cell, 0, west, 0, -grid.cell, box.north)
            ):
                parts.setdefault(int(own), []).append(shapely.geometry.shape(shape))
    # Long sides need vertices, or a projection would draw them straight.
    return {
        own: shapely.multipolygons(shapely.segmentize(listed, max(grid.cell, 0.25))) for own, listed in parts.items()
    }
