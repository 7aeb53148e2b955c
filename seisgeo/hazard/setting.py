"""How an earthquake at an epicentre shakes a site."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from seisgeo.arrays import Floats, kernel
from seisgeo.hazard.ground_motion import MODELS, Motion

STRIKES = 6  # Over a quarter turn.
ASPECT = 1.5
_KNEE_KM, _STEP = 3.0, 0.025


@dataclass(frozen=True)
class Setting:
    """A model, a depth of hypocentre and a mechanism.

    A ``finite`` rupture (ours) is a vertical plane of any strike, centred on the hypocentre. It has the area of Wells
    and Coppersmith (1994), is 1.5 times as long as wide, and lies between the surface and ``bottom_km``.
    """

    model: str = "akkar2014"
    depth_km: float = 10.0
    mechanism: str = "strike-slip"
    finite: bool = True

    @property
    def bottom_km(self) -> float:
        """Twice the depth, and at least 20 km."""
        return max(2 * self.depth_km, 20.0)

    def distances(self, magnitude: Floats, epicentral_km: Floats) -> Floats:
        """The model's own distance, along a new first axis of equally likely strikes."""
        measure = MODELS[self.model].distance
        km = np.broadcast_arrays(epicentral_km, magnitude)[0][None]
        if measure in ("epicentral", "hypocentral") or not self.finite:
            return np.hypot(km, self.depth_km if measure in ("hypocentral", "rupture") else 0)
        intercept, slope = {"normal": (-2.87, 0.82), "reverse": (-3.99, 0.98)}.get(self.mechanism, (-3.42, 0.90))
        area = 10 ** (intercept + slope * magnitude)
        width = np.minimum(np.sqrt(area / ASPECT), self.bottom_km)
        angles = ((np.arange(STRIKES) + 0.5) * (math.pi / 2 / STRIKES)).reshape(-1, *[1] * (km.ndim - 1))
        surface = np.hypot(np.maximum(km * np.cos(angles) - area / width / 2, 0), km * np.sin(angles))
        return np.hypot(surface, np.maximum(self.depth_km - width / 2, 0) if measure == "rupture" else 0)

    def motion(self, magnitude: Floats, epicentral_km: Floats, vs30: Any) -> Motion:
        """ln of the median PGA in g and its standard deviation, along the first axis of ``distances``."""
        return MODELS[self.model].motion(
            magnitude, self.distances(magnitude, epicentral_km), vs30, self.depth_km, self.mechanism
        )

    def log_pga(self, magnitude: Floats, epicentral_km: Floats, vs30: Any, sigmas: float = 0.0) -> Floats:
        """The mean over the strikes, so many standard deviations above the median."""
        median, sigma = self.motion(magnitude, epicentral_km, vs30)
        return (median + sigmas * sigma).mean(axis=0)


def table_distances(max_km: float) -> Floats:
    """The distances at which tables are worked out: 75 m apart at first, and 2.5% further out."""
    return _KNEE_KM * np.expm1(_STEP * np.arange(math.log1p(max_km / _KNEE_KM) / _STEP + 2))


@kernel
def table_place(km: float) -> tuple[int, float]:
    """The row of ``table_distances`` below a distance, and the weight of the next."""
    place = math.log1p(km / _KNEE_KM) / _STEP
    return int(place), place - int(place)
