"""A run's layers and tables as GeoDataFrames and DataFrames, with the fields that their files have."""

import math

import pandas as pd
import pyarrow as pa
from geopandas import GeoDataFrame
from geopandas.array import from_wkb

from seisgeo.products.events import EventLayer, to_milliseconds
from seisgeo.products.layers import Layer
from seisgeo.products.maps import Map
from seisgeo.products.tables import LargeTable, Table
from seisgeo.reading.fields import free_name

_GEOMETRY = "geometry"
_UTC_TIME = pa.timestamp("ms", "UTC")


def layer_as_frame(product: Layer | EventLayer) -> GeoDataFrame:
    """Times are in UTC, to the millisecond, whatever their year."""
    layer = product.as_layer() if isinstance(product, EventLayer) else product
    fields = layer.field_table()
    columns = {name: fields[name] for name in fields.column_names}
    if isinstance(product, EventLayer):
        columns["time"] = pa.array(to_milliseconds(product.records.catalog.time), _UTC_TIME)
    for name in layer.time_fields:
        columns[name] = columns[name].cast(_UTC_TIME)
    renamed = free_name(f"original_{_GEOMETRY}", list(columns))
    table = pa.table({renamed if name == _GEOMETRY else name: column for name, column in columns.items()})
    shapes = from_wkb(layer.wkb_array().to_numpy(zero_copy_only=False), crs=layer.crs)
    return GeoDataFrame(table.to_pandas(), geometry=shapes)


def hatching_as_frame(shown: Map) -> GeoDataFrame:
    """The outline of a map's uncertain cells."""
    return GeoDataFrame({"reason": [shown.output.doubt]}, geometry=[shown.hatching], crs="EPSG:4326")


def table_as_frame(table: Table | LargeTable) -> pd.DataFrame:
    """A cell that is empty in the file is missing here."""
    if isinstance(table, LargeTable):
        frame = table.columns.to_pandas()
        for name in table.columns.column_names:
            if pa.types.is_string(table.columns[name].type):
                frame[name] = frame[name].mask(frame[name] == "")
        return frame
    rows = [[math.nan if _is_empty(cell) else cell for cell in row] for row in table.rows]
    return pd.DataFrame(rows, columns=list(table.names))


def _is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell)
