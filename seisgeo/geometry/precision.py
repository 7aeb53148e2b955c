"""How coarsely a catalog's coordinates were rounded."""

import numpy as np

from seisgeo.arrays import Floats

_STEPS = (1.0, 0.5, 0.25, 0.2, 0.1, 0.05, 0.02, 1 / 60, 0.01, 0.001)
_SAMPLE = 20_000


def coordinate_step(lon: Floats, lat: Floats) -> float:
    """The coarsest usual lattice, in degrees, on which a third or more of the epicentres lie; 0 if there is none."""
    every = max(1, lon.size // _SAMPLE)
    both = np.stack([lon[::every], lat[::every]])
    for step in _STEPS:
        # Minutes of arc are written with four decimals; 2e-5 allows for float32.
        tolerance = 6e-5 if step == 1 / 60 else 2e-5
        if (np.abs(both - np.round(both / step) * step) < tolerance).all(axis=0).mean() >= 1 / 3:
            return step
    return 0.0
