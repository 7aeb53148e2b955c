"""Abrahamson, Gregor and Addo (2016), for subduction zones, with the central break in magnitude.

BC Hydro ground motion prediction equations for subduction earthquakes. Earthquake Spectra 32(1), 23–44.
Sites are taken to lie in the forearc, where the term of equation 4 is 0.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.ground_motion.motion import Motion


@dataclass(frozen=True)
class Coefficients:
    """Tables 2 to 4, for PGA."""

    theta1: float = 4.2203  # The constant.
    c1: float = 7.8  # The magnitude at which the scaling breaks, before its shift by ΔC1.
    delta_c1_interface: float = 0.2
    delta_c1_slab: float = -0.3
    theta4: float = 0.9  # The slope in magnitude up to the break. Above it the slope, theta5, is 0.
    theta13: float = -0.0135  # The curvature in magnitude.

    theta2: float = -1.35  # Geometric spreading.
    theta14: float = -0.4  # Its change for events in the slab.
    theta3: float = 0.1  # Its change with magnitude.
    c4: float = 10  # The distance, in km, within which the motion of an M 6 saturates.
    theta9: float = 0.4  # The growth of that distance with magnitude.
    theta6: float = -0.0012  # Anelastic attenuation, per km.

    theta10: float = 3.12  # The constant for events in the slab.
    theta11: float = 0.013  # Their growth with depth, per km.

    theta12: float = 0.98  # The linear response of the soil.
    v_lin: float = 865.1  # Below this Vs30, in m/s, the response is nonlinear, by b, c and n.
    b: float = -1.186
    c: float = 1.88
    n: float = 1.18

    sigma: float = 0.74


PGA = Coefficients()

_SATURATION_MAGNITUDE = 6  # That for which c4 holds, in equation 1.
_VERTEX_MAGNITUDE = 10  # Of the quadratic term in equation 2.
_REFERENCE_DEPTH_KM = 60  # Of equation 3.
_DEEPEST_KM = 120  # Deeper events count as this deep there.
_ROCK_VS30 = 1000  # In m/s. Harder sites count as this hard.


def motion(m: Floats, r: Floats, vs30: Floats | float, depth: float, mechanism: str, *, slab: bool) -> Motion:
    """Equation 1. ``r`` is the distance to the rupture on the interface, and to the hypocentre in the ``slab``."""
    without_site = _magnitude_term(m, slab) + _path_term(m, r, slab) + (_slab_term(depth) if slab else 0)
    return Motion(without_site + _site_term(vs30, without_site), PGA.sigma)


def _magnitude_term(m: Floats, slab: bool) -> Floats:
    """θ1 + θ4·ΔC1, and f_mag of equation 2."""
    delta_c1 = PGA.delta_c1_slab if slab else PGA.delta_c1_interface
    below_break = np.minimum(m - PGA.c1 - delta_c1, 0)
    return PGA.theta1 + PGA.theta4 * (delta_c1 + below_break) + PGA.theta13 * (_VERTEX_MAGNITUDE - m) ** 2


def _path_term(m: Floats, r: Floats, slab: bool) -> Floats:
    """The terms of equation 1 that hold the distance."""
    spreading = PGA.theta2 + (PGA.theta14 if slab else 0) + PGA.theta3 * (m - PGA.c1)
    saturation_km = PGA.c4 * np.exp(PGA.theta9 * (m - _SATURATION_MAGNITUDE))
    return spreading * np.log(r + saturation_km) + PGA.theta6 * r


def _slab_term(depth: float) -> float:
    """θ10, and f_depth of equation 3."""
    return PGA.theta10 + PGA.theta11 * (np.minimum(depth, _DEEPEST_KM) - _REFERENCE_DEPTH_KM)


def _site_term(vs30: Floats | float, without_site: Floats) -> Floats:
    """f_site, which depends on the median PGA on rock of 1,000 m/s."""
    linear_slope = PGA.theta12 + PGA.b * PGA.n
    pga_1000 = np.exp(without_site + linear_slope * math.log(_ROCK_VS30 / PGA.v_lin))
    ratio = np.minimum(vs30, _ROCK_VS30) / PGA.v_lin
    nonlinear = PGA.theta12 * np.log(ratio) + PGA.b * np.log((pga_1000 + PGA.c * ratio**PGA.n) / (pga_1000 + PGA.c))
    return np.where(ratio < 1, nonlinear, linear_slope * np.log(ratio))
