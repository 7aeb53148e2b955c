"""The main shocks of a part of a catalog."""

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.clustering import guarded_clusters, window_parents

# How far a window reaches back, as a share of how far it reaches forward.
_FORESHOCK_WINDOWS = {"knopoff-kagan": 0.0, "gardner-knopoff": 1.0}


def main_shocks_among(catalog: Catalog, selected: Flags, method: str, *, seed: int = 0) -> Catalog:
    """The ``selected`` events that no larger event claims, be that selected or not.

    So an earthquake just outside a region still claims its aftershocks inside. Gardner and Knopoff's windows remove
    foreshocks too, and Knopoff and Kagan's only aftershocks.
    """
    large_enough = catalog.matches(min_mag=catalog.magnitude[selected].min())
    candidates = catalog[large_enough]
    if method == "guarded":
        return candidates[selected[large_enough] & guarded_clusters(candidates, seed=seed).is_largest]
    parents = window_parents(candidates, method, foreshock_window=_FORESHOCK_WINDOWS[method])
    return candidates[selected[large_enough] & (parents < 0)]
