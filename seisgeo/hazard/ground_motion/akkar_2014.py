"""Akkar, Sandıkkaya and Bommer (2014), for the crust of Europe and the Middle East.

Empirical ground-motion models for point- and extended-source crustal earthquake scenarios in Europe and the Middle
East. Bulletin of Earthquake Engineering 12(1), 359–387.
"""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.hazard.ground_motion.motion import Motion


@dataclass(frozen=True)
class Coefficients:
    """Tables 3 and 4, for PGA. Those with a value here are the same for all three measures of distance."""

    a1: float  # The constant.
    a3: float  # The curvature in magnitude.
    a4: float  # Geometric spreading at the hinge magnitude.
    phi: float  # The standard deviation within events.
    tau: float  # The standard deviation between events.

    c1: float = 6.75  # The hinge magnitude.
    a2: float = 0.0029  # The slope in magnitude up to the hinge.
    a7: float = -0.5096  # The slope above it.
    a5: float = 0.2529  # The change of spreading with magnitude.
    a6: float = 7.5  # The fictitious depth, in km.
    a8: float = -0.1091  # For normal faulting.
    a9: float = 0.0937  # For reverse faulting.

    v_ref: float = 750  # Vs30 of the reference rock, in m/s.
    v_con: float = 1000  # Above this Vs30 the site term is constant.
    b1: float = -0.41997  # The linear response of the soil.
    b2: float = -0.28846  # Its nonlinear response, which c (in g) and n shape.
    c: float = 2.5
    n: float = 3.2


JOYNER_BOORE = Coefficients(a1=1.85329, a3=-0.02807, a4=-1.23452, phi=0.6201, tau=0.3501)
EPICENTRAL = Coefficients(a1=2.52977, a3=-0.05496, a4=-1.31001, phi=0.6375, tau=0.3581)
HYPOCENTRAL = Coefficients(a1=3.26685, a3=-0.04846, a4=-1.47905, phi=0.6475, tau=0.3472)

_VERTEX_MAGNITUDE = 8.5  # Of the quadratic term in equation 2.


def motion(m: Floats, r: Floats, vs30: Floats | float, depth: float, mechanism: str, *, table: Coefficients) -> Motion:
    """Equation 1: ln Y = ln Y_ref + ln S."""
    ln_reference = _ln_reference(m, r, mechanism, table)
    ln_site = _ln_site(vs30, np.exp(ln_reference), table)
    return Motion(ln_reference + ln_site, math.hypot(table.phi, table.tau))


def _ln_reference(m: Floats, r: Floats, mechanism: str, table: Coefficients) -> Floats:
    """Equation 2: the motion on the reference rock."""
    linear = np.where(m <= table.c1, table.a2, table.a7) * (m - table.c1)
    quadratic = table.a3 * (_VERTEX_MAGNITUDE - m) ** 2
    spreading = (table.a4 + table.a5 * (m - table.c1)) * np.log(np.hypot(r, table.a6))
    faulting = {"normal": table.a8, "reverse": table.a9}.get(mechanism, 0)
    return table.a1 + linear + quadratic + spreading + faulting


def _ln_site(vs30: Floats | float, pga_ref: Floats, table: Coefficients) -> Floats:
    """Equation 3. From V_ref up, ``stiffness`` is 1 and the nonlinear part vanishes."""
    linear = table.b1 * np.log(np.minimum(vs30, table.v_con) / table.v_ref)
    stiffness = np.minimum(vs30 / table.v_ref, 1) ** table.n
    nonlinear = table.b2 * np.log((pga_ref + table.c * stiffness) / ((pga_ref + table.c) * stiffness))
    return linear + nonlinear
