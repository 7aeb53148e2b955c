"""The map of λ, by the method that was asked for."""

from dataclasses import dataclass

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.fractal.pairs import correlation_dimension
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.products.result import Figures
from seisgeo.regime import adaptive_rates, best_blend, circle_rates
from seisgeo.regime.checks import TotalCheck
from seisgeo.regime.circles import count_in_circles
from seisgeo.regime.defaults import dimension_for_circles
from seisgeo.tools.regime.setting import Setting


@dataclass(frozen=True)
class RateMap:
    """The arrays have one value for each node."""

    yearly: Floats  # λ
    events_in_circle: Floats
    total: TotalCheck  # Before any rescaling.
    figures_of_method: Figures


@dataclass(frozen=True)
class _Spread:
    """What a method gives."""

    expected: Floats  # Events in each cell over the whole period.
    events_in_circle: Floats
    figures: Figures


def map_rate(setting: Setting, options: RegimeOptions, choices: Choices, log: Log) -> RateMap:
    """Spread the events over the cells, and rescale them to the observed total unless ``--keep-total`` is given."""
    if options.method == "adaptive":
        spread = _by_neighbours(setting, options, log)
    elif options.method == "best":
        spread = _by_blend(setting, _dimension(setting, options, choices), options, log)
    else:
        spread = _by_circles(setting, _dimension(setting, options, choices), options, log)
    total = TotalCheck(expected=float(spread.expected.sum()), observed=len(setting.events_on_map))
    _warn_of_total(total, options.keep_total, log)
    expected = spread.expected if options.keep_total else total.rescaled(spread.expected)
    return RateMap(expected / setting.period.years, spread.events_in_circle, total, spread.figures)


def _dimension(setting: Setting, options: RegimeOptions, choices: Choices) -> float:
    if options.fractal_dimension is not None:
        return options.fractal_dimension
    events = setting.typical_events
    try:
        fit = correlation_dimension(events.lon, events.lat, threads=options.threads)
    except InputError as error:
        raise InputError(f"{error} Give --fractal-dimension, or --method adaptive.") from None
    reason = f"the pair count from {fit.min_size:.2g} to {fit.max_size:.3g} km"
    return choices.choose("fractal_dimension", dimension_for_circles(fit.dimension), reason)


def _by_circles(setting: Setting, dimension: float, options: RegimeOptions, log: Log) -> _Spread:
    expected, events_in_circle = circle_rates(
        setting.events,
        setting.nodes.grid,
        setting.nodes.cells,
        radius_km=setting.rate_radius_km,
        dimension=dimension,
        mean_position=options.method == "mean-position",
        threads=options.threads,
        progress=log.progress,
    )
    return _Spread(expected, events_in_circle, {"fractal_dimension": dimension})


def _by_neighbours(setting: Setting, options: RegimeOptions, log: Log) -> _Spread:
    expected = adaptive_rates(
        setting.events,
        setting.nodes.grid,
        setting.nodes.cells,
        neighbours=options.neighbours,
        threads=options.threads,
        progress=log.progress,
    )
    return _Spread(expected, _events_in_circles(setting, options.threads), {})


def _by_blend(setting: Setting, dimension: float, options: RegimeOptions, log: Log) -> _Spread:
    blend = best_blend(
        setting.events,
        setting.nodes.grid,
        setting.nodes.cells,
        radius_km=setting.rate_radius_km,
        dimension=dimension,
        threads=options.threads,
        progress=log.progress,
    )
    parts = "; ".join(f"{weight:.0%} {name}" for name, weight in blend.weights.items() if weight)
    log.note(f"The blend is {parts}.")
    candidates = [
        {"model": name, "weight": weight, "held_out_gain": blend.gains[name]} for name, weight in blend.weights.items()
    ]
    figures: Figures = {"fractal_dimension": dimension, "blend": candidates}
    return _Spread(blend.due, _events_in_circles(setting, options.threads), figures)


def _events_in_circles(setting: Setting, threads: int | None) -> Floats:
    nodes = setting.nodes
    return count_in_circles(setting.events, nodes.grid, nodes.cells, setting.rate_radius_km, threads=threads)


def _warn_of_total(total: TotalCheck, keep_total: bool, log: Log) -> None:
    if not total.has_enough_events:
        log.warn(
            f"The map holds {total.observed} events, too few to check or rescale its total rate. Map a larger area."
        )
    elif not total.agrees:
        outcome = "All cells were rescaled to the observed total."
        if keep_total:
            outcome = "It was kept, as --keep-total asks."
        log.warn(f"The method's total rate is {total.ratio:.2f} times the observed one. {outcome}")
