"""ZMAP: nine, ten or thirteen numbers a row, and no header."""

import numpy as np

from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table

_RANGES = {
    "longitude": (-180, 360),
    "latitude": (-90, 90),
    "year": (-9999, 2200),
    "month": (0, 12),
    "day": (0, 31),
    "magnitude": (-5, 10),
    "depth": (-1e6, 1e6),
    "hour": (0, 24),
    "minute": (0, 60),
}
_MORE = ("second", "horizontal_error", "depth_error", "magnitude_error")
_WHOLE = ("month", "day", "hour", "minute")


def name_columns(table: Table, options: ReadOptions) -> None:
    """Name a headless table's columns as ZMAP's, if their values fit and the user has numbered none."""
    fitting_width = len(_RANGES) <= len(table.names) <= len(_RANGES) + len(_MORE)
    if table.format != "table without a header" or not fitting_width or options.columns or not len(table):
        return
    fits = np.ones(min(len(table), 5000), bool)
    for column, (name, (low, high)) in enumerate(_RANGES.items()):
        values = read_numbers(table.columns[column].slice(0, fits.size)).values
        fits &= ~((values < low) | (values > high) | ((values % 1 > 0) & (name in _WHOLE)))
    if fits.mean() >= 0.9:
        table.format, table.names = "ZMAP", [*_RANGES, *_MORE][: len(table.names)]
