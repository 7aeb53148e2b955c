"""What ``psha`` says of its own sources and models."""

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.declarations.psha import DOUBT_OF_FAULTS
from seisgeo.hazard import MODELS
from seisgeo.hazard.integral.curves import Integral, Sites
from seisgeo.hazard.integral.groups import Group, ModelSet
from seisgeo.hazard.source_model.budget import count_on_faults
from seisgeo.hazard.source_model.history import History
from seisgeo.hazard.source_model.regimes import usual_sets
from seisgeo.hazard.source_model.seismicity import Seismicity
from seisgeo.hazard.validity import is_near_edge, needed_margin_km
from seisgeo.log import Log
from seisgeo.products.checks import Check, expected_in_words
from seisgeo.reading.sites import Sites as NamedSites
from seisgeo.toolkit.shaking import breaches_of_range
from seisgeo.tools.psha.inputs import Inputs
from seisgeo.tools.psha.sources import Sources

_LEAST_SHARE_TO_COMPARE = 0.5  # Of an interface that the rate must cover, for its catalog to mean anything.
_GREAT_DEFICIT = 10.0  # Of an interface's catalog against its moment.
_LEAST_SHARE_OF_MOMENT = 0.01  # Faults with less of their buffers' moment may have rates in m a year.


def near_an_end(sites: Sites, first_layer: Seismicity, history: History | None, log: Log) -> Flags:
    """Which sites lack the sources beyond the end of the rate or of its catalog, with a warning of each."""
    margin_km = needed_margin_km(max(kind.shaking.reach_km for kind in first_layer.kinds))
    near_edge = is_near_edge(first_layer.field, sites.lon, sites.lat, margin_km)
    if near_edge.any():
        log.warn(
            f"{_percent(near_edge)} of the cells and sites lie within {margin_km:.0f} km of the rate's edge, "
            "and lack the sources beyond it. Map the rate on a wider area than the hazard."
        )
    if history is None:
        return near_edge
    near_end = history.km_from_end(sites.lon, sites.lat) < margin_km
    if near_end.any():
        log.warn(
            f"The catalog ends within {margin_km:.0f} km of {_percent(near_end)} of the cells and sites, "
            "inside the sources' reach. The earthquakes beyond it are missing, so PGA there may be too low by half. "
            "Give a catalog that reaches 300 km beyond the map."
        )
    return near_edge | near_end


def beyond_the_model(sites: NamedSites, inputs: Inputs, log: Log) -> Flags:
    """The sites round which a catalog's rate was not mapped. They lack their nearest earthquakes, so get no value."""
    is_beyond = (inputs.rates.field.locate(sites.lon, sites.lat) < 0) & (inputs.history is not None)
    if is_beyond.any():
        log.warn(
            f"{is_beyond.sum():,} sites have no value, since they lie beyond the map of the rate, "
            f"such as {sites.names[is_beyond.argmax()]}. Map a wider area."
        )
    return is_beyond


def _percent(flags: Flags) -> str:
    return f"{max(flags.mean(), 0.01):.0%}"


def tell_of_ranges(integral: Integral, vs30: Floats, log: Log) -> None:
    """A usual set serves its whole regime, so only the soil can make it unfit. The user's models are held to all."""
    known_vs30 = vs30[~np.isnan(vs30)]
    groups_of: dict[ModelSet, list[Group]] = {}
    for group in integral.groups:
        groups_of.setdefault(group.shaking.models, []).append(group)
    for models, groups in groups_of.items():
        magnitudes = np.unique(np.concatenate([group.columns.magnitudes for group in groups]))
        reach_km = np.array([groups[0].shaking.reach_km])
        depths_km = np.unique([group.shaking.depth_km for group in groups])
        for name in models.models:
            ranges = breaches_of_range(MODELS[name], "the sources' law", magnitudes, reach_km, known_vs30, depths_km)
            if models in usual_sets():
                ranges.pop("distance", None)  # Their reach is the same in every run.
            is_unfit = "vs30" in ranges or models not in usual_sets()
            if ranges:
                (log.warn if is_unfit else log.note)(f"{name} is used outside its range: {'; '.join(ranges.values())}.")


def check_sources(sources: Sources, log: Log) -> list[Check]:
    """Tell how the faults and the interfaces compare with the catalog. The faults can fail."""
    if sources.fault_events is None:
        log.note(
            "The rate does not carry its catalog's large earthquakes, so the caps are those of the settings alone."
        )
    _tell_of_interfaces(sources, log)
    faults = sources.model.faults
    is_rated = np.array([source.moment_rate > 0 for source in faults.sources], bool)
    if not is_rated.any():
        return []
    budget = sources.fault_budget
    of_slip = (faults.moment_rates * budget.on_raster)[is_rated].sum()
    if of_slip < _LEAST_SHARE_OF_MOMENT * budget.of_seismicity[is_rated].sum():
        log.warn(
            "The faults' slip rates give under a hundredth of the moment of the seismicity round them. "
            "If they are in metres a year, give --slip-unit m/yr."
        )
    return [] if sources.fault_events is None else [_check_faults(sources, sources.fault_events)]


def _check_faults(sources: Sources, events: History) -> Check:
    count = count_on_faults(sources.model.faults, sources.fault_budget, events)
    figures = (
        f"The faults' slip rates give {expected_in_words(count.expected)} main shocks of M 6.5 or more "
        f"in the catalog's complete years, and it has {count.observed:,} near faults."
    )
    is_double = count.expected > 2 * count.observed
    conclusion = {
        True: f" {DOUBT_OF_FAULTS}" if is_double else "",
        None: " That is too few to test them.",
        False: " The rates may be too high, in another unit, or of creeping faults.",
    }
    return Check("Slip rates of the faults", count.is_borne_out, figures + conclusion[count.is_borne_out])


def _tell_of_interfaces(sources: Sources, log: Log) -> None:
    """A deficit is warned of only if the bundled century has it too."""
    interfaces = sources.model.interfaces
    budget = sources.interface_budget
    with np.errstate(divide="ignore", invalid="ignore"):
        of_catalog = budget.of_catalog / (interfaces.moment_rates * budget.on_raster)
        of_century = sources.century_moments / interfaces.moment_rates
    of_catalog[budget.on_raster < _LEAST_SHARE_TO_COMPARE] = np.nan
    in_deficit = []
    for source, catalog_share, century_share in zip(interfaces.sources, of_catalog, of_century, strict=True):
        trace = source.trace
        words = f"{trace.name} converges {trace.slip_mm:.0f} mm a year, and reaches M {trace.max_mag:g}."
        if np.isfinite(catalog_share):
            words += f" The catalog has {catalog_share:.0%} of the moment that it is given."
        if np.isfinite(century_share):
            words += f" ComCat since 1920 has {century_share:.0%} of it."
        log.note(words)
        if np.fmax(catalog_share, century_share) < 1 / _GREAT_DEFICIT:
            in_deficit.append(trace.name)
    if in_deficit:
        log.warn(
            f"Known earthquakes have under a tenth of the moment of these interfaces: {', '.join(in_deficit)}. "
            "Either they are locked and their great earthquakes are rare, "
            "or they creep and their hazard is overstated. --coupling sets their share of the convergence."
        )
