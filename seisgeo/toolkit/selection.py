"""Selecting events by time, depth, magnitude and place, the same way in every tool."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog, Period, day
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.products.result import Figures
from seisgeo.recurrence import choose_min_mag, find_shortfall, mc_by_curvature
from seisgeo.recurrence.defaults import NOTABLE_MC_GAP
from seisgeo.recurrence.rounding import placeholder_zeros

_ONE_PLACE_DEGREES = 1e-5  # About a metre.


@dataclass(frozen=True, match_args=False)
class SelectionOptions(Protocol):
    """The options of any tool that selects events."""

    start: str | None
    end: str | None
    min_mag: float | None
    min_depth: float | None
    max_depth: float | None


def selection_tests(options: SelectionOptions, catalog: Catalog, area: Area) -> dict[str, Flags]:
    """Which events pass each of the options that select."""
    _require_depth_range(options)
    return {
        "--start and --end": catalog.matches(start=options.start, end=options.end),
        "--min-depth": catalog.matches(min_depth_km=options.min_depth),
        "--max-depth": catalog.matches(max_depth_km=options.max_depth),
        "--min-mag": catalog.matches(min_mag=options.min_mag),
        "--region and --extent": area.contains(catalog.lon, catalog.lat),
    }


def selection(options: SelectionOptions, catalog: Catalog, area: Area, log: Log) -> Flags:
    """Which events pass every option that selects. If none does, the error names the option that left none."""
    _require_depths(options, catalog)
    selected = np.ones(len(catalog), bool)
    for flags, passed in selection_tests(options, catalog, area).items():
        if selected.any() and not (selected & passed).any():
            left = catalog[selected]
            span = Period.of(left)
            raise InputError(
                f"No event is left by {flags}. "
                f"Before that there are {len(left):,}, from {day(span.start)} to {day(span.end)}, "
                f"up to M {left.magnitude.max():g}, at {Extent.around(left.lon, left.lat)}."
            )
        selected &= passed
    _warn_if_depthless(options, catalog, log)
    _warn_of_unknown_depths(options, catalog, area, log)
    return selected


def selection_figures(selected: Flags) -> Figures:
    """What a tool that calls ``selection`` reports of it."""
    return {"not_selected": int((~selected).sum())}


def period_of(options: SelectionOptions, catalog: Catalog) -> Period:
    """The time that rates are divided by. The whole catalog's first and last event stand in for missing dates."""
    period = Period.of(catalog, options.start, options.end)
    if period.years <= 0:
        raise InputError("The events span no time, so they have no rate. Check their times, or give --start and --end.")
    return period


def period_figures(period: Period) -> Figures:
    """What a tool that calls ``period_of`` or ``select_period`` reports of it."""
    return {"start": str(period.start), "end": str(period.end), "years": period.years}


def select_period(options: SelectionOptions, catalog: Catalog, log: Log) -> tuple[Catalog, Period]:
    """The events within ``--start``, ``--end`` and the limits of depth, wherever they lie, and their period."""
    _require_depth_range(options)
    _require_depths(options, catalog)
    in_period = catalog.select(start=options.start, end=options.end)
    if not len(in_period):
        span = Period.of(catalog)
        raise InputError(
            f"No event falls within --start and --end: the catalog runs from {day(span.start)} to {day(span.end)}."
        )
    shallow = in_period.select(max_depth_km=options.max_depth)
    if not len(shallow):
        raise InputError(
            f"No event is within --max-depth {options.max_depth:g} km: "
            f"the least depth is {in_period.depth_km.min():g} km."
        )
    in_layer = shallow.select(min_depth_km=options.min_depth)
    if not len(in_layer):
        raise InputError(f"None of the {len(shallow):,} selected events is below --min-depth {options.min_depth:g} km.")
    _warn_if_depthless(options, in_period, log)
    _warn_of_unknown_depths(options, in_period, Area(), log)
    return in_layer, period_of(options, catalog)


def _require_depth_range(options: SelectionOptions) -> None:
    if options.min_depth is not None and options.max_depth is not None and options.min_depth >= options.max_depth:
        raise InputError(
            f"--min-depth ({options.min_depth:g} km) must be less than --max-depth ({options.max_depth:g} km)."
        )


def _require_depths(options: SelectionOptions, catalog: Catalog) -> None:
    if options.min_depth is not None and np.isnan(catalog.depth_km).all():
        raise InputError("The catalog has no depths, so --min-depth leaves no event. Name them with --depth-column.")


def _warn_of_unknown_depths(options: SelectionOptions, catalog: Catalog, area: Area, log: Log) -> None:
    """Count the events that would have been selected, but that ``--min-depth`` leaves out for want of a depth."""
    if options.min_depth is None:
        return
    depthless = catalog[np.isnan(catalog.depth_km)]
    depthless = depthless.select(start=options.start, end=options.end, min_mag=options.min_mag)
    if left_out := int(area.contains(depthless.lon, depthless.lat).sum()):
        log.warn(f"--min-depth left out {left_out:,} events that have no depth.")


def _warn_if_depthless(options: SelectionOptions, catalog: Catalog, log: Log) -> None:
    if options.max_depth is not None and np.isnan(catalog.depth_km).all():
        log.warn("The catalog has no depths, so --max-depth left nothing out. --depth-column names their column.")


def without_placeholders(catalog: Catalog, min_mag: float | None, log: Log) -> Catalog:
    """The catalog without magnitudes of 0 that stand for none, which would pass for the most frequent one."""
    zeros = placeholder_zeros(catalog.magnitude)
    if zeros.all():
        raise InputError("Every magnitude is 0. Name the right column with --mag-column.")
    if not zeros.any():
        return catalog
    if min_mag is None or min_mag <= 0:
        log.warn(f"{zeros.sum():,} magnitudes of exactly 0 are far too many to be measured, and were left out.")
    return catalog[~zeros]


def select_magnitudes(
    catalog: Catalog, period: Period, area: Area, min_mag: float | None, choices: Choices, log: Log
) -> tuple[Catalog, float]:
    """The events from the minimum magnitude up, and that magnitude. It is chosen for the area if it was not given."""
    catalog = without_placeholders(catalog, min_mag, log)
    typical = area.typical_events(catalog)
    if min_mag is None:
        best_mc = mc_by_curvature(typical.magnitude)
        min_mag = choose_min_mag(typical, period)
        reason = "the catalog looks complete from there"
        if min_mag > best_mc + NOTABLE_MC_GAP:
            reason += f" through the period; its best years, which --start and --end can pick, allow about {best_mc:g}"
        choices.choose("min_mag", min_mag, reason)
    else:
        warn_if_incomplete(typical, min_mag, log)
    selected = catalog.select(min_mag=min_mag)
    if not len(selected):
        raise InputError(
            f"No event reaches --min-mag {min_mag:g}: the largest selected has M {catalog.magnitude.max():g}."
        )
    return selected, min_mag


def warn_if_incomplete(events: Catalog, min_mag: float, log: Log) -> None:
    """Warn of a minimum magnitude that lies well below the Mc of the events."""
    if not len(events):
        return
    mc = mc_by_curvature(events.magnitude)
    if min_mag < mc - NOTABLE_MC_GAP:
        log.warn(
            f"The catalog looks incomplete below M {mc:g}, but --min-mag is {min_mag:g}. "
            "Where small events are missing, rates and slopes come out too low."
        )


def require_spread(catalog: Catalog) -> None:
    """Refuse events that have no geometry to measure."""
    if max(np.ptp(catalog.lon), np.ptp(catalog.lat)) < _ONE_PLACE_DEGREES:
        raise InputError("All selected events lie at one place. Check the columns of longitude and latitude.")


def warn_if_unsteady(events: Catalog, period: Period, log: Log) -> None:
    """Warn where rates would be diluted by years that the catalog hardly covers.

    The main shocks decide, since beside a great sequence all other years look thin.
    """
    if not find_shortfall(events.time, period):
        return
    from seisgeo.clustering import guarded_clusters  # It is slow to load, and few runs get here.

    main_shocks = events[guarded_clusters(events).is_largest]
    shortfall = find_shortfall(main_shocks.time, period)
    if not shortfall:
        return
    steady = shortfall.steady
    remedies = []
    if steady.start > period.start:
        remedies.append(f"--start {day(steady.start)}")
    if steady.end < period.end:
        remedies.append(f"--end {day(steady.end)}")
    log.warn(
        f"The catalog looks incomplete outside {day(steady.start)} to {day(steady.end)}. "
        f"Rates are divided by all {period.years:.3g} years, "
        f"so they come out {shortfall.rate_factor:.1f} times too low. "
        f"Give {' '.join(remedies)}."
    )
