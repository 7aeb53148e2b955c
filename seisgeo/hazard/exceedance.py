"""The modelled chances that shaking, with its scatter, exceeds a map at places (ours)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.geometry.sphere import distance_km
from seisgeo.hazard.epicentral import EpicentralMeasure
from seisgeo.hazard.ground_motion.motion import Motion
from seisgeo.hazard.intensity import HIGHEST_DEGREE, SHEBALIN_BLAKE, pga_from_intensity, shebalin_blake
from seisgeo.hazard.own_model import SourceGroup
from seisgeo.hazard.probabilistic import BIN_WIDTH, LEVELS, hazard_curves
from seisgeo.hazard.setting import Setting

INTENSITY_SCATTER = 0.7  # In degrees. The equation of Shebalin and Blake states none.

_TRUNCATION = 3.0
_LEAST_SHAKING_MAGNITUDE = 4.0
_LEAST_RATE = 1e-12
_LN_LEVELS = np.log(LEVELS)


@dataclass(frozen=True)
class _IntensitySetting(Setting):
    """Intensity in the place of ln PGA, shifted so that degree XII is the last of ``LEVELS``."""

    coefficients: tuple[float, ...] = SHEBALIN_BLAKE

    def motion(self, magnitude: Floats, epicentral_km: Floats, vs30: Floats | float) -> Motion:
        intensity = shebalin_blake(magnitude, np.hypot(epicentral_km, self.depth_km), self.coefficients)
        return Motion(_shifted(intensity)[np.newaxis], INTENSITY_SCATTER)


@dataclass(frozen=True)
class MappedPlaces:
    """Places, with the map's PGA or intensity at each."""

    lon: Floats
    lat: Floats
    mapped: Floats


def exceedance_rates(
    groups: Sequence[SourceGroup], measure: EpicentralMeasure, places: MappedPlaces, *, max_km: float
) -> Floats:
    """The yearly rate at which the sources shake each place more than the map says, by Cornell's integral."""
    vs30 = np.full(places.lon.size, measure.vs30)
    curves = np.zeros((places.lon.size, LEVELS.size))
    for group in groups:
        points = group.spread()
        edges = np.arange(_LEAST_SHAKING_MAGNITUDE, points.max_mag.max() + 2 * BIN_WIDTH, BIN_WIDTH)
        if edges.size < 2:
            continue
        rates = -np.diff([points.rate_above(edge) for edge in edges], axis=0).T.astype(np.float32)
        magnitudes = edges[:-1] + BIN_WIDTH / 2
        setting = _setting_for(measure, group.setting)
        curves += hazard_curves(
            points.lon, points.lat, magnitudes, rates, setting, places.lon, places.lat, vs30, max_km=max_km
        )
    ln_curves = np.log(np.maximum(curves, _LEAST_RATE))
    ln_mapped = _as_ln_motion(measure, places.mapped)
    return np.exp([np.interp(level, _LN_LEVELS, curve) for level, curve in zip(ln_mapped, ln_curves, strict=True)])


def exceeded_shares(
    events: Catalog, setting: Setting, measure: EpicentralMeasure, places: MappedPlaces, areas: Floats, *, max_km: float
) -> Floats:
    """For each event, the expected share of the places' ``areas`` that it shakes more than the map says."""
    from scipy.special import ndtr

    setting = _setting_for(measure, setting)
    ln_mapped = _as_ln_motion(measure, places.mapped)
    cut_tail = ndtr(-_TRUNCATION)
    shares = np.zeros(len(events))
    for event in range(len(events)):
        km = distance_km(places.lon, places.lat, events.lon[event], events.lat[event])
        near = km <= max_km
        ln_median, sigma = setting.motion(events.magnitude[event], km[near], measure.vs30)
        chances = np.clip((ndtr((ln_median - ln_mapped[near]) / sigma) - cut_tail) / (1 - 2 * cut_tail), 0, 1)
        shares[event] = chances.mean(axis=0) @ areas[near] / areas.sum()
    return shares


def _setting_for(measure: EpicentralMeasure, setting: Setting) -> Setting:
    if measure.equation == "shebalin-blake":
        return _IntensitySetting(depth_km=setting.depth_km, coefficients=measure.coefficients)
    return setting


def _as_ln_motion(measure: EpicentralMeasure, mapped: Floats) -> Floats:
    """The map's values on the scale of the motion of ``_setting_for``."""
    if measure.equation == "shebalin-blake":
        return _shifted(mapped)
    pga = pga_from_intensity(mapped) if measure.equation == "worden" else mapped
    return np.log(np.maximum(pga, LEVELS[0]))


def _shifted(intensity: Floats) -> Floats:
    return intensity - HIGHEST_DEGREE + _LN_LEVELS[-1]
