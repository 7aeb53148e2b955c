"""A map: values on a grid, and how to show them."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from seisgeo.arrays import Flags, Floats, Integers, Singles
from seisgeo.declarations import Output
from seisgeo.geometry import Grid
from seisgeo.geometry.nodes import Nodes
from seisgeo.products.cell_shapes import polygons_of
from seisgeo.products.scale import Scale

# QGIS drops the part of an EPSG:4326 raster that lies past 180°. In this system the same cells are metres.
# It is on a sphere because, on an ellipsoid, PROJ 9.8 and earlier versions put its rows up to 40 km apart.
_EQUATORIAL_RADIUS_M = 6378137  # Of WGS 84.
PACIFIC_CRS = f"+proj=eqc +lon_0=180 +R={_EQUATORIAL_RADIUS_M}"
_METRES_PER_DEGREE = _EQUATORIAL_RADIUS_M * math.pi / 180

# a, b, c, d, e, f of x = a·column + b·row + c and y = d·column + e·row + f.
Transform = tuple[float, float, float, float, float, float]


def crs_of(grid: Grid) -> str:
    """The coordinate system that a grid's raster has."""
    return PACIFIC_CRS if grid.crosses_antimeridian else "EPSG:4326"


def transform_of(grid: Grid) -> Transform:
    """From a grid's columns and rows to the coordinates of ``crs_of``."""
    west = grid.extent.west
    units_per_degree = 1.0
    if grid.crosses_antimeridian:
        west -= 180
        units_per_degree = _METRES_PER_DEGREE
    side = grid.cell * units_per_degree
    return side, 0.0, west * units_per_degree, 0.0, -side, grid.extent.north * units_per_degree


@dataclass(frozen=True)
class Map:
    """A declared raster. Rows run from north to south, and NaN stands for no estimate."""

    output: Output
    grid: Grid
    values: Singles
    scale: Scale
    note: str  # One line on what it was made from, for its preview and its sheet.
    tags: Mapping[str, str]
    doubtful_cells: Integers  # Those that are hatched, for the reason that ``output.doubt`` gives.

    @classmethod
    def on_nodes(
        cls,
        output: Output,
        nodes: Nodes,
        values: Floats | Singles | Integers,
        scale: Scale,
        note: str,
        *,
        tags: Mapping[str, str] | None = None,
        unit: str = "",
        doubtful: Flags | None = None,
    ) -> "Map":
        """From one value for each node. ``unit`` replaces the declared one."""
        raster = np.full((nodes.grid.rows, nodes.grid.columns), np.nan, np.float32)
        raster.flat[nodes.cells] = values
        raster[np.isinf(raster)] = np.nan
        hatched = np.zeros(nodes.cells.size, bool)
        if output.doubt and doubtful is not None:
            hatched = doubtful & ~np.isnan(values)
        output = replace(output, unit=unit or output.unit)
        return cls(output, nodes.grid, raster, scale, note, tags or {}, nodes.cells[hatched])

    @property
    def file(self) -> str:
        """Such as C.tif."""
        return self.output.file

    @cached_property
    def hatching(self) -> shapely.MultiPolygon | None:
        """The outline of the doubtful cells, in degrees."""
        if not self.doubtful_cells.size:
            return None
        return polygons_of(self.grid, self.doubtful_cells, np.ones(self.doubtful_cells.size, np.uint8))[1]
