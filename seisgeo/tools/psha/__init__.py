"""``seisgeo psha``: Cornell's integral over smoothed seismicity, faults and subduction interfaces."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from seisgeo.declarations.psha import MAX_PERIODS, USUAL_PERIODS
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.geometry.nodes import Nodes, all_nodes
from seisgeo.hazard import LEVELS
from seisgeo.hazard.defaults import cell_like_rate
from seisgeo.hazard.integral.curves import Sites
from seisgeo.hazard.integral.levels import hazard_at
from seisgeo.hazard.integral.measures import PGA, Acceleration, Intensity, Measure, is_off_the_levels
from seisgeo.hazard.intensity import SHEBALIN_BLAKE
from seisgeo.loading.rates import Rates
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import PshaOptions
from seisgeo.products.checks import report_checks
from seisgeo.products.result import Figures, Result
from seisgeo.reading.sites import Sites as NamedSites
from seisgeo.toolkit.shaking import chances_to_map, soil_at
from seisgeo.toolkit.towns import as_sites, main_towns, towns_in
from seisgeo.tools.psha.at_sites import site_figures, site_products, study_sites
from seisgeo.tools.psha.cell_table import RETURN_YEARS, cell_table, rest_of_spectrum
from seisgeo.tools.psha.exports import openquake_exports, will_export
from seisgeo.tools.psha.inputs import Inputs, load
from seisgeo.tools.psha.maps import Mapped, map_products
from seisgeo.tools.psha.site_soil import with_own_soil
from seisgeo.tools.psha.source_layers import source_figures, source_products
from seisgeo.tools.psha.sources import build_sources
from seisgeo.tools.psha.verdicts import beyond_the_model, check_sources, near_an_end, tell_of_ranges

__all__ = ["Inputs", "compute", "load"]

MAX_SOURCES = 2_000_000
MAX_CELLS = 2_000_000
_PERIOD_DECIMALS = 3


def compute(inputs: Inputs, options: PshaOptions, log: Log) -> Result:
    """Build the sources, map the shaking of each probability, and study the sites."""
    log.stage("Building the sources", until=0.1)
    choices = Choices(options, log)
    rate = inputs.rates.field
    nodes = _map_nodes(inputs.area, rate, options.cell, choices)
    _refuse_too_many([inputs.rates, *(layer.rates for layer in inputs.deep_layers)], nodes)
    studies_towns = bool(options.towns and not inputs.sites)
    if studies_towns:
        inputs = replace(inputs, sites=_main_towns(inputs.area, nodes, options.towns))
    accelerations = [PGA, *map(Acceleration, _periods(options, choices))]
    intensity = Intensity(options.intensity_coefficients or SHEBALIN_BLAKE)

    lon = np.append(nodes.lon, inputs.sites.lon if inputs.sites else [])
    lat = np.append(nodes.lat, inputs.sites.lat if inputs.sites else [])
    vs30 = soil_at(options.vs30, inputs.vs30_map, lon, lat, choices, log)
    if inputs.sites:
        of_sites = with_own_soil(inputs.sites, vs30[nodes.cells.size :], log)
        vs30[nodes.cells.size :] = np.where(beyond_the_model(inputs.sites, inputs, log), np.nan, of_sites)
    everywhere = Sites(lon, lat, vs30)
    cells = everywhere[: nodes.cells.size]
    sources = build_sources(inputs, lon, lat, options, choices, log)
    integral = sources.model.integral(options.truncation)
    is_exported = will_export(sources.model, options, log)

    log.stage("Summing over the sources", until=0.8 if inputs.sites else 0.95)
    chances = chances_to_map(options)
    rates = list(dict.fromkeys(chance.rate for chance in chances))
    measures: list[Measure] = [*accelerations, intensity]
    if options.cell_table:
        rates += [1 / years for years in RETURN_YEARS]
        measures += rest_of_spectrum(integral, accelerations)
    hazards = hazard_at(integral, cells, measures, rates, in_full=False, threads=options.threads, progress=log.progress)
    pga = hazards[PGA].mean[rates[0]]
    if np.isnan(pga).all():
        raise InputError(
            f"No source lies within reach of the map ({nodes.grid.extent}); the rate covers {rate.extent}."
        )
    if clipped := int(is_off_the_levels(pga).sum()):
        log.warn(f"{clipped:,} cells lie outside {LEVELS[0]:g} to {LEVELS[-1]:g} g, and were given the nearer end.")
    is_doubtful = near_an_end(everywhere, sources.smoothed[0], inputs.history, log)[: nodes.cells.size]
    mapped = Mapped(nodes, chances, accelerations, intensity, hazards, is_doubtful)

    log.stage("Studying the sites")
    study = study_sites(integral, mapped, everywhere, inputs.sites, options, log)
    tell_of_ranges(integral, everywhere.vs30, log)
    figures: Figures = {
        **report_checks(check_sources(sources, log), log),
        **source_figures(sources),
        "cells": nodes.cells.size,
        "pga_max": np.nanmax(pga),
        "pga_median": np.nanmedian(pga),
        "intensity_max": np.nanmax(hazards[intensity].mean[rates[0]]),
        "max_distance": max(group.shaking.reach_km for group in integral.groups),
        **site_figures(study),
    }
    if studies_towns and inputs.sites:
        figures |= site_figures(study_sites(integral, mapped, everywhere, None, options, Log()))
    products = [
        *map_products(mapped, sources, rate, options),
        *site_products(study, options.years),
        *source_products(sources, inputs.history, nodes.grid.extent),
    ]
    if options.cell_table:
        products.append(cell_table(mapped))
    if is_exported:
        products += openquake_exports(sources.model, integral, study.sites, accelerations, options)
    return Result(figures, products, choices)


def _map_nodes(area: Area, rate: Field, cell: float | None, choices: Choices) -> Nodes:
    """The cells that were asked for; by default, those where the rate has a value."""
    grid = rate.grid()
    if grid and not area.box and cell in (None, grid.cell):
        choices.use("cell", grid.cell)
        return Nodes(grid, rate.cells, *grid.centres(rate.cells))
    if cell is None:
        cell = choices.choose("cell", cell_like_rate(rate), "as the rate's")
    return all_nodes(area if area.box else Area(extent=rate.extent), cell)


def _main_towns(area: Area, nodes: Nodes, most: int) -> NamedSites | None:
    box = nodes.grid.extent
    towns = towns_in(area, box)
    places = as_sites(towns)
    is_mapped = nodes.grid.rank_among(nodes.cells, places.lon, places.lat) >= 0
    chosen = main_towns(list(compress(towns, is_mapped)), box, most)
    return as_sites(chosen) if chosen else None


def _refuse_too_many(layers: Sequence[Rates], nodes: Nodes) -> None:
    sources = sum(np.count_nonzero(rates.yearly) for rates in layers)
    if sources > MAX_SOURCES or nodes.cells.size > MAX_CELLS:
        raise InputError(
            f"There are {sources:,} sources and {nodes.cells.size:,} sites; the limit of each is {MAX_CELLS:,}. "
            "Use larger cells."
        )


def _periods(options: PshaOptions, choices: Choices) -> tuple[float, ...]:
    periods = tuple(sorted({round(period, _PERIOD_DECIMALS) for period in options.periods or USUAL_PERIODS}))
    if len(periods) > MAX_PERIODS:
        raise InputError(f"--periods has {len(periods)} periods; the limit is {MAX_PERIODS}.")
    return choices.use("periods", periods)
