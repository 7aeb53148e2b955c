"""GeoPackages."""

import errno
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NoReturn

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog

_PROBE_BLOCK_BYTES = 1 << 20
_STORED_BYTES_PER_BYTE = 6  # A GeoPackage with its index and journal is at most about so much larger than its table.
_MOMENT = {"GDAL:OGR:type": "DateTime"}
_TEXT_FIELDS = ("mag_type", "event_id", "event_type", "source", "original_mag_type", "other_mag_type", "also_in")


def write_layer(
    path: Path, fields: Mapping[str, Any], wkb: Any, geometry: str, crs: str = "EPSG:4326", moments: Sequence[str] = ()
) -> None:
    """One layer, named as the file. Fields are NumPy or pyarrow arrays; NaN is null. ``moments`` hold ISO times."""
    import pyogrio

    columns = {
        name: own if isinstance(own, pa.Array | pa.ChunkedArray) else pa.array(own, from_pandas=True)
        for name, own in fields.items()
    }
    columns = {name: own.cast(pa.string()) if pa.types.is_null(own.type) else own for name, own in columns.items()}
    table = pa.table({**columns, "geom": wkb if isinstance(wkb, pa.Array) else pa.array(wkb, pa.binary())})
    table = table.cast(pa.schema([own.with_metadata(_MOMENT) if own.name in moments else own for own in table.schema]))
    try:
        pyogrio.write_arrow(
            table.to_reader(65_536),
            path,
            layer=path.stem,
            driver="GPKG",
            geometry_name="geom",
            geometry_type=geometry,
            crs=crs,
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


def point_wkb(lon: Floats, lat: Floats) -> Any:
    """Points as well-known binary, without a Python object for each."""
    return _wkb((1,), np.stack([lon, lat], axis=1))


def segment_wkb(ends: Floats) -> Any:
    """The same for lines of two points, from rows of x0, y0, x1, y1."""
    return _wkb((2, 2), ends)


def _wkb(head: tuple[int, ...], coordinates: Floats) -> Any:
    records = np.empty(
        len(coordinates), [("order", "u1"), ("head", "<u4", (len(head),)), ("xy", "<f8", coordinates.shape[1:])]
    )
    records["order"], records["head"], records["xy"] = 1, head, coordinates
    offsets = np.arange(records.size + 1, dtype=np.int32) * np.int32(records.itemsize)
    return pa.Array.from_buffers(
        pa.binary(), records.size, [None, pa.py_buffer(offsets), pa.py_buffer(records.view("u1"))]
    )


def to_milliseconds(time: Times | np.datetime64) -> Any:
    """Times rounded to the precision that a GeoPackage holds."""
    return (time + np.timedelta64(500, "us")).astype("datetime64[ms]")


def write_events(path: Path, catalog: Catalog, fields: Any) -> None:
    """A catalog with its further fields, a pyarrow table. Text that is all numbers is stored as numbers."""
    # Times go to GDAL as text: from numbers it loses the milliseconds of years before 1970.
    time = to_milliseconds(catalog.time)
    # It would also take years before 100 for two-digit ones, and has none after 9999.
    unusual = ((time < np.datetime64("0100-01-01")) | (time >= np.datetime64("10000-01-01"))).any()
    if unusual:
        stamps = pa.array(np.datetime_as_string(time, timezone="UTC"))
    else:
        stamps = pc.replace_substring(pa.array(time, pa.timestamp("ms", "UTC")).cast(pa.string()), " ", "T")
    more = {name: fields[name] if name in _TEXT_FIELDS else typed(fields[name]) for name in fields.column_names}
    columns = {"time": stamps, "magnitude": catalog.magnitude, "depth_km": catalog.depth_km, **more}
    write_layer(path, columns, point_wkb(catalog.lon, catalog.lat), "Point", moments=() if unusual else ("time",))


def typed(column: Any) -> Any:
    """Text as numbers where that loses nothing, such as the zeros of 007."""
    if not pa.types.is_string(column.type):
        return column
    text = pc.utf8_trim_whitespace(column)
    text = pc.if_else(pc.equal(text, ""), None, text)
    for kind in (pa.int64(), pa.float64()):
        try:
            pc.cast(text.slice(0, 100), kind)  # Failing is slow, so fail on a few.
            numbers = pc.cast(text, kind)
        except pa.ArrowInvalid:
            continue
        if numbers.null_count < len(column) and not pc.any(pc.match_substring_regex(text, r"^0[\dxX]|^\d{19}")).as_py():
            return numbers
    return column
