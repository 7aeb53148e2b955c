"""GeoPackages."""

import errno
import os
from pathlib import Path
from typing import NoReturn

import pyarrow as pa

from seisgeo.products.layers import Layer

_ROWS_AT_ONCE = 65_536
_AS_TIME = {"GDAL:OGR:type": "DateTime"}
_PROBE_BLOCK_BYTES = 1 << 20
_STORED_BYTES_PER_BYTE = 6  # A GeoPackage with its index and journal is at most about so much larger than its table.


def write_layer(path: Path, layer: Layer) -> None:
    """One layer, named as the file."""
    import pyogrio

    fields = layer.field_table()
    table = pa.table({**{name: fields[name] for name in fields.column_names}, "geom": layer.wkb_array()})
    schema = [field.with_metadata(_AS_TIME) if field.name in layer.time_fields else field for field in table.schema]
    table = table.cast(pa.schema(schema))
    try:
        pyogrio.write_arrow(
            table.to_reader(_ROWS_AT_ONCE),
            path,
            layer=path.stem,
            driver="GPKG",
            geometry_name="geom",
            geometry_type=layer.geometry,
            crs=layer.crs,
            dataset_options={"VERSION": "1.2"},  # Later versions make QGIS 3.22 warn.
        )
        written = pyogrio.read_info(path)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        _raise_cause(path, table.nbytes, str(error))
    # GDAL stores the last features and the index on closing the file, and is silent if that fails.
    if written["features"] != len(table) or not written["capabilities"]["fast_spatial_filter"]:
        _raise_cause(path, table.nbytes, f"{path.name} is incomplete")


def _raise_cause(path: Path, table_bytes: int, remark: str) -> NoReturn:
    """GDAL's errors do not tell a full disk from other faults. Writing as many bytes ourselves does."""
    block = os.urandom(_PROBE_BLOCK_BYTES)  # A disk may compress zeros.
    with path.open("ab") as file:
        for _ in range(1 + _STORED_BYTES_PER_BYTE * table_bytes // len(block)):
            file.write(block)
    raise OSError(errno.EIO, remark, str(path))
