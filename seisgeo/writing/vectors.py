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
    fields = layer.field_table()
    table = pa.table({**{name: fields[name] for name in fields.column_names}, "geom": layer.wkb_array()})
    schema = [field.with_metadata(_AS_TIME) if field.name in layer.time_fields else field for field in table.schema]
    write_features(path, table.cast(pa.schema(schema)), geometry=layer.geometry, crs=layer.crs)


def write_features(path: Path, table: pa.Table, *, geometry: str | None, crs: str | None) -> None:
    """A table whose column ``geom`` holds shapes of the type ``geometry``. Without that, it is a plain table."""
    import pyogrio

    try:
        pyogrio.write_arrow(
            table.to_reader(_ROWS_AT_ONCE),
            path,
            layer=path.stem,
            driver="GPKG",
            geometry_name="geom" if geometry else None,
            geometry_type=geometry,
            crs=crs,
            dataset_options={"VERSION": "1.2"},  # Later versions make QGIS 3.22 warn.
        )
        written = pyogrio.read_info(path)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError) as error:
        _raise_cause(path, table.nbytes, str(error))
    # GDAL stores the last features and the index on closing the file, and is silent if that fails.
    lacks_index = geometry and not written["capabilities"]["fast_spatial_filter"]
    if written["features"] != len(table) or lacks_index:
        _raise_cause(path, table.nbytes, f"{path.name} is incomplete")


def _raise_cause(path: Path, table_bytes: int, remark: str) -> NoReturn:
    """GDAL's errors do not tell a full disk from other faults. Writing as many bytes ourselves does."""
    block = os.urandom(_PROBE_BLOCK_BYTES)  # A disk may compress zeros.
    with path.open("ab") as file:
        for _ in range(1 + _STORED_BYTES_PER_BYTE * table_bytes // len(block)):
            file.write(block)
    raise OSError(errno.EIO, remark, str(path))
