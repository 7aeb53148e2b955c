"""The model of each depth layer: its b, its cap, and its rate."""

from itertools import pairwise

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.declarations.regime import MAX_LAYERS
from seisgeo.errors import InputError
from seisgeo.hazard.defaults import typical_depth_km
from seisgeo.options.declared import RegimeOptions
from seisgeo.recurrence.b_value import Estimate
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.regime import BMap
from seisgeo.regime.b_map import events_for_regional_b, map_b_in_bins, uniform_b
from seisgeo.regime.circles import count_in_circles
from seisgeo.regime.defaults import choose_max_mag
from seisgeo.regime.depth_layers import CRUST_BOTTOM_KM, DepthLayer, depth_layers
from seisgeo.regime.model import LayerModel, rates_from_counts, with_aftershocks
from seisgeo.regime.shrinkage import SPREAD_WITHIN_REGION, shrunk, shrunk_map
from seisgeo.tools.regime.setting import Setting


def choose_layers(setting: Setting, bounds_km: tuple[float, ...] | None) -> list[DepthLayer]:
    """Those of ``--depth-layers`` that have enough events near the map."""
    bounds_km = bounds_km or ()
    if len(bounds_km) >= MAX_LAYERS or any(upper >= lower for upper, lower in pairwise(bounds_km)):
        raise InputError(f"--depth-layers needs up to {MAX_LAYERS - 1} depths in rising order, such as 50,100,200.")
    main_shocks = setting.events.main_shocks
    return depth_layers(main_shocks[setting.cells.is_in_covered_cell(main_shocks)], bounds_km)


def model_layer(layer: DepthLayer, due: Floats, setting: Setting, options: RegimeOptions) -> LayerModel:
    """From the number of the layer's complete main shocks that each modelled cell is ``due``."""
    main_shocks = setting.events.main_shocks[layer.holds(setting.events.main_shocks)]
    typical = events_for_regional_b(setting.on_map[layer.holds(setting.on_map)], main_shocks)
    max_mag = _max_mag(layer, setting)
    bins = setting.bins.capped_at(max(max_mag, main_shocks.magnitude.max()))
    regional = setting.regional
    if layer != DepthLayer():
        regional = shrunk(bins.estimate_b(typical.magnitude), toward=regional.b, spread=SPREAD_WITHIN_REGION)

    b_map = _b_map(layer, main_shocks, bins, regional, setting, options)
    if options.method == "best":
        b_map = shrunk_map(b_map, regional, activity=due)
    rate = rates_from_counts(due, b_map.b, bins)
    return LayerModel(layer, typical_depth_km(typical), max_mag, bins, regional, rate, b_map)


def count_aftershocks(model: LayerModel, setting: Setting) -> LayerModel:
    """The layer with the rate and b of all complete events in the covered cells."""
    events = setting.events
    recorded = events.recorded
    counts = model.layer.holds(recorded) & events.completeness.holds(recorded)
    counts &= setting.cells.is_in_covered_cell(recorded) & (recorded.magnitude <= model.bins.magnitudes[-1])
    main_shocks = recorded.magnitude[counts & events.roles.is_main_shock]
    return with_aftershocks(model, main_shocks, recorded.magnitude[counts]) if main_shocks.size else model


def _max_mag(layer: DepthLayer, setting: Setting) -> float:
    """A slab does not have the great earthquakes of the interface above it, so the deep layers share their own cap."""
    if not layer.is_deep:
        return setting.max_mag
    recorded = setting.events.recorded
    is_deep = DepthLayer(top_km=min(layer.top_km, CRUST_BOTTOM_KM)).holds(recorded)
    deep = recorded[is_deep & setting.cells.is_in_covered_cell(recorded)]
    return min(choose_max_mag(deep.magnitude), setting.max_mag)


def _b_map(
    layer: DepthLayer,
    main_shocks: Catalog,
    bins: MagnitudeBins,
    regional: Estimate,
    setting: Setting,
    options: RegimeOptions,
) -> BMap:
    """A layer below the first has one b."""
    nodes = setting.cells.modelled
    if layer.is_deep:
        events = count_in_circles(main_shocks, nodes.grid, nodes.cells, setting.b_radius_km, threads=options.threads)
        return uniform_b(regional, events)
    return map_b_in_bins(
        main_shocks,
        nodes.grid,
        nodes.cells,
        bins,
        regional=regional,
        radius_km=setting.b_radius_km,
        mean_position=options.method == "mean-position",
        threads=options.threads,
    )
