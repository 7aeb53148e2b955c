"""What happened, in the quantity of the map that is checked: from a catalog, or from records."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import NDArray

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period, day
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.hazard.defaults import CRUSTAL_DEPTH_KM, USUAL_MAX_DEPTH_KM, is_below_usual_depths, min_mag_for_checking
from seisgeo.hazard.epicentral import trusted_depths
from seisgeo.hazard.expected_misses import ExpectedMisses
from seisgeo.hazard.own_model import nearest_sources
from seisgeo.hazard.verification import ValueKind
from seisgeo.loading.hazard_maps import Observations
from seisgeo.loading.rasters import number_tag
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CheckHazardOptions
from seisgeo.products.result import Figures
from seisgeo.toolkit.selection import period_figures, period_of, selection, selection_figures
from seisgeo.tools.check_hazard.basis import Basis

_LEAST_SHARE_COVERED = 0.8
_EVENTS_THAT_SHOW_A_SPAN = 30


@dataclass(frozen=True)
class Evidence:
    """A value at each of some places."""

    lon: Floats
    lat: Floats
    values: Floats
    kind: ValueKind
    fields: Mapping[str, NDArray[np.generic]]  # What tells the places apart in the outputs.
    all_are_targets: bool  # Of the error diagram. Otherwise only those that reach the level of alert are.


@dataclass(frozen=True)
class LaterEvents:
    """The events that test a map."""

    events: Catalog
    anywhere: Catalog  # All of the same years and depths, of any magnitude and place.
    period: Period
    min_mag: float
    due: ExpectedMisses | None  # If the map carries its sources.
    figures: Figures  # Of their selection.


def evidence_of_observations(observations: Observations, kept: Flags) -> Evidence:
    """Those of the records that are ``kept``."""
    sites = observations.sites
    fields = {"site": np.array(sites.names, dtype=object)[kept]}
    values = observations.values[kept]
    return Evidence(sites.lon[kept], sites.lat[kept], values, "observed", fields, all_are_targets=False)


def evidence_of_events(events: Catalog, basis: Basis, log: Log) -> Evidence:
    """Each event's magnitude, or its modelled shaking at the epicentre."""
    kind: ValueKind = "catalog" if basis.measure.equation == "magnitude" else "modelled"
    if kind == "modelled":
        log.note("Shaking is that which the model gives at each epicentre, not a record. --observations takes records.")
    fields = {
        "time": np.datetime_as_string(events.time, "s", "UTC"),
        "magnitude": events.magnitude,
        "depth_km": events.depth_km,
    }
    return Evidence(events.lon, events.lat, _values_of(events, basis), kind, fields, all_are_targets=True)


def select_later_events(
    catalog: Catalog, basis: Basis, area: Area, options: CheckHazardOptions, choices: Choices, log: Log
) -> LaterEvents:
    """The selected events within the raster's bounds, whether or not their cells have a value."""
    min_depth = choices.use("min_depth", basis.made.min_depth if options.min_depth is None else options.min_depth)
    max_depth = choices.use("max_depth", _max_depth(options.max_depth, min_depth, basis, catalog))
    options = replace(options, min_depth=min_depth, max_depth=max_depth)
    selected = selection(options, catalog, area, log)
    period = period_of(options, catalog)
    events = catalog[selected]
    events = events[basis.field.locate(events.lon, events.lat) >= 0]
    if not len(events):
        raise InputError(f"No selected event from {day(period.start)} on lies within --map ({basis.field.extent}).")

    _warn_if_not_covered(catalog, period, log)

    due = None
    if basis.sources:
        due = ExpectedMisses(basis.sources, basis.measure, partial(_map_within, basis.field, area), period.years)
    min_mag = _choose_min_mag(events, catalog, due, basis, choices) if options.min_mag is None else options.min_mag
    events = events.select(min_mag=min_mag)
    anywhere = catalog.select(start=options.start, end=options.end, min_depth_km=min_depth, max_depth_km=max_depth)
    return LaterEvents(events, anywhere, period, min_mag, due, selection_figures(selected) | period_figures(period))


def _max_depth(given: float | None, min_depth: float | None, basis: Basis, catalog: Catalog) -> float | None:
    if given is not None:
        return given
    if basis.made.max_depth is not None:
        return basis.made.max_depth
    if np.isnan(catalog.depth_km).all():
        return None
    usual = None if is_below_usual_depths(min_depth) else USUAL_MAX_DEPTH_KM
    return number_tag(basis.field, "events_down_to_km") or usual


def _warn_if_not_covered(catalog: Catalog, period: Period, log: Log) -> None:
    """Misses are expected in all of the period, whether or not the catalog covers it."""
    span = Period.of(catalog)
    covered = Period(max(span.start, period.start), min(span.end, period.end))
    if len(catalog) >= _EVENTS_THAT_SHOW_A_SPAN and covered.years < _LEAST_SHARE_COVERED * period.years:
        log.warn(
            f"The catalog runs from {day(span.start)} to {day(span.end)}, "
            f"but misses are expected from {day(period.start)} to {day(period.end)}. Give --start and --end."
        )


def _map_within(hazard_map: Field, area: Area, lon: Floats, lat: Floats) -> Floats:
    return np.where(area.contains(lon, lat), hazard_map.at(lon, lat), np.nan)


def _choose_min_mag(
    events: Catalog, catalog: Catalog, due: ExpectedMisses | None, basis: Basis, choices: Choices
) -> float:
    """Not below the magnitudes that the map and the catalog start from, since events are missing there."""
    usual = min_mag_for_checking(events.magnitude)
    if due and basis.made.min_mag is not None:
        least = max(basis.made.min_mag, math.floor(catalog.magnitude.min() * 10 + MAGNITUDE_TOLERANCE) / 10)
        telling = due.telling_min_mag(max(usual, least), least)
        if telling != usual and len(events.select(min_mag=telling)):
            return choices.choose("min_mag", telling, "to hold enough of the misses that the map expects")
    return choices.choose("min_mag", usual, "6, or lower to leave 20 events")


def _values_of(events: Catalog, basis: Basis) -> Floats:
    """By the equations and at the depths that the map was made with. A map that states no depth gets the events'."""
    if basis.sources:
        settings = [group.setting for group in basis.sources]
        setting_of_event = nearest_sources(basis.sources, events).group
    elif basis.made.depth:
        settings = [basis.setting]
        setting_of_event = np.zeros(len(events), int)
    else:
        whole_km = trusted_depths(events.depth_km, usual_km=CRUSTAL_DEPTH_KM).round()
        depths, setting_of_event = np.unique(whole_km, return_inverse=True)
        settings = [replace(basis.setting, depth_km=depth) for depth in depths]

    values = np.empty(len(events))
    for number in np.unique(setting_of_event):
        members = setting_of_event == number
        values[members] = basis.measure.of(events.magnitude[members], settings[number])
    return values
