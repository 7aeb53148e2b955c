"""A user's DataFrame or GeoDataFrame as the readers take it: with the columns that its file would have."""

import datetime

import numpy as np
import pandas as pd
import pyarrow as pa
from geopandas import GeoDataFrame
from geopandas.array import GeometryArray, GeometryDtype
from pyproj import CRS

from seisgeo.arrays import Times
from seisgeo.errors import InputError, readable
from seisgeo.reading.memory import LayerInMemory
from seisgeo.reading.vocabulary import read_heading

# What pandas may infer of a column of objects that pyarrow converts faithfully. It would drop the zones of times.
_PLAIN_OBJECTS = ("string", "floating", "integer", "mixed-integer-float", "boolean", "empty")
_ONE_DAY = datetime.timedelta(days=1)


def layer_from_frame(name: str, frame: pd.DataFrame) -> LayerInMemory:
    """A copy of the frame, so that later changes to either leave the other alone."""
    columns = [(_label_as_text(label), frame.iloc[:, position]) for position, label in enumerate(frame.columns)]
    position = _position_of_geometry(name, frame)
    geometry: GeometryArray | None = None if position is None else columns.pop(position)[1].array
    columns += _index_as_columns(frame.index, [label for label, _ in columns])

    fields = pa.table({"rows": pa.nulls(len(frame))}).select([])  # Without columns, it still knows its length.
    for label, column in columns:
        while label in fields.column_names:  # The readers ignore blanks, and so treat it as a file's repeated name.
            label += " "
        fields = fields.append_column(label, _as_arrow(column))
    if geometry is None:
        return LayerInMemory(name, "DataFrame", fields, None, None)
    return LayerInMemory(name, "GeoDataFrame", fields, np.array(geometry, dtype=object), _definition(geometry.crs))


def _label_as_text(label: object) -> str:
    """A label may be a number, or in a MultiIndex a tuple such as ("depth", "km")."""
    parts = label if isinstance(label, tuple) else (label,)
    return readable(" ".join(map(str, parts)).strip())


def _position_of_geometry(name: str, frame: pd.DataFrame) -> int | None:
    """The active geometry column, or else the only one."""
    positions = [position for position, dtype in enumerate(frame.dtypes) if isinstance(dtype, GeometryDtype)]
    if len(positions) > 1 and isinstance(frame, GeoDataFrame):
        active = [position for position in positions if frame.columns[position] == frame.active_geometry_name]
        positions = active or positions
    if len(positions) > 1:
        labels = ", ".join(_label_as_text(frame.columns[position]) for position in positions)
        raise InputError(f"{name} has several geometry columns: {labels}. Choose one with set_geometry.")
    return positions[0] if positions else None


def _index_as_columns(index: pd.Index, labels: list[str]) -> list[tuple[str, pd.Series]]:
    """The levels of an index that hold data, and are not columns as well."""
    columns = []
    for level in range(index.nlevels):
        values = index.get_level_values(level)
        if values.name is not None:
            label = _label_as_text(values.name)
        elif isinstance(values, pd.DatetimeIndex):
            label = _label_for_times(labels)
        else:
            continue
        if label and label not in labels:
            columns.append((label, pd.Series(values)))
    return columns


def _label_for_times(labels: list[str]) -> str:
    """A DatetimeIndex without a name supplies the times, or else the dates, unless columns do."""
    roles = {role for label in labels for role in read_heading(label).roles}
    return next((role for role in ("time", "date") if role not in roles), "")


def _definition(crs: CRS | None) -> str | None:
    """As GDAL gives a file's: the EPSG code if it is exactly that, and else the whole definition."""
    if crs is None:
        return None
    code = crs.to_epsg(min_confidence=100)
    return f"EPSG:{code}" if code else crs.to_wkt()


def _as_arrow(column: pd.Series) -> pa.Array:
    """Numbers and booleans stay what they are. All else becomes text, as in a file."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        codes = column.cat.codes.to_numpy()
        return _as_arrow(pd.Series(column.cat.categories)).take(pa.array(codes, mask=codes < 0))
    is_objects = column.dtype == object
    if isinstance(column.dtype, GeometryDtype) or (
        is_objects and pd.api.types.infer_dtype(column) not in _PLAIN_OBJECTS
    ):
        return _cells_as_text(column)
    try:
        values = pa.array(column.copy(), from_pandas=True)  # pyarrow would share the memory of numbers.
    except (pa.ArrowException, TypeError, ValueError, OverflowError):
        return _cells_as_text(column)
    if isinstance(values, pa.ChunkedArray):
        values = values.combine_chunks()

    if pa.types.is_timestamp(values.type):
        return _times_as_text(values.to_numpy(zero_copy_only=False), zoned=values.type.tz is not None)
    if pa.types.is_large_string(values.type) or pa.types.is_string(values.type) or pa.types.is_null(values.type):
        return values.cast(pa.string())
    if pa.types.is_integer(values.type) or pa.types.is_boolean(values.type):
        return values
    return values if values.type in (pa.float32(), pa.float64()) else _cells_as_text(column)


def _times_as_text(times: Times, *, zoned: bool) -> pa.Array:
    """ISO 8601, to the millisecond unless that would lose something. Times that are ``zoned`` come in UTC."""
    missing = np.isnat(times)
    exact = times.astype("datetime64[us]")
    rounded = times.astype("datetime64[ms]")
    shown = rounded if ((rounded == exact) | missing).all() else exact
    return pa.array(np.datetime_as_string(shown, timezone="UTC" if zoned else "naive"), pa.string(), mask=missing)


def _cells_as_text(column: pd.Series) -> pa.Array:
    cells = zip(column, column.isna(), strict=True)
    return pa.array([None if missing else _cell_as_text(cell) for cell, missing in cells], pa.string())


def _cell_as_text(cell: object) -> str:
    if isinstance(cell, datetime.datetime):
        return cell.isoformat(timespec="microseconds")
    if isinstance(cell, datetime.timedelta) and datetime.timedelta(0) <= cell < _ONE_DAY:  # A time of day.
        return (datetime.datetime(2000, 1, 1) + cell).time().isoformat()
    return readable(str(cell))
