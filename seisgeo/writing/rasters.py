"""Cloud Optimized GeoTIFFs."""

import math
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import Affine

from seisgeo.arrays import Singles
from seisgeo.geometry import Grid

NODATA = -9999.0
# QGIS drops the part of an EPSG:4326 raster that lies past 180°. In this system the same cells are metres.
# It is on a sphere because, on an ellipsoid, PROJ 9.8 and earlier versions put its rows up to 40 km apart.
PACIFIC_CRS = "+proj=eqc +lon_0=180 +R=6378137"
_METRES_PER_DEGREE = 6378137 * math.pi / 180


def write_raster(path: Path, grid: Grid, values: Singles, *, title: str, unit: str, tags: Mapping[str, str]) -> None:
    """One float32 band, with NaN as nodata."""
    extent = grid.extent
    crs, west, scale = "EPSG:4326", extent.west, 1.0
    if grid.crosses_antimeridian:
        crs, west, scale = PACIFIC_CRS, extent.west - 180, _METRES_PER_DEGREE
    # In memory first, since GDAL does not always report a full disk.
    with rasterio.MemoryFile() as memory:
        with memory.open(
            driver="COG",
            width=grid.columns,
            height=grid.rows,
            count=1,
            dtype="float32",
            nodata=NODATA,
            crs=crs,
            transform=Affine(grid.cell * scale, 0, west * scale, 0, -grid.cell * scale, extent.north * scale),
            compress="deflate",
            overview_resampling="average",
        ) as raster:
            raster.write(np.where(np.isfinite(values), values, np.float32(NODATA)), 1)
            raster.set_band_description(1, title)
            raster.set_band_unit(1, unit)
            raster.update_tags(description=title, unit=unit, **tags)
        path.write_bytes(memory.getbuffer())
