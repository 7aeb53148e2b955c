"""Vector layers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from seisgeo.arrays import Floats
from seisgeo.products.styles import Style

# A NumPy or pyarrow array, or a list. NaN and None become null.
Column: TypeAlias = NDArray[Any] | Sequence[object] | pa.Array | pa.ChunkedArray
Geometry = Literal["Point", "LineString", "MultiLineString", "MultiPolygon"]

# The codes of well-known binary (OGC 06-103r4).
_LITTLE_ENDIAN = 1
_POINT = 1
_LINE_STRING = 2


@dataclass(frozen=True)
class Layer:
    """A GeoPackage of one layer. ``wkb`` has each feature's shape as well-known binary."""

    file: str
    fields: Mapping[str, Column]
    wkb: Column
    geometry: Geometry
    style: Style
    crs: str = "EPSG:4326"
    time_fields: Sequence[str] = ()  # Those whose text is a time in ISO 8601.

    def field_table(self) -> pa.Table:
        """The fields in the types that the file has."""
        columns = {}
        for name, values in self.fields.items():
            column = values if isinstance(values, pa.Array | pa.ChunkedArray) else pa.array(values, from_pandas=True)
            columns[name] = column.cast(pa.string()) if pa.types.is_null(column.type) else column
        return pa.table(columns)

    def wkb_array(self) -> pa.Array:
        """The shapes as one array."""
        return self.wkb if isinstance(self.wkb, pa.Array) else pa.array(self.wkb, pa.binary())


def point_wkb(lon: Floats, lat: Floats) -> pa.Array:
    """Points as well-known binary, made without a Python object for each."""
    return _wkb((_POINT,), np.stack([lon, lat], axis=1))


def segment_wkb(ends: Floats) -> pa.Array:
    """The same for lines of two points, from rows of x0, y0, x1, y1."""
    vertices = 2
    return _wkb((_LINE_STRING, vertices), ends)


def _wkb(header: tuple[int, ...], coordinates: Floats) -> pa.Array:
    layout = [("order", "u1"), ("header", "<u4", (len(header),)), ("xy", "<f8", coordinates.shape[1:])]
    records = np.empty(len(coordinates), layout)
    records["order"] = _LITTLE_ENDIAN
    records["header"] = header
    records["xy"] = coordinates
    offsets = np.arange(records.size + 1, dtype=np.int32) * np.int32(records.itemsize)
    buffers = [None, pa.py_buffer(offsets), pa.py_buffer(records.view("u1"))]
    return pa.Array.from_buffers(pa.binary(), records.size, buffers)
