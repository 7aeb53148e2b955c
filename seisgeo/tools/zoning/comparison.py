"""The scaling law's map of PGA beside that of ``psha``."""

from functools import partial

import numpy as np

from seisgeo.geometry import Grid
from seisgeo.log import Log
from seisgeo.plots.hazard import law_against_integral
from seisgeo.products.result import Figures, Plot
from seisgeo.running.steps import Steps

_FACTOR = 1.5
_FEWEST_CELLS = 3


def compare_hazards(steps: Steps, log: Log) -> tuple[Figures, list[Plot]]:
    """No figures and no plot if either step was left out."""
    if steps.failed("hazard") or steps.failed("psha"):
        return {}, []
    law, integral = (steps.raster(step, "pga") for step in ("hazard", "psha"))
    grid: Grid | None = integral.grid()
    is_common = ~np.isnan(law.values + integral.values)
    if grid is None or np.count_nonzero(is_common) < _FEWEST_CELLS:
        return {}, []

    ratios = law.values[is_common] / integral.values[is_common]
    median = float(np.median(ratios))
    within = float(np.mean((ratios >= 1 / _FACTOR) & (ratios <= _FACTOR)))
    ranks = [field.values[is_common].argsort().argsort() for field in (law, integral)]
    log.note(
        f"The scaling law's PGA is {median:.2f} times the probabilistic one in the median, "
        f"and within a factor of 1.5 of it in {within:.0%} of the cells."
    )
    figures: Figures = {
        "law_over_psha": median,
        "law_within_factor": within,
        "law_rank_correlation": float(np.corrcoef(ranks).min()),
    }
    return figures, [Plot("comparison.png", partial(law_against_integral, grid, law.values, integral.values))]
