"""The sphere, the map grid, regions, and the scan that visits a grid's nodes."""

from seisgeo.geometry.grid import Extent, Grid
from seisgeo.geometry.region import Region
from seisgeo.geometry.sphere import KM_PER_DEGREE, project, unproject, wrap_longitude

__all__ = ["KM_PER_DEGREE", "Extent", "Grid", "Region", "project", "unproject", "wrap_longitude"]
