"""Models of peak ground acceleration. Each gives ln of the median in g, and the total standard deviation of that ln.

Arguments are arrays that broadcast: moment magnitude, the model's own distance in km, Vs30 in m/s. The hypocentre's
depth and the mechanism are used where a model has such a term.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from seisgeo.arrays import Floats

CM_PER_G = 980.665
Motion = tuple[Floats, Floats | float]


def akkar_2014(m: Floats, r: Floats, vs30: Any, depth: Any, mechanism: str, *, form: tuple[float, ...]) -> Motion:
    """Akkar, Sandıkkaya and Bommer (2014), for Europe and the Middle East."""
    a1, a3, a4, within, between = form
    rock = a1 + np.where(m <= 6.75, 0.0029, -0.5096) * (m - 6.75) + a3 * (8.5 - m) ** 2
    rock = (
        rock
        + (a4 + 0.2529 * (m - 6.75)) * np.log(np.hypot(r, 7.5))
        + {"normal": -0.1091, "reverse": 0.0937}.get(mechanism, 0)
    )
    softness, pga = np.minimum(vs30 / 750, 1) ** 3.2, np.exp(rock)
    site = -0.41997 * np.log(np.minimum(vs30, 1000) / 750) - 0.28846 * np.log(
        (pga + 2.5 * softness) / ((pga + 2.5) * softness)
    )
    return rock + site, math.hypot(within, between)


def boore_2014(m: Floats, r: Floats, vs30: Any, depth: Any, mechanism: str) -> Motion:
    """Boore, Stewart, Seyhan and Atkinson (2014), for active crust; global attenuation and no basin term."""
    above, slant = m - 5.5, np.hypot(r, 4.5)
    rock = {"normal": 0.2459, "reverse": 0.4539}.get(mechanism, 0.4856) + np.where(
        above <= 0, 1.431 * above + 0.05053 * above**2, -0.1662 * above
    )
    rock = rock + (-1.134 + 0.1917 * (m - 4.5)) * np.log(slant) - 0.008088 * (slant - 1)
    nonlinear = -0.15 * (np.exp(-0.00701 * (np.minimum(vs30, 760) - 360)) - math.exp(-0.00701 * 400))
    site = -0.6 * np.log(np.minimum(vs30, 1500) / 760) + nonlinear * np.log1p(np.exp(rock) / 0.1)
    within = np.interp(m, (4.5, 5.5), (0.695, 0.495)) + 0.1 * np.log(np.clip(r, 110, 270) / 110) / math.log(270 / 110)
    within = within - 0.07 * np.log(300 / np.clip(vs30, 225, 300)) / math.log(300 / 225)
    return rock + site, np.hypot(within, np.interp(m, (4.5, 5.5), (0.398, 0.348)))


def atkinson_boore_2006(m: Floats, r: Floats, vs30: Any, depth: Any, mechanism: str) -> Motion:
    """Atkinson and Boore (2006), for stable crust at 140 bars; hard rock from 2,000 m/s.

    The soil's nonlinear term is smoothed from 0.03 to 0.09 g as by Boore and Atkinson (2008), as OpenQuake has it.
    """
    r = np.maximum(r, 1)
    near, middle, far = np.maximum(np.log10(10 / r), 0), np.log10(np.minimum(r, 70)), np.maximum(np.log10(r / 140), 0)

    def ln_g(*c: float) -> Floats:
        lg = (
            c[0]
            + c[1] * m
            + c[2] * m**2
            + (c[3] + c[4] * m) * middle
            + (c[5] + c[6] * m) * far
            + (c[7] + c[8] * m) * near
            + c[9] * r
        )
        return lg * math.log(10) - math.log(CM_PER_G)

    hard = ln_g(0.9069, 0.983, -0.06595, -2.698, 0.1594, -2.795, 0.212, -0.3011, -0.06532, -4.484e-4)
    firm = ln_g(0.5233, 0.9686, -0.06196, -2.439, 0.1465, -2.335, 0.1912, -0.08695, -0.08285, -6.304e-4)
    slope = np.interp(np.log(vs30), np.log([180, 300, 760]), (-0.64, -0.14, 0))
    span, rise = math.log(3), math.log(1.5)
    t = np.clip((firm - math.log(0.03)) / span, 0, 1)
    strength = np.where(
        t < 1, math.log(0.6) + (3 * rise - span) * t**2 - (2 * rise - span) * t**3, firm - math.log(0.1)
    )
    return np.where(vs30 >= 2000, hard, firm - 0.36 * np.log(vs30 / 760) + slope * strength), 0.3 * math.log(10)


def bc_hydro_2016(m: Floats, r: Floats, vs30: Any, depth: Any, mechanism: str, *, slab: bool) -> Motion:
    """Abrahamson, Gregor and Addo (2016), for subduction; sites in the forearc, and the central break in magnitude."""
    shift = -0.3 if slab else 0.2
    source = 4.2203 + 0.9 * (shift + np.minimum(m - 7.8 - shift, 0)) - 0.0135 * (10 - m) ** 2
    path = (-1.35 - 0.4 * slab + 0.1 * (m - 7.8)) * np.log(r + 10 * np.exp(0.4 * (m - 6))) - 0.0012 * r
    plain = source + path + slab * (3.12 + 0.013 * (np.minimum(depth, 120) - 60))
    linear, ratio = 0.98 - 1.186 * 1.18, np.minimum(vs30, 1000) / 865.1
    rock = np.exp(plain + linear * math.log(1000 / 865.1))
    soft = 0.98 * np.log(ratio) - 1.186 * np.log((rock + 1.88 * ratio**1.18) / (rock + 1.88))
    return plain + np.where(ratio < 1, soft, linear * np.log(ratio)), 0.74


@dataclass(frozen=True)
class Model:
    """A model with the ranges that its authors give it."""

    motion: Callable[[Floats, Floats, Any, Any, str], Motion]
    distance: str  # epicentral, hypocentral, joyner-boore or rupture.
    magnitudes: tuple[float, float]
    max_km: float
    vs30: tuple[float, float]
    openquake: str  # Its class in hazardlib.


def _akkar(distance: str, name: str, *form: float) -> Model:
    return Model(partial(akkar_2014, form=form), distance, (4, 8), 200, (150, 1200), f"AkkarEtAl{name}2014")


MODELS = {
    "akkar2014": _akkar("epicentral", "Repi", 2.52977, -0.05496, -1.31001, 0.6375, 0.3581),
    "akkar2014-hypo": _akkar("hypocentral", "Rhyp", 3.26685, -0.04846, -1.47905, 0.6475, 0.3472),
    "akkar2014-jb": _akkar("joyner-boore", "Rjb", 1.85329, -0.02807, -1.23452, 0.6201, 0.3501),
    "boore2014": Model(boore_2014, "joyner-boore", (3, 8.5), 400, (150, 1500), "BooreEtAl2014"),
    "atkinson-boore2006": Model(atkinson_boore_2006, "rupture", (3.5, 8), 1000, (180, 3000), "AtkinsonBoore2006"),
    "bchydro2016-interface": Model(
        partial(bc_hydro_2016, slab=False), "rupture", (6, 9), 300, (150, 1500), "AbrahamsonEtAl2015SInter"
    ),
    "bchydro2016-slab": Model(
        partial(bc_hydro_2016, slab=True), "hypocentral", (5, 8), 300, (150, 1500), "AbrahamsonEtAl2015SSlab"
    ),
}
