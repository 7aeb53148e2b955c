"""The model of each depth layer: its b, its cap, and its rate."""

from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import CRUST_BOTTOM_KM, Catalog
from seisgeo.declarations.regime import MAX_LAYERS
from seisgeo.errors import InputError
from seisgeo.hazard.defaults import typical_depth_km
from seisgeo.options.declared import RegimeOptions
from seisgeo.recurrence.b_value import Estimate
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.regime import BMap
from seisgeo.regime.b_map import map_b_in_bins, uniform_b
from seisgeo.regime.canvas import Patch
from seisgeo.regime.circles import count_in_circles
from seisgeo.regime.defaults import choose_max_mag
from seisgeo.regime.depth_layers import DepthLayer, depth_layers
from seisgeo.regime.model import LayerModel, rates_from_counts, with_aftershocks
from seisgeo.regime.shrinkage import SPREAD_WITHIN_REGION, shrunk, shrunk_map
from seisgeo.tools.regime.pattern import LayerEvents
from seisgeo.tools.regime.setting import Setting


def choose_layers(setting: Setting, bounds_km: tuple[float, ...] | None) -> list[DepthLayer]:
    """Those of ``--depth-layers`` that have enough events where the model is fitted."""
    bounds_km = bounds_km or ()
    if len(bounds_km) >= MAX_LAYERS or any(upper >= lower for upper, lower in pairwise(bounds_km)):
        raise InputError(f"--depth-layers needs up to {MAX_LAYERS - 1} depths in rising order, such as 50,100,200.")
    main_shocks = setting.events.main_shocks
    return depth_layers(main_shocks[setting.cells.is_in_fitted_cell(main_shocks)], bounds_km)


def model_layer(events: LayerEvents, due: Floats, setting: Setting, options: RegimeOptions) -> LayerModel:
    """In the modelled cells, from the number of placing main shocks that each cell of the canvas is ``due``."""
    layer = events.layer
    typical = setting.for_regional_b(events.counted)
    max_mag = _max_mag(layer, setting)
    bins = setting.bins.capped_at(max(max_mag, events.counted.magnitude.max()))
    regional = setting.regional
    if layer != DepthLayer():
        regional = shrunk(bins.estimate_b(typical.magnitude), toward=regional.b, spread=SPREAD_WITHIN_REGION)

    local_events, local_bins = events.for_local_b(bins)
    if layer.is_deep:
        b_map = _one_b(local_events, regional, setting, options)
    else:
        b_map = _local_b(local_events, local_bins, regional, due, setting, options)
    rate = rates_from_counts(due, b_map.b, local_bins)
    if events.placing is not events.counted:
        is_fitted = setting.cells.canvas.is_fitted
        expected = rate[is_fitted] @ bins.effective_years(b_map.b[is_fitted])
        rate *= setting.cells.is_in_fitted_cell(events.counted).sum() / expected
    model = LayerModel(layer, typical_depth_km(typical), max_mag, bins, regional, rate, b_map)
    return model.in_cells(np.arange(setting.cells.modelled.cells.size))


def count_aftershocks(model: LayerModel, setting: Setting) -> LayerModel:
    """The layer with the rate and b of all complete events in the fitted cells."""
    events = setting.events
    recorded = events.recorded
    counts = model.layer.holds(recorded) & events.completeness.holds(recorded)
    counts &= setting.cells.is_in_fitted_cell(recorded) & (recorded.magnitude <= model.bins.magnitudes[-1])
    main_shocks = recorded.magnitude[counts & events.roles.is_main_shock]
    return with_aftershocks(model, main_shocks, recorded.magnitude[counts]) if main_shocks.size else model


def _max_mag(layer: DepthLayer, setting: Setting) -> float:
    """A slab does not have the great earthquakes of the interface above it, so the deep layers share their own cap."""
    if not layer.is_deep:
        return setting.max_mag
    recorded = setting.events.recorded
    is_deep = DepthLayer(top_km=min(layer.top_km, CRUST_BOTTOM_KM)).holds(recorded)
    deep = recorded[is_deep & setting.cells.is_in_fitted_cell(recorded)]
    return min(choose_max_mag(deep.magnitude), setting.max_mag)


def _one_b(main_shocks: Catalog, regional: Estimate, setting: Setting, options: RegimeOptions) -> BMap:
    def events_in_circles(patch: Patch) -> Floats:
        return count_in_circles(main_shocks, patch.grid, patch.cells, setting.b_radius_km, threads=options.threads)

    return uniform_b(regional, setting.cells.canvas.filled(events_in_circles))


def _local_b(
    main_shocks: Catalog, bins: MagnitudeBins, regional: Estimate, due: Floats, setting: Setting, options: RegimeOptions
) -> BMap:
    """Events that start above Mc have a regional b of their own. The cells take only their departures from it."""
    own = regional
    if not bins.years[0]:
        typical = setting.for_regional_b(main_shocks)
        own = replace(regional, b=np.nan_to_num(bins.estimate_b(typical.magnitude).b, nan=regional.b))
    canvas = setting.cells.canvas
    map_b = partial(
        map_b_in_bins,
        regional=own,
        radius_km=setting.b_radius_km,
        mean_position=options.method == "mean-position",
        threads=options.threads,
    )
    b_map = BMap.joined([map_b(main_shocks, patch.grid, patch.cells, bins) for patch in canvas.patches])
    if options.method == "best":
        b_map = shrunk_map(b_map, own, activity=np.where(canvas.is_fitted, due, 0))
    return replace(b_map, b=b_map.b + (regional.b - own.b))
