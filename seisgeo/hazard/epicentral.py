"""The shaking that a model gives at the epicentres of real events, to test a map against."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.defaults import CRUSTAL_DEPTH_KM
from seisgeo.hazard.intensity import SHEBALIN_BLAKE, intensity_from_pga, shebalin_blake, within_scale
from seisgeo.hazard.setting import ROCK_VS30, Setting

Equation = Literal["magnitude", "pga", "worden", "shebalin-blake"]


def trusted_depths(depth_km: Floats, usual_km: float) -> Floats:
    """``usual_km`` stands in for a missing depth. All are at least 10 km, since shallower ones are poorly known."""
    return np.maximum(np.nan_to_num(depth_km, nan=usual_km), CRUSTAL_DEPTH_KM)


@dataclass(frozen=True)
class EpicentralMeasure:
    """How an event is valued against a map: by its magnitude, or by the map's equation of shaking at its epicentre.

    PGA is in g, ``sigmas`` standard deviations above the median. ``worden`` converts it to intensity.
    """

    equation: Equation
    vs30: float = ROCK_VS30
    sigmas: float = 0.0
    coefficients: tuple[float, ...] = SHEBALIN_BLAKE

    def of(self, magnitude: Floats, setting: Setting) -> Floats:
        """The values of events at the setting's depth."""
        if self.equation == "magnitude":
            return magnitude
        if self.equation == "shebalin-blake":
            return within_scale(shebalin_blake(magnitude, np.array(setting.depth_km), self.coefficients))
        pga = np.exp(setting.log_pga(magnitude, np.zeros(magnitude.size), self.vs30, self.sigmas))
        return intensity_from_pga(pga) if self.equation == "worden" else pga
