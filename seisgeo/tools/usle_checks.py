"""What can make a map of A, B and C look right and be wrong."""

import numpy as np

from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.coverage import near_cut_edge
from seisgeo.geometry.precision import coordinate_step
from seisgeo.scaling import UsleFit, UsleMethod
from seisgeo.scaling.published import MIN_BIN_EVENTS
from seisgeo.scaling.unbiased import MIN_EVENTS
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes


def check_method(job: Job, catalog: Catalog, method: UsleMethod) -> None:
    """Warn of settings that do not suit the catalog."""
    step, finest = coordinate_step(catalog.lon, catalog.lat), method.sides[-1]
    if finest < step:
        job.warn(
            f"The finest cell, {finest:.3g}°, is below the precision of the coordinates, {step:.3g}°, so C comes out "
            "too low. Give fewer --levels or a larger --window."
        )
    first, last = method.mag_edges[0], method.mag_edges[-1]
    below = int((catalog.magnitude < first - MAGNITUDE_TOLERANCE).sum())
    above = int((catalog.magnitude >= last - MAGNITUDE_TOLERANCE).sum())
    if below + above:
        report = job.warn if below + above > 0.05 * len(catalog) else job.note
        report(f"Selected events outside --mag-edges {first:g} to {last:g}, and so in no bin: {below + above:,}.")


def check_fit(job: Job, whole: Catalog, nodes: Nodes, method: UsleMethod, fit: UsleFit) -> None:
    """Say where there is no estimate, or a doubtful one. ``whole`` is the catalog before any selection."""
    total, estimated = nodes.cells.size, int(fit.estimated.sum())
    need = f"{MIN_EVENTS} at complete magnitudes"
    if method.estimator == "published":
        need = f"{MIN_BIN_EVENTS} in each of two bins"
    remedy = "Give a larger --window, a lower --min-mag or a longer period."
    if not estimated:
        raise InputError(
            f"Every window has too few events for a fit, which needs {need}, spread over several bins and cells; the "
            f"fullest holds {fit.events.max():,.0f} of any. {remedy}"
        )
    if estimated < total:
        job.warn(
            f"{total - estimated:,} of {total:,} cells have no estimate: their windows hold too few events (a fit "
            f"needs {need}). {remedy}"
        )
    if raised := int((fit.incomplete & fit.estimated).sum()):
        job.note(f"In {raised:,} cells the lowest magnitudes were too few and were left out; see min_mag.tif.")
    if cut := int((near_cut_edge(whole.lon, whole.lat, nodes.lon, nodes.lat, method.window) & fit.estimated).sum()):
        job.warn(
            f"{cut:,} of the {estimated:,} estimated cells have windows that reach past an edge where the catalog "
            f"seems cut off, which lowers their A and C. Use a catalog that extends {method.window * 0.7:.2g}° beyond "
            "the map."
        )
    if odd := int(((fit.b <= 0) | (fit.c < 0) | (fit.c > 2 + np.fmax(0.1, 3 * fit.c_error))).sum()):
        job.warn(f"{odd:,} cells have B ≤ 0 or C outside 0 to 2: the law does not hold there. See misfit.tif.")
