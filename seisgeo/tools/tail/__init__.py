"""``seisgeo tail``: the law of the strongest earthquakes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering.among_selected import main_shocks_among
from seisgeo.extremes import fit_rivals
from seisgeo.extremes.verdicts import cap_for_hazard
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_zones
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import TailOptions
from seisgeo.plots.tail import ZoneTail, zone_tails
from seisgeo.products.checks import report_checks
from seisgeo.products.result import Figures, Plot, Product, Result
from seisgeo.reading.completeness import parse_completeness
from seisgeo.reading.regions import Zones
from seisgeo.recurrence.periods import Level
from seisgeo.toolkit.selection import period_figures, period_of, selection, selection_figures, warn_if_unsteady
from seisgeo.toolkit.zones import for_each_zone, zones_layer
from seisgeo.tools.tail.fitting import Tail, fit_tail, require_years_before_end
from seisgeo.tools.tail.outputs import plots, rival_figures, rival_table, tail_figures
from seisgeo.tools.tail.telling import check_of_quantile, tell_of_tail, warn_of_zones, warnings_of


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area
    zones: Zones | None
    table: Sequence[Level] | None = None  # Of --completeness.


def load(options: TailOptions, loader: Loader) -> Inputs:
    """Read the completeness table, the region, the zones and the catalog."""
    table = parse_completeness(options.completeness) if options.completeness else None
    area = load_area(options, loader)
    zones = load_zones(options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), area, zones, table)


def compute(inputs: Inputs, options: TailOptions, log: Log) -> Result:
    """Fit the tail of all selected main shocks, and then that of each zone."""
    log.stage("Fitting the tail", until=0.5 if inputs.zones else 1)
    choices = Choices(options, log)
    selected = selection(options, inputs.catalog, inputs.area, log)
    span = period_of(options, inputs.catalog)
    require_years_before_end(inputs.table or (), span)
    main_shocks = _main_shocks(inputs.catalog, selected, options)

    tail = fit_tail(main_shocks, span, inputs.table, options)
    if options.threshold is None:
        choices.choose("threshold", tail.threshold, "the lowest in the tail at which the Pareto law fits")
    tell_of_tail(tail, options, log)
    if options.start or options.end:  # Else the years have been chosen as complete.
        warn_if_unsteady(main_shocks.select(start=tail.period.start, min_mag=tail.threshold), tail.period, log)
    rivals = fit_rivals(tail.excesses)

    figures: Figures = {
        **selection_figures(selected),
        **period_figures(tail.period),
        **tail_figures(tail, options),
        **rival_figures(rivals, tail),
        **report_checks([check_of_quantile(tail)], log),
    }
    products: list[Product] = [rival_table(rivals, tail), *plots(tail, rivals, options)]
    if inputs.zones:
        log.stage("Fitting the zones")
        rows, tails = _fit_zones(inputs.zones, main_shocks, span, inputs.table, options, log)
        figures["zones"] = rows
        products.append(zones_layer(inputs.zones, rows, coloured_by="quantile"))
        if tails:
            laws = [ZoneTail(name, tail.excesses, tail.fit) for name, tail in tails]
            products.append(Plot("zone_tails.png", partial(zone_tails, laws)))
    return Result(figures, products, choices)


def _main_shocks(catalog: Catalog, selected: Flags, options: TailOptions) -> Catalog:
    """The selected events, less the aftershocks of any event of the period, even of one outside the region."""
    if options.declustering == "none":
        return catalog[selected]
    in_period = catalog.matches(
        start=options.start, end=options.end, min_depth_km=options.min_depth, max_depth_km=options.max_depth
    )
    return main_shocks_among(catalog[in_period], selected[in_period], options.declustering, seed=options.seed)


def _fit_zones(
    zones: Zones, main_shocks: Catalog, span: Period, table: Sequence[Level] | None, options: TailOptions, log: Log
) -> tuple[list[Figures], list[tuple[str, Tail]]]:
    """A row for every zone, and the names and tails of those that have one."""
    tails = []

    def figures_of_zone(number: int) -> Figures:
        inside = zones.regions[number].contains(main_shocks.lon, main_shocks.lat)
        tail = fit_tail(main_shocks[inside], span, table, options)
        tails.append((zones.names[number], tail))
        return {
            **tail_figures(tail, options),
            "max_mag": cap_for_hazard(tail.intervals.m_max.best),
            **period_figures(tail.period),
            "warnings": " ".join(warnings_of(tail, with_check=True).values()),
        }

    rows = for_each_zone(zones, figures_of_zone, log)
    warn_of_zones(tails, len(rows), log)
    return rows, tails
