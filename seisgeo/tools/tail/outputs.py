"""The figures, table and plots of ``tail``. A magnitude that the data do not bound is null."""

import math
from collections.abc import Sequence
from functools import partial

from seisgeo.declarations import NOT_BOUNDED
from seisgeo.errors import InputError
from seisgeo.extremes.intervals import TailIntervals
from seisgeo.extremes.kijko import kijko_mmax
from seisgeo.extremes.rivals import Rival
from seisgeo.extremes.verdicts import bounded_parameters, is_credible_m_max
from seisgeo.options.declared import TailOptions
from seisgeo.plots.tail import laws_and_quantiles, threshold_stability
from seisgeo.products.result import Figures, Plot
from seisgeo.products.tables import Table
from seisgeo.tools.tail.fitting import GevCheck, Tail
from seisgeo.tools.tail.telling import interval_in_words


def tail_figures(tail: Tail, options: TailOptions) -> Figures:
    """Of the whole selection, or a zone's row."""
    surplus = tail.characteristic
    is_significant = surplus.is_significant(options.significance)
    return {
        "main_shocks": len(tail.main_shocks),
        "threshold": tail.threshold,
        "exceedances": len(tail.excesses),
        "rate": tail.fit.rate,
        "largest": tail.largest,
        **_interval_figures(tail.intervals),
        "quantile_in_words": interval_in_words(tail.intervals.quantile),
        "m_max_in_words": interval_in_words(tail.intervals.m_max),
        "fit_p_value": tail.fit_p_value,
        **_kijko_figures(tail),
        "characteristic_p_value": surplus.p_value,
        "characteristic_events": round(surplus.number) if is_significant else 0,
        "characteristic_from": surplus.magnitude if is_significant else math.nan,
        **_gev_figures(tail.gev),
    }


def _or_null(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _kijko_figures(tail: Tail) -> Figures:
    m_max, error = kijko_mmax(tail.excesses)
    if not is_credible_m_max(m_max, tail.largest, tail.excesses.step):
        return {"kijko_m_max": None, "kijko_error": None}
    return {"kijko_m_max": m_max, "kijko_error": error}


def _gev_figures(gev: GevCheck | InputError) -> Figures:
    if isinstance(gev, InputError):
        return {"note": str(gev)}
    return {"block_days": gev.block_days, "gev_location": gev.location, **_interval_figures(gev.intervals, "gev_")}


def _interval_figures(intervals: TailIntervals, prefix: str = "") -> Figures:
    figures: Figures = {}
    for name, interval in intervals._asdict().items():
        figures[f"{prefix}{name}"] = _or_null(interval.best)
        figures[f"{prefix}{name}_low"] = _or_null(interval.low)
        figures[f"{prefix}{name}_high"] = _or_null(interval.high)
    return figures


def rival_figures(rivals: Sequence[Rival], tail: Tail) -> Figures:
    """The best law's name, and a record for each law."""
    laws = []
    for rival in rivals:
        parameters = {name: _or_null(value) for name, value in bounded_parameters(rival, tail.excesses).items()}
        laws.append({"law": rival.name, "log_likelihood": rival.log_likelihood, "aic": rival.aic, **parameters})
    return {"best_law": rivals[0].name, "laws": laws}


def rival_table(rivals: Sequence[Rival], tail: Tail) -> Table:
    """laws.csv."""
    best = rivals[0]
    rows = []
    for rival in rivals:
        parameters = "; ".join(
            f"{name} {NOT_BOUNDED}" if math.isinf(value) else f"{name} {value:.4g}"
            for name, value in bounded_parameters(rival, tail.excesses).items()
        )
        rows.append((rival.name, rival.log_likelihood, rival.aic - best.aic, parameters))
    return Table("laws.csv", ("law", "log_likelihood", "aic_above_best", "parameters"), rows)


def plots(tail: Tail, rivals: Sequence[Rival], options: TailOptions) -> list[Plot]:
    """The laws, and the stability of the fit if any threshold was tried."""
    laws = Plot(
        "tail.png", partial(laws_and_quantiles, tail.excesses, tail.fit, tail.likely, rivals, options.probability)
    )
    if not tail.trials:
        return [laws]
    draw_stability = partial(threshold_stability, tail.trials, tail.threshold, options.probability, options.years)
    return [laws, Plot("stability.png", draw_stability)]
