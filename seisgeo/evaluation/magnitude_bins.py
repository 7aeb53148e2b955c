"""The ranges of magnitude that a map of rates is spread over, to be tested or exported as a forecast."""

import math

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.recurrence.b_value import rounding_of

BIN_WIDTH = 0.1  # As in the CSEP's experiments.
CSEP_TOP_MAGNITUDE = 10  # A forecast's file gives this as the upper edge of its last, open bin.
_TOP_OF_EXPORTED_EDGES = 9.9  # So that the last bin is not empty.
_TOP_OF_TESTED_EDGES = 9.0


def edges_to_export(true_mc: float, max_mag: float) -> Floats:
    """Lower edges in true magnitude, from the threshold of a map up to the region's bound."""
    return _edges(true_mc, min(max_mag, _TOP_OF_EXPORTED_EDGES))


def edges_to_test(min_mag: float) -> Floats:
    """Lower edges in the catalog's rounded magnitudes, from ``min_mag`` up to 9."""
    return np.round(_edges(min_mag, _TOP_OF_TESTED_EDGES), 6)


def true_rise(catalog: Catalog, min_mag: float, *, mc: float, true_mc: float, map_states_rounding: bool) -> float:
    """How far the true threshold of the events of M ≥ ``min_mag`` lies above that of a map of rates.

    The map counts magnitudes that were rounded to ``mc`` or more, which are true ones from ``true_mc`` up. The catalog
    may be rounded otherwise. A map that does not state its rounding is taken to be rounded like the catalog.
    """
    tested = catalog.select(min_mag=min_mag).magnitude
    if map_states_rounding and tested.size:
        _, true_min_mag = rounding_of(tested, min_mag)
    else:
        true_min_mag = min_mag - mc + true_mc
    return true_min_mag - true_mc


def _edges(lowest: float, top: float) -> Floats:
    count = max(math.ceil((top - lowest) / BIN_WIDTH), 1)
    return lowest + BIN_WIDTH * np.arange(count)
