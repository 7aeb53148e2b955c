"""The number of complete main shocks that each cell is due, by the method that was asked for."""

from dataclasses import dataclass
from functools import partial

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.fractal.pairs import correlation_dimension
from seisgeo.geometry.scan import Progress
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import RegimeOptions
from seisgeo.regime import Blend, Evidence, adaptive_rates, circle_rates
from seisgeo.regime.checks import TotalCheck
from seisgeo.regime.defaults import dimension_for_circles
from seisgeo.regime.learned import blend_on
from seisgeo.tools.regime.cells import METHODS_OF_CIRCLES
from seisgeo.tools.regime.inputs import Inputs
from seisgeo.tools.regime.pattern import LayerEvents
from seisgeo.tools.regime.setting import Setting


@dataclass(frozen=True)
class Spread:
    """The main shocks of one depth layer, spread over the cells of the canvas."""

    due: Floats
    total: TotalCheck  # Before any rescaling.
    blend: Blend | None  # Of the method ``best``.


def choose_dimension(setting: Setting, inputs: Inputs, options: RegimeOptions, choices: Choices) -> float | None:
    """The dimension by which circles are scaled to cells. The other methods need none."""
    if options.fractal_dimension is not None or options.method not in METHODS_OF_CIRCLES:
        return options.fractal_dimension
    events = inputs.area.typical_events(setting.events.main_shocks)
    try:
        fit = correlation_dimension(events.lon, events.lat, threads=options.threads)
    except InputError as error:
        raise InputError(f"{error} Give --fractal-dimension, or --method adaptive.") from None
    reason = f"the pair count from {fit.min_size:.2g} to {fit.max_size:.3g} km"
    return choices.choose("fractal_dimension", dimension_for_circles(fit.dimension), reason)


def spread_layer(
    of_layer: LayerEvents,
    setting: Setting,
    inputs: Inputs,
    options: RegimeOptions,
    dimension: float | None,
    progress: Progress,
) -> Spread:
    """Spread the layer's main shocks, and rescale them to the observed total unless ``--keep-total`` is given."""
    main_shocks = of_layer.placing
    canvas = setting.cells.canvas
    blend = None
    if options.method == "best":
        blend = blend_on(canvas, _evidence(of_layer, setting, inputs), threads=options.threads, progress=progress)
        due = blend.due
    elif options.method == "adaptive":
        smooth = partial(adaptive_rates, neighbours=options.neighbours, threads=options.threads, progress=progress)
        due = canvas.filled(lambda patch: smooth(main_shocks, patch.grid, patch.cells))
    else:
        assert dimension is not None
        nodes = setting.cells.modelled
        due, _ = circle_rates(
            main_shocks,
            nodes.grid,
            nodes.cells,
            radius_km=setting.rate_radius_km,
            dimension=dimension,
            mean_position=options.method == "mean-position",
            threads=options.threads,
            progress=progress,
        )
    observed = int(setting.cells.is_in_fitted_cell(main_shocks).sum())
    total = TotalCheck(expected=float(due[canvas.is_fitted].sum()), observed=observed)
    return Spread(due if options.keep_total else total.rescaled(due), total, blend)


def _evidence(of_layer: LayerEvents, setting: Setting, inputs: Inputs) -> Evidence:
    events = setting.events
    in_layer = of_layer.layer.holds(events.recorded)
    roles = events.roles[in_layer]
    return Evidence(
        main_shocks=of_layer.placing,
        recorded=events.recorded[in_layer],
        cluster_size=roles.cluster_size,
        is_main_shock=roles.is_main_shock,
        faults=inputs.faults,
    )


def summed_total(spreads: list[Spread]) -> TotalCheck:
    """Of all layers."""
    totals = [spread.total for spread in spreads]
    return TotalCheck(sum(total.expected for total in totals), sum(total.observed for total in totals))


def warn_of_total(total: TotalCheck, keep_total: bool, log: Log) -> None:
    """Warn where the method's own total is far from the observed one, or cannot be judged."""
    if not total.has_enough_events:
        log.warn(
            f"The map holds {total.observed} events, too few to check or rescale its total rate. Map a larger area."
        )
    elif not total.agrees:
        outcome = "All cells were rescaled to the observed total."
        if keep_total:
            outcome = "It was kept, as --keep-total asks."
        log.warn(f"The method's total rate is {total.ratio:.2f} times the observed one. {outcome}")
