"""``seisgeo regime``: maps of λ and b, with the checks of Shebalin et al. (2024)."""

from dataclasses import dataclass
from functools import partial
from importlib import import_module

from seisgeo.catalog import Catalog
from seisgeo.clustering import nearest
from seisgeo.evaluation import LikelihoodTest, likelihood_test
from seisgeo.evaluation.consistency import quick_simulations
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.products.result import Figures, Product, Result
from seisgeo.regime import BMap, map_b, rebuilt_b
from seisgeo.regime.checks import MAX_B_MISMATCH, b_values_differ
from seisgeo.toolkit.selection import period_figures
from seisgeo.tools.regime.outputs import checks_plot, csep_forecast, maps
from seisgeo.tools.regime.rates import RateMap, map_rate
from seisgeo.tools.regime.setting import Setting, set_up, warn_of_catalog


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area


def load(options: RegimeOptions, loader: Loader) -> Inputs:
    """Read the region and the catalog."""
    area = load_area(options, loader, cell=options.cell)
    loader.meanwhile(partial(_load_slow_code, options.method))
    return Inputs(load_catalog(options.catalog, options, loader), area)


def _load_slow_code(method: str) -> None:
    nearest.load_kernels()
    if method in ("mean-position", "best"):
        import_module("scipy.interpolate")


def compute(inputs: Inputs, options: RegimeOptions, log: Log) -> Result:
    """Map λ and b, and check the maps against the events that they were made from."""
    log.stage("Mapping the rate", until=0.75)
    choices = Choices(options, log)
    setting = set_up(inputs.catalog, inputs.area, options, choices, log)
    warn_of_catalog(inputs.catalog, setting, options, log)
    rate = map_rate(setting, options, choices, log)

    log.stage("Mapping b and checking")
    b_map = _map_b(setting, options)
    b_from_cells = rebuilt_b(rate.yearly, b_map.b)
    test = _test_likelihood(rate, setting, options)
    if b_values_differ(b_from_cells, setting.regional.b):
        log.warn(
            f"The b rebuilt from the cells differs from the regional one by over {MAX_B_MISMATCH:g}; see checks.png."
        )
    if test.fails:
        log.warn("The L-test fails: the events are more concentrated than the map allows. Try --method best.")

    figures: Figures = {
        **period_figures(setting.period),
        **rate.figures_of_method,
        "rate_ratio": rate.total.ratio,
        "events": len(setting.events_on_map),
        "mc": setting.mc,
        "cells": setting.nodes.cells.size,
        "rate": float(rate.yearly.sum()),
        "l_test": test.quantile,
        "b_regional": setting.regional.b,
        "b_regional_error": setting.regional.error,
        "b_reconstructed": b_from_cells,
        "cells_with_regional_b": int(b_map.regional.sum()),
    }
    products: list[Product] = [
        *maps(rate, b_map, setting, options.method),
        checks_plot(rate, b_map, test, setting),
        *csep_forecast(rate, b_map, setting, options, log),
    ]
    return Result(figures, products, choices)


def _map_b(setting: Setting, options: RegimeOptions) -> BMap:
    return map_b(
        setting.events,
        setting.nodes.grid,
        setting.nodes.cells,
        mc=setting.mc,
        max_mag=setting.max_mag,
        regional=setting.regional,
        radius_km=setting.b_radius_km,
        mean_position=options.method == "mean-position",
        threads=options.threads,
    )


def _test_likelihood(rate: RateMap, setting: Setting, options: RegimeOptions) -> LikelihoodTest:
    years = setting.period.years
    return likelihood_test(
        rate.yearly * years,
        setting.node_of_event,
        simulations=quick_simulations(rate.yearly.sum() * years),
        seed=options.seed,
        threads=options.threads,
    )
