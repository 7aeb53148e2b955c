"""Dividing events by depth. A slab has its own rate, b and pattern, and shakes the ground in its own way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import CRUST_BOTTOM_KM, Catalog

# Ours.
USUAL_BOUNDS_KM = (CRUST_BOTTOM_KM, 100.0, 200.0)
_MIN_EVENTS_APART = 3  # Fewer below the first layer are likelier to be mislocated than to be a slab.
_MIN_EVENTS_OF_DEEP_LAYER = 10


@dataclass(frozen=True)
class DepthLayer:
    """From below ``top_km`` down to and including ``bottom_km``."""

    top_km: float = -math.inf
    bottom_km: float = math.inf

    @property
    def is_deep(self) -> bool:
        """Whether another layer lies above it."""
        return math.isfinite(self.top_km)

    def holds(self, catalog: Catalog) -> Flags:
        """Which events lie in it. Those without a depth belong to the first layer."""
        above_bottom = ~(catalog.depth_km > self.bottom_km)
        return above_bottom & (catalog.depth_km > self.top_km) if self.is_deep else above_bottom


def deep_share(events: Catalog) -> float:
    """The share of the events that lie below the crust."""
    return np.count_nonzero(events.depth_km > CRUST_BOTTOM_KM) / max(len(events), 1)


def depth_layers(main_shocks: Catalog, bounds_km: Sequence[float]) -> list[DepthLayer]:
    """The layers between rising bounds, from the top down. A bound that would leave a layer too few events is dropped.

    >>> depths = np.repeat([10.0, 70.0, 150.0], [100, 4, 20])
    >>> events = Catalog(np.zeros(124, "datetime64[us]"), *np.zeros((3, 124)), depths)
    >>> [layer.bottom_km for layer in depth_layers(events, (50, 100, 200))]
    [50, inf]
    """
    edges = [-math.inf]
    for bound in bounds_km:
        least = _MIN_EVENTS_APART if len(edges) == 1 else _MIN_EVENTS_OF_DEEP_LAYER
        above = np.count_nonzero(DepthLayer(edges[-1], bound).holds(main_shocks))
        below = np.count_nonzero(DepthLayer(top_km=bound).holds(main_shocks))
        if min(above, below) >= least:
            edges.append(bound)
    return [DepthLayer(top, bottom) for top, bottom in pairwise([*edges, math.inf])]
