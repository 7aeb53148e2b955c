"""How coarsely a catalog's coordinates were rounded."""

import numpy as np

from seisgeo.arrays import Floats

_ARC_MINUTE = 1 / 60
_STEPS = (1.0, 0.5, 0.25, 0.2, 0.1, 0.05, 0.02, _ARC_MINUTE, 0.01, 0.001)  # Degrees, the coarsest first.
_TOLERANCE = 2e-5  # Degrees. It allows for coordinates that were once stored as float32.
_TOLERANCE_OF_MINUTES = 6e-5  # Minutes of arc are written as degrees with four decimals.
_LEAST_SHARE_ON_LATTICE = 1 / 3
_SAMPLE_EVENTS = 20_000


def coordinate_step(lon: Floats, lat: Floats) -> float:
    """The coarsest usual lattice, in degrees, on which a third or more of the epicentres lie; 0 if there is none."""
    stride = max(1, lon.size // _SAMPLE_EVENTS)
    coordinates = np.stack([lon[::stride], lat[::stride]])
    for step in _STEPS:
        tolerance = _TOLERANCE_OF_MINUTES if step == _ARC_MINUTE else _TOLERANCE
        misfit = np.abs(coordinates - np.round(coordinates / step) * step)
        on_lattice = (misfit < tolerance).all(axis=0)
        if on_lattice.mean() >= _LEAST_SHARE_ON_LATTICE:
            return step
    return 0.0
