"""Where a fit of the law deserves doubt. The limits are ours."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog
from seisgeo.scaling.law import PLANE_DIMENSION
from seisgeo.scaling.usle import UsleFit, UsleMethod

WINDOW_REACH = 0.7  # A turned window reaches half its diagonal from its centre: about 0.7 of its side.
MAX_SURE_ERROR = 0.15
_RULING_SHARE = 1 / 3  # Of a window's events, in a twentieth of the period.
# Epicentres cannot fill more than a plane. An estimate may pass that by three errors, and always by 0.1.
_ERRORS_ALLOWED = 3
_LEAST_ALLOWANCE = 0.1
_NOTABLE_SHARE_UNBINNED = 0.05


def is_uncertain(error: Floats) -> Flags:
    """Which estimates of A, B or C have so large a standard error that a map hatches them."""
    return error > MAX_SURE_ERROR


def is_ruled_by_sequence(fit: UsleFit) -> Flags:
    """Which estimates tell more of one sequence than of the place: over a third of their events came in one burst."""
    return fit.busiest_share > _RULING_SHARE


def breaks_the_law(fit: UsleFit) -> Flags:
    """Which nodes have coefficients that no set of earthquakes can have."""
    largest_c = PLANE_DIMENSION + np.fmax(_LEAST_ALLOWANCE, _ERRORS_ALLOWED * fit.c_error)
    return (fit.b <= 0) | (fit.c < 0) | (fit.c > largest_c)


def count_unbinned(events: Catalog, method: UsleMethod) -> int:
    """How many events lie below the first edge of magnitude, or from the last one up."""
    binned = events.matches(min_mag=method.mag_edges[0]) & ~events.matches(min_mag=method.mag_edges[-1])
    return int((~binned).sum())


def too_many_unbinned(unbinned: int, events: int) -> bool:
    """Whether so many of the events are in no bin that the edges do not suit the catalog."""
    return unbinned > _NOTABLE_SHARE_UNBINNED * events
