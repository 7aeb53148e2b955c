"""Atkinson and Boore (2006), for stable crust, at a stress parameter of 140 bars.

Earthquake ground-motion prediction equations for eastern North America.
Bulletin of the Seismological Society of America 96(6), 2181–2205.

As in OpenQuake, the soil responds as in Boore and Atkinson (2008), Earthquake Spectra 24(1), 99–138,
and the coefficients have the digits of the authors' program, which are more than the paper prints.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.ground_motion.motion import CM_PER_G, Motion


@dataclass(frozen=True)
class Coefficients:
    """Of equation 5, for PGA."""

    c1: float  # With c2 and c3, a parabola in magnitude.
    c2: float
    c3: float
    c4: float  # With c5, spreading up to R1.
    c5: float
    c6: float  # With c7, spreading beyond R2.
    c7: float
    c8: float  # With c9, the correction within R0.
    c9: float
    c10: float  # Anelastic attenuation, per km.


# Table 6.
HARD_ROCK = Coefficients(
    c1=0.9069, c2=0.983, c3=-0.06595, c4=-2.698, c5=0.1594, c6=-2.795, c7=0.212, c8=-0.3011, c9=-0.06532, c10=-4.484e-4
)
# Table 9: the boundary of the site classes B and C, where Vs30 is 760 m/s.
BC_BOUNDARY = Coefficients(
    c1=0.5233,
    c2=0.9686,
    c3=-0.06196,
    c4=-2.439,
    c5=0.1465,
    c6=-2.335,
    c7=0.1912,
    c8=-0.08695,
    c9=-0.08285,
    c10=-6.304e-4,
)
HARD_ROCK_VS30 = 2000  # From here up, in m/s, table 6 applies and there is no soil term.

_R0_KM = 10
_R1_KM = 70
_R2_KM = 140
_NEAREST_KM = 1  # Equation 5 is singular at 0.
_SIGMA_LG = 0.3


@dataclass(frozen=True)
class SoilCoefficients:
    """Of Boore and Atkinson (2008), for PGA; the slopes are from its table 3."""

    b_lin: float = -0.36  # The linear response.
    v_ref: float = 760  # In m/s. Here the nonlinear slope is 0.
    b1: float = -0.64  # The nonlinear slope up to v1.
    v1: float = 180
    b2: float = -0.14  # The nonlinear slope at v2.
    v2: float = 300
    a1: float = 0.03  # Up to this PGA on rock, in g, the response is linear, and as for pga_low.
    pga_low: float = 0.06
    a2: float = 0.09  # From this PGA up it is fully nonlinear.
    pga_ref: float = 0.1  # At this PGA the nonlinear term is 0.


SOIL = SoilCoefficients()


def motion(m: Floats, r: Floats, vs30: Floats | float, depth: float, mechanism: str) -> Motion:
    """Hard rock from 2,000 m/s, else the B/C boundary with the soil's response. ``r`` is to the rupture."""
    on_hard_rock = _ln_pga(m, r, HARD_ROCK)
    on_boundary = _ln_pga(m, r, BC_BOUNDARY)
    linear = SOIL.b_lin * np.log(vs30 / SOIL.v_ref)  # Equation 7 of 2008.
    on_soil = on_boundary + linear + _nonlinear_term(vs30, on_boundary)
    return Motion(np.where(vs30 >= HARD_ROCK_VS30, on_hard_rock, on_soil), _SIGMA_LG * math.log(10))


def _ln_pga(m: Floats, r: Floats, table: Coefficients) -> Floats:
    """Equation 5 without its site term, turned from lg of cm/s² to ln of g."""
    r = np.maximum(r, _NEAREST_KM)
    f0 = np.maximum(np.log10(_R0_KM / r), 0)
    f1 = np.log10(np.minimum(r, _R1_KM))
    f2 = np.maximum(np.log10(r / _R2_KM), 0)
    lg_pga = (
        table.c1
        + table.c2 * m
        + table.c3 * m**2
        + (table.c4 + table.c5 * m) * f1
        + (table.c6 + table.c7 * m) * f2
        + (table.c8 + table.c9 * m) * f0
        + table.c10 * r
    )
    return lg_pga * math.log(10) - math.log(CM_PER_G)


def _nonlinear_term(vs30: Floats | float, ln_rock: Floats) -> Floats:
    """F_NL of Boore and Atkinson (2008): the slope of equation 13, times equation 8 with that slope taken out."""
    b_nl = np.interp(np.log(vs30), np.log([SOIL.v1, SOIL.v2, SOIL.v_ref]), (SOIL.b1, SOIL.b2, 0))
    delta_x = math.log(SOIL.a2 / SOIL.a1)
    delta_y = math.log(SOIL.a2 / SOIL.pga_low)
    t = np.clip((ln_rock - math.log(SOIL.a1)) / delta_x, 0, 1)  # From 0 at a1 to 1 at a2.
    weak = math.log(SOIL.pga_low / SOIL.pga_ref)  # Equation 8a.
    transition = weak + (3 * delta_y - delta_x) * t**2 - (2 * delta_y - delta_x) * t**3  # Equation 8b.
    strong = ln_rock - math.log(SOIL.pga_ref)  # Equation 8c.
    return b_nl * np.where(t < 1, transition, strong)
