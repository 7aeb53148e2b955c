"""What the maps of λ and of b share: the events, the cells, and the values that the user left open."""

import math
from dataclasses import dataclass

from seisgeo.catalog import Catalog
from seisgeo.clustering.verdicts import looks_undeclustered, residual_clustering
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import choose_nodes
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.recurrence.b_value import MIN_EVENTS, Estimate
from seisgeo.recurrence.law import MagnitudeBins
from seisgeo.recurrence.levels import Completeness
from seisgeo.regime import defaults
from seisgeo.regime.b_map import events_for_regional_b
from seisgeo.regime.checks import beyond_the_events
from seisgeo.regime.shrinkage import regional_b_for_forecasts
from seisgeo.toolkit.selection import warn_if_unsteady
from seisgeo.tools.regime.cells import Cells, lay_out_cells
from seisgeo.tools.regime.events import Events, select_events
from seisgeo.tools.regime.inputs import Inputs


@dataclass(frozen=True)
class Setting:
    """Everything that is settled before a map is made."""

    events: Events
    on_map: Catalog  # The complete main shocks in the mapped cells.
    is_fitted_on_catalog: bool  # Or else on the map.
    cells: Cells
    rate_radius_km: float
    b_radius_km: float

    bins: MagnitudeBins
    true_mc: float  # The true magnitude from which the rounded ones reach ``mc``.
    max_mag: float
    regional: Estimate  # Of b, at all depths.

    @property
    def completeness(self) -> Completeness:
        """Which magnitudes count in which years."""
        return self.events.completeness

    @property
    def mc(self) -> float:
        """The magnitude from which λ counts."""
        return self.completeness.min_mag

    @property
    def main_shocks_of_any_size_on_map(self) -> Catalog:
        """Complete or not."""
        recorded = self.events.recorded
        return recorded[self.events.roles.is_main_shock & self.cells.is_on_map(recorded)]

    def for_regional_b(self, main_shocks: Catalog) -> Catalog:
        """Those of some main shocks that give their regional b."""
        if self.is_fitted_on_catalog:
            return main_shocks
        return events_for_regional_b(main_shocks[self.cells.is_on_map(main_shocks)], main_shocks)


def set_up(inputs: Inputs, options: RegimeOptions, choices: Choices, log: Log) -> Setting:
    """Select the events, lay out the cells, and estimate the regional b."""
    events = select_events(inputs, options, choices, log)
    main_shocks = events.main_shocks
    cell, rate_radius_km, b_radius_km = _sizes(main_shocks, inputs.area, options, choices)
    cells = lay_out_cells(choose_nodes(inputs.area, cell, main_shocks, all_cells=True), events.recorded, options)
    _require_events_near(cells.modelled.grid.extent, rate_radius_km, main_shocks)
    on_map = main_shocks[cells.is_on_map(main_shocks)]
    is_fitted_on_catalog = options.fit_on == "catalog"

    max_mag = options.max_mag
    if max_mag is None:
        near = _near(cells.canvas.fitted.grid.extent, b_radius_km, events.recorded)
        reason = f"the largest magnitude near the map plus {defaults.MAX_MAG_MARGIN:g}"
        max_mag = choices.choose("max_mag", defaults.choose_max_mag(near.magnitude), reason)
    bins = MagnitudeBins.of(main_shocks.magnitude, events.completeness, max_mag)
    return Setting(
        events=events,
        on_map=on_map,
        is_fitted_on_catalog=is_fitted_on_catalog,
        cells=cells,
        rate_radius_km=rate_radius_km,
        b_radius_km=b_radius_km,
        bins=bins,
        true_mc=defaults.true_mc(main_shocks.magnitude, bins.min_mag),
        max_mag=max_mag,
        regional=_regional_b(main_shocks if is_fitted_on_catalog else on_map, main_shocks, bins, options.method, log),
    )


def _sizes(events: Catalog, area: Area, options: RegimeOptions, choices: Choices) -> tuple[float, float, float]:
    """The cell in degrees, and the radii for λ and for b in km."""
    cell = options.cell
    if cell is None:
        box = area.box or Extent.around(events.lon, events.lat)
        cell = choices.choose("cell", defaults.choose_cell(box), "as in the paper, or coarser for a very large map")
    reason = "as in the paper, or wider for large cells"
    rate_radius_km = options.radius
    if rate_radius_km is None:
        rate_radius_km = choices.choose("radius", defaults.choose_radius(defaults.PAPER_RATE_RADIUS_KM, cell), reason)
    b_radius_km = options.b_radius
    if b_radius_km is None:
        b_radius_km = choices.choose("b_radius", defaults.choose_radius(defaults.PAPER_B_RADIUS_KM, cell), reason)
    return cell, rate_radius_km, b_radius_km


def _near(box: Extent, radius_km: float, events: Catalog) -> Catalog:
    """The events within a radius of the box, or all of them if there is none."""
    is_near = box.widened(radius_km).contains(events.lon, events.lat)
    return events[is_near] if is_near.any() else events


def _require_events_near(box: Extent, radius_km: float, events: Catalog) -> None:
    if not box.widened(radius_km).contains(events.lon, events.lat).any():
        raise InputError(
            f"No selected event lies within --radius of the map ({box}); "
            f"the events span {Extent.around(events.lon, events.lat)}. "
            "Check that longitude and latitude are not swapped."
        )


def _regional_b(on_map: Catalog, main_shocks: Catalog, bins: MagnitudeBins, method: str, log: Log) -> Estimate:
    if len(main_shocks) < MIN_EVENTS:
        raise InputError(
            f"{len(main_shocks)} events have M ≥ {bins.min_mag:g} in their complete years; b needs {MIN_EVENTS}. "
            "Lower Mc or widen the selection."
        )
    sample = events_for_regional_b(on_map, main_shocks)
    if len(sample) > len(on_map):
        log.warn(f"The map holds only {len(on_map)} events, so the regional b is that of the whole catalog.")
    regional = bins.estimate_b(sample.magnitude)
    if math.isnan(regional.b):
        raise InputError(
            f"The magnitudes from {bins.min_mag:g} up give no b-value. Check --min-mag and the magnitudes' column."
        )
    return regional_b_for_forecasts(regional) if method == "best" else regional


def warn_of_catalog(inputs: Inputs, setting: Setting, options: RegimeOptions, log: Log) -> None:
    """Warn if the catalog does not cover the map or the period, or holds aftershocks."""
    mapped = setting.cells.mapped
    uncovered = beyond_the_events(inputs.catalog, mapped.lon, mapped.lat, setting.rate_radius_km)
    if uncovered.any():
        log.warn(
            f"{uncovered.mean():.0%} of the map lies beyond the catalog's events. "
            "If the catalog ends there, its low rates mean nothing."
        )
    period = setting.completeness.period_of(setting.mc)
    of_lowest_level = setting.events.main_shocks.select(start=period.start)
    warn_if_unsteady(inputs.area.typical_events(of_lowest_level), period, log)
    if options.count != "given" or not len(of_lowest_level):
        return
    near_map = _near(mapped.grid.extent, setting.rate_radius_km, of_lowest_level)
    clustered = residual_clustering(near_map, seed=options.seed, threads=options.threads)
    if looks_undeclustered(clustered, len(near_map)):
        log.warn(
            f"The catalog looks undeclustered: {clustered:.0%} of its events follow another too closely for chance, "
            "so past sequences will pass for lasting sources. "
            "Run decluster, and map its background.gpkg."
        )
