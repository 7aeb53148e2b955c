"""Macroseismic intensity."""

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.ground_motion import CM_PER_G

SHEBALIN_BLAKE = (1.5, 3.5, 3.0)


def shebalin_blake(
    magnitude: Floats, hypocentral_km: Floats, coefficients: tuple[float, ...] = SHEBALIN_BLAKE
) -> Floats:
    """MSK-64 as a·M − b·lg R + c, not yet held within 1 to 12."""
    a, b, c = coefficients
    return a * magnitude - b * np.log10(np.maximum(hypocentral_km, 1)) + c


def intensity_from_pga(pga_g: Floats) -> Floats:
    """Worden et al. (2012), within 1 to 12. It is on the Modified Mercalli scale, which is close to MSK-64."""
    lg = np.log10(np.maximum(pga_g, 1e-9) * CM_PER_G)
    return np.clip(np.maximum(1.78 + 1.55 * lg, -1.60 + 3.70 * lg), 1, 12)


def pga_from_intensity(intensity: Floats) -> Floats:
    """The inverse, in g."""
    return 10 ** np.minimum((intensity - 1.78) / 1.55, (intensity + 1.60) / 3.70) / CM_PER_G
