"""Gridded forecasts in the CSEP's text format: lon0 lon1 lat0 lat1 depth0 depth1 mag0 mag1 rate flag."""

import io
import re
from pathlib import Path

import numpy as np

from seisgeo.declarations import InMemory
from seisgeo.errors import InputError
from seisgeo.evaluation import Forecast
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import MAX_CELLS
from seisgeo.reading.archives import decompress, is_compressed
from seisgeo.reading.files import Source, first_bytes, name_of, read_bytes
from seisgeo.reading.text import to_utf8

_ROW = re.compile(rb"(?:\s*#.*\n)*\s*(?:[-+.\deE]+[ \t,;]+){8}[-+.\deE]+")


def is_forecast(source: Source) -> bool:
    """Whether a file is packed, or starts with a row of nine numbers or more."""
    if isinstance(source, InMemory):
        return False
    start = first_bytes(Path(source))
    return is_compressed(start) or _ROW.match(to_utf8(start)[0]) is not None


def read_forecast(path: Path | str) -> Forecast:
    """The cells whose flag is not 0. Layers of depth are added up."""
    name = name_of(path)
    text = to_utf8(decompress(name, read_bytes(Path(path))))[0]
    try:
        rows = (
            np.loadtxt(io.BytesIO(text.translate(bytes.maketrans(b",;", b"  "))), ndmin=2)
            if _ROW.match(text)
            else np.empty((0, 0))
        )
    except ValueError as error:
        raise InputError(
            f"{name} is no CSEP forecast: {str(error).split(';')[0][:120]}. Each row needs ten numbers."
        ) from None
    if rows.shape[1] not in (9, 10) or not np.isfinite(rows).all() or (rows[:, 8] < 0).any():
        raise InputError(
            f"{name} is no CSEP forecast. Each row needs ten numbers, of which the ninth is a rate of 0 or more."
        )
    if rows.shape[1] == 10 and not (rows := rows[rows[:, 9] != 0]).size:
        raise InputError(f"Every row of {name} has the flag 0, so it forecasts nothing.")
    west, east, south, north, _, _, low, _, rate = rows.T[:9]
    width, height = round(float(east[0] - west[0]), 9), round(float(north[0] - south[0]), 9)
    if min(width, height) <= 0 or np.abs(north).max() > 90.001:
        raise InputError(
            f"{name} has cells that are empty or off the Earth. Its columns must start lon0 lon1 lat0 lat1."
        )
    places = np.stack([(north.max() - north) / height, (west - west.min()) / width])
    row, column = numbers = places.round().astype(int)
    shape = row.max() + 1, column.max() + 1
    uneven = (
        np.ptp(east - west) > width / 100
        or np.ptp(north - south) > height / 100
        or np.abs(places - numbers).max() > 0.01
    )
    if uneven or float(shape[0]) * shape[1] > MAX_CELLS:
        raise InputError(f"The cells of {name} are not those of one regular grid of up to {MAX_CELLS:,}. Regrid it.")
    cells, own_cell = np.unique(row * shape[1] + column, return_inverse=True)
    edges, own_edge = np.unique(low.round(6), return_inverse=True)
    if len(rows) % (cells.size * edges.size) or np.ptp(np.bincount(own_cell)):
        raise InputError(f"The cells of {name} do not all have the same {edges.size} magnitudes. Is it cut short?")
    expected = np.bincount(own_cell * edges.size + own_edge, rate, cells.size * edges.size).astype(float)
    expected = expected.reshape(-1, edges.size)
    if not expected.any():
        raise InputError(f"Every rate of {name} is 0, so it forecasts nothing.")
    totals = np.full(shape, np.nan)
    totals.flat[cells] = expected.sum(axis=1)
    return Forecast(Field(totals, (width, 0, west.min(), 0, -height, north.max())), cells, edges, expected)
