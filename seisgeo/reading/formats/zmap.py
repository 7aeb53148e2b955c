"""ZMAP: nine to thirteen numbers a row, and no header."""

from typing import NamedTuple

import numpy as np

from seisgeo.reading.delimited import WITHOUT_HEADER
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table


class _Column(NamedTuple):
    """A column's name, and the values that it can have."""

    name: str
    lowest: float
    highest: float
    is_whole: bool = False


# In the order of the file.
_REQUIRED_COLUMNS = (
    _Column("longitude", -180, 360),
    _Column("latitude", -90, 90),
    _Column("year", -9999, 2200),
    _Column("month", 0, 12, is_whole=True),
    _Column("day", 0, 31, is_whole=True),
    _Column("magnitude", -5, 10),
    _Column("depth", -1e6, 1e6),
    _Column("hour", 0, 24, is_whole=True),
    _Column("minute", 0, 60, is_whole=True),
)
_OPTIONAL_NAMES = ("second", "horizontal_error", "depth_error", "magnitude_error")
_ALL_NAMES = (*(column.name for column in _REQUIRED_COLUMNS), *_OPTIONAL_NAMES)

_SAMPLE_ROWS = 5000
_LEAST_SHARE_FITTING = 0.9


def name_columns(table: Table, options: ReadOptions) -> None:
    """Give a table without a header ZMAP's names, if its values fit them and the user has numbered no column."""
    if table.format != WITHOUT_HEADER or options.columns or not len(table):
        return
    width = len(table.names)
    if len(_REQUIRED_COLUMNS) <= width <= len(_ALL_NAMES) and _share_of_rows_fitting(table) >= _LEAST_SHARE_FITTING:
        table.format = "ZMAP"
        table.names = list(_ALL_NAMES[:width])


def _share_of_rows_fitting(table: Table) -> float:
    """Of the first rows. A cell that holds no number does not count against its row."""
    misfits = np.zeros(min(len(table), _SAMPLE_ROWS), bool)
    for position, column in enumerate(_REQUIRED_COLUMNS):
        values = read_numbers(table.columns[position].slice(0, misfits.size)).values
        misfits |= (values < column.lowest) | (values > column.highest)
        if column.is_whole:
            misfits |= values % 1 > 0
    return float((~misfits).mean())
