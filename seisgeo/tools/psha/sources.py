"""The sources of ``psha``: the cells of the rate, and those of the deep layers."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from seisgeo.arrays import Floats, Singles
from seisgeo.errors import InputError
from seisgeo.hazard import Setting
from seisgeo.hazard.deep_layers import MOST_DEEP_SHARE, pool_deep_sources
from seisgeo.hazard.defaults import CRUSTAL_DEPTH_KM, CRUSTAL_MAX_MAG, cell_like_rate, integral_min_mag
from seisgeo.hazard.own_model import SourceGroup, uncut_rate
from seisgeo.hazard.probabilistic import magnitude_rates
from seisgeo.hazard.sources import Sources, join_sources, place_sources
from seisgeo.loading.rasters import number_tag
from seisgeo.loading.rates import DeepRates, Rates
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import PshaOptions
from seisgeo.reading.regions import Zones
from seisgeo.toolkit.shaking import assign_sources

_MOST_SOURCES_CARRIED = 4000  # Of each setting. It keeps the maps' tag to some tens of kilobytes.


@dataclass(frozen=True)
class SourceModel:
    """The sources, with their yearly ``rates`` as ``[source, magnitude]``."""

    sources: Sources
    magnitudes: Floats
    rates: Singles
    in_brief: list[SourceGroup] = field(default_factory=list)  # What the maps carry, for check-hazard.


def choose_min_mag(rates: Rates, options: PshaOptions, choices: Choices) -> float:
    """Where the integral starts, for the deep layers too."""
    if options.min_mag is not None:
        return options.min_mag
    return choices.choose("min_mag", integral_min_mag(rates.threshold), "where the rate starts, and at least 4")


def rate_model(
    rates: Rates, zones: Zones | None, min_mag: float, options: PshaOptions, choices: Choices, log: Log
) -> SourceModel:
    """A point source for each cell of ``--rate`` with a rate above 0."""
    max_mag = options.max_mag
    if max_mag is None:
        max_mag = choices.choose("max_mag", CRUSTAL_MAX_MAG, "a usual cap for the crust; tail estimates it")
    depth = choices.use("depth", options.depth or CRUSTAL_DEPTH_KM)
    _warn_of_deep_events(rates, log)

    sources = assign_sources(*_active_points(rates), zones, options, log, depth=depth, max_mag=max_mag)
    lowest_cap = sources.max_mag.min()
    if lowest_cap <= max(min_mag, rates.threshold):
        raise InputError(
            f"The cap on magnitude, {lowest_cap:g}, must be above both --min-mag and the rate's Mc. "
            "Check --max-mag and --zones."
        )
    return _with_magnitudes(sources, rates, min_mag, is_deep=False)


def deep_models(layers: Sequence[DeepRates], min_mag: float, options: PshaOptions, log: Log) -> list[SourceModel]:
    """The same for each deep layer, with its own depth, b and cap."""
    models = []
    for layer in layers:
        cap = layer.max_mag if options.max_mag is None else min(layer.max_mag, options.max_mag)
        if cap <= layer.rates.threshold:
            raise InputError(
                f"The cap on magnitude of the layer at {layer.depth_km:g} km, {cap:g}, must be above its Mc. "
                "Check --max-mag and the tag max_mag of --deep-rate."
            )
        if cap <= min_mag:
            log.warn(f"The layer at {layer.depth_km:g} km was left out: its cap, M {cap:g}, is not above --min-mag.")
            continue
        setting = Setting(options.deep_model, layer.depth_km, options.mechanism, finite=options.rupture == "finite")
        sources = place_sources(*_active_points(layer.rates), setting, cap)
        log.note(f"The layer at {layer.depth_km:g} km has {sources.lon.size:,} sources, capped at M {cap:g}.")
        models.append(_with_magnitudes(sources, layer.rates, min_mag, is_deep=True))
    return models


def pooled(layer: SourceModel) -> SourceModel:
    """A deep layer with fewer sources, which is faster to integrate."""
    (setting,) = layer.sources.groups
    lon, lat, rates = pool_deep_sources(layer.sources.lon, layer.sources.lat, layer.rates, setting.depth_km)
    return SourceModel(place_sources(lon, lat, setting, layer.sources.max_mag[0]), layer.magnitudes, rates)


def joined(models: Sequence[SourceModel]) -> SourceModel:
    """Several models as one. Their magnitudes must start alike."""
    if len(models) == 1:
        return models[0]
    magnitudes = max((model.magnitudes for model in models), key=len)
    rates = [np.pad(model.rates, ((0, 0), (0, magnitudes.size - model.magnitudes.size))) for model in models]
    in_brief = [group for model in models for group in model.in_brief]
    return SourceModel(join_sources([model.sources for model in models]), magnitudes, np.concatenate(rates), in_brief)


def _active_points(rates: Rates) -> tuple[Floats, Floats]:
    return rates.field.points(rates.field.cells[rates.yearly > 0])


def _with_magnitudes(sources: Sources, rates: Rates, min_mag: float, *, is_deep: bool) -> SourceModel:
    active = rates.yearly > 0
    b = rates.required_b("The law of magnitudes")[active]
    magnitudes, by_magnitude = magnitude_rates(
        rates.yearly[active], b, sources.max_mag, mc=rates.threshold, min_mag=min_mag
    )
    rate = uncut_rate(rates.yearly[active], b, sources.max_mag, mc=rates.threshold)
    cell = cell_like_rate(rates.field)
    in_brief = [
        SourceGroup(setting, cell, sources.lon, sources.lat, rate, b, sources.max_mag, is_deep)[members]
        for setting, members in sources.groups.items()
    ]
    return SourceModel(sources, magnitudes, by_magnitude, [group.sampled(_MOST_SOURCES_CARRIED) for group in in_brief])


def _warn_of_deep_events(rates: Rates, log: Log) -> None:
    deep_share = number_tag(rates.field, "deep_share") or 0
    if deep_share > MOST_DEEP_SHARE:
        log.warn(
            f"{deep_share:.0%} of the events of --rate are deeper than 50 km, and are being placed in the crust. "
            "Give lambda_layer1.tif as --rate, and lambda_layer2.tif and any deeper layers as --deep-rate."
        )
