"""The events that ``regime`` works from: their roles, and which of them are complete."""

from dataclasses import dataclass

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.clustering import guarded_clusters
from seisgeo.errors import InputError
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.reading.roles import Roles
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.rounding import placeholder_zeros
from seisgeo.toolkit.completeness import choose_completeness
from seisgeo.toolkit.selection import select_period, warn_if_incomplete, without_placeholders
from seisgeo.tools.regime.inputs import Inputs


@dataclass(frozen=True)
class Events:
    """They may lie anywhere."""

    span: Period  # Of the selection.
    recorded: Catalog  # All those of the selected years and depths, complete or not.
    roles: Roles  # Of ``recorded``.
    completeness: Completeness
    main_shocks: Catalog  # The complete ones.


def select_events(inputs: Inputs, options: RegimeOptions, choices: Choices, log: Log) -> Events:
    """Select by time and depth, tell the main shocks, and settle their completeness."""
    selected, span = select_period(options, inputs.catalog, log)
    recorded = without_placeholders(selected, options.min_mag, log)
    if not options.end:
        span = Period(span.start, span.end + np.timedelta64(1, "us"))  # An end is excluded, and the last event is not.
    roles = _roles(recorded, inputs, options, log)

    typical = recorded[roles.is_main_shock]
    if options.fit_on == "map":
        typical = inputs.area.typical_events(typical)
    _require_main_shocks(typical, options)
    completeness = choose_completeness(typical, span, options, choices, log)
    if "min_mag" not in choices.from_data:
        of_lowest_level = typical.select(start=completeness.period_of(completeness.min_mag).start)
        warn_if_incomplete(of_lowest_level, completeness.min_mag, log)

    is_before_end = recorded.matches(end=completeness.end)
    recorded = recorded[is_before_end]
    roles = roles[is_before_end]
    main_shocks = recorded[roles.is_main_shock & completeness.holds(recorded)]
    if not len(main_shocks):
        raise InputError(f"No event lies within the completeness table {completeness}. Check --completeness.")
    return Events(span, recorded, roles, completeness, main_shocks)


def _roles(recorded: Catalog, inputs: Inputs, options: RegimeOptions, log: Log) -> Roles:
    if options.count == "given":
        return Roles(np.ones(len(recorded), bool), np.ones(len(recorded), int))
    if inputs.roles is None:
        clusters = guarded_clusters(recorded, seed=options.seed, threads=options.threads)
        log.note(f"Declustered {len(recorded):,} events, of which {clusters.is_largest.sum():,} are main shocks.")
        return Roles(clusters.is_largest, clusters.size)
    is_selected = inputs.catalog.matches(
        start=options.start, end=options.end, min_depth_km=options.min_depth, max_depth_km=options.max_depth
    )
    return inputs.roles[is_selected][~placeholder_zeros(inputs.catalog.magnitude[is_selected])]


def _require_main_shocks(main_shocks: Catalog, options: RegimeOptions) -> None:
    if not len(main_shocks):
        raise InputError("None of the selected events is a main shock. Widen the selection, or give --count given.")
    if not len(main_shocks.select(min_mag=options.min_mag)):
        largest = main_shocks.magnitude.max()
        raise InputError(f"No event reaches --min-mag {options.min_mag:g}: the largest selected has M {largest:g}.")
