"""Models of peak ground acceleration (PGA), one paper to a module.

Every model is called as ``motion(m, r, vs30, depth, mechanism)`` and returns a ``Motion``. The moment magnitude ``m``,
the distance ``r`` in km and ``vs30`` in m/s are arrays that broadcast. ``Model.distance`` says how ``r`` is measured.
The hypocentre's ``depth`` in km and the ``mechanism`` are ignored by a model that has no term for them.

Coefficients have their papers' symbols. Equations and tables are numbered as OpenQuake's hazardlib cites them.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Literal

from seisgeo.arrays import Floats
from seisgeo.hazard.ground_motion import akkar_2014, atkinson_boore_2006, bc_hydro_2016, boore_2014
from seisgeo.hazard.ground_motion.motion import Motion

DistanceMeasure = Literal["epicentral", "hypocentral", "joyner-boore", "rupture"]


@dataclass(frozen=True)
class Model:
    """A model, with the ranges of magnitude, distance and Vs30 that its authors give it."""

    motion: Callable[[Floats, Floats, Floats | float, float, str], Motion]
    distance: DistanceMeasure
    magnitudes: tuple[float, float]
    max_km: float
    vs30: tuple[float, float]
    openquake: str  # The name of its class in hazardlib.


def _akkar(table: akkar_2014.Coefficients, distance: DistanceMeasure, openquake: str) -> Model:
    motion = partial(akkar_2014.motion, table=table)
    return Model(motion, distance, magnitudes=(4, 8), max_km=200, vs30=(150, 1200), openquake=openquake)


MODELS = {
    "akkar2014": _akkar(akkar_2014.EPICENTRAL, "epicentral", "AkkarEtAlRepi2014"),
    "akkar2014-hypo": _akkar(akkar_2014.HYPOCENTRAL, "hypocentral", "AkkarEtAlRhyp2014"),
    "akkar2014-jb": _akkar(akkar_2014.JOYNER_BOORE, "joyner-boore", "AkkarEtAlRjb2014"),
    "boore2014": Model(
        boore_2014.motion,
        distance="joyner-boore",
        magnitudes=(3, 8.5),
        max_km=400,
        vs30=(150, 1500),
        openquake="BooreEtAl2014",
    ),
    "atkinson-boore2006": Model(
        atkinson_boore_2006.motion,
        distance="rupture",
        magnitudes=(3.5, 8),
        max_km=1000,
        vs30=(180, 3000),
        openquake="AtkinsonBoore2006",
    ),
    "bchydro2016-interface": Model(
        partial(bc_hydro_2016.motion, slab=False),
        distance="rupture",
        magnitudes=(6, 9),
        max_km=300,
        vs30=(150, 1500),
        openquake="AbrahamsonEtAl2015SInter",
    ),
    "bchydro2016-slab": Model(
        partial(bc_hydro_2016.motion, slab=True),
        distance="hypocentral",
        magnitudes=(5, 8),
        max_km=300,
        vs30=(150, 1500),
        openquake="AbrahamsonEtAl2015SSlab",
    ),
}
