"""The rasters, tables, plots and forecast of ``regime``."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import day
from seisgeo.declarations.regime import REGIME
from seisgeo.evaluation import LikelihoodTest
from seisgeo.evaluation.magnitude_bins import edges_to_export
from seisgeo.hazard.source_model.history import History
from seisgeo.log import Log
from seisgeo.options.declared import RegimeOptions
from seisgeo.plots.figures import thinned
from seisgeo.plots.rates import model_against_catalog
from seisgeo.plots.regime import map_checks
from seisgeo.products.history_tag import history_as_tag
from seisgeo.products.maps import Map
from seisgeo.products.result import Export, Figures, Plot, Product
from seisgeo.products.scale import USUAL_B, Scale
from seisgeo.products.tables import Table
from seisgeo.recurrence.b_value import Estimate
from seisgeo.regime.checks import TotalCheck, is_b_uncertain, is_rate_uncertain
from seisgeo.regime.circles import count_in_circles
from seisgeo.regime.depth_layers import deep_share
from seisgeo.regime.model import LayerModel, summed_b_map, summed_rate
from seisgeo.regime.observed_rates import Comparison
from seisgeo.tools.regime.setting import Setting
from seisgeo.writing.forecasts import ANY_DEPTH_KM, write_maps_as_forecast

_MAX_ROWS_UNASKED = 5_000_000  # Of forecast.dat.
_DECIMALS_OF_EXPECTED = 4
_METHODS_IN_WORDS = {
    "best": "blended smoothing",
    "adaptive": "adaptive smoothing",
    "mean-position": "circles at the mean position",
    "centre": "circles at their centres",
}
_ALWAYS_SHOWN = 2000  # The largest main shocks, where the picture has room for only a share of the others.


def summed_maps(layers: Sequence[LayerModel], setting: Setting, options: RegimeOptions) -> list[Map]:
    """Of all depths together, in the mapped cells."""
    nodes = setting.cells.mapped
    rate = summed_rate(layers)
    b_map = summed_b_map(layers)
    events_in_circle = count_in_circles(
        setting.events.main_shocks, nodes.grid, nodes.cells, setting.rate_radius_km, threads=options.threads
    )
    regional_b = setting.regional.b
    if options.count == "all":
        regional_b = float(np.average(b_map.b, weights=rate))
    tags = _tags(setting, options, regional_b) | {"deep_share": f"{deep_share(setting.on_map):.3f}"}
    values_and_scales = {
        "lambda": (rate, _rate_scale(rate)),
        "b_value": (b_map.b, Scale.fitting(b_map.b, "plasma_r", spanning=USUAL_B)),
        "b_error": (b_map.error, Scale.fitting(b_map.error, "cividis_r")),
        "events": (events_in_circle, Scale.fitting(events_in_circle, "viridis_r", logarithmic=True)),
        "b_events": (b_map.events, Scale.fitting(b_map.events, "viridis_r", logarithmic=True)),
        "b_regional": (b_map.regional.astype(float), Scale("Greys", 0, 1)),
    }
    doubtful = {"lambda": is_rate_uncertain(events_in_circle), "b_value": is_b_uncertain(b_map)}
    note = _note(setting, options)
    tags_of = dict.fromkeys(values_and_scales, tags) | {"lambda": tags | _tags_for_hazard(setting, setting.regional)}
    return [
        Map.on_nodes(REGIME.output(name), nodes, values, scale, note, tags=tags_of[name], doubtful=doubtful.get(name))
        for name, (values, scale) in values_and_scales.items()
    ]


def layer_maps(layers: Sequence[LayerModel], setting: Setting, options: RegimeOptions) -> list[Map]:
    """The sources of ``psha``: each layer's rate and b, in the margin too."""
    if not (options.depth_layers or options.margin):
        return []
    nodes = setting.cells.modelled
    maps = []
    for number, model in enumerate(layers, start=1):
        tags = _tags(setting, options, model.regional.b)
        tags |= {"depth_km": f"{model.depth_km:g}", "max_mag": f"{model.max_mag:g}"}
        if number == 1:
            tags |= _tags_for_hazard(setting, model.regional)
        note = f"Events at about {model.depth_km:g} km, with b = {model.regional.b:.2f}. {_note(setting, options)}"
        on_nodes = partial(Map.on_nodes, nodes=nodes, note=note, tags=tags)
        maps.append(on_nodes(REGIME.output(f"lambda_layer{number}"), values=model.rate, scale=_rate_scale(model.rate)))
        b = model.b_map.b
        b_scale = Scale.fitting(b, "plasma_r", spanning=USUAL_B)
        maps.append(on_nodes(REGIME.output(f"b_layer{number}"), values=b, scale=b_scale))
    return maps


def layer_figures(layers: Sequence[LayerModel], setting: Setting) -> list[Figures]:
    """A record for each depth layer, of the mapped cells."""
    return [
        {
            "top_km": model.layer.top_km if model.layer.is_deep else None,
            "bottom_km": model.layer.bottom_km if math.isfinite(model.layer.bottom_km) else None,
            "depth_km": model.depth_km,
            "events": int(model.layer.holds(setting.on_map).sum()),
            "rate": float(model.rate.sum()),
            "b": model.regional.b,
            "b_error": model.regional.error,
            "max_mag": model.max_mag,
        }
        for model in layers
    ]


def _rate_scale(rate: Floats) -> Scale:
    return Scale.fitting(rate, "inferno_r", logarithmic=True, top_percent=0.1)


def _note(setting: Setting, options: RegimeOptions) -> str:
    period = setting.completeness.period
    cell = setting.cells.mapped.grid.cell
    method = _METHODS_IN_WORDS[options.method]
    note = f"M ≥ {setting.mc:g}, {day(period.start)} to {day(period.end)}; {method}; cells of {cell:g}°."
    return f"{note} Aftershocks are counted." if options.count == "all" else note


def _tags(setting: Setting, options: RegimeOptions, regional_b: float) -> dict[str, str]:
    """They tell the tools that read a raster what its rate counts."""
    period = setting.completeness.period
    return {
        "mc": f"{setting.mc:g}",
        "mc_threshold": f"{setting.true_mc:g}",
        "b_regional": f"{regional_b:.4f}",
        "years": f"{period.years:.4f}",
        "start": day(period.start),
        "end": day(period.end),
        "completeness": str(setting.completeness),
        "count": options.count,
    }


def _tags_for_hazard(setting: Setting, regional: Estimate) -> dict[str, str]:
    """What ``psha`` takes its caps, its branches of b and its checks from."""
    events = setting.events
    box = setting.cells.modelled.grid.extent
    history = History.of(events.recorded, events.roles.is_main_shock, events.completeness, box)
    return {"b_error": f"{regional.error:.3f}", **history_as_tag(history)}


def rates_by_magnitude(comparison: Comparison, setting: Setting) -> list[Product]:
    """rates.csv, and its picture beside that of the completeness table."""
    completeness = setting.completeness
    columns = {
        "magnitude": comparison.magnitudes.tolist(),
        "observed": comparison.observed.astype(int).tolist(),
        "expected": comparison.expected.round(_DECIMALS_OF_EXPECTED).tolist(),
        "complete_from": [day(start) for start in completeness.starts_of(comparison.magnitudes)],
        "years": completeness.years_of(comparison.magnitudes).round(2).tolist(),
    }
    main_shocks = setting.main_shocks_of_any_size_on_map
    largest_first = main_shocks[np.argsort(-main_shocks.magnitude)]
    shown = largest_first[np.union1d(thinned(len(largest_first)), np.arange(len(largest_first))[:_ALWAYS_SHOWN])]
    draw = partial(model_against_catalog, comparison, completeness, shown)
    return [Table.of_columns("rates.csv", columns), Plot("rates.png", draw)]


def checks_plot(layers: Sequence[LayerModel], total: TotalCheck, test: LikelihoodTest, setting: Setting) -> Plot:
    """The paper's three checks in one picture."""
    magnitudes = setting.on_map.magnitude
    draw = partial(
        map_checks,
        magnitudes=magnitudes,
        years=setting.completeness.years_of(magnitudes),
        mc=setting.mc,
        regional_b=setting.regional.b,
        rate=summed_rate(layers),
        b=summed_b_map(layers).b,
        rate_ratio=total.ratio,
        test=test,
    )
    return Plot("checks.png", draw)


def csep_forecast(layers: Sequence[LayerModel], setting: Setting, options: RegimeOptions, log: Log) -> list[Export]:
    """forecast.dat, or nothing if ``--csep`` rules it out."""
    if options.csep == "no":
        return []
    nodes = setting.cells.mapped
    edges = edges_to_export(setting.true_mc, setting.max_mag)
    rows = edges.size * nodes.cells.size
    if options.csep == "auto" and rows > _MAX_ROWS_UNASKED:
        log.note(f"forecast.dat would have {rows:,} rows, and was not written. --csep yes writes it.")
        return []
    write = partial(
        write_maps_as_forecast,
        grid=nodes.grid,
        cells=nodes.cells,
        expected=summed_rate(layers) * options.forecast_years,
        b=summed_b_map(layers).b,
        edges=edges,
        min_depth_km=options.min_depth or 0,
        max_depth_km=options.max_depth or ANY_DEPTH_KM,
    )
    return [Export("forecast.dat", write)]
