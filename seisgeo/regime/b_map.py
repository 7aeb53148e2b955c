"""The map of b, by Bender's estimator in circles, after Shebalin et al. (2024)."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers, kernel
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.geometry import Grid
from seisgeo.recurrence.b_value import Estimate, bender, bin_numbers
from seisgeo.regime.mean_position import grid_to_scan, move_to_mean_positions, scan_circles

MIN_EVENTS = 50  # In a circle, as in the paper.


@dataclass(frozen=True)
class BMap:
    """Each field has one value for each cell."""

    b: Floats
    error: Floats  # One standard error.
    events: Floats  # The number in the circle round the cell.
    regional: Flags  # Where the regional b stands in.


def events_for_regional_b(on_map: Catalog, selected: Catalog) -> Catalog:
    """The events on the map, or all the selected ones if those are too few for a b."""
    return on_map if len(on_map) >= MIN_EVENTS else selected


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
    """Estimate b from the events of M ≥ ``mc`` in the circle round each of ``cells``.

    The paper's radius is 200 km. Where a circle has under 50 events, the ``regional`` estimate stands in.
    ``max_mag`` is the region's upper bound of magnitude, not the largest that was observed. With ``mean_position``
    each estimate moves to the mean position of its events, and a cell keeps the one that rests on most events.
    """
    complete = catalog.select(min_mag=mc)
    bin_of_event, bin_width = bin_numbers(complete.magnitude, mc)
    bin_of_max_mag = math.floor((max_mag - mc + MAGNITUDE_TOLERANCE) / bin_width)
    bins = max(bin_of_max_mag, int(bin_of_event.max())) + 1
    scanned, mapped = grid_to_scan(grid, cells, radius_km, mean_position=mean_position)
    circles = scan_circles(complete, scanned, radius_km, bin_of_event, threads=threads)

    # Neighbouring circles often hold the same events, so each distinct pair of count and sum is solved once.
    # As complex numbers, pairs are sorted far quicker than as rows.
    pairs, pair_of_circle = np.unique(circles.events + 1j * circles.total, return_inverse=True)
    b_and_error = _estimate(pairs.real.copy(), pairs.imag.copy(), bins, bin_width)[pair_of_circle]
    if mean_position:
        b_at_centres, _ = b_and_error[mapped].T
        estimated = mapped[~np.isnan(b_at_centres)]
        b_and_error = move_to_mean_positions(circles, b_and_error, priority=circles.events, wanted=estimated)

    b, error = b_and_error[mapped].T
    missing = np.isnan(b)
    return BMap(
        b=np.where(missing, regional.b, b),
        error=np.where(missing, regional.error, error),
        events=circles.events[mapped],
        regional=missing,
    )


@kernel
def _estimate(events: Floats, sums_of_bins: Floats, bins: int, bin_width: float) -> Floats:
    """A row of b and its error for each circle, or of NaN if it has too few events."""
    b_and_error = np.full((events.size, 2), np.nan)
    for circle in range(events.size):
        if events[circle] >= MIN_EVENTS:
            mean_bin = sums_of_bins[circle] / events[circle]
            b_and_error[circle, 0], b_and_error[circle, 1] = bender(mean_bin, int(events[circle]), bins, bin_width)
    return b_and_error
