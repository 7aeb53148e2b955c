"""Mc, b and the rate of one set of events, by every method."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.recurrence.b_value import MIN_EVENTS, Estimate, estimate_b, estimate_b_bender, estimate_b_positive
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.defaults import choose_mc
from seisgeo.recurrence.mc_methods import mc_by_fit, mc_by_stability
from seisgeo.recurrence.periods import Level, completeness_table, latest_mc
from seisgeo.recurrence.rounding import magnitude_step
from seisgeo.recurrence.weichert_fit import Weichert, weichert

McMethod = Literal["auto", "curvature", "stability", "fit"]

_MC_METHODS: dict[McMethod, Callable[[Floats], float | None]] = {
    "curvature": mc_by_curvature,
    "stability": mc_by_stability,
    "fit": mc_by_fit,
}
_ROUNDING_ERROR = 1e-6


@dataclass(frozen=True)
class Survey:
    """What ``survey_recurrence`` finds. None stands for a method that gave no result."""

    events: int
    mc: float  # The one that the estimates of b start from.
    mc_by_method: Mapping[McMethod, float | None]
    rate: float  # Events a year from ``mc`` up.
    aki_utsu: Estimate
    bender: Estimate
    b_positive: Estimate | None
    table: Sequence[Level]
    weichert: Weichert | None


def survey_recurrence(
    catalog: Catalog,
    period: Period,
    *,
    max_mag: float,
    mc: float | None = None,
    mc_method: McMethod = "auto",
    table: Sequence[Level] | None = None,
) -> Survey:
    """Estimate Mc, b and the rate. Without ``mc``, ``mc_method`` finds it; without a ``table``, the rates give one."""
    magnitudes = catalog.magnitude
    if len(catalog) < MIN_EVENTS:
        raise InputError(f"{len(catalog)} events are too few: Mc and b need {MIN_EVENTS}. Widen the selection.")
    mc_by_method = {name: method(magnitudes) for name, method in _MC_METHODS.items()}
    mc_was_given = mc is not None
    if mc is None:
        mc = choose_mc(catalog, period) if mc_method == "auto" else mc_by_method[mc_method]
    if mc is None:
        raise InputError(f"--mc-method {mc_method} finds no Mc for these events. Choose curvature, or give --mc.")
    _refuse_empty_lowest_bin(magnitudes, mc)

    aki_utsu = estimate_b(magnitudes, mc=mc)
    bender = estimate_b_bender(magnitudes, mc=mc, max_mag=max_mag)
    b_positive = None
    with suppress(InputError):  # It has under half of the events to go on, which may be too few.
        b_positive = estimate_b_positive(magnitudes, mc=mc)

    fit = None
    if table:
        fit = weichert(catalog, table, period.end, max_mag)
    else:
        # The latest years may be complete from below the Mc of the whole period, and Weichert's fit can use them.
        lowest_level = mc if mc_was_given else min(mc, latest_mc(catalog))
        table = completeness_table(catalog, period, lowest_level)
        with suppress(InputError):  # Only a table that the user gave is refused for leaving too few events.
            fit = weichert(catalog, table, period.end, max_mag)
    return Survey(
        events=len(catalog),
        mc=mc,
        mc_by_method=mc_by_method,
        rate=aki_utsu.events / period.years,
        aki_utsu=aki_utsu,
        bender=bender,
        b_positive=b_positive,
        table=table,
        weichert=fit,
    )


def _refuse_empty_lowest_bin(magnitudes: Floats, mc: float) -> None:
    """An Mc a whole step below the smallest magnitude would make b too low."""
    if mc < magnitudes.min() - magnitude_step(magnitudes) + _ROUNDING_ERROR:
        raise InputError(f"--mc {mc:g} is below the smallest magnitude selected, {magnitudes.min():g}. Raise it.")
