"""What the maps of λ and of b share: the events, the cells, and the values that the user left open."""

import math
from dataclasses import dataclass

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering.verdicts import looks_undeclustered, residual_clustering
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import Nodes, choose_nodes
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.recurrence import estimate_b_bender
from seisgeo.recurrence.b_value import Estimate
from seisgeo.regime import defaults
from seisgeo.regime.b_map import events_for_regional_b
from seisgeo.regime.checks import beyond_the_events
from seisgeo.toolkit.selection import select_magnitudes, select_period, warn_if_unsteady


@dataclass(frozen=True)
class Setting:
    """Everything that is settled before a map is made."""

    period: Period
    mc: float
    true_mc: float  # The true magnitude from which the rounded ones reach ``mc``.
    max_mag: float
    regional: Estimate  # Of b.

    nodes: Nodes
    rate_radius_km: float
    b_radius_km: float

    events: Catalog  # All those of the period from ``mc`` up, wherever they lie.
    typical_events: Catalog  # Those of them that defaults are derived from.
    events_near_map: Catalog  # Those within the radius for λ of the map's box.
    events_on_map: Catalog
    node_of_event: Integers  # For each of ``events_on_map``, an index into the nodes.


def set_up(catalog: Catalog, area: Area, options: RegimeOptions, choices: Choices, log: Log) -> Setting:
    """Select the events, lay out the cells, and estimate the regional b."""
    in_period, period = select_period(options, catalog, log)
    events, mc = select_magnitudes(in_period, period, area, options.min_mag, choices, log)

    cell, rate_radius_km, b_radius_km = _sizes(events, area, options, choices)
    nodes = choose_nodes(area, cell, events, all_cells=True)
    events_near_map = _events_near(nodes.grid.extent, rate_radius_km, events)
    node_or_none = nodes.grid.rank_among(nodes.cells, events.lon, events.lat)
    is_on_map = node_or_none >= 0
    events_on_map = events[is_on_map]

    max_mag = options.max_mag or choices.choose(
        "max_mag", defaults.choose_max_mag(events.magnitude), f"the largest magnitude plus {defaults.MAX_MAG_MARGIN:g}"
    )
    regional = _regional_b(events_on_map, events, mc, max_mag, log)
    return Setting(
        period=period,
        mc=mc,
        true_mc=defaults.true_mc(events.magnitude, mc),
        max_mag=max_mag,
        regional=regional,
        nodes=nodes,
        rate_radius_km=rate_radius_km,
        b_radius_km=b_radius_km,
        events=events,
        typical_events=area.typical_events(events),
        events_near_map=events_near_map,
        events_on_map=events_on_map,
        node_of_event=node_or_none[is_on_map],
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


def _events_near(box: Extent, radius_km: float, events: Catalog) -> Catalog:
    is_near = box.widened(radius_km).contains(events.lon, events.lat)
    if not is_near.any():
        raise InputError(
            f"No selected event lies within --radius of the map ({box}); "
            f"the events span {Extent.around(events.lon, events.lat)}. "
            "Check that longitude and latitude are not swapped."
        )
    return events[is_near]


def _regional_b(events_on_map: Catalog, events: Catalog, mc: float, max_mag: float, log: Log) -> Estimate:
    sample = events_for_regional_b(events_on_map, events)
    if len(sample) > len(events_on_map):
        log.warn(f"The map holds only {len(events_on_map)} events, so the regional b is that of the whole catalog.")
    regional = estimate_b_bender(sample.magnitude, mc=mc, max_mag=max_mag)
    if math.isnan(regional.b):
        raise InputError(f"The magnitudes from {mc:g} up give no b-value. Check --min-mag and the magnitudes' column.")
    return regional


def warn_of_catalog(whole: Catalog, setting: Setting, options: RegimeOptions, log: Log) -> None:
    """Warn if the catalog does not cover the map or the period, or holds aftershocks. ``whole`` is as it was read."""
    uncovered = beyond_the_events(whole, setting.nodes.lon, setting.nodes.lat, setting.rate_radius_km)
    if uncovered.any():
        log.warn(
            f"{uncovered.mean():.0%} of the map lies beyond the catalog's events. "
            "If the catalog ends there, its low rates mean nothing."
        )
    warn_if_unsteady(setting.typical_events.time, setting.period, log)
    clustered = residual_clustering(setting.events_near_map, seed=options.seed, threads=options.threads)
    if looks_undeclustered(clustered, len(setting.events_near_map)):
        log.warn(
            f"The catalog looks undeclustered: {clustered:.0%} of its events follow another too closely for chance, "
            "so past sequences will pass for lasting sources. "
            "Run decluster, and map its background.gpkg."
        )
