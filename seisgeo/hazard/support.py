"""Whether the earthquakes near a source bear out the magnitude that its window gives it."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.sphere import unit_vectors

NEAR_KM, MARGIN = 100.0, 2.0


def unsupported(lon: Floats, lat: Floats, expected: Floats, observed: Floats) -> Flags:
    """Sources near which no magnitude within ``MARGIN`` of the ``expected`` one, to a tenth, was ``observed``.

    The scaling law gives every active cell its window's mean activity. So a lone event or a quarry at the edge of a
    window inherits the magnitudes of a belt that is hundreds of kilometres away.
    """
    from scipy.spatial import KDTree

    points, needed = unit_vectors(lon, lat).T, np.round(expected - MARGIN, 1)
    chord, found = 2 * np.sin(np.radians(NEAR_KM / KM_PER_DEGREE) / 2), np.zeros(lon.size, bool)
    for level in np.unique(needed[needed > observed + 1e-6]):
        own = needed == level
        found[own] = KDTree(points[observed >= level - 1e-6]).query(points[own])[0] > chord
    return found
