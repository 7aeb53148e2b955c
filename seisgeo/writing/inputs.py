"""Inputs that were given in memory, as files from which a run can be repeated."""

from pathlib import Path
from typing import Any

import pyarrow as pa
import rasterio
import shapely
from rasterio.transform import Affine

from seisgeo.declarations import InMemory
from seisgeo.geometry.field import Field
from seisgeo.options import Options, Source
from seisgeo.reading.memory import FileInMemory, LayerInMemory, RasterInMemory
from seisgeo.writing.vectors import write_features

INPUTS = "inputs"


def write_inputs(options: Options, folder: Path, out: Path) -> dict[str, Any]:
    """Write them under ``folder``, and return each input's path as it will be once that has become ``out``."""

    def as_path(source: Source, stem: str) -> str:
        if not isinstance(source, InMemory):
            return source
        (folder / INPUTS).mkdir(exist_ok=True)
        return str(out / INPUTS / _write_input(source, folder / INPUTS / stem).name)

    values: dict[str, Any] = {}
    for name, sources in options.sources().items():
        stems = [name] if len(sources) == 1 else [f"{name}-{number}" for number in range(len(sources))]
        paths = [as_path(source, stem) for source, stem in zip(sources, stems, strict=True)]
        values[name] = paths if options.tool.parameter(name).many else paths[0]
    return values


def _write_input(source: InMemory, without_suffix: Path) -> Path:
    if isinstance(source, FileInMemory):
        path = without_suffix.with_suffix(source.suffix)
        path.write_bytes(source.data)
    elif isinstance(source, RasterInMemory):
        path = without_suffix.with_suffix(".tif")
        _write_field(path, source.field)
    else:
        assert isinstance(source, LayerInMemory), f"{source.name} cannot be written as one file"
        path = without_suffix.with_suffix(".gpkg")
        _write_layer(path, source)
    return path


def _write_layer(path: Path, layer: LayerInMemory) -> None:
    """A GeoPackage ignores the case of names, and has two of its own. The readers ignore the blanks that part them."""
    taken = {"fid", "geom"}
    names = []
    for name in layer.fields.column_names:
        while not name or name.lower() in taken:
            name += " "
        taken.add(name.lower())
        names.append(name)
    table = layer.fields.rename_columns(names) if names else layer.fields
    if layer.shapes is None:
        write_features(path, table, geometry=None, crs=None)
    else:
        shapes = pa.array(shapely.to_wkb(layer.shapes, flavor="iso"), pa.binary())
        write_features(path, table.append_column("geom", shapes), geometry="Unknown", crs=layer.crs)


def _write_field(path: Path, field: Field) -> None:
    """In double precision, so that it is read back exactly."""
    rows, columns = field.values.shape
    placement = {"crs": field.crs, "transform": Affine(*field.transform), "width": columns, "height": rows}
    with rasterio.MemoryFile() as memory:  # In memory first, since GDAL does not always report a full disk.
        with memory.open(driver="GTiff", count=1, dtype="float64", compress="deflate", **placement) as raster:
            raster.write(field.values, 1)
            raster.update_tags(**field.tags)
        path.write_bytes(memory.getbuffer())
