"""The dimension D0 of faults beside dimensions that come from earthquakes, cell by cell.

If epicentres fill the faults, D0 is at least their correlation dimension C, since D0 ≥ D2 for any one set.
"""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError

_MIN_CELLS = 3
_CONSTANT_STD = 1e-9  # A map that varies less is constant but for rounding, and correlates with nothing.


@dataclass(frozen=True)
class Comparison:
    """Over the cells where both maps have a value."""

    cells: int
    mean_d0: float
    mean_other: float
    difference_std: float
    share_d0_larger: float  # Or equal.
    correlation: float | None  # Pearson's; None if either map is constant.


def dimension_from_b(b: Floats) -> Floats:
    """D = 2b, which holds if magnitude grows as twice the lg of a fault's length (Aki 1981)."""
    return 2 * b


def compare_with_d0(d0: Floats, other: Floats, name: str) -> Comparison:
    """Compare two maps on the same nodes. ``name`` is what a refusal calls the other one."""
    in_both = np.isfinite(d0) & np.isfinite(other)
    cells = int(in_both.sum())
    if cells < _MIN_CELLS:
        raise InputError(f"{cells} cells have both D0 and {name}. Check that --c-map and --b-map cover the faults.")
    d0 = d0[in_both]
    other = other[in_both]
    both_vary = d0.std() > _CONSTANT_STD and other.std() > _CONSTANT_STD
    return Comparison(
        cells=cells,
        mean_d0=float(d0.mean()),
        mean_other=float(other.mean()),
        difference_std=float((d0 - other).std()),
        share_d0_larger=float((d0 >= other).mean()),
        correlation=float(np.corrcoef(d0, other)[0, 1]) if both_vary else None,
    )
