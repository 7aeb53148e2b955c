"""Gridded forecasts in the CSEP's text format: lon0 lon1 lat0 lat1 depth0 depth1 mag0 mag1 rate flag."""

import io
import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.evaluation import Forecast
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import MAX_CELLS
from seisgeo.reading.archives import decompress, is_compressed
from seisgeo.reading.files import Source, first_bytes, name_of, read_bytes
from seisgeo.reading.text import to_utf8

# The positions of the columns that are used. The flag may be missing.
_WEST = 0
_EAST = 1
_SOUTH = 2
_NORTH = 3
_LOWER_MAGNITUDE = 6
_RATE = 8
_FLAG = 9
_COLUMNS_WITHOUT_FLAG = 9
_COLUMNS_WITH_FLAG = 10

_START_OF_FORECAST = re.compile(
    rb"(?:\s*#.*\n)*"  # Any lines of comment,
    rb"\s*(?:[-+.\deE]+[ \t,;]+){8}"  # then eight numbers, each with a separator,
    rb"[-+.\deE]+"  # and a ninth.
)
_SEPARATORS_TO_BLANKS = bytes.maketrans(b",;", b"  ")
_LONGEST_NUMPY_REMARK = 120

# Files round their edges, so these allow for a little less than exactness.
_MAX_LATITUDE = 90.001
_TOLERANCE_IN_CELLS = 0.01
_DECIMALS_OF_DEGREES = 9
_DECIMALS_OF_MAGNITUDES = 6


class _Raster(NamedTuple):
    """The smallest raster that holds a forecast's cells."""

    shape: tuple[int, int]
    transform: tuple[float, ...]  # As ``Field`` takes it.
    cell_of_row: Integers  # For each row of the file.


def is_forecast(source: Source) -> bool:
    """Whether a file is a forecast rather than a raster: it is packed, or starts with a row of nine numbers or more."""
    if isinstance(source, InMemory):
        return False
    start = first_bytes(Path(source))
    if is_compressed(start):
        return True
    text, _ = to_utf8(start)
    return _START_OF_FORECAST.match(text) is not None


def read_forecast(path: Path | str) -> Forecast:
    """The cells whose flag is not 0. Layers of depth are added up."""
    name = name_of(path)
    text, _ = to_utf8(decompress(name, read_bytes(Path(path))))
    rows = _read_rows(name, text)
    raster = _fit_raster(name, rows)

    cells, cell_numbers = np.unique(raster.cell_of_row, return_inverse=True)
    edges, bin_numbers = np.unique(rows[:, _LOWER_MAGNITUDE].round(_DECIMALS_OF_MAGNITUDES), return_inverse=True)
    pair_count = cells.size * edges.size
    rows_per_cell = np.bincount(cell_numbers)
    if len(rows) % pair_count or rows_per_cell.min() != rows_per_cell.max():
        raise InputError(f"The cells of {name} do not all have the same {edges.size} magnitudes. Is it cut short?")
    sums = np.bincount(cell_numbers * edges.size + bin_numbers, weights=rows[:, _RATE], minlength=pair_count)
    expected = sums.astype(float).reshape(cells.size, edges.size)
    if not expected.any():
        raise InputError(f"Every rate of {name} is 0, so it forecasts nothing.")

    totals = np.full(raster.shape, np.nan)
    totals.flat[cells] = expected.sum(axis=1)
    return Forecast(Field(totals, raster.transform), cells, edges, expected)


def _read_rows(name: str, text: bytes) -> Floats:
    """The numbers as ``[row, column]``, without the rows whose flag is 0."""
    malformed = InputError(
        f"{name} is no CSEP forecast. Each row needs ten numbers, of which the ninth is a rate of 0 or more."
    )
    if not _START_OF_FORECAST.match(text):
        raise malformed
    try:
        rows = np.loadtxt(io.BytesIO(text.translate(_SEPARATORS_TO_BLANKS)), ndmin=2)
    except ValueError as error:
        remark, _, _ = str(error).partition(";")  # The rest is advice for programmers.
        raise InputError(
            f"{name} is no CSEP forecast: {remark[:_LONGEST_NUMPY_REMARK]}. Each row needs ten numbers."
        ) from None
    column_count = rows.shape[1]
    if column_count not in (_COLUMNS_WITHOUT_FLAG, _COLUMNS_WITH_FLAG):
        raise malformed
    if not np.isfinite(rows).all() or (rows[:, _RATE] < 0).any():
        raise malformed
    if column_count == _COLUMNS_WITH_FLAG:
        rows = rows[rows[:, _FLAG] != 0]
        if not rows.size:
            raise InputError(f"Every row of {name} has the flag 0, so it forecasts nothing.")
    return rows


def _fit_raster(name: str, rows: Floats) -> _Raster:
    """Place the rows on a raster whose cells have the size of the first row's, or refuse if they do not fit one."""
    west = rows[:, _WEST]
    north = rows[:, _NORTH]
    widths = rows[:, _EAST] - west
    heights = north - rows[:, _SOUTH]
    width = round(float(widths[0]), _DECIMALS_OF_DEGREES)
    height = round(float(heights[0]), _DECIMALS_OF_DEGREES)
    if min(width, height) <= 0 or np.abs(north).max() > _MAX_LATITUDE:
        raise InputError(
            f"{name} has cells that are empty or off the Earth. Its columns must start lon0 lon1 lat0 lat1."
        )

    cells_from_corner = np.stack([(north.max() - north) / height, (west - west.min()) / width])
    whole_cells = cells_from_corner.round().astype(int)
    raster_row, raster_column = whole_cells
    row_count = int(raster_row.max()) + 1
    column_count = int(raster_column.max()) + 1
    is_uneven = (
        np.ptp(widths) > _TOLERANCE_IN_CELLS * width
        or np.ptp(heights) > _TOLERANCE_IN_CELLS * height
        or np.abs(cells_from_corner - whole_cells).max() > _TOLERANCE_IN_CELLS
    )
    if is_uneven or row_count * column_count > MAX_CELLS:
        raise InputError(f"The cells of {name} are not those of one regular grid of up to {MAX_CELLS:,}. Regrid it.")
    return _Raster(
        shape=(row_count, column_count),
        transform=(width, 0, west.min(), 0, -height, north.max()),
        cell_of_row=raster_row * column_count + raster_column,
    )
