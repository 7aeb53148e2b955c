"""Gridded forecasts in the CSEP's text format: a row for each cell and bin of magnitude, without a header."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from seisgeo.arrays import Floats, Integers
from seisgeo.evaluation import Forecast
from seisgeo.evaluation.magnitude_bins import CSEP_TOP_MAGNITUDE
from seisgeo.geometry import Grid
from seisgeo.geometry.field import Field

ANY_DEPTH_KM = 1000  # The lower limit of a forecast that has none: no earthquake is so deep.
_CELLS_AT_A_TIME = 5000
_DECIMALS = 6
_FORMAT = pyarrow.csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")


def write_forecast(path: Path, forecast: Forecast, max_depth_km: float, min_depth_km: float = 0) -> None:
    """Write a forecast whose cells are squares of longitude and latitude. Its last bin runs to M 10."""
    cell_degrees, *_ = forecast.field.transform
    half_cell = cell_degrees / 2
    lon, lat = forecast.field.points(forecast.cells)
    by_lon_then_lat = np.lexsort((lat, lon))
    lower_edges = _as_text(forecast.edges)
    upper_edges = _as_text(np.append(forecast.edges[1:], CSEP_TOP_MAGNITUDE))
    with path.open("wb") as file:
        for first in range(0, by_lon_then_lat.size, _CELLS_AT_A_TIME):
            cells = by_lon_then_lat[first : first + _CELLS_AT_A_TIME]
            rows = cells.size * forecast.edges.size
            cell_of_row, edge_of_row = np.divmod(np.arange(rows), forecast.edges.size)
            columns = {
                "west": _as_text(lon[cells] - half_cell).take(cell_of_row),
                "east": _as_text(lon[cells] + half_cell).take(cell_of_row),
                "south": _as_text(lat[cells] - half_cell).take(cell_of_row),
                "north": _as_text(lat[cells] + half_cell).take(cell_of_row),
                "min_depth": _as_text(np.full(cells.size, min_depth_km, float)).take(cell_of_row),
                "max_depth": _as_text(np.full(cells.size, max_depth_km, float)).take(cell_of_row),
                "min_mag": lower_edges.take(edge_of_row),
                "max_mag": upper_edges.take(edge_of_row),
                "expected": forecast.expected[cells].ravel().astype(np.float32),
                "is_tested": pa.repeat("1", rows),
            }
            pyarrow.csv.write_csv(pa.table(columns), file, _FORMAT)


def write_maps_as_forecast(
    path: Path,
    *,
    grid: Grid,
    cells: Integers,
    expected: Floats,
    b: Floats,
    edges: Floats,
    max_depth_km: float,
    min_depth_km: float = 0,
) -> None:
    """Spread each cell's ``expected`` number of events over magnitude by its ``b``, and write that forecast."""
    forecast = Forecast.from_law(Field.on(grid, cells, expected), cells, expected, b, edges)
    write_forecast(path, forecast, max_depth_km, min_depth_km)


def _as_text(numbers: Floats) -> pa.Array:
    """Numbers that many rows repeat are turned into text once. Adding 0 makes a −0 into 0."""
    return pa.array(numbers.round(_DECIMALS) + 0).cast(pa.string())
