"""Boore, Stewart, Seyhan and Atkinson (2014), for active crust, with the global attenuation and no basin term.

NGA-West2 equations for predicting PGA, PGV, and 5% damped PSA for shallow crustal earthquakes.
Earthquake Spectra 30(3), 1057–1085.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.ground_motion.motion import Motion


@dataclass(frozen=True)
class Coefficients:
    """For PGA."""

    # The source, equation 2.
    e1: float = 0.4856  # For strike-slip faulting.
    e2: float = 0.2459  # For normal faulting.
    e3: float = 0.4539  # For reverse faulting.
    m_h: float = 5.5  # The hinge magnitude.
    e4: float = 1.431  # The slope in magnitude up to the hinge.
    e5: float = 0.05053  # The curvature there.
    e6: float = -0.1662  # The slope above the hinge.

    # The path, equations 3 and 4.
    c1: float = -1.134  # Geometric spreading at m_ref.
    c2: float = 0.1917  # Its change with magnitude.
    c3: float = -0.008088  # Anelastic attenuation, per km.
    m_ref: float = 4.5
    r_ref: float = 1  # In km.
    h: float = 4.5  # The fictitious depth, in km.

    # The site, equations 5 to 8.
    c: float = -0.6  # The linear response of the soil.
    v_c: float = 1500  # Above this Vs30, in m/s, it is constant.
    v_ref: float = 760  # Vs30 of the reference rock.
    f3: float = 0.1  # The PGA on rock, in g, about which the response turns nonlinear.
    f4: float = -0.15  # With f5, the strength of that nonlinearity by Vs30.
    f5: float = -0.00701

    # The scatter, equations 13 to 17.
    tau1: float = 0.398  # Between events, for small magnitudes.
    tau2: float = 0.348  # For large ones.
    phi1: float = 0.695  # Within events, for small magnitudes.
    phi2: float = 0.495  # For large ones.
    delta_phi_r: float = 0.1  # phi grows by this from r1 to r2, in km.
    r1: float = 110
    r2: float = 270
    delta_phi_v: float = 0.07  # phi falls by this from v2 down to v1, in m/s.
    v1: float = 225
    v2: float = 300


PGA = Coefficients()

_PIVOT_VS30 = 360  # Of equation 8, in m/s.
_SMALL_AND_LARGE_MAGNITUDE = (4.5, 5.5)  # Between them tau and phi change linearly.


def motion(m: Floats, r: Floats, vs30: Floats | float, depth: float, mechanism: str) -> Motion:
    """The sum of the terms for source, path and site. ``r`` is the Joyner–Boore distance."""
    ln_rock = _ln_rock(m, r, mechanism)
    return Motion(ln_rock + _site_term(vs30, np.exp(ln_rock)), _sigma(m, r, vs30))


def _ln_rock(m: Floats, r_jb: Floats, mechanism: str) -> Floats:
    """Equations 2 to 4: F_E + F_P."""
    faulting = {"normal": PGA.e2, "reverse": PGA.e3}.get(mechanism, PGA.e1)
    past_hinge = m - PGA.m_h
    scaling = np.where(past_hinge <= 0, PGA.e4 * past_hinge + PGA.e5 * past_hinge**2, PGA.e6 * past_hinge)
    r = np.hypot(r_jb, PGA.h)
    spreading = (PGA.c1 + PGA.c2 * (m - PGA.m_ref)) * np.log(r / PGA.r_ref)
    anelastic = PGA.c3 * (r - PGA.r_ref)
    return faulting + scaling + spreading + anelastic


def _site_term(vs30: Floats | float, pga_rock: Floats) -> Floats:
    """Equation 5: the linear term of equation 6, and the nonlinear one of equations 7 and 8."""
    linear = PGA.c * np.log(np.minimum(vs30, PGA.v_c) / PGA.v_ref)
    at_site = np.exp(PGA.f5 * (np.minimum(vs30, PGA.v_ref) - _PIVOT_VS30))
    on_rock = math.exp(PGA.f5 * (PGA.v_ref - _PIVOT_VS30))
    f2 = PGA.f4 * (at_site - on_rock)
    return linear + f2 * np.log1p(pga_rock / PGA.f3)


def _sigma(m: Floats, r_jb: Floats, vs30: Floats | float) -> Floats:
    """Equations 13 to 17. phi depends on magnitude (17), distance (16) and soil (15)."""
    tau = np.interp(m, _SMALL_AND_LARGE_MAGNITUDE, (PGA.tau1, PGA.tau2))
    phi = np.interp(m, _SMALL_AND_LARGE_MAGNITUDE, (PGA.phi1, PGA.phi2))
    far_away = PGA.delta_phi_r * np.log(np.clip(r_jb, PGA.r1, PGA.r2) / PGA.r1) / math.log(PGA.r2 / PGA.r1)
    on_soft_soil = PGA.delta_phi_v * np.log(PGA.v2 / np.clip(vs30, PGA.v1, PGA.v2)) / math.log(PGA.v2 / PGA.v1)
    return np.hypot(phi + far_away - on_soft_soil, tau)
