"""The main shocks of a part of a catalog."""

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.clustering import window_parents

# How far a window reaches back, as a share of how far it reaches forward.
_FORESHOCK_WINDOWS = {"knopoff-kagan": 0.0, "gardner-knopoff": 1.0}


def main_shocks_among(catalog: Catalog, selected: Flags, method: str) -> Catalog:
    """The ``selected`` events that lie in the window of no larger event, be that selected or not.

    So an earthquake just outside a region still claims its aftershocks inside. Gardner and Knopoff's windows remove
    foreshocks too, and Knopoff and Kagan's only aftershocks.
    """
    large_enough = catalog.matches(min_mag=catalog.magnitude[selected].min())
    candidates = catalog[large_enough]
    parents = window_parents(candidates, method, foreshock_window=_FORESHOCK_WINDOWS[method])
    return candidates[selected[large_enough] & (parents < 0)]
