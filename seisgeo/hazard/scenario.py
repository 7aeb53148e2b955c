"""Expected largest magnitudes from the Unified Scaling Law, and the strongest shaking that they give (ours)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.neighbours import Neighbours, events_near, index_events
from seisgeo.geometry.scan import scan
from seisgeo.hazard.setting import table_distances, table_place

_LOWEST, _STEP = -5.0, 0.05
_MAGNITUDES = _LOWEST + _STEP * np.arange(303)


def yearly_rate(probability: float, years: float) -> float:
    """The Poisson rate that gives at least one event with this probability."""
    return -math.log1p(-probability) / years


def expected_mmax(a: Floats, b: Floats, c: Floats, side: Floats, rate: float) -> Floats:
    """The magnitude that is reached at the yearly ``rate`` in an active cell of ``side`` degrees of arc; NaN where B ≤
    0.
    """
    b = np.where(b > 0, b, np.nan)
    return 4.75 + (a + c * np.log10(side) - np.log10(1 - 10 ** (-b / 2)) - math.log10(rate)) / b


@dataclass(frozen=True)
class Controlling:
    """For each site the source that shakes it most, or -1 and NaN if none is in reach."""

    source: Integers
    magnitude: Floats  # Below the source's own where a model saturates, and a smaller event shakes more.
    km: Floats


def strongest_shaking(
    effect: Callable[[Floats, Floats], Floats],
    lon: Floats,
    lat: Floats,
    magnitude: Floats,
    site_lon: Floats,
    site_lat: Floats,
    *,
    cell: float,
    max_km: float,
    threads: int | None = None,
) -> Controlling:
    """The source with the largest ``effect`` of magnitude and epicentral distance, to the nearest point of its cell.

    A source can also have any smaller event, so the shaking never falls as its magnitude rises.
    """
    table = effect(_MAGNITUDES[:, None], table_distances(max_km)[None])
    best = np.maximum.accumulate(table, axis=0)
    reach = max_km / KM_PER_DEGREE + 0.75 * cell
    index = index_events(lon, lat, reach)
    source, km, rows = (
        np.full(site_lon.size, -1),
        np.full(site_lon.size, np.nan),
        (np.clip(magnitude, _LOWEST, 10) - _LOWEST) / _STEP,
    )
    own_rows, half_widths = rows[index.order], (cell / 2 * np.cos(np.radians(lat)))[index.order]

    def work(k: slice) -> None:
        _strongest(
            index, own_rows, half_widths, cell / 2, best, reach, max_km, site_lon[k], site_lat[k], source[k], km[k]
        )

    scan(site_lon.size, work, threads=threads, tile=512)
    source = np.where(source < 0, -1, index.order[source])
    peaks = np.maximum.accumulate(np.where(table == best, np.arange(_MAGNITUDES.size)[:, None], 0), axis=0)
    row, column = np.ceil(rows[source]).astype(int), np.searchsorted(table_distances(max_km), np.nan_to_num(km))
    return Controlling(
        source, np.where(source < 0, np.nan, np.minimum(magnitude[source], _MAGNITUDES[peaks[row, column]])), km
    )


@kernel
def _strongest(
    index: Neighbours,
    rows: Floats,
    half_widths: Floats,
    half_height: float,
    table: Floats,
    reach: float,
    max_km: float,
    lon: Floats,
    lat: Floats,
    source: Integers,
    distance: Floats,
) -> None:
    for site in range(lon.size):
        found, x, y = events_near(index, lon[site], lat[site], reach)
        best = -np.inf
        for k, own in enumerate(found):
            km = KM_PER_DEGREE * math.sqrt(
                max(abs(x[k]) - half_widths[own], 0.0) ** 2 + max(abs(y[k]) - half_height, 0.0) ** 2
            )
            if km <= max_km:
                (column, across), row = table_place(km), int(rows[own])
                below = table[row, column] + across * (table[row, column + 1] - table[row, column])
                above = table[row + 1, column] + across * (table[row + 1, column + 1] - table[row + 1, column])
                value = below + (rows[own] - row) * (above - below)
                if value > best:
                    best, source[site], distance[site] = value, own, km
