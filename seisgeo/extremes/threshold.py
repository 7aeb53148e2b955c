"""Choosing the threshold by goodness of fit."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.extremes.excesses import Excesses
from seisgeo.extremes.gpd import Pareto, fit_gpd, goodness_of_fit

_FEWEST, _MOST = 30, 1000


@dataclass(frozen=True)
class Trial:
    """The fit at one threshold."""

    threshold: float
    exceedances: int
    fit: Pareto
    p_value: float


def try_thresholds(magnitudes: Floats, lowest: float, years: float, rng: np.random.Generator) -> list[Trial]:
    """Every tenth of a magnitude from ``lowest`` that leaves from 30 to about 1,000 events and gives a fit."""
    ordered, trials = np.sort(magnitudes)[::-1], []
    if ordered.size >= _FEWEST:
        first = np.ceil(max(lowest, ordered[min(_MOST, ordered.size) - 1]) * 10 - 0.05)
        for threshold in np.arange(first, ordered[_FEWEST - 1] * 10 + 1e-3) / 10:
            with suppress(InputError):
                fit = fit_gpd(own := Excesses.over(magnitudes, threshold), years)
                trials.append(Trial(float(threshold), len(own), fit, goodness_of_fit(own, fit, rng, 200)))
    return trials


def choose_threshold(trials: list[Trial]) -> Trial:
    """The lowest whose fit passes at 10% while the next two pass at 5%; else the one that fits best."""
    if not trials:
        raise InputError(
            f"No threshold leaves {_FEWEST} main shocks of complete magnitudes with a fit that converges. Widen the "
            "selection, or give --threshold."
        )
    passing = (
        own
        for k, own in enumerate(trials)
        if own.p_value > 0.1 and all(later.p_value > 0.05 for later in trials[k + 1 : k + 3])
    )
    return next(passing, max(trials, key=lambda own: own.p_value))
