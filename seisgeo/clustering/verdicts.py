"""Whether a catalog that should be declustered still holds sequences. The test is ours."""

import math

from seisgeo.catalog import Catalog
from seisgeo.clustering.defaults import USUAL_B, USUAL_DIMENSION
from seisgeo.clustering.threshold import clustered_share

_MAX_EVENTS_TESTED = 20_000
_SHARE_LEFT_BY_DECLUSTERING = 0.08
_MAX_SCATTER = 0.5  # The standard error of a share of n events is at most this over √n.


def residual_clustering(catalog: Catalog, *, seed: int = 0, threads: int | None = None) -> float:
    """The ``clustered_share`` of the catalog's last 20,000 events."""
    last_events = catalog[-_MAX_EVENTS_TESTED:]
    return clustered_share(last_events, seed=seed, b=USUAL_B, dimension=USUAL_DIMENSION, threads=threads)


def looks_undeclustered(share: float, events: int) -> bool:
    """Whether the ``residual_clustering`` of so many events is more than declustering and chance would leave."""
    return share > _SHARE_LEFT_BY_DECLUSTERING + _MAX_SCATTER / math.sqrt(events)
