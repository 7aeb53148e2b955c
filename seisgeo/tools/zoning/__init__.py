"""``seisgeo zoning``: every map of a zoning report, on one grid. It composes the results of the other tools."""

from seisgeo.errors import InputError
from seisgeo.hazard.zoning_defaults import is_often_exceeded
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.result import Result
from seisgeo.products.steps import LeftOut
from seisgeo.running.steps import Steps
from seisgeo.tools.zoning.inputs import Inputs, load
from seisgeo.tools.zoning.outlines import outline_layers, traces_to_draw
from seisgeo.tools.zoning.plan import run_steps
from seisgeo.tools.zoning.settle import settle

__all__ = ["Inputs", "compute", "load"]

# The zoning's own figures that are a step's: the step, and the figure's name there.
_HEADLINES = {
    "b": ("regime", "b_regional"),
    "background_events": ("decluster", "background_events"),
    "c_median": ("usle", "c_median"),
    "largest": ("tail", "largest"),
    "intensity_max": ("hazard", "intensity_max"),
    "pga_max": ("psha", "pga_max"),
}


def compute(inputs: Inputs, options: ZoningOptions, log: Log) -> Result:
    """Settle what the steps share, and run them."""
    log.stage("Finding the complete period", until=0.03)
    choices = Choices(options, log)
    settled = settle(inputs, options, choices, log)

    traces = traces_to_draw(inputs, settled.box)
    inputs.store.begin(options, traces)
    steps = Steps(inputs.store, inputs.shared, log)
    run_steps(steps, settled, inputs.zones)
    _require_a_map(steps)
    steps.pass_warnings_on()
    _warn_if_exceeded(steps, log)

    headlines = {name: steps.figure(step, figure) for name, (step, figure) in _HEADLINES.items()}
    figures = settled.figures | steps.figures() | headlines
    return Result(figures, outline_layers(inputs, settled.box), choices, traces=traces, steps=steps.outcomes)


def _require_a_map(steps: Steps) -> None:
    main_steps = [steps.outcomes["usle"], steps.outcomes["regime"]]
    reasons = [outcome.reason for outcome in main_steps if isinstance(outcome, LeftOut)]
    if len(reasons) == len(main_steps):
        raise InputError("The data support no map. " + " ".join(dict.fromkeys(reasons)))


def _warn_if_exceeded(steps: Steps, log: Log) -> None:
    events = steps.figure("check-hazard", "events")
    misses = steps.figure("check-hazard", "misses")
    if events and is_often_exceeded(misses, events):
        log.warn(
            f"check-hazard: {misses:,} of {events:,} later earthquakes shook their epicentres "
            "more than the intensity map of the earlier years allows. "
            "The map of all years is likely to be exceeded too."
        )
