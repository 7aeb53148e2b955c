"""Ground motion and hazard curves from OpenQuake's hazardlib. Every argument arrives as a NumPy array."""

import time
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray
from openquake.hazardlib import nrml, sourceconverter, valid
from openquake.hazardlib.calc.filters import IntegrationDistance, SourceFilter
from openquake.hazardlib.calc.hazard_curve import calc_hazard_curves
from openquake.hazardlib.contexts import simple_cmaker
from openquake.hazardlib.geo import Point
from openquake.hazardlib.gsim_lt import GsimLogicTree
from openquake.hazardlib.site import Site, SiteCollection

Floats = NDArray[np.float64]
Texts = NDArray[np.str_]

_DISTANCE_MEASURES = ("rrup", "rjb", "repi", "rhypo")
# A site must have depths to 1 and 2.5 km/s, though none of these models uses them.
_Z1PT0_M = 50
_Z2PT5_KM = 1


def main(task: Texts, **given: Any) -> dict[str, Floats | float]:
    """``task`` is motion or curves, and ``given`` are the arguments of that function."""
    return _motion(**given) if task == "motion" else _curves(**given)


def _motion(
    names: Texts, mag: Floats, km: Floats, vs30: Floats, depth: Floats, rake: Floats
) -> dict[str, Floats | float]:
    """ln median and sigma, for each model and each scenario. ``km`` serves as every measure of distance."""
    columns = {"mag": mag, "vs30": vs30, "hypo_depth": depth, "rake": rake, **dict.fromkeys(_DISTANCE_MEASURES, km)}
    motions_by_model = []
    for name in names:
        maker = simple_cmaker([valid.gsim(str(name))], ["PGA"])
        scenarios = maker.new_ctx(mag.size)
        for field, values in columns.items():
            if field in scenarios.dtype.names:
                scenarios[field] = values
        motions = []
        for row in range(mag.size):
            ln_median, sigma, _tau, _phi = maker.get_mean_stds([scenarios[row : row + 1]]).ravel()
            motions.append((ln_median, sigma))
        motions_by_model.append(motions)
    return {"motion": np.array(motions_by_model)}


def _curves(
    folder: Texts, lon: Floats, lat: Floats, vs30: Floats, levels: Floats, max_km: Floats
) -> dict[str, Floats | float]:
    """Yearly rates of exceedance at the sites, from the NRML files in ``folder``; and the time that they took."""
    converter = sourceconverter.SourceConverter(investigation_time=1, rupture_mesh_spacing=1, width_of_mfd_bin=0.1)
    groups = list(nrml.to_python(f"{folder}/source_model.xml", converter))
    logic_tree = GsimLogicTree(f"{folder}/ground_motion.xml")
    model_of_region = {region: models[0] for region, models in logic_tree.values.items()}
    points = [Point(*position) for position in zip(lon, lat, strict=True)]
    sites = SiteCollection([Site(point, float(vs30), _Z1PT0_M, _Z2PT5_KM, backarc=False) for point in points])
    within_reach = SourceFilter(sites, IntegrationDistance.new(str(max_km)))
    calculate = partial(calc_hazard_curves, truncation_level=3, investigation_time=1)

    first_source = groups[0].sources[0]
    calculate([first_source], within_reach, {"PGA": levels}, model_of_region)  # Compiles, which is not to be timed.
    started = time.perf_counter()
    probabilities = calculate(groups, within_reach, {"PGA": levels}, model_of_region)["PGA"]
    seconds = time.perf_counter() - started
    return {"seconds": seconds, "rates": -np.log1p(-probabilities.astype(float))}
