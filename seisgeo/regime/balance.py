"""Giving a detailed pattern the large-scale level of the main shocks (ours).

Small events are many where the network is dense, and traces where geologists have worked. So each main shock shares
its own weight among the kernels round it, in proportion to their weights times the *closeness* (1 + r²/L²)^−2.5. Where
they are spread evenly, 65% stays within the reach L and 91% within 2L. A district then keeps its number of main shocks.
"""

import math

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.geometry.scan import scan
from seisgeo.regime.adaptive import Kernels
from seisgeo.regime.kernels import Sites, merged

_CUBES_IN_REACH = 3  # Closeness is taken between sites of this fineness.


def balanced(
    pattern: Kernels, main_shocks: Kernels, reach_km: float, *, own_weight: float = 0.0, threads: int | None = None
) -> Kernels:
    """The ``pattern`` with the weights that the main shocks give it.

    With an ``own_weight``, each main shock's own kernel competes for its weight as if it were so much of the pattern.
    One that has little of the pattern near it then stays in its place.
    """
    cube_km = reach_km / _CUBES_IN_REACH
    takers = merged(pattern.points, pattern.weights, cube_km)
    givers = merged(main_shocks.points, main_shocks.weights, cube_km)
    claims = close_weight(givers.points, takers, reach_km, threads) + own_weight
    offers = givers._replace(weights=givers.weights / claims)
    factors = close_weight(takers.points, offers, reach_km, threads)
    moved = pattern._replace(weights=pattern.weights * factors[takers.site_of_point])
    if not own_weight:
        return moved
    kept_weights = main_shocks.weights * own_weight / claims[givers.site_of_point]
    return Kernels(
        points=np.concatenate([moved.points, main_shocks.points]),
        widths=np.concatenate([moved.widths, main_shocks.widths]),
        weights=np.concatenate([moved.weights, kept_weights]),
    )


def close_weight(places: Floats, sites: Sites, reach_km: float, threads: int | None) -> Floats:
    """At each place, the sum of the sites' weights times their closeness."""
    sums = np.empty(len(places))

    def sum_tile(tile: slice) -> None:
        _sum_by_closeness(places[tile], sites.points, sites.weights, reach_km, sums[tile])

    scan(len(places), sum_tile, threads=threads, tile=512)
    return sums


@kernel
def _sum_by_closeness(places: Floats, points: Floats, weights: Floats, reach_km: float, sums: Floats) -> None:
    per_squared_reach = 1 / reach_km**2
    for place in range(len(places)):
        x, y, z = places[place, 0], places[place, 1], places[place, 2]
        total = 0.0
        for point in range(len(points)):
            squared_km = (points[point, 0] - x) ** 2 + (points[point, 1] - y) ** 2 + (points[point, 2] - z) ** 2
            base = 1 + squared_km * per_squared_reach
            total += weights[point] / (base * base * math.sqrt(base))
        sums[place] = total
