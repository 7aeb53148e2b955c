"""The shaking that a model gives at the epicentres of real events, to test a map against."""

from dataclasses import replace

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.defaults import CRUSTAL_DEPTH_KM
from seisgeo.hazard.intensity import shebalin_blake, within_scale
from seisgeo.hazard.setting import Setting


def trusted_depths(depth_km: Floats, usual_km: float) -> Floats:
    """``usual_km`` stands in for a missing depth. All are at least 10 km, since shallower ones are poorly known."""
    return np.maximum(np.nan_to_num(depth_km, nan=usual_km), CRUSTAL_DEPTH_KM)


def epicentral_pga(magnitude: Floats, depth_km: Floats, setting: Setting, vs30: float) -> Floats:
    """The median PGA in g. Each event's depth, in whole km, replaces the setting's."""
    whole_km = depth_km.round()
    pga = np.empty(magnitude.size)
    for depth in np.unique(whole_km):
        at_depth = whole_km == depth
        epicentral_km = np.zeros(at_depth.sum())
        pga[at_depth] = np.exp(replace(setting, depth_km=depth).log_pga(magnitude[at_depth], epicentral_km, vs30))
    return pga


def epicentral_intensity(magnitude: Floats, depth_km: Floats, coefficients: tuple[float, ...]) -> Floats:
    """MSK-64 by Shebalin and Blake, within 1 to 12."""
    return within_scale(shebalin_blake(magnitude, depth_km, coefficients))
