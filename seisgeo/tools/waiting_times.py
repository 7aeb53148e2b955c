"""``seisgeo waiting-times``: the collapse of waiting-time distributions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.dynamics import curve_distances
from seisgeo.dynamics.waiting import (
    MIN_WAITS,
    Curve,
    choose_sides,
    choose_thresholds,
    collect_waits,
    fail_to_collapse,
    log_density,
    pair_distances_km,
    rescale,
)
from seisgeo.errors import InputError
from seisgeo.fractal import correlation_dimension
from seisgeo.geometry.area import Area
from seisgeo.geometry.plane import flatten
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import WaitingTimesOptions
from seisgeo.plots.dynamics import waiting_time_collapse
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.tables import Table
from seisgeo.recurrence import estimate_b
from seisgeo.toolkit.selection import (
    period_figures,
    period_of,
    require_spread,
    select_magnitudes,
    selection,
    selection_figures,
    warn_if_unsteady,
)

_MOST_CURVES = 64
_SLOPE_DECIMALS = 3


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area


def load(options: WaitingTimesOptions, loader: Loader) -> Inputs:
    """Read the region and the catalog."""
    area = load_area(options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), area)


def compute(inputs: Inputs, options: WaitingTimesOptions, log: Log) -> Result:
    """Collect the waiting times for each side and threshold, rescale them, and measure how far apart they stay."""
    log.stage("Collecting waiting times")
    choices = Choices(options, log)
    min_mag = options.min_mag
    if options.thresholds and min_mag is None:
        min_mag = choices.choose("min_mag", min(options.thresholds), "the lowest of --thresholds")
    selected = selection(replace(options, min_mag=min_mag), inputs.catalog, inputs.area, log)
    period = period_of(options, inputs.catalog)
    events, min_mag = select_magnitudes(inputs.catalog[selected], period, inputs.area, min_mag, choices, log)
    if len(events) <= MIN_WAITS:
        raise InputError(f"{len(events)} events are too few: a curve needs {MIN_WAITS} waiting times. Lower --min-mag.")
    require_spread(events)
    warn_if_unsteady(events, period, log)

    x_km, y_km, diameter_km = flatten(events.lon, events.lat)
    sides, thresholds = _sides_and_thresholds(diameter_km, min_mag, options, choices)
    b, c = _slopes(events, min_mag, sides, options, choices)
    waits = _without_short_curves(collect_waits(events, x_km, y_km, sides, thresholds), log)
    rescaled = rescale(waits, b=b, c=c)

    distances_before = curve_distances(list(waits.values()))
    distances = curve_distances(list(rescaled.values()))
    if fail_to_collapse(distances):
        log.warn(
            f"The rescaled curves differ by up to {distances.max():.2f} in cumulative share, "
            "which logarithmic axes hide."
        )

    figures: Figures = {
        **selection_figures(selected),
        **period_figures(period),
        "events": len(events),
        "curves": len(waits),
        "b": b,
        "c": c,
        "distance": distances.mean(),
        "distance_max": distances.max(),
        "distance_unscaled": distances_before.mean(),
    }
    plot = Plot("collapse.png", partial(waiting_time_collapse, waits, rescaled, distances.mean()))
    return Result(figures, [_density_table(rescaled), plot], choices)


def _sides_and_thresholds(
    diameter_km: float, min_mag: float, options: WaitingTimesOptions, choices: Choices
) -> tuple[list[float], list[float]]:
    """Each in rising order, without repeats."""
    sides = set(
        options.sides or choices.choose("sides", choose_sides(diameter_km), "up to an eighth of the events' span")
    )
    thresholds = set(
        options.thresholds or choices.choose("thresholds", choose_thresholds(min_mag), "half a magnitude apart")
    )
    if min(thresholds) < min_mag:
        raise InputError(
            f"--thresholds has {min(thresholds):g}, which is below --min-mag {min_mag:g}. "
            "Raise that threshold, or lower --min-mag."
        )
    curves = len(sides) * len(thresholds)
    if curves > _MOST_CURVES:
        raise InputError(f"--sides and --thresholds make {curves} curves; the limit is {_MOST_CURVES}. Give fewer.")
    return sorted(sides), sorted(thresholds)


def _slopes(
    events: Catalog, min_mag: float, sides: Sequence[float], options: WaitingTimesOptions, choices: Choices
) -> tuple[float, float]:
    """B and C: each as given, or else estimated from the events."""
    b = options.b_value
    if b is None:
        estimate = estimate_b(events.magnitude, mc=min_mag)
        b = choices.choose("b_value", round(estimate.b, _SLOPE_DECIMALS), "by Aki and Utsu")
    c = options.fractal_dimension
    if c is None:
        nearest_km, farthest_km = pair_distances_km(sides)
        pairs = correlation_dimension(events.lon, events.lat, min_size=nearest_km, max_size=farthest_km)
        reason = "the pair count over the cells' sizes"
        c = choices.choose("fractal_dimension", round(pairs.dimension, _SLOPE_DECIMALS), reason)
    return b, c


def _without_short_curves(waits: Mapping[Curve, Floats], log: Log) -> dict[Curve, Floats]:
    long_enough = {curve: days for curve, days in waits.items() if days.size >= MIN_WAITS}
    if too_short := len(waits) - len(long_enough):
        log.warn(f"{too_short} of {len(waits)} curves have under {MIN_WAITS} waiting times, and were left out.")
    if len(long_enough) < 2:
        raise InputError("Fewer than two curves have enough waiting times. Give larger --sides or lower --thresholds.")
    return long_enough


def _density_table(rescaled: Mapping[Curve, Floats]) -> Table:
    rows = [
        (curve.side, curve.threshold, values.size, x, density)
        for curve, values in rescaled.items()
        for x, density in zip(*log_density(values), strict=True)
    ]
    return Table("curves.csv", ("side_degrees", "threshold", "waits", "x", "density"), rows)
