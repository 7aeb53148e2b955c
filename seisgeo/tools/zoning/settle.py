"""What the steps take from the declustered events: the complete years, the window, and the sources' cap and depth.

It is settled twice: from all years, and from the earlier ones alone for the maps that are tested on the later ones.
"""

from dataclasses import dataclass

from seisgeo.catalog import CRUST_BOTTOM_KM, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.hazard import zoning_defaults
from seisgeo.hazard.defaults import USUAL_MAX_DEPTH_KM, is_below_usual_depths
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.events import Records
from seisgeo.reading.roles import stored_roles
from seisgeo.recurrence.level_search import EVENTS_FOR_LAW, levels_for_pattern, levels_from_mc
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.zoning_period import CompletePart, best_level
from seisgeo.scaling import choose_window
from seisgeo.toolkit.completeness import choose_completeness
from seisgeo.toolkit.shaking import choose_depth
from seisgeo.tools.zoning.frame import Frame


@dataclass(frozen=True)
class Settled:
    """The user's values, with the zoning's choices in place of those left open."""

    main_shocks: Catalog  # Of the selected years, complete or not.
    complete_events: int  # Within reach of the map; aftershocks too.
    completeness: Completeness  # Of the model of λ and b.
    pattern_completeness: Completeness

    law_level: CompletePart  # The scaling law and the failure cycle need one magnitude and one period.
    law_max_depth: float | None
    window: float

    max_mag: float
    depth: float


def settle(declustered: Records, frame: Frame, options: ZoningOptions, choices: Choices, log: Log) -> Settled:
    """``declustered`` has the events of the study area, of any year before ``--end``, with their roles."""
    events = declustered.catalog
    roles = stored_roles(declustered.fields)
    assert roles is not None
    given = Period.of(events, options.start, options.end)
    span = Period(given.start if options.start else frame.span.start, given.end if options.end else frame.span.end)
    main_shocks = events[roles.is_main_shock].select(start=span.start, end=span.end)
    if not len(main_shocks.select(min_mag=options.min_mag)):
        raise InputError("No main shock lies within the selected years and magnitudes. Widen the selection.")
    completeness = choose_completeness(main_shocks, span, options, choices, log, ample_events=EVENTS_FOR_LAW)
    complete = events[completeness.holds(events)]

    law_max_depth = options.max_depth
    if law_max_depth is None:
        law_max_depth = frame.max_depth if is_below_usual_depths(options.min_depth) else USUAL_MAX_DEPTH_KM
    law_level = _law_level(main_shocks.select(max_depth_km=law_max_depth), completeness, options)
    period = law_level.period
    law_events = events.select(start=period.start, end=period.end, min_mag=law_level.min_mag)
    return Settled(
        main_shocks=main_shocks,
        complete_events=int(frame.box.widened(zoning_defaults.REACH_KM).contains(complete.lon, complete.lat).sum()),
        completeness=completeness,
        pattern_completeness=levels_for_pattern(main_shocks, completeness),
        law_level=law_level,
        law_max_depth=law_max_depth,
        window=options.window or _choose_window(_or_all(law_events, events, law_max_depth), frame.cell, choices),
        max_mag=options.max_mag or _choose_max_mag(events, choices),
        depth=choose_depth(options.depth, _or_all(complete, complete, CRUST_BOTTOM_KM), choices),
    )


def _law_level(main_shocks: Catalog, completeness: Completeness, options: ZoningOptions) -> CompletePart:
    """The law is fitted window by window, so it can start from lower magnitudes than one law for the whole region."""
    if options.min_mag is not None or not len(main_shocks):
        return CompletePart(completeness.min_mag, completeness.period_of(completeness.min_mag))
    if not options.completeness:
        completeness = levels_from_mc(main_shocks, completeness.period)
    return best_level(main_shocks, completeness)


def _or_all(events: Catalog, fallback: Catalog, max_depth_km: float | None) -> Catalog:
    """The events down to a depth, or ``fallback`` if there is none."""
    shallow = events.select(max_depth_km=max_depth_km)
    return shallow if len(shallow) else fallback


def _choose_window(events: Catalog, cell: float, choices: Choices) -> float:
    window = zoning_defaults.local_window(choose_window(events), cell)
    return choices.choose("window", window, "a larger one would lend distant activity to quiet places")


def _choose_max_mag(events: Catalog, choices: Choices) -> float:
    cap = zoning_defaults.magnitude_cap(float(events.magnitude.max()))
    return choices.choose("max_mag", cap, "the largest magnitude of any year plus 0.5, up to 9.5; psha has its own")
