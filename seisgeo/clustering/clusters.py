"""From parents to clusters, and each event's part in its own."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import Catalog

ROLES = ("foreshock", "main shock", "aftershock")


@dataclass(frozen=True)
class Clusters:
    """One value an event. A lone event is a cluster of one, and its main shock."""

    cluster: Integers  # Numbered from 1, in order of time.
    size: Integers
    role: Integers  # Into ``ROLES``.
    is_first: Flags
    is_largest: Flags  # Among equals, the earliest.


def roots_of(parent: Integers) -> Integers:
    """Each event's ancestor that has no parent."""
    root = np.where(parent < 0, np.arange(parent.size), parent)
    while ((higher := root[root]) != root).any():
        root = higher
    return root


def clusters_of(catalog: Catalog, parent: Integers) -> Clusters:
    """The trees that ``parent``, which is -1 at their roots, makes of the events."""
    root = roots_of(parent)
    by_time = np.argsort(catalog.time.view(np.int64), kind="stable")
    rank = np.argsort(by_time)
    first = np.full(parent.size, parent.size)
    np.minimum.at(first, root, rank)
    _, cluster, sizes = np.unique(first[root], return_inverse=True, return_counts=True)
    by_size = np.lexsort((rank, -catalog.magnitude, cluster))
    main_rank = rank[by_size[np.cumsum(sizes) - sizes]][cluster]
    return Clusters(cluster + 1, sizes[cluster], np.sign(rank - main_rank) + 1, rank == first[root], rank == main_rank)
