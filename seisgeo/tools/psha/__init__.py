"""``seisgeo psha``: Cornell's integral over maps of λ and b."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.geometry.nodes import Nodes, all_nodes
from seisgeo.hazard import LEVELS, Setting, level_at
from seisgeo.hazard.defaults import cell_like_rate, usual_reach_km
from seisgeo.hazard.probabilistic import is_off_the_levels, load_kernels, part_of, summed_curves
from seisgeo.hazard.validity import COARSEST_SOURCES_KM, cell_side_km, needed_margin_km, share_near_edge
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_sites, load_zones
from seisgeo.loading.rasters import load_raster
from seisgeo.loading.rates import DeepRates, Rates, load_deep_rates, load_rates
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import PshaOptions
from seisgeo.products.result import Figures, Result
from seisgeo.reading.regions import Zones
from seisgeo.reading.sites import Sites
from seisgeo.toolkit.shaking import chances_to_map, soil_at, warn_if_out_of_range
from seisgeo.tools.psha.products import PointHazard, openquake_exports, products_of, site_rows
from seisgeo.tools.psha.sources import SourceModel, choose_min_mag, deep_models, joined, pooled, rate_model

MAX_SOURCES = 2_000_000
MAX_CELLS = 2_000_000


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    rates: Rates
    area: Area
    zones: Zones | None
    sites: Sites | None
    vs30_map: Field | None
    deep_layers: Sequence[DeepRates] = ()


def load(options: PshaOptions, loader: Loader) -> Inputs:
    """Read the region, the zones, the sites and the rasters."""
    area = load_area(options, loader, cell=options.cell)
    zones = load_zones(options, loader)
    sites = load_sites(options, loader)
    loader.meanwhile(load_kernels)
    rates = load_rates(options.rate, options.b_map, options, loader)
    vs30_map = load_raster("vs30_map", options.vs30_map, loader) if options.vs30_map else None
    deep_layers = [load_deep_rates(source, loader) for source in options.deep_rate or ()]
    return Inputs(rates, area, zones, sites, vs30_map, deep_layers)


def compute(inputs: Inputs, options: PshaOptions, log: Log) -> Result:
    """Work out a hazard curve at each cell and each site, and read the PGA of each probability from it."""
    log.stage("Summing over the sources")
    choices = Choices(options, log)
    rate = inputs.rates.field
    nodes = _map_nodes(inputs.area, rate, options.cell, choices)
    _refuse_too_many([inputs.rates, *(layer.rates for layer in inputs.deep_layers)], nodes)
    min_mag = choose_min_mag(inputs.rates, options, choices)
    shallow = rate_model(inputs.rates, inputs.zones, min_mag, options, choices, log)
    deep = deep_models(inputs.deep_layers, min_mag, options, log)
    model = joined([shallow, *deep])
    reach_km = {setting: options.max_distance or usual_reach_km(setting.model) for setting in model.sources.groups}

    # The sites follow the cells, so that one pass serves both.
    lon = np.append(nodes.lon, inputs.sites.lon if inputs.sites else [])
    lat = np.append(nodes.lat, inputs.sites.lat if inputs.sites else [])
    vs30 = soil_at(options.vs30, inputs.vs30_map, lon, lat, choices, log)
    everywhere = _integrate([shallow, *map(pooled, deep)], reach_km, lon, lat, vs30, options, log)
    at_cells = everywhere[: nodes.cells.size]
    at_sites = everywhere[nodes.cells.size :]

    _warn_of_models(shallow, reach_km, vs30, log)
    if deep:  # The layers share their model, so one warning serves.
        _warn_of_models(max(deep, key=lambda layer: layer.magnitudes.size), reach_km, vs30, log)
    if np.isnan(at_cells.asked_pga).all():
        raise InputError(
            f"No source lies within reach of the map ({nodes.grid.extent}); the rate covers {rate.extent}."
        )
    _warn_of_rate(rate, nodes, max(reach_km[setting] for setting in shallow.sources.groups), log)
    if clipped := int(is_off_the_levels(at_cells.asked_pga).sum()):
        log.warn(f"{clipped:,} cells lie outside {LEVELS[0]:g} to {LEVELS[-1]:g} g, and were given the nearer end.")

    figures: Figures = {
        "sources": model.sources.lon.size,
        "cells": nodes.cells.size,
        "pga_max": np.nanmax(at_cells.asked_pga),
        "pga_median": np.nanmedian(at_cells.asked_pga),
        "max_distance": max(reach_km.values()),
    }
    if inputs.sites:
        figures["sites"] = site_rows(inputs.sites, at_sites)
    products = products_of(nodes, at_cells, inputs.sites, at_sites, model, rate, options)
    return Result(figures, [*products, *openquake_exports(model, options, log)], choices)


def _map_nodes(area: Area, rate: Field, cell: float | None, choices: Choices) -> Nodes:
    """The cells that were asked for; by default, those where the rate has a value."""
    grid = rate.grid()
    if grid and not area.box and cell in (None, grid.cell):
        choices.use("cell", grid.cell)
        return Nodes(grid, rate.cells, *grid.centres(rate.cells))
    if cell is None:
        cell = choices.choose("cell", cell_like_rate(rate), "as the rate's")
    return all_nodes(area if area.box else Area(extent=rate.extent), cell)


def _refuse_too_many(layers: Sequence[Rates], nodes: Nodes) -> None:
    sources = sum(np.count_nonzero(rates.yearly) for rates in layers)
    if sources > MAX_SOURCES or nodes.cells.size > MAX_CELLS:
        raise InputError(
            f"There are {sources:,} sources and {nodes.cells.size:,} sites; the limit of each is {MAX_CELLS:,}. "
            "Use larger cells."
        )


def _integrate(
    models: Sequence[SourceModel],
    reach_km: Mapping[Setting, float],
    lon: Floats,
    lat: Floats,
    vs30: Floats,
    options: PshaOptions,
    log: Log,
) -> PointHazard:
    curves = np.zeros((lon.size, LEVELS.size), np.float32)
    for done, model in enumerate(models):
        curves += summed_curves(
            model.sources,
            model.magnitudes,
            model.rates,
            lon,
            lat,
            vs30,
            max_km=reach_km,
            truncation=options.truncation,
            threads=options.threads,
            progress=part_of(log.progress, done, 1, len(models)),
        )
    pga = {chance: level_at(curves, chance.rate) for chance in chances_to_map(options)}
    return PointHazard(lon, lat, vs30, curves, pga)


def _warn_of_models(model: SourceModel, reach_km: Mapping[Setting, float], vs30: Floats, log: Log) -> None:
    """Check each setting's model at the magnitudes and the reach of its sources."""
    known_vs30 = vs30[~np.isnan(vs30)]
    for setting, members in model.sources.groups.items():
        magnitudes = model.magnitudes[model.magnitudes < model.sources.max_mag[members].max()]
        km = np.array([reach_km[setting]])
        warn_if_out_of_range(setting.model, "the sources' law", magnitudes, km, known_vs30, log)


def _warn_of_rate(rate: Field, nodes: Nodes, reach_km: float, log: Log) -> None:
    """Tell if the rate's map is too coarse or too small for the hazard's."""
    side_km = cell_side_km(rate)
    if side_km > COARSEST_SOURCES_KM:
        log.warn(
            f"The sources are points {side_km:.0f} km apart, "
            "which overstates the hazard on them and understates it between. Use a finer rate."
        )
    margin_km = needed_margin_km(reach_km)
    if share := share_near_edge(rate, nodes.lon, nodes.lat, margin_km):
        log.warn(
            f"{share:.0%} of the sites lie within {margin_km:.0f} km of the rate's edge, "
            "and lack the sources beyond it. Map the rate on a wider area than the hazard."
        )
