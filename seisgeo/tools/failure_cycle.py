"""``seisgeo failure-cycle``: maps of τ0, q, d and b."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, day
from seisgeo.declarations.fractal import FAILURE_CYCLE
from seisgeo.errors import InputError
from seisgeo.fractal import Slope, Source, correlation_dimension, map_failure_cycle
from seisgeo.fractal.cycle_defaults import choose_cell, choose_r1, choose_r2, choose_radius
from seisgeo.fractal.depths import depth_quality
from seisgeo.fractal.failure_cycle import MIN_EVENTS, Cycle
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import Nodes, choose_nodes
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import FailureCycleOptions
from seisgeo.plots.fractal import cycle_diagnostics
from seisgeo.products.maps import Map
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.scale import USUAL_B, USUAL_DIMENSIONS, Scale
from seisgeo.toolkit.selection import period_figures, require_spread, select_magnitudes, select_period, warn_if_unsteady

_MOST_DEPTHS_LISTED = 6

_LEAST_SHOWN_Q = 0.5  # A narrower ramp would be filled by the errors of q.


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area


@dataclass(frozen=True)
class _Sizes:
    """As the user gave them, or as they were chosen."""

    radius_km: float
    r1: float
    r2: float
    cell: float


def load(options: FailureCycleOptions, loader: Loader) -> Inputs:
    """Read the region and the catalog."""
    area = load_area(options, loader, cell=options.cell)
    return Inputs(load_catalog(options.catalog, options, loader), area)


def compute(inputs: Inputs, options: FailureCycleOptions, log: Log) -> Result:
    """Estimate the rate, b and d in a circle round each cell, and from them τ0 and q."""
    log.stage("Estimating b and d")
    choices = Choices(options, log)
    in_period, period = select_period(options, inputs.catalog, log)
    complete, min_mag = select_magnitudes(in_period, period, inputs.area, options.min_mag, choices, log)
    require_spread(complete)
    typical = inputs.area.typical_events(complete)
    warn_if_unsteady(typical, period, log)

    sizes = _choose_sizes(typical, options, choices)
    nodes = choose_nodes(inputs.area, sizes.cell, complete, all_cells=options.all_cells)
    events = _events_within_reach(complete, nodes, sizes)
    hypocentral = not options.epicentres and _has_usable_depths(events, log)
    source = Source(options.reference_mag, options.alpha, options.beta, options.half_width)

    cycle = map_failure_cycle(
        events,
        nodes.lon,
        nodes.lat,
        years=period.years,
        mc=min_mag,
        radius_km=sizes.radius_km,
        r1=sizes.r1,
        r2=sizes.r2,
        source=source,
        hypocentral=hypocentral,
        threads=options.threads,
        progress=log.progress,
    )
    _tell_of_missing_estimates(cycle, sizes, log)
    pairs = _count_pairs_of_whole_map(events, sizes, hypocentral, options.threads)

    figures: Figures = {
        **period_figures(period),
        "events": len(events),
        "nodes": nodes.cells.size,
        "nodes_estimated": int(cycle.estimated.sum()),
        "hypocentral": hypocentral,
        **_cycle_figures(cycle),
    }
    note = (
        f"M0 {source.magnitude:g}; M ≥ {min_mag:g}, {day(period.start)} to {day(period.end)}; "
        f"radius {sizes.radius_km:g} km."
    )
    draw = partial(
        cycle_diagnostics, cycle, alpha=source.alpha, pairs=pairs, magnitudes=in_period.magnitude, mc=min_mag
    )
    return Result(figures, [*_maps(cycle, nodes, note), Plot("diagnostics.png", draw)], choices)


def _choose_sizes(typical: Catalog, options: FailureCycleOptions, choices: Choices) -> _Sizes:
    radius = options.radius or choices.choose("radius", choose_radius(typical), "most circles then hold enough events")
    r2 = options.max_size
    if r2 is None:
        r2 = choose_r2(radius, options.min_size)
        is_widened = r2 > choose_r2(radius, None)
        choices.choose("max_size", r2, "twice --min-size" if is_widened else "0.6 of the radius")
    r1 = options.min_size or choices.choose("min_size", choose_r1(r2), "a quarter of --max-size")
    cell = options.cell or choices.choose("cell", choose_cell(radius), "about a quarter of the radius")
    return _Sizes(radius, r1, r2, cell)


def _events_within_reach(catalog: Catalog, nodes: Nodes, sizes: _Sizes) -> Catalog:
    """Those that may lie in a circle, or within R2 of one."""
    reach = nodes.grid.extent.widened(sizes.radius_km + sizes.r2)
    events = catalog[reach.contains(catalog.lon, catalog.lat)]
    if len(events) < MIN_EVENTS:
        raise InputError(
            f"{len(events)} events are too few: a circle needs {MIN_EVENTS}. Lower --min-mag or widen the map."
        )
    return events


def _has_usable_depths(events: Catalog, log: Log) -> bool:
    """Whether d can be that of the hypocentres. Poor depths are warned of either way."""
    quality = depth_quality(events.depth_km)
    if quality.mostly_missing:
        log.warn(
            f"{quality.missing_share:.0%} of the events have no depth, "
            "so d is that of the epicentres, which is at most 2."
        )
        return False
    if quality.lowers_dimension:
        defaults = ", ".join(f"{depth:g}" for depth in quality.default_depths_km[:_MOST_DEPTHS_LISTED])
        fault = f"missing or fixed defaults ({defaults} km)" if defaults else "missing"
        log.warn(
            f"{quality.unmeasured_share:.0%} of the depths are {fault}, which lowers d. --epicentres does without them."
        )
    return True


def _tell_of_missing_estimates(cycle: Cycle, sizes: _Sizes, log: Log) -> None:
    if not cycle.estimated.any():
        raise InputError(
            f"No circle holds {MIN_EVENTS} events with enough pairs from {sizes.r1:g} to {sizes.r2:g} km. "
            "Give a larger --radius or a lower --min-mag."
        )
    if missing := (~cycle.estimated).sum():
        log.warn(f"{missing:,} of {cycle.estimated.size:,} cells have no estimate: their circles hold too few events.")


def _count_pairs_of_whole_map(events: Catalog, sizes: _Sizes, hypocentral: bool, threads: int | None) -> Slope | None:
    """For the diagnostics. It is not left to the plot, since it refuses coordinates too coarse for R1 and R2."""
    located = events[~np.isnan(events.depth_km)] if hypocentral else events
    if len(located) < MIN_EVENTS:
        return None
    depth_km = located.depth_km if hypocentral else None
    return correlation_dimension(
        located.lon, located.lat, depth_km, min_size=sizes.r1, max_size=sizes.r2, threads=threads
    )


def _cycle_figures(cycle: Cycle) -> Figures:
    tau0_5, tau0_median, tau0_95 = np.nanpercentile(cycle.tau0, [5, 50, 95])
    return {
        "tau0_5": tau0_5,
        "tau0_median": tau0_median,
        "tau0_95": tau0_95,
        "q_median": np.nanmedian(cycle.q),
        "d_median": np.nanmedian(cycle.d),
        "b_median": np.nanmedian(cycle.b),
        "q_zero_share": cycle.q_is_zero[cycle.estimated].mean(),
    }


def _maps(cycle: Cycle, nodes: Nodes, note: str) -> list[Map]:
    values_and_scales = {
        "tau0": (cycle.tau0, Scale.fitting(cycle.tau0, "inferno", logarithmic=True)),
        "tau0_error": (cycle.tau0_error, Scale.fitting(cycle.tau0_error, "cividis_r")),
        "q": (cycle.q, _scale_round_zero(cycle.q)),
        "q_error": (cycle.q_error, Scale.fitting(cycle.q_error, "cividis_r")),
        "d": (cycle.d, Scale.fitting(cycle.d, "viridis_r", spanning=USUAL_DIMENSIONS)),
        "d_error": (cycle.d_error, Scale.fitting(cycle.d_error, "cividis_r")),
        "b_value": (cycle.b, Scale.fitting(cycle.b, "plasma_r", spanning=USUAL_B)),
        "b_error": (cycle.b_error, Scale.fitting(cycle.b_error, "cividis_r")),
        "q_zero": (np.where(cycle.estimated, cycle.q_is_zero, np.nan), Scale("cividis_r", 0, 1)),
        "events": (cycle.events, Scale.fitting(cycle.events, "viridis_r", logarithmic=True)),
    }
    doubtful = {"tau0": cycle.tau0_is_uncertain, "q": cycle.q_is_zero}
    return [
        Map.on_nodes(FAILURE_CYCLE.output(name), nodes, values, scale, note, doubtful=doubtful.get(name))
        for name, (values, scale) in values_and_scales.items()
    ]


def _scale_round_zero(values: Floats) -> Scale:
    """White at 0, and wide enough for 95% of the values, to the nearest tenth."""
    limit = max(round(float(np.nanpercentile(np.abs(values), 95)), 1), _LEAST_SHOWN_Q)
    return Scale("RdBu_r", -limit, limit)
