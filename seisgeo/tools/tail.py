"""``seisgeo tail``: the law of the strongest earthquakes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering.among_selected import main_shocks_among
from seisgeo.errors import InputError
from seisgeo.extremes import Excesses, Pareto, find_characteristic, fit_gev, fit_gpd, fit_rivals, goodness_of_fit
from seisgeo.extremes.characteristic import Characteristic
from seisgeo.extremes.gev import DAYS_PER_YEAR, block_maxima, choose_block_years
from seisgeo.extremes.gpd import likely_laws
from seisgeo.extremes.intervals import TailIntervals, tail_intervals
from seisgeo.extremes.kijko import kijko_mmax
from seisgeo.extremes.rivals import Rival
from seisgeo.extremes.threshold import Trial, choose_threshold, try_complete_thresholds
from seisgeo.extremes.verdicts import cap_for_hazard, fits_badly, is_beyond_record, quantile_is_below_threshold
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_zones
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import TailOptions
from seisgeo.plots.tail import ZoneTail, laws_and_quantiles, threshold_stability, zone_tails
from seisgeo.products.result import Figures, Plot, Product, Result
from seisgeo.products.tables import Table
from seisgeo.reading.regions import Zones
from seisgeo.toolkit.selection import period_figures, period_of, selection, selection_figures, warn_if_unsteady
from seisgeo.toolkit.zones import for_each_zone, zones_layer


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area
    zones: Zones | None


@dataclass(frozen=True)
class _GevCheck:
    """The GEV of block maxima, as a second opinion on the Pareto law."""

    block_days: float
    location: float
    intervals: TailIntervals


@dataclass(frozen=True)
class _Tail:
    """All that is found for one set of main shocks."""

    main_shocks: Catalog
    trials: list[Trial]
    threshold: float
    excesses: Excesses
    fit: Pareto
    likely: Pareto  # Many laws at once, drawn by how well each explains the events. The intervals come from them.
    intervals: TailIntervals
    fit_p_value: float
    characteristic: Characteristic
    gev: _GevCheck | InputError  # The error says why there is none.


def load(options: TailOptions, loader: Loader) -> Inputs:
    """Read the region, the zones and the catalog."""
    area = load_area(options, loader)
    zones = load_zones(options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), area, zones)


def compute(inputs: Inputs, options: TailOptions, log: Log) -> Result:
    """Fit the tail of all selected main shocks, and then that of each zone."""
    log.stage("Fitting the tail", until=0.5 if inputs.zones else 1)
    choices = Choices(options, log)
    selected = selection(options, inputs.catalog, inputs.area, log)
    period = period_of(options, inputs.catalog)
    main_shocks = _main_shocks(inputs.catalog, selected, options)

    tail = _fit_tail(main_shocks, period, options)
    if options.threshold is None:
        choices.choose("threshold", tail.threshold, "the lowest at which the Pareto law fits")
    _tell_of_tail(tail, options, log)
    warn_if_unsteady(main_shocks.select(min_mag=tail.threshold).time, period, log)
    rivals = fit_rivals(tail.excesses)

    figures: Figures = {
        **selection_figures(selected),
        **period_figures(period),
        **_tail_figures(tail, options),
        **_rival_figures(rivals),
    }
    products: list[Product] = [_rival_table(rivals), *_plots(tail, rivals, options)]
    if inputs.zones:
        log.stage("Fitting the zones")
        rows, fitted_zones = _fit_zones(inputs.zones, main_shocks, period, options, log)
        figures["zones"] = rows
        products += _zone_products(inputs.zones, rows, fitted_zones)
    return Result(figures, products, choices)


def _main_shocks(catalog: Catalog, selected: Flags, options: TailOptions) -> Catalog:
    """The selected events, less the aftershocks of any event of the period, even of one outside the region."""
    if options.declustering == "none":
        return catalog[selected]
    in_period = catalog.matches(
        start=options.start, end=options.end, min_depth_km=options.min_depth, max_depth_km=options.max_depth
    )
    return main_shocks_among(catalog[in_period], selected[in_period], options.declustering)


def _fit_tail(main_shocks: Catalog, period: Period, options: TailOptions) -> _Tail:
    """The steps draw from one generator in turn, so changing their order would change the results."""
    rng = np.random.default_rng(options.seed)
    trials = try_complete_thresholds(main_shocks, period, rng, reaching_down_to=options.threshold)
    threshold = choose_threshold(trials).threshold if options.threshold is None else options.threshold
    excesses = Excesses.over(main_shocks.magnitude, threshold)
    fit = fit_gpd(excesses, period.years)
    if quantile_is_below_threshold(fit, options.probability, options.years):
        raise InputError(
            f"The quantile for --years {options.years:g} lies below the threshold, where the tail's law says nothing. "
            "Give more years, or a lower --threshold."
        )
    likely = likely_laws(excesses, fit, rng)
    intervals = tail_intervals(fit, likely, options.probability, options.years)
    fit_p_value = goodness_of_fit(excesses, fit, rng)
    characteristic = find_characteristic(excesses, rng)
    gev: _GevCheck | InputError
    try:
        gev = _check_by_gev(main_shocks, period, excesses, options, rng)
    except InputError as error:
        gev = error
    return _Tail(main_shocks, trials, threshold, excesses, fit, likely, intervals, fit_p_value, characteristic, gev)


def _check_by_gev(
    main_shocks: Catalog, period: Period, excesses: Excesses, options: TailOptions, rng: np.random.Generator
) -> _GevCheck:
    if options.block_days:
        block_years = options.block_days / DAYS_PER_YEAR
    else:
        block_years = choose_block_years(period.years, len(excesses))
    gev = fit_gev(block_maxima(main_shocks, period, block_years), block_years, rng, excesses.step)
    intervals = tail_intervals(gev.law, gev.likely, options.probability, options.years, location=gev.location)
    return _GevCheck(block_years * DAYS_PER_YEAR, gev.law.threshold, intervals)


def _tell_of_tail(tail: _Tail, options: TailOptions, log: Log) -> None:
    quantile = tail.intervals.quantile
    m_max = tail.intervals.m_max
    log.note(
        f"With probability {options.probability:g}, no event in {options.years:g} years exceeds M {quantile.best:.2f} "
        f"(90% interval {quantile.low:.2f} to {quantile.high:.2f})."
    )
    if math.isinf(m_max.best):
        log.warn("ξ is not negative, so M_max is unbounded. Use the quantile.")
    elif math.isinf(m_max.high):
        log.warn("ξ may be 0 or more, so M_max is unstable and its interval is unbounded. Use the quantile.")
    if is_beyond_record(quantile.best):
        log.warn(
            "The quantile is above any earthquake on record: the catalog is too short to show where the tail bends."
        )
    if fits_badly(tail.fit_p_value):
        log.warn(
            f"The Pareto law fits badly (p = {tail.fit_p_value:.3f}). See stability.png, and try a higher --threshold."
        )
    if isinstance(tail.gev, InputError):
        log.warn(str(tail.gev))


def _tail_figures(tail: _Tail, options: TailOptions) -> Figures:
    kijko_m_max, kijko_error = kijko_mmax(tail.excesses)
    surplus = tail.characteristic
    is_significant = surplus.is_significant(options.significance)
    return {
        "main_shocks": len(tail.main_shocks),
        "threshold": tail.threshold,
        "exceedances": len(tail.excesses),
        "rate": tail.fit.rate,
        "largest": float(tail.main_shocks.magnitude.max()),
        **_interval_figures(tail.intervals),
        "fit_p_value": tail.fit_p_value,
        "kijko_m_max": kijko_m_max,
        "kijko_error": kijko_error,
        "characteristic_p_value": surplus.p_value,
        "characteristic_events": round(surplus.number) if is_significant else 0,
        "characteristic_from": surplus.magnitude if is_significant else math.nan,
        **_gev_figures(tail.gev),
    }


def _gev_figures(gev: _GevCheck | InputError) -> Figures:
    if isinstance(gev, InputError):
        return {"note": str(gev)}
    return {"block_days": gev.block_days, "gev_location": gev.location, **_interval_figures(gev.intervals, "gev_")}


def _interval_figures(intervals: TailIntervals, prefix: str = "") -> Figures:
    figures: Figures = {}
    for name, interval in intervals._asdict().items():
        figures[f"{prefix}{name}"] = interval.best
        figures[f"{prefix}{name}_low"] = interval.low
        figures[f"{prefix}{name}_high"] = interval.high
    return figures


def _rival_figures(rivals: Sequence[Rival]) -> Figures:
    laws = [
        {"law": rival.name, "log_likelihood": rival.log_likelihood, "aic": rival.aic, **rival.parameters}
        for rival in rivals
    ]
    return {"best_law": rivals[0].name, "laws": laws}


def _rival_table(rivals: Sequence[Rival]) -> Table:
    best = rivals[0]
    rows = []
    for rival in rivals:
        parameters = "; ".join(f"{name} {value:.4g}" for name, value in rival.parameters.items())
        rows.append((rival.name, rival.log_likelihood, rival.aic - best.aic, parameters))
    return Table("laws.csv", ("law", "log_likelihood", "aic_above_best", "parameters"), rows)


def _plots(tail: _Tail, rivals: Sequence[Rival], options: TailOptions) -> list[Plot]:
    draw_laws = partial(laws_and_quantiles, tail.excesses, tail.fit, tail.likely, rivals, options.probability)
    plots = [Plot("tail.png", draw_laws)]
    if tail.trials:
        draw_stability = partial(threshold_stability, tail.trials, tail.threshold, options.probability, options.years)
        plots.append(Plot("stability.png", draw_stability))
    return plots


def _fit_zones(
    zones: Zones, main_shocks: Catalog, period: Period, options: TailOptions, log: Log
) -> tuple[list[Figures], list[ZoneTail]]:
    """A row for every zone, and the laws of those that have one."""
    fitted = []

    def figures_of_zone(number: int) -> Figures:
        inside = zones.regions[number].contains(main_shocks.lon, main_shocks.lat)
        tail = _fit_tail(main_shocks[inside], period, options)
        fitted.append(ZoneTail(zones.names[number], tail.excesses, tail.fit))
        return {**_tail_figures(tail, options), "max_mag": cap_for_hazard(tail.intervals.m_max.best)}

    rows = for_each_zone(zones, figures_of_zone, log)
    return rows, fitted


def _zone_products(zones: Zones, rows: Sequence[Figures], fitted: Sequence[ZoneTail]) -> list[Product]:
    """In the layer, a figure that is unbounded is null."""
    finite_rows = [{name: None if value == math.inf else value for name, value in row.items()} for row in rows]
    products: list[Product] = [zones_layer(zones, finite_rows, coloured_by="quantile")]
    if fitted:
        products.append(Plot("zone_tails.png", partial(zone_tails, fitted)))
    return products
