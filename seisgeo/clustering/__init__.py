"""Telling aftershocks and foreshocks from the background."""

from seisgeo.clustering.clusters import Clusters, clusters_of
from seisgeo.clustering.guarded import guarded_clusters
from seisgeo.clustering.nearest import Proximity, nearest_neighbours
from seisgeo.clustering.threshold import Threshold, clustered_share, find_threshold
from seisgeo.clustering.windows import window_parents

__all__ = [
    "Clusters",
    "Proximity",
    "Threshold",
    "clustered_share",
    "clusters_of",
    "find_threshold",
    "guarded_clusters",
    "nearest_neighbours",
    "window_parents",
]
