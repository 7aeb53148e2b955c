"""Layers of deep earthquakes as sources of Cornell's integral. All of it is ours."""

import numpy as np

from seisgeo.arrays import Floats, Singles
from seisgeo.geometry import KM_PER_DEGREE

DEEPEST_KM = 800.0  # No earthquake is deeper.
# Of a rate's events, the share below the crust above which they should have layers of their own.
MOST_DEEP_SHARE = 0.1

_BLOCKS_PER_DEPTH = 3


def pool_deep_sources(lon: Floats, lat: Floats, rates: Singles, depth_km: float) -> tuple[Floats, Floats, Singles]:
    """Fewer sources that give nearly the same hazard. ``rates`` are ``[source, magnitude]``, all with one b and cap.

    No site is nearer to a source than its depth, so detail much finer than that does not reach the surface.
    The sources of each block, whose side is a third of the depth, become one at their centre of rate.
    """
    side = depth_km / _BLOCKS_PER_DEPTH / KM_PER_DEGREE
    row = np.floor(lat / side)
    column = np.floor(lon * np.cos(np.radians((row + 0.5) * side)) / side)
    _, block = np.unique(row + 1j * column, return_inverse=True)

    weight = np.maximum(rates.sum(axis=1, dtype=float), np.finfo(float).tiny)
    block_weight = np.bincount(block, weight)
    pooled_lon = np.bincount(block, weight * lon) / block_weight
    pooled_lat = np.bincount(block, weight * lat) / block_weight
    pooled_rates = np.column_stack([np.bincount(block, of_magnitude) for of_magnitude in rates.T])
    return pooled_lon, pooled_lat, pooled_rates.astype(np.float32)
