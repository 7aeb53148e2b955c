"""Gridded forecasts in the CSEP's text format."""

from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from seisgeo.evaluation import Forecast

_CELLS_AT_A_TIME = 5000


def write_forecast(path: Path, forecast: Forecast, max_depth_km: float) -> None:
    """For a forecast on a grid of longitude and latitude. Its last bin runs to M 10."""
    half, bins = forecast.field.transform[0] / 2, forecast.edges.size
    lon, lat = forecast.field.points(forecast.cells)
    order = np.lexsort((lat, lon))
    options = pyarrow.csv.WriteOptions(include_header=False, delimiter="\t", quoting_style="none")
    sizes = [pa.array(own.round(6)).cast(pa.string()) for own in (forecast.edges, np.append(forecast.edges[1:], 10))]
    with path.open("wb") as file:
        for first in range(0, order.size, _CELLS_AT_A_TIME):
            own = order[first : first + _CELLS_AT_A_TIME]
            cell, size = np.divmod(np.arange(own.size * bins), bins)
            sides = (
                lon[own] - half,
                lon[own] + half,
                lat[own] - half,
                lat[own] + half,
                0 * own,
                0 * own + max_depth_km,
            )
            columns = [pa.array(side.round(6) + 0).cast(pa.string()).take(cell) for side in sides]
            columns += [
                *(edge.take(size) for edge in sizes),
                forecast.expected[own].ravel().astype("f4"),
                pa.repeat("1", cell.size),
            ]
            pyarrow.csv.write_csv(pa.table(columns, [str(k) for k in range(10)]), file, options)
