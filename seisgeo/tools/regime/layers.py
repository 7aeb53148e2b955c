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
from seisgeo.regime.districts import district_b, district_factor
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
        b_map = _deep_b(events.counted, bins, regional, setting, options)
    else:
        b_map = _local_b(local_events, local_bins, regional, due, setting, options)
    rate = rates_from_counts(due, b_map.b, local_bins)
    if events.placing is not events.counted:
        rate = _at_level_of(events.counted, rate, bins.effective_years(b_map.b), setting, options)
    model = LayerModel(layer, typical_depth_km(typical), max_mag, bins, regional, rate, b_map)
    return model.in_cells(np.arange(setting.cells.modelled.cells.size))


def _at_level_of(counted: Catalog, rate: Floats, years: Floats, setting: Setting, options: RegimeOptions) -> Floats:
    """The rate of the pattern, scaled to give the counted events: in all, and nearly so in each district."""
    canvas = setting.cells.canvas
    counted = counted[canvas.fitted.holds(counted)]

    def with_total(rate: Floats) -> Floats:
        return rate * len(counted) / (rate * years)[canvas.is_fitted].sum()

    rate = with_total(rate)
    if not (setting.is_fitted_on_catalog and len(counted)):
        return rate
    expected = (rate * years)[canvas.is_fitted]

    def factor_in(patch: Patch) -> Floats:
        lon, lat = patch.grid.centres(patch.cells)
        return district_factor(counted, canvas.fitted, expected, lon, lat, threads=options.threads)

    return with_total(rate * canvas.filled(factor_in))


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


def _deep_b(
    main_shocks: Catalog, bins: MagnitudeBins, regional: Estimate, setting: Setting, options: RegimeOptions
) -> BMap:
    """A deep layer has too few events for circles."""

    def events_in_circles(patch: Patch) -> Floats:
        return count_in_circles(main_shocks, patch.grid, patch.cells, setting.b_radius_km, threads=options.threads)

    b_map = uniform_b(regional, setting.cells.canvas.filled(events_in_circles))
    return replace(b_map, b=b_map.b + _departure_of_district(main_shocks, bins, regional, setting, options))


def _departure_of_district(
    main_shocks: Catalog, bins: MagnitudeBins, regional: Estimate, setting: Setting, options: RegimeOptions
) -> Floats | float:
    """From the regional b, in each cell of the canvas. A model that is fitted on the map is one district."""
    if not setting.is_fitted_on_catalog:
        return 0.0

    def b_in(patch: Patch) -> Floats:
        lon, lat = patch.grid.centres(patch.cells)
        return district_b(main_shocks, bins, lon, lat, prior_b=regional.b, threads=options.threads)

    return setting.cells.canvas.filled(b_in) - regional.b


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
    of_district = _departure_of_district(main_shocks, bins, own, setting, options)
    b_map = replace(b_map, b=np.where(b_map.regional, own.b, b_map.b - of_district))
    if options.method == "best":
        b_map = shrunk_map(b_map, own, activity=np.where(canvas.is_fitted, due, 0))
    return replace(b_map, b=b_map.b + of_district + (regional.b - own.b))
