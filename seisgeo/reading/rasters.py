"""Rasters, through GDAL."""

import warnings
from pathlib import Path

import numpy as np

from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import MAX_CELLS
from seisgeo.reading.datasets import for_gdal
from seisgeo.reading.files import Source, first_bytes, name_of
from seisgeo.reading.memory import RasterInMemory


def read_raster(source: Source, option: str) -> Field:
    """A single band with its scale applied. Tags have lower-case names, and ``unit`` is the band's if it has one."""
    if isinstance(source, RasterInMemory):
        field = source.field
    elif isinstance(source, InMemory):
        raise InputError(f"{option} {source.name} is no raster.")
    else:
        field = _read_file(Path(source), option)
    if np.isnan(field.values).all():
        raise InputError(f"{option} {name_of(source)} holds nothing but nodata. Check that it is the right file.")
    return field


def _read_file(path: Path, option: str) -> Field:
    import rasterio

    first_bytes(path)
    try:
        with warnings.catch_warnings(), rasterio.Env(), for_gdal(path.absolute()) as opened:
            warnings.simplefilter("ignore", rasterio.errors.NotGeoreferencedWarning)
            with rasterio.open(opened) as file:
                if file.count != 1:
                    raise InputError(f"{option} {path.name} has {file.count} bands. Save the one that you need alone.")
                if not file.crs or file.transform.is_identity or not (file.crs.is_geographic or file.crs.is_projected):
                    raise InputError(
                        f"{option} {path.name} has no coordinate system (CRS). Assign one and save it again."
                    )
                if file.width * file.height > MAX_CELLS:
                    raise InputError(
                        f"{option} {path.name} has {file.width * file.height:,} cells; the limit is {MAX_CELLS:,}. "
                        "Clip it."
                    )
                values = (
                    file.read(1, masked=True, out_dtype="float64").filled(np.nan) * file.scales[0] + file.offsets[0]
                )
                tags = {name.lower(): value for name, value in (file.tags() | file.tags(1)).items()}
                field = Field(
                    values,
                    tuple(file.transform)[:6],
                    file.crs.to_wkt(),
                    tags | ({"unit": file.units[0]} if file.units[0] else {}),
                )
    except (rasterio.errors.RasterioError, rasterio.errors.CRSError):
        raise InputError(f"{option} {path.name} is damaged, or no raster. Give a GeoTIFF.") from None
    values[np.isinf(values)] = np.nan
    return field
