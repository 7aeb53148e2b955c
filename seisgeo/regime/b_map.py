"""The map of b, by the likeliest b in circles, after Shebalin et al. (2024)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import Grid
from seisgeo.recurrence.b_value import Estimate, bin_numbers, count_bins
from seisgeo.recurrence.lattice import lattice_of
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.regime.mean_position import grid_to_scan, move_to_mean_positions, scan_circles

MIN_EVENTS = 50  # In a circle, as in the paper.


@dataclass(frozen=True)
class BMap:
    """Each field has one value for each cell."""

    b: Floats
    error: Floats  # One standard error.
    events: Floats  # The number in the circle round the cell.
    regional: Flags  # Where the regional b stands in.

    @classmethod
    def joined(cls, parts: Sequence["BMap"]) -> "BMap":
        """The cells of one after those of the other."""
        return cls(
            b=np.concatenate([part.b for part in parts]),
            error=np.concatenate([part.error for part in parts]),
            events=np.concatenate([part.events for part in parts]),
            regional=np.concatenate([part.regional for part in parts]),
        )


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
    watched_alike = np.ones(count_bins(bin_of_event, bin_width, mc, max_mag))
    bins = MagnitudeBins(mc, lattice_of(complete.magnitude), watched_alike)
    return map_b_in_bins(
        complete,
        grid,
        cells,
        bins,
        regional=regional,
        radius_km=radius_km,
        mean_position=mean_position,
        threads=threads,
    )


def map_b_in_bins(
    complete: Catalog,
    grid: Grid,
    cells: Integers,
    bins: MagnitudeBins,
    *,
    regional: Estimate,
    radius_km: float,
    mean_position: bool,
    threads: int | None = None,
) -> BMap:
    """As ``map_b``, from the ``complete`` events of bins that may have been watched for unequal times."""
    scanned, mapped = grid_to_scan(grid, cells, radius_km, mean_position=mean_position)
    bin_of_event = bins.bin_of(complete.magnitude).astype(float)
    circles = scan_circles(complete, scanned, radius_km, bin_of_event, threads=threads)

    has_enough = circles.events >= MIN_EVENTS
    events = circles.events[has_enough]
    b_and_error = np.full((scanned.size, 2), np.nan)
    b_and_error[has_enough] = np.column_stack(bins.likeliest_b(circles.total[has_enough] / events, events))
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


def uniform_b(regional: Estimate, events_in_circle: Floats) -> BMap:
    """The regional b in every cell."""
    cells = events_in_circle.size
    return BMap(np.full(cells, regional.b), np.full(cells, regional.error), events_in_circle, np.ones(cells, bool))
