"""Mc and b from SeismoStats."""

from typing import Any

import numpy as np
from seismostats import analysis
from seismostats.utils import bin_to_precision


def main(magnitudes: Any, times: Any, mc: Any, table: Any, end: Any) -> dict[str, Any]:
    """For magnitudes in order of time, rounded to 0.1."""
    binned, mc = bin_to_precision(magnitudes, 0.1), float(mc)
    classic, positive = analysis.ClassicBValueEstimator(), analysis.BPositiveBValueEstimator()
    classic.calculate(binned, mc=mc, delta_m=0.1)
    positive.calculate(binned, mc=mc, delta_m=0.1)
    dates = list(times.astype("datetime64[us]"))
    weichert = analysis.estimate_b_weichert(
        binned, dates, table - [0.05, 0], mag_max=8.0, last_year=int(end), delta_m=0.1
    )
    return {
        "mc_curvature": analysis.estimate_mc_maxc(binned, fmd_bin=0.1)[0],
        "mc_stability": analysis.estimate_mc_b_stability(binned, delta_m=0.1)[0] or np.nan,
        "b": classic.b_value,
        "b_error": classic.std,
        "b_positive": positive.b_value,
        "weichert_b": weichert[0],
        "weichert_rate": weichert[2],
    }
