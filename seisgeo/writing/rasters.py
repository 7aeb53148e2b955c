"""Cloud Optimized GeoTIFFs."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import Affine

from seisgeo.arrays import Singles
from seisgeo.geometry import Grid
from seisgeo.products.maps import crs_of, transform_of

NODATA = -9999.0


def write_raster(path: Path, grid: Grid, values: Singles, tags: Mapping[str, str]) -> None:
    """One float32 band, with NaN as nodata. The tags ``description`` and ``unit`` also label the band."""
    with rasterio.MemoryFile() as memory:  # In memory first, since GDAL does not always report a full disk.
        with memory.open(
            driver="COG",
            width=grid.columns,
            height=grid.rows,
            count=1,
            dtype="float32",
            nodata=NODATA,
            crs=crs_of(grid),
            transform=Affine(*transform_of(grid)),
            compress="deflate",
            overview_resampling="average",
        ) as raster:
            raster.write(np.where(np.isfinite(values), values, np.float32(NODATA)), 1)
            raster.set_band_description(1, tags.get("description", ""))
            raster.set_band_unit(1, tags.get("unit", ""))
            raster.update_tags(**tags)
        path.write_bytes(memory.getbuffer())
