"""Clusters from the links between events, and each event's role in its cluster."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import Catalog

ROLES = ("foreshock", "main shock", "aftershock")


@dataclass(frozen=True)
class Clusters:
    """Each field has one value for each event. A lone event is a cluster of one, and is its main shock."""

    cluster: Integers  # Numbered from 1, in order of their first events.
    size: Integers  # The number of events in the cluster.
    role: Integers  # An index into ``ROLES``.
    is_first: Flags
    is_largest: Flags  # Of several equally large events, the earliest.


def roots_of(parent: Integers) -> Integers:
    """Each event's ancestor that has no parent. An event without a parent is its own root."""
    ancestor = np.where(parent < 0, np.arange(parent.size), parent)
    while True:
        further = ancestor[ancestor]  # Each pass doubles the number of generations that are spanned.
        if (further == ancestor).all():
            return ancestor
        ancestor = further


def clusters_of(catalog: Catalog, parent: Integers) -> Clusters:
    """Group the events that are linked, directly or through others.

    ``parent`` has the index of each event's parent, or -1 for none. A cluster's largest event is its main shock;
    earlier ones are foreshocks, and later ones aftershocks.
    """
    by_time = np.argsort(catalog.time.view(np.int64), kind="stable")
    rank = np.argsort(by_time)  # 0 for the catalog's first event, 1 for the next, and so on.

    root = roots_of(parent)
    first_rank_by_root = np.full(parent.size, parent.size)
    np.minimum.at(first_rank_by_root, root, rank)
    first_rank = first_rank_by_root[root]
    _, cluster, sizes = np.unique(first_rank, return_inverse=True, return_counts=True)

    by_cluster_largest_first = np.lexsort((rank, -catalog.magnitude, cluster))
    main_shocks = by_cluster_largest_first[np.cumsum(sizes) - sizes]
    main_shock_rank = rank[main_shocks][cluster]
    return Clusters(
        cluster=cluster + 1,
        size=sizes[cluster],
        role=ROLES.index("main shock") + np.sign(rank - main_shock_rank),
        is_first=rank == first_rank,
        is_largest=rank == main_shock_rank,
    )
