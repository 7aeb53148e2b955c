"""The b and the level of the district round each place (ours).

A study area may join unlike parts, such as the nest of Vrancea and the slab under Greece. What is fitted on all of it
is therefore only a prior, from which each district departs as far as its own events show.
"""

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.geometry.tree import positions
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.regime.balance import close_weight
from seisgeo.regime.canvas import Patch
from seisgeo.regime.kernels import merged
from seisgeo.regime.shrinkage import SPREAD_AMONG_REGIONS

_DISTRICT_KM = 300.0  # An event at this distance counts about a sixth, and one at twice that a fiftieth.
_SITE_KM = 75.0  # Events are merged into sites of this size.
_SPREAD_OF_LEVEL = 0.25  # Of the true factor about 1.


def district_b(
    complete: Catalog, bins: MagnitudeBins, lon: Floats, lat: Floats, *, prior_b: float, threads: int | None = None
) -> Floats:
    """The likeliest b of the events weighted by their closeness, and of some imagined ones that have ``prior_b``.

    The imagined events are as many as would give b to within its spread among regions.
    """
    sites = merged(positions(complete.lon, complete.lat), np.ones(len(complete)), _SITE_KM)
    bins_of_sites = np.bincount(sites.site_of_point, bins.bin_of(complete.magnitude)).astype(float)
    places = positions(lon, lat)
    events = close_weight(places, sites, _DISTRICT_KM, threads)
    summed_bins = close_weight(places, sites._replace(weights=bins_of_sites), _DISTRICT_KM, threads)

    prior_bin = bins.mean_bin(np.array([prior_b]))
    _, error_of_one_event = bins.likeliest_b(prior_bin, np.ones(1))
    imagined = (error_of_one_event / SPREAD_AMONG_REGIONS) ** 2
    with np.errstate(invalid="ignore"):  # A layer of one bin gives no b.
        b, _ = bins.likeliest_b((summed_bins + imagined * prior_bin) / (events + imagined), events + imagined)
    return np.nan_to_num(b, nan=prior_b)


def district_factor(
    complete: Catalog, fitted: Patch, expected: Floats, lon: Floats, lat: Floats, *, threads: int | None = None
) -> Floats:
    """How many times more events came round each place than the ``fitted`` cells were ``expected`` to have."""
    places = positions(lon, lat)
    has_rate = expected > 0
    came = merged(positions(complete.lon, complete.lat), np.ones(len(complete)), _SITE_KM)
    due = merged(positions(*fitted.grid.centres(fitted.cells[has_rate])), expected[has_rate], _SITE_KM)
    imagined = 1 / _SPREAD_OF_LEVEL**2
    observed_nearby, due_nearby = (close_weight(places, sites, _DISTRICT_KM, threads) for sites in (came, due))
    return (observed_nearby + imagined) / (due_nearby + imagined)
