"""``seisgeo recurrence``: Mc, b and rates."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog, Period, day
from seisgeo.declarations.catalogs import RECURRENCE
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import cell_for_map, choose_nodes
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_zones
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RecurrenceOptions
from seisgeo.plots.recurrence import FittedLaw, recurrence_by_zone, recurrence_diagnostics
from seisgeo.products.maps import Map
from seisgeo.products.result import Figures, Plot, Product, Result
from seisgeo.products.scale import Scale
from seisgeo.products.tables import Table
from seisgeo.reading.completeness import parse_completeness
from seisgeo.reading.regions import Zones
from seisgeo.recurrence import Weichert, choose_min_mag, map_mc, mc_by_curvature, mc_through_time
from seisgeo.recurrence.defaults import McVerdict, choose_map_radius_km, choose_max_mag, judge_mc
from seisgeo.recurrence.mc_methods import MAP_EVENTS, MIN_MAP_EVENTS
from seisgeo.recurrence.periods import Level, table_from
from seisgeo.recurrence.survey import Survey, survey_recurrence
from seisgeo.toolkit.selection import (
    period_figures,
    period_of,
    selection,
    selection_figures,
    warn_if_unsteady,
    without_placeholders,
)
from seisgeo.toolkit.zones import for_each_zone, zones_layer


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area
    zones: Zones | None
    table: Sequence[Level] | None  # Of --completeness.


def load(options: RecurrenceOptions, loader: Loader) -> Inputs:
    """Read the completeness table, the region, the zones and the catalog."""
    table = parse_completeness(options.completeness) if options.completeness else None
    area = load_area(options, loader, cell=options.cell)
    zones = load_zones(options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), area, zones, table)


def compute(inputs: Inputs, options: RecurrenceOptions, log: Log) -> Result:
    """Estimate Mc and b for the selection and for each zone, and follow Mc through time and over the map."""
    log.stage("Estimating Mc and b", until=0.5)
    choices = Choices(options, log)
    catalog = without_placeholders(inputs.catalog, options.min_mag, log)
    selected = selection(options, catalog, inputs.area, log)
    events = catalog[selected]
    period = period_of(options, catalog)

    survey_of = partial(
        survey_recurrence,
        period=period,
        max_mag=_max_mag(events, options.max_mag, choices),
        mc=options.mc,
        mc_method=options.mc_method,
        table=_given_table(inputs.table, period, options),
    )
    survey = survey_of(events)
    _tell_of_completeness(survey.mc, events, period, options, log)
    mc_history = mc_through_time(events)
    figures = selection_figures(selected) | period_figures(period) | _survey_figures(survey)
    products: list[Product] = [
        Plot("recurrence.png", partial(recurrence_diagnostics, events, period, survey, mc_history)),
        _completeness_table(survey.table),
        _mc_history_table(*mc_history),
        _counts_table(survey.weichert),
    ]
    if inputs.zones:
        figures["zones"], zone_products = _survey_zones(inputs.zones, events, survey_of, log)
        products += zone_products

    log.stage("Mapping Mc")
    mc_map = _mc_map(catalog, events, inputs.area, period, options, choices, log)
    return Result(figures, [mc_map, *products], choices)


def _max_mag(events: Catalog, given: float | None, choices: Choices) -> float:
    if given is None:
        return choices.choose("max_mag", choose_max_mag(events.magnitude), "the largest magnitude plus 0.5")
    largest = events.magnitude.max()
    if given < largest:
        raise InputError(f"--max-mag {given:g} is below the largest magnitude selected, {largest:g}. Raise it.")
    return given


def _given_table(table: Sequence[Level] | None, period: Period, options: RecurrenceOptions) -> Sequence[Level] | None:
    """The user's table. Its years before the first event count, unless --start has cut them off."""
    if not table:
        return None
    for _, start in table:
        if start >= period.end:
            raise InputError(f"--completeness has a period from {day(start)}, but the events end on {day(period.end)}.")
    return table_from(table, period.start) if options.start else table


def _tell_of_completeness(mc: float, events: Catalog, period: Period, options: RecurrenceOptions, log: Log) -> None:
    by_curvature = mc_by_curvature(events.magnitude)
    through_period = choose_min_mag(events, period)
    verdict = judge_mc(mc, by_curvature=by_curvature, through_period=through_period)
    if verdict is McVerdict.INCOMPLETE:
        log.warn(f"The catalog looks incomplete below M {by_curvature:g}, so b from {mc:g} up is too low.")
    elif verdict is McVerdict.COMPLETE_IN_BEST_YEARS:
        log.warn(
            f"Mc {mc:g} holds for the best recorded years only; "
            f"through the whole period it is about {through_period:g}. "
            f"b and the rate may be too low: give --mc {through_period:g} or a later --start, "
            "or use Weichert's figures."
        )
    elif options.mc is None and options.mc_method == "auto" and mc > by_curvature:
        log.note(f"Mc is {mc:g} through the whole period; maximum curvature speaks for the best recorded years only.")
    warn_if_unsteady(events.select(min_mag=mc), period, log)


def _survey_figures(survey: Survey) -> Figures:
    figures: Figures = {
        "events": survey.events,
        "mc": survey.mc,
        **{f"mc_{method}": mc for method, mc in survey.mc_by_method.items()},
        "events_complete": survey.aki_utsu.events,
        "rate": survey.rate,
        "b": survey.aki_utsu.b,
        "b_error": survey.aki_utsu.error,
        "b_bender": survey.bender.b,
        "b_bender_error": survey.bender.error,
        "b_positive": survey.b_positive.b if survey.b_positive else None,
        "b_positive_error": survey.b_positive.error if survey.b_positive else None,
    }
    if fit := survey.weichert:
        figures |= {
            "weichert_min_mag": min(magnitude for magnitude, _ in survey.table),
            "weichert_b": float(fit.b),
            "weichert_b_error": float(fit.b_error),
            "weichert_rate": float(fit.rate),
            "weichert_rate_error": float(fit.rate_error),
        }
    return figures


def _survey_zones(
    zones: Zones, events: Catalog, survey_of: Callable[[Catalog], Survey], log: Log
) -> tuple[list[Figures], list[Product]]:
    """The figures of each zone, and the layer and the plot that show them."""
    laws: list[FittedLaw] = []

    def figures_of(number: int) -> Figures:
        inside = events[zones.regions[number].contains(events.lon, events.lat)]
        survey = survey_of(inside)
        laws.append(FittedLaw(zones.names[number], inside.magnitude, survey.mc, survey.aki_utsu))
        return _survey_figures(survey)

    rows = for_each_zone(zones, figures_of, log)
    products: list[Product] = [zones_layer(zones, rows, coloured_by="b")]
    if laws:
        products.append(Plot("zone_recurrence.png", partial(recurrence_by_zone, laws)))
    return rows, products


def _mc_map(
    catalog: Catalog,
    events: Catalog,
    area: Area,
    period: Period,
    options: RecurrenceOptions,
    choices: Choices,
    log: Log,
) -> Map:
    """Mc in the cells that hold selected ``events``. Their neighbours in the ``catalog`` may lie outside the area."""
    cell = options.cell or choices.choose("cell", cell_for_map(area, events), "it suits the size of the map")
    radius_km = options.radius or choices.choose("radius", choose_map_radius_km(cell), "five cells, up to 500 km")
    nodes = choose_nodes(area, cell, events, all_cells=False, required=False)
    neighbours = catalog.select(
        start=options.start,
        end=options.end,
        min_mag=options.min_mag,
        min_depth_km=options.min_depth,
        max_depth_km=options.max_depth,
    )
    mc = map_mc(neighbours, nodes.lon, nodes.lat, radius_km=radius_km, threads=options.threads, progress=log.progress)
    if np.isnan(mc).all():
        log.warn(
            f"mc.tif is empty: no cell has {MIN_MAP_EVENTS} events within {radius_km:g} km. Give a larger --radius."
        )
    note = f"{day(period.start)} to {day(period.end)}; the {MAP_EVENTS} nearest events within {radius_km:g} km."
    return Map.on_nodes(RECURRENCE.output("mc"), nodes, mc, Scale.fitting(mc, "cividis_r"), note)


def _completeness_table(table: Sequence[Level]) -> Table:
    rows = [(magnitude, day(start)) for magnitude, start in table]
    return Table("completeness.csv", ("magnitude", "complete_from"), rows)


def _mc_history_table(first_times: Times, last_times: Times, mc: Floats) -> Table:
    return Table.of_columns(
        "mc_time.csv", {"first_day": map(day, first_times), "last_day": map(day, last_times), "mc": mc}
    )


def _counts_table(fit: Weichert | None) -> Table:
    rows = []
    if fit:
        rows = list(zip(fit.magnitudes, fit.counts, fit.years.round(3), fit.counts / fit.years, strict=True))
    return Table("counts.csv", ("magnitude", "events", "complete_years", "rate"), rows)
