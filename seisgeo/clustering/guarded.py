"""Nearest-neighbour declustering that is safe on a whole catalog. The method is ours.

Events are linked to their nearest neighbours by an η0 for each place, and the families so made are cut to what one main
shock can reach. b and the dimension are not fitted, so nothing can fail or jump when some years are added.
"""

import sys
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.clustering.clusters import Clusters, clusters_of
from seisgeo.clustering.defaults import USUAL_B, USUAL_DIMENSION
from seisgeo.clustering.local_threshold import GREAT_MAGNITUDE, local_log_eta0, usual_log_eta0
from seisgeo.clustering.nearest import Metric, Proximity, nearest_neighbours
from seisgeo.clustering.reach import parents_within_reach
from seisgeo.errors import InputError

if sys.version_info >= (3, 11):
    from typing import Unpack
else:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class GuardedLinks:
    """Each field has one value for each event."""

    parent: Integers  # An index into the catalog, or -1 for none.
    proximity: Proximity
    log_eta0: Floats


def guarded_clusters(catalog: Catalog, *, seed: int = 0, threads: int | None = None) -> Clusters:
    """The clusters that ``decluster`` finds by default. The main shocks are ``catalog[clusters.is_largest]``.

    The catalog may span all depths and years, be incomplete, and be in any order. ``seed`` fixes the probes.
    """
    links = guarded_links(catalog, seed=seed, b=USUAL_B, dimension=USUAL_DIMENSION, threads=threads)
    return clusters_of(catalog, links.parent)


def guarded_links(
    catalog: Catalog, *, log_eta0: float | None = None, seed: int = 0, **metric: Unpack[Metric]
) -> GuardedLinks:
    """Each event's parent. A given ``log_eta0`` holds everywhere. ``metric`` is for ``nearest_neighbours``."""
    if not len(catalog):
        raise InputError("There are no events to decluster.")
    proximity = nearest_neighbours(catalog, **metric)
    limits = _limits_by_place(catalog, proximity, seed, metric) if log_eta0 is None else np.full(len(catalog), log_eta0)
    linked = np.where(proximity.log_eta <= limits, proximity.neighbour, -1)
    return GuardedLinks(parents_within_reach(catalog, linked), proximity, limits)


def _limits_by_place(catalog: Catalog, proximity: Proximity, seed: int, metric: Metric) -> Floats:
    """The local lg η0, but no less than the usual one after a great earthquake: its sequence swamps even a busy arc."""
    local = local_log_eta0(catalog, seed=seed, **metric)
    follows_great = (proximity.neighbour >= 0) & (catalog.magnitude[proximity.neighbour] >= GREAT_MAGNITUDE)
    return np.where(follows_great, np.maximum(local, usual_log_eta0(metric["b"], metric["dimension"])), local)
