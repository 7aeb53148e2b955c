"""``seisgeo control-parameter``: η through time round a site."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period, day
from seisgeo.dynamics import Level, control_parameter, find_levels
from seisgeo.dynamics.changes import (
    MOST_STRONG_EVENTS,
    STRONG_BELOW_LARGEST,
    Change,
    changes_at,
    choose_strong_mag,
    strong_events,
)
from seisgeo.dynamics.control import events_needed, moving_mean
from seisgeo.errors import InputError
from seisgeo.geometry.area import EVERYWHERE
from seisgeo.geometry.sphere import distance_km
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ControlParameterOptions
from seisgeo.plots.dynamics import eta_through_time
from seisgeo.products.result import Figures, Plot, Product, Result
from seisgeo.products.tables import Table
from seisgeo.scaling import fit_usle
from seisgeo.scaling.defaults import method_for_circle
from seisgeo.toolkit.selection import period_figures, require_spread, select_magnitudes, select_period, warn_if_unsteady
from seisgeo.toolkit.sites import choose_place, too_few_near

_LEVEL_COLUMNS = ("start", "end", "events", "log_eta", "error", "stable")
_CHANGE_COLUMNS = ("time", "magnitude", "log_eta_before", "log_eta_after", "ratio", "level", "days_to_settle")
_SLOPE_DECIMALS = 3
_ETA_DECIMALS = 4


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog


def load(options: ControlParameterOptions, loader: Loader) -> Inputs:
    """Read the catalog."""
    return Inputs(load_catalog(options.catalog, options, loader))


def compute(inputs: Inputs, options: ControlParameterOptions, log: Log) -> Result:
    """Follow η round the site, cut it into levels, and compare the levels on both sides of each strong event."""
    log.stage("Following η")
    choices = Choices(options, log)
    in_period, period = select_period(options, inputs.catalog, log)
    site = options.site or choose_place("site", in_period, options.radius, choices)
    events, min_mag = _select_round_site(in_period, period, site, options, choices, log)
    require_spread(events)
    warn_if_unsteady(events, period, log)
    b, c = _slopes(in_period, min_mag, period, site, options, choices)

    log_eta = control_parameter(events, b=b, c=c)
    after_first = events[1:]  # Those that have an η.
    mean_log_eta = moving_mean(log_eta, options.average)
    levels = find_levels(after_first.time, log_eta, options.average)
    strong = _select_strong(events, options.strong_mag, choices, log)
    changes = changes_at(strong, levels)
    _tell_of_changes(changes, log)

    level_table = _level_table(levels)
    change_table = _change_table(changes)
    figures: Figures = {
        **period_figures(period),
        "events": len(events),
        "b": b,
        "c": c,
        "log_eta_mean": log_eta.mean(),
        "stable_periods": sum(level.stable for level in levels),
        "periods": _named_rows(level_table),
        "changes": _named_rows(change_table),
    }
    products: list[Product] = [
        _eta_table(after_first, log_eta, mean_log_eta),
        level_table,
        change_table,
        Plot("control.png", partial(eta_through_time, after_first.time, log_eta, mean_log_eta, levels, strong)),
    ]
    return Result(figures, products, choices)


def _select_round_site(
    in_period: Catalog,
    period: Period,
    site: tuple[float, float],
    options: ControlParameterOptions,
    choices: Choices,
    log: Log,
) -> tuple[Catalog, float]:
    """The events within ``--radius`` from the minimum magnitude up, and that magnitude."""
    needed = events_needed(options.average)
    near = in_period[distance_km(in_period.lon, in_period.lat, *site) <= options.radius]
    if len(near) < needed:
        raise too_few_near(len(near.select(min_mag=options.min_mag)), needed, "--site", in_period)
    events, min_mag = select_magnitudes(near, period, EVERYWHERE, options.min_mag, choices, log)
    if len(events) < needed:
        raise too_few_near(len(near.select(min_mag=min_mag)), needed, "--site", in_period)
    return events, min_mag


def _slopes(
    in_period: Catalog,
    min_mag: float,
    period: Period,
    site: tuple[float, float],
    options: ControlParameterOptions,
    choices: Choices,
) -> tuple[float, float]:
    """B and C: each as given, or else from a fit of the law at the site."""
    b, c = options.b_value, options.fractal_dimension
    if b is not None and c is not None:
        return b, c
    complete = in_period.select(min_mag=min_mag)
    fit = fit_usle(complete, *site, years=period.years, method=method_for_circle(complete, min_mag, options.radius))
    if not fit.estimated.item():
        raise InputError(
            "The events round --site are too few to estimate B and C. Give --b-value and --fractal-dimension."
        )
    reason = "from the Unified Scaling Law at the site"
    if b is None:
        b = choices.choose("b_value", round(float(fit.b.item()), _SLOPE_DECIMALS), reason)
    if c is None:
        c = choices.choose("fractal_dimension", round(float(fit.c.item()), _SLOPE_DECIMALS), reason)
    return b, c


def _select_strong(events: Catalog, strong_mag: float | None, choices: Choices, log: Log) -> Catalog:
    if strong_mag is None:
        reason = f"{STRONG_BELOW_LARGEST:g} below the largest event"
        strong_mag = choices.choose("strong_mag", choose_strong_mag(events), reason)
    strong = strong_events(events, strong_mag)
    if strong.are_cut_short:
        log.warn(f"Only the {MOST_STRONG_EVENTS} largest events from --strong-mag up are listed.")
    return strong.events


def _tell_of_changes(changes: Sequence[Change], log: Log) -> None:
    for change in changes:
        by_how_much = "" if change.ratio is None else f" ({change.ratio:.0%} of the one before)"
        log.note(f"After M {change.magnitude:g} on {day(change.time)} the level is {change.verdict}{by_how_much}.")


def _eta_table(events: Catalog, log_eta: Floats, mean_log_eta: Floats) -> Table:
    columns = {
        "time": np.datetime_as_string(events.time, "s", "UTC").tolist(),
        "magnitude": events.magnitude.tolist(),
        "log_eta": log_eta.round(_ETA_DECIMALS).tolist(),
        "moving_mean": mean_log_eta.round(_ETA_DECIMALS).tolist(),
    }
    return Table.of_columns("eta.csv", columns)


def _level_table(levels: Sequence[Level]) -> Table:
    rows = [
        (_timestamp(level.start), _timestamp(level.end), level.events, level.log_eta, level.error, level.stable)
        for level in levels
    ]
    return Table("periods.csv", _LEVEL_COLUMNS, rows)


def _change_table(changes: Sequence[Change]) -> Table:
    rows = [
        (
            _timestamp(change.time),
            change.magnitude,
            change.before.log_eta if change.before else None,
            change.after.log_eta if change.after else None,
            change.ratio,
            change.verdict,
            change.days_to_settle,
        )
        for change in changes
    ]
    return Table("changes.csv", _CHANGE_COLUMNS, rows)


def _named_rows(table: Table) -> list[Figures]:
    return [dict(zip(table.names, row, strict=True)) for row in table.rows]


def _timestamp(time: np.datetime64) -> str:
    return str(np.datetime_as_string(time, "s", "UTC"))
