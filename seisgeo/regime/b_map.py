"""The map of b, by Bender's estimator in circles."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, kernel
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.geometry import Grid
from seisgeo.recurrence.b_value import Estimate, bender, bin_numbers
from seisgeo.regime.circles import move_to_mean_positions, scan_circles

MIN_EVENTS = 50


@dataclass(frozen=True)
class BMap:
    """One value a cell."""

    b: Floats
    error: Floats
    events: Floats  # In the circle round the cell.
    regional: Flags  # Where the regional b stands in.


def map_b(
    catalog: Catalog,
    grid: Grid,
    cells: Integers,
    *,
    mc: float,
    max_mag: float,
    regional: Estimate,
    radius_km: float,
    mean_position: bool = True,
    threads: int | None = None,
) -> BMap:
    """b of the events from ``mc`` up in circles of 50 or more. Of values that move to one cell, the fullest is kept."""
    catalog = catalog.select(min_mag=mc)
    index, step = bin_numbers(catalog.magnitude, mc)
    bins = max(math.floor((max_mag - mc + MAGNITUDE_TOLERANCE) / step), int(index.max())) + 1
    wide, own = grid.widened(2 * radius_km if mean_position else 0, cells)
    circles = scan_circles(catalog, wide, radius_km, index, threads=threads)
    # Neighbouring circles often hold the same events.
    distinct, back = np.unique(circles.events + 1j * circles.total, return_inverse=True)
    values = _estimate(distinct.real.copy(), distinct.imag.copy(), bins, step)[back]
    if mean_position:
        wanted = np.isin(np.arange(wide.size), own) & ~np.isnan(values[:, 0])
        values = move_to_mean_positions(circles, values, circles.events, wanted)
    b, error = values[own].T
    missing = np.isnan(b)
    return BMap(
        np.where(missing, regional.b, b), np.where(missing, regional.error, error), circles.events[own], missing
    )


@kernel
def _estimate(events: Floats, totals: Floats, bins: int, step: float) -> Floats:
    values = np.full((events.size, 2), np.nan)
    for k in range(events.size):
        if events[k] >= MIN_EVENTS:
            values[k, 0], values[k, 1] = bender(totals[k] / events[k], int(events[k]), bins, step)
    return values
