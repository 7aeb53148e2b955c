"""``seisgeo regime``: maps of λ and b from all levels of completeness, with their checks."""

from collections.abc import Sequence

import numpy as np

from seisgeo.evaluation import LikelihoodTest, likelihood_test
from seisgeo.evaluation.consistency import quick_simulations
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.products.checks import Check, report_checks
from seisgeo.products.result import Figures, Result
from seisgeo.recurrence.earlier_years import compare_with_earlier_years
from seisgeo.regime import rebuilt_b
from seisgeo.regime.model import LayerModel, summed_b_map, summed_counts, summed_rate
from seisgeo.regime.observed_rates import Comparison
from seisgeo.toolkit.selection import period_figures
from seisgeo.tools.regime import outputs, verdicts
from seisgeo.tools.regime.cells import METHODS_OF_CIRCLES
from seisgeo.tools.regime.inputs import Inputs, load
from seisgeo.tools.regime.layers import choose_layers, count_aftershocks, model_layer
from seisgeo.tools.regime.pattern import events_of_layer
from seisgeo.tools.regime.rates import (
    Spread,
    choose_dimension,
    spread_layer,
    summed_total,
    warn_of_total,
)
from seisgeo.tools.regime.setting import Setting, set_up, warn_of_catalog

__all__ = ["Inputs", "compute", "load"]

_RATES_MAPPED = 0.75  # The share of the progress.


def compute(inputs: Inputs, options: RegimeOptions, log: Log) -> Result:
    """Model the main shocks of each depth layer, check the model, and map its sum."""
    choices = Choices(options, log)
    setting = set_up(inputs, options, choices, log)
    warn_of_catalog(inputs, setting, options, log)
    dimension = choose_dimension(setting, inputs, options, choices)

    layers = [events_of_layer(layer, setting, options) for layer in choose_layers(setting, options.depth_layers)]
    spreads = []
    for number, layer in enumerate(layers, start=1):
        log.stage("Mapping the rate", until=_RATES_MAPPED * number / len(layers))
        spreads.append(spread_layer(layer, setting, inputs, options, dimension, log.progress))
    total = summed_total(spreads)
    warn_of_total(total, options.keep_total, log)

    log.stage("Mapping b and checking")
    models = [model_layer(layer, spread.due, setting, options) for layer, spread in zip(layers, spreads, strict=True)]
    of_main_shocks = _on_map(models, setting)
    comparison = Comparison.of(setting.bins, setting.on_map.magnitude, summed_counts(of_main_shocks, setting.bins))
    b_from_cells = rebuilt_b(summed_rate(of_main_shocks), summed_b_map(of_main_shocks).b)
    test = _test_likelihood(of_main_shocks, setting, options)
    checks = _checks(comparison, b_from_cells, test, setting, options.method)
    checks += _check_deep_layers(of_main_shocks, setting)

    if options.count == "all":
        models = [count_aftershocks(model, setting) for model in models]
    mapped = _on_map(models, setting)
    figures: Figures = {
        **report_checks(checks, log),
        **period_figures(setting.completeness.period),
        **_blend_figures(spreads[0], log),
        "fractal_dimension": dimension,
        "rate_ratio": total.ratio,
        "events": len(setting.on_map),
        "mc": setting.mc,
        "completeness": str(setting.completeness),
        "cells": setting.cells.mapped.cells.size,
        "rate": float(summed_rate(mapped).sum()),
        "l_test": test.quantile,
        "b_regional": setting.regional.b,
        "b_regional_error": setting.regional.error,
        "b_reconstructed": b_from_cells,
        "cells_with_regional_b": int(summed_b_map(mapped).regional.sum()),
        "layers": outputs.layer_figures(mapped, setting),
    }
    products = [
        *outputs.summed_maps(mapped, setting, options),
        *outputs.layer_maps(models, setting, options),
        *outputs.rates_by_magnitude(comparison, setting),
        outputs.checks_plot(of_main_shocks, total, test, setting),
        *outputs.csep_forecast(mapped, setting, options, log),
    ]
    return Result(figures, products, choices)


def _on_map(models: Sequence[LayerModel], setting: Setting) -> list[LayerModel]:
    return [model.in_cells(setting.cells.rank_of_mapped) for model in models]


def _checks(
    comparison: Comparison, b_from_cells: float, test: LikelihoodTest, setting: Setting, method: str
) -> list[Check]:
    """A check that the method would pass by construction is not made."""
    checks = [verdicts.check_counts(comparison), verdicts.check_b(setting.regional)]
    main_shocks = setting.main_shocks_of_any_size_on_map
    if change := compare_with_earlier_years(main_shocks, setting.completeness):
        checks.append(verdicts.check_steadiness(change))
    if method != "best":
        checks.append(verdicts.check_rebuilt_b(b_from_cells, setting.regional.b))
    if method in METHODS_OF_CIRCLES:
        checks.append(verdicts.check_likelihood(test))
    return checks


def _check_deep_layers(on_map: Sequence[LayerModel], setting: Setting) -> list[Check]:
    first, *deep = on_map
    if not deep:
        return []
    events = setting.on_map[~first.layer.holds(setting.on_map)]
    return verdicts.check_deep_counts(Comparison.of(setting.bins, events.magnitude, summed_counts(deep, setting.bins)))


def _blend_figures(first_layer: Spread, log: Log) -> Figures:
    blend = first_layer.blend
    if blend is None:
        return {}
    parts = "; ".join(f"{weight:.0%} {name}" for name, weight in blend.weights.items() if weight)
    log.note(f"The blend is {parts}.")
    candidates = [
        {"model": name, "weight": weight, "held_out_gain": blend.gains[name]} for name, weight in blend.weights.items()
    ]
    return {"blend": candidates}


def _test_likelihood(on_map: Sequence[LayerModel], setting: Setting, options: RegimeOptions) -> LikelihoodTest:
    nodes = setting.cells.mapped
    due = np.sum([model.rate * model.bins.effective_years(model.b_map.b) for model in on_map], axis=0)
    return likelihood_test(
        due,
        nodes.grid.rank_among(nodes.cells, setting.on_map.lon, setting.on_map.lat),
        simulations=quick_simulations(due.sum()),
        seed=options.seed,
        threads=options.threads,
    )
