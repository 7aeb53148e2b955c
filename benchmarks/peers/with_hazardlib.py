"""Ground motion and hazard curves from OpenQuake's hazardlib."""

import time
from typing import Any

import numpy as np
from openquake.hazardlib import nrml, sourceconverter, valid
from openquake.hazardlib.calc.filters import IntegrationDistance, SourceFilter
from openquake.hazardlib.calc.hazard_curve import calc_hazard_curves
from openquake.hazardlib.contexts import simple_cmaker
from openquake.hazardlib.geo import Point
from openquake.hazardlib.gsim_lt import GsimLogicTree
from openquake.hazardlib.site import Site, SiteCollection


def main(task: Any, **given: Any) -> dict[str, Any]:
    """``task`` is motion or curves."""
    return _motion(**given) if task == "motion" else _curves(**given)


def _motion(names: Any, mag: Any, km: Any, vs30: Any, depth: Any, rake: Any) -> dict[str, Any]:
    found = []
    for name in names:
        maker = simple_cmaker([valid.gsim(str(name))], ["PGA"])
        context = maker.new_ctx(mag.size)
        columns = {"mag": mag, "vs30": vs30, "hypo_depth": depth, "rake": rake}
        for field, values in (columns | dict.fromkeys(("rrup", "rjb", "repi", "rhypo"), km)).items():
            if field in context.dtype.names:
                context[field] = values
        found.append([maker.get_mean_stds([context[k : k + 1]])[:2, 0, 0, 0] for k in range(mag.size)])
    return {"motion": np.array(found)}


def _curves(folder: Any, lon: Any, lat: Any, vs30: Any, levels: Any, max_km: Any) -> dict[str, Any]:
    converter = sourceconverter.SourceConverter(investigation_time=1, rupture_mesh_spacing=1, width_of_mfd_bin=0.1)
    groups = list(nrml.to_python(f"{folder}/source_model.xml", converter))
    models = {region: own[0] for region, own in GsimLogicTree(f"{folder}/ground_motion.xml").values.items()}
    sites = SiteCollection(
        [Site(Point(x, y), float(vs30), 50, 1, backarc=False) for x, y in zip(lon, lat, strict=True)]
    )
    reach = SourceFilter(sites, IntegrationDistance.new(str(max_km)))
    for count in (1, None):  # The first compiles.
        chosen = groups if count is None else [groups[0].sources[0]]
        started = time.perf_counter()
        curves = calc_hazard_curves(chosen, reach, {"PGA": levels}, models, truncation_level=3, investigation_time=1)
    return {"seconds": time.perf_counter() - started, "rates": -np.log1p(-curves["PGA"].astype(float))}
