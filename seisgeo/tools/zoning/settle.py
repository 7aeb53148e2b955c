"""The area, the grid, the period and the magnitudes that all steps of a zoning share."""

from dataclasses import dataclass
from pathlib import PurePath

from seisgeo.catalog import Catalog, Period, day
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import all_nodes
from seisgeo.hazard import zoning_defaults
from seisgeo.hazard.zoning_defaults import MIN_EVENTS, REACH_KM
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.result import Figures
from seisgeo.reading.files import name_of
from seisgeo.recurrence.zoning_period import SHORT_YEARS, choose_complete_part, whole_days
from seisgeo.scaling import choose_window
from seisgeo.toolkit.selection import require_spread, selection, selection_figures, without_placeholders
from seisgeo.toolkit.shaking import choose_depth, choose_max_depth, soil_at
from seisgeo.tools.zoning.inputs import Inputs


@dataclass(frozen=True)
class Settled:
    """What the steps are given."""

    options: ZoningOptions  # The user's, with the zoning's choices in place of those left open.
    box: Extent
    cell: float
    period: Period
    figures: Figures


@dataclass(frozen=True)
class _Complete:
    """The events that the maps are made from."""

    events: Catalog
    min_mag: float
    period: Period


def settle(inputs: Inputs, options: ZoningOptions, choices: Choices, log: Log) -> Settled:
    """Fill in what the user left open."""
    whole = without_placeholders(inputs.catalog, options.min_mag, log)
    box = inputs.area.box or _choose_extent(whole, options, choices, log)
    area = inputs.area if inputs.area.box else Area(extent=box)
    cell = options.cell or choices.choose("cell", zoning_defaults.cell_for_zoning(box), "it suits the size of the map")
    nodes = all_nodes(area, cell)
    soil_at(options.vs30, inputs.vs30_map, nodes.lon, nodes.lat, choices, log)  # Refuses a bad map of Vs30 early.

    reach = Area(extent=box.widened(REACH_KM))
    selected = selection(options, whole, reach, log)
    around = whole[reach.contains(whole.lon, whole.lat)]
    max_depth = choose_max_depth(options.max_depth, around, choices, min_depth=options.min_depth)
    around = around.select(min_depth_km=options.min_depth, max_depth_km=max_depth)
    complete = _complete_events(around, Period.of(whole), options, choices, log)
    _settle_sources(complete.events, around, cell, options, choices)
    choices.use("title", options.title or _default_title(options))

    figures = selection_figures(selected) | {
        "events": len(complete.events),
        "start": day(complete.period.start),
        "end": day(complete.period.end),
        "mc": complete.min_mag,
        "cell": cell,
    }
    return Settled(ZoningOptions(**choices.as_used()), box, cell, complete.period, figures)


def _choose_extent(whole: Catalog, options: ZoningOptions, choices: Choices, log: Log) -> Extent:
    selected = whole[selection(options, whole, Area(), log)]
    require_spread(selected)
    extent = Extent.between(*choices.use("extent", zoning_defaults.extent_of_most_events(selected)))
    log.note(f"Chose the extent {extent}, which holds nearly all events.")
    return extent


def _complete_events(around: Catalog, span: Period, options: ZoningOptions, choices: Choices, log: Log) -> _Complete:
    """``span`` is that of the whole catalog, and stands in for dates that were not given."""
    events = around.select(start=options.start, end=options.end, min_mag=options.min_mag)
    if len(events) < MIN_EVENTS:
        raise InputError(
            f"{len(events)} selected events lie within {REACH_KM:g} km of the map; a zoning needs {MIN_EVENTS}. "
            "Widen the selection."
        )
    require_spread(events)
    days = whole_days(span)
    allowed = Period.between(options.start or day(days.start), options.end or day(days.end))
    part = choose_complete_part(
        events, allowed, min_mag=options.min_mag, keep_start=bool(options.start), keep_end=bool(options.end)
    )

    first_day = day(part.period.start)
    day_after = day(part.period.end)
    if options.min_mag is None:
        choices.choose("min_mag", part.min_mag, "the catalog looks complete from there")
    if not (options.start and options.end):
        log.note(f"Chose the period {first_day} to {day_after}: M {part.min_mag:g} is recorded steadily through it.")
    start = choices.use("start", options.start or f"{first_day}T00:00:00")
    end = choices.use("end", options.end or f"{day_after}T00:00:00")
    period = Period.between(start, end)
    if period.years < SHORT_YEARS:
        log.warn(
            f"The period has only {period.years:.1f} years, so the hazard maps may mostly show a few recent sequences."
        )
    return _Complete(events.select(start=start, end=end, min_mag=part.min_mag), part.min_mag, period)


def _settle_sources(
    complete: Catalog, of_any_year: Catalog, cell: float, options: ZoningOptions, choices: Choices
) -> None:
    """The window of the scaling law, and the sources' largest magnitude and depth."""
    if options.window is None:
        window = zoning_defaults.local_window(choose_window(complete), cell)
        choices.choose("window", window, "a larger one would lend distant activity to quiet places")
    if options.max_mag is None:
        cap = zoning_defaults.magnitude_cap(float(of_any_year.magnitude.max()))
        choices.choose("max_mag", cap, "the largest magnitude of any year plus 0.5, up to 9.5")
    choose_depth(options.depth, complete, choices)


def _default_title(options: ZoningOptions) -> str:
    """The name of the region's file, or else of the catalog's."""
    assert options.catalog
    return PurePath(name_of(options.region or options.catalog[0]).removesuffix(".gz")).stem
