"""What happened, in the quantity of the map that is checked: from a catalog, or from records."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, day
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.hazard import Setting, intensity_from_pga
from seisgeo.hazard.defaults import CRUSTAL_DEPTH_KM, USUAL_MAX_DEPTH_KM, is_below_usual_depths, min_mag_for_checking
from seisgeo.hazard.epicentral import epicentral_intensity, epicentral_pga, trusted_depths
from seisgeo.hazard.intensity import SHEBALIN_BLAKE
from seisgeo.hazard.setting import ROCK_VS30
from seisgeo.loading.earlier_runs import MadeWith, made_with
from seisgeo.loading.hazard_maps import HazardMap, Observations
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CheckHazardOptions
from seisgeo.products.result import Figures
from seisgeo.toolkit.selection import period_figures, period_of, selection, selection_figures


@dataclass(frozen=True)
class Evidence:
    """A value at each of some places."""

    lon: Floats
    lat: Floats
    values: Floats
    fields: Mapping[str, NDArray[np.generic]]  # What tells the places apart in the outputs.
    all_are_targets: bool  # Of the error diagram. Otherwise only those that reach the level of alert are.


def evidence_of_observations(observations: Observations, area: Area) -> Evidence:
    """The records within the area that hold a number."""
    sites = observations.sites
    kept = ~np.isnan(observations.values) & area.contains(sites.lon, sites.lat)
    fields = {"site": np.array(sites.names, dtype=object)[kept]}
    return Evidence(sites.lon[kept], sites.lat[kept], observations.values[kept], fields, all_are_targets=False)


def evidence_of_events(
    catalog: Catalog, checked: HazardMap, area: Area, options: CheckHazardOptions, choices: Choices, log: Log
) -> tuple[Evidence, Figures]:
    """Each strong event's magnitude, or its shaking at the epicentre; and the figures of their selection."""
    map_options = made_with(checked.field)
    min_depth = choices.use("min_depth", map_options.min_depth if options.min_depth is None else options.min_depth)
    max_depth = choices.use("max_depth", _max_depth(options.max_depth, min_depth, map_options, catalog))
    options = replace(options, min_depth=min_depth, max_depth=max_depth)
    events, figures = _select_events(catalog, checked.field, area, options, choices, log)
    values = _values_of(events, checked, map_options, options, choices)
    if checked.quantity != "magnitude":
        log.note("Shaking is that which the model gives at each epicentre, not a record. --observations takes records.")
    fields = {
        "time": np.datetime_as_string(events.time, "s", "UTC"),
        "magnitude": events.magnitude,
        "depth_km": events.depth_km,
    }
    return Evidence(events.lon, events.lat, values, fields, all_are_targets=True), figures


def _max_depth(given: float | None, min_depth: float | None, map_options: MadeWith, catalog: Catalog) -> float | None:
    if given is not None:
        return given
    if map_options.max_depth is not None:
        return map_options.max_depth
    return None if np.isnan(catalog.depth_km).all() or is_below_usual_depths(min_depth) else USUAL_MAX_DEPTH_KM


def _select_events(
    catalog: Catalog, hazard_map: Field, area: Area, options: CheckHazardOptions, choices: Choices, log: Log
) -> tuple[Catalog, Figures]:
    """The selected events within the raster's bounds, whether or not their cells have a value."""
    selected = selection(options, catalog, area, log)
    period = period_of(options, catalog)
    events = catalog[selected]
    events = events[hazard_map.locate(events.lon, events.lat) >= 0]
    if not len(events):
        raise InputError(f"No selected event from {day(period.start)} on lies within --map ({hazard_map.extent}).")
    if options.min_mag is None:
        min_mag = choices.choose("min_mag", min_mag_for_checking(events.magnitude), "6, or lower to leave 20 events")
        events = events.select(min_mag=min_mag)
    return events, selection_figures(selected) | period_figures(period)


def _values_of(
    events: Catalog, checked: HazardMap, map_options: MadeWith, options: CheckHazardOptions, choices: Choices
) -> Floats:
    """The events in the map's quantity, by the equations that the map was made with."""
    usual = Setting()
    setting = Setting(
        model=choices.use("model", options.model or map_options.model or usual.model),
        mechanism=map_options.mechanism or usual.mechanism,
        finite=map_options.rupture != "point",
    )
    vs30 = choices.use("vs30", options.vs30 or map_options.vs30 or ROCK_VS30)
    depth_km = trusted_depths(events.depth_km, usual_km=map_options.depth or CRUSTAL_DEPTH_KM)

    if checked.quantity == "g":
        return epicentral_pga(events.magnitude, depth_km, setting, vs30)
    if "Worden" in checked.field.tags.get("description", ""):  # It is an intensity_from_pga.tif.
        return intensity_from_pga(epicentral_pga(events.magnitude, depth_km, setting, vs30))
    if checked.quantity == "intensity":
        coefficients = tuple(map_options.intensity_coefficients or SHEBALIN_BLAKE)
        return epicentral_intensity(events.magnitude, depth_km, coefficients)
    return events.magnitude
