"""The rasters, the plot and the forecast of ``regime``."""

from functools import partial

from seisgeo.catalog import day
from seisgeo.declarations.regime import REGIME
from seisgeo.evaluation import LikelihoodTest
from seisgeo.evaluation.magnitude_bins import edges_to_export
from seisgeo.log import Log
from seisgeo.options.declared import RegimeOptions
from seisgeo.plots.regime import map_checks
from seisgeo.products.maps import Map
from seisgeo.products.result import Export, Plot
from seisgeo.products.scale import Scale
from seisgeo.regime import BMap
from seisgeo.regime.checks import is_b_uncertain, is_rate_uncertain
from seisgeo.tools.regime.rates import RateMap
from seisgeo.tools.regime.setting import Setting
from seisgeo.writing.forecasts import ANY_DEPTH_KM, write_maps_as_forecast

_MAX_ROWS_UNASKED = 5_000_000  # Of forecast.dat.


def maps(rate: RateMap, b_map: BMap, setting: Setting, method: str) -> list[Map]:
    """Their tags tell the tools that read them what the rate counts."""
    start = day(setting.period.start)
    end = day(setting.period.end)
    note = f"M ≥ {setting.mc:g}, {start} to {end}; {method}; cells of {setting.nodes.grid.cell:g}°."
    tags = {
        "mc": f"{setting.mc:g}",
        "mc_threshold": f"{setting.true_mc:g}",
        "b_regional": f"{setting.regional.b:.4f}",
        "years": f"{setting.period.years:.4f}",
        "start": start,
        "end": end,
    }
    values_and_scales = {
        "lambda": (rate.yearly, Scale.fitting(rate.yearly, "inferno_r", logarithmic=True, top_percent=0.1)),
        "b_value": (b_map.b, Scale.fitting(b_map.b, "plasma_r")),
        "b_error": (b_map.error, Scale.fitting(b_map.error, "cividis_r")),
        "events": (rate.events_in_circle, Scale.fitting(rate.events_in_circle, "viridis_r", logarithmic=True)),
        "b_events": (b_map.events, Scale.fitting(b_map.events, "viridis_r", logarithmic=True)),
        "b_regional": (b_map.regional.astype(float), Scale("Greys", 0, 1)),
    }
    doubtful = {"lambda": is_rate_uncertain(rate.events_in_circle), "b_value": is_b_uncertain(b_map)}
    return [
        Map.on_nodes(REGIME.output(name), setting.nodes, values, scale, note, tags=tags, doubtful=doubtful.get(name))
        for name, (values, scale) in values_and_scales.items()
    ]


def checks_plot(rate: RateMap, b_map: BMap, test: LikelihoodTest, setting: Setting) -> Plot:
    """The paper's three checks in one picture."""
    draw = partial(
        map_checks,
        magnitudes=setting.events_on_map.magnitude,
        mc=setting.mc,
        years=setting.period.years,
        regional_b=setting.regional.b,
        rate=rate.yearly,
        b=b_map.b,
        rate_ratio=rate.total.ratio,
        test=test,
    )
    return Plot("checks.png", draw)


def csep_forecast(rate: RateMap, b_map: BMap, setting: Setting, options: RegimeOptions, log: Log) -> list[Export]:
    """forecast.dat, or nothing if ``--csep`` rules it out."""
    if options.csep == "no":
        return []
    edges = edges_to_export(setting.true_mc, setting.max_mag)
    rows = edges.size * rate.yearly.size
    if options.csep == "auto" and rows > _MAX_ROWS_UNASKED:
        log.note(f"forecast.dat would have {rows:,} rows, and was not written. --csep yes writes it.")
        return []
    write = partial(
        write_maps_as_forecast,
        grid=setting.nodes.grid,
        cells=setting.nodes.cells,
        expected=rate.yearly * options.forecast_years,
        b=b_map.b,
        edges=edges,
        min_depth_km=options.min_depth or 0,
        max_depth_km=options.max_depth or ANY_DEPTH_KM,
    )
    return [Export("forecast.dat", write)]
