"""Whether the earthquakes near a source bear out the magnitude that its window gives it."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.sphere import unit_vectors

# Ours: some event within NEAR_KM of a source should have come within MARGIN of its expected magnitude.
NEAR_KM = 100.0
MARGIN = 2.0

_SAME_MAGNITUDE = 1e-6


def unsupported(lon: Floats, lat: Floats, expected: Floats, observed: Floats) -> Flags:
    """The sources near which no magnitude within ``MARGIN`` of the ``expected`` one, to a tenth, was ``observed``.

    The scaling law gives every active cell its window's mean activity.
    So a lone event or a quarry at the edge of a window inherits the magnitudes of a belt hundreds of kilometres away.
    """
    from scipy.spatial import KDTree

    points = unit_vectors(lon, lat).T
    near_chord = 2 * np.sin(np.radians(NEAR_KM / KM_PER_DEGREE) / 2)
    needed = np.round(expected - MARGIN, 1)
    lacks_support = np.zeros(lon.size, bool)
    for magnitude in np.unique(needed[needed > observed + _SAME_MAGNITUDE]):
        in_need = needed == magnitude
        supporters = KDTree(points[observed >= magnitude - _SAME_MAGNITUDE])
        nearest_chord, _ = supporters.query(points[in_need])
        lacks_support[in_need] = nearest_chord > near_chord
    return lacks_support
