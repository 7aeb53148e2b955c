"""``seisgeo zoning``: every map of a zoning report, on one grid. It composes the results of the other tools."""

from seisgeo.catalog import day
from seisgeo.errors import InputError
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.checks import report_checks
from seisgeo.products.result import Figures, Result
from seisgeo.products.steps import LeftOut
from seisgeo.recurrence.zoning_period import SHORT_YEARS
from seisgeo.running.steps import Steps
from seisgeo.tools.zoning.comparison import compare_hazards
from seisgeo.tools.zoning.frame import frame_zoning
from seisgeo.tools.zoning.inputs import Inputs, load
from seisgeo.tools.zoning.outlines import outline_layers, traces_to_draw
from seisgeo.tools.zoning.overview import hazard_of_zones, overview_of_maps
from seisgeo.tools.zoning.plan import make_maps, prepare_events
from seisgeo.tools.zoning.settle import Settled
from seisgeo.tools.zoning.step_options import StepOptions
from seisgeo.tools.zoning.town_table import town_tables

__all__ = ["Inputs", "compute", "load"]

# The zoning's own figures that are a step's: the step, and the figure's name there.
_HEADLINES = {
    "b": ("regime", "b_regional"),
    "background_events": ("decluster", "background_events"),
    "c_median": ("usle", "c_median"),
    "largest": ("tail", "largest"),
    "intensity_max": ("psha", "intensity_max"),
    "pga_max": ("psha", "pga_max"),
}


def compute(inputs: Inputs, options: ZoningOptions, log: Log) -> Result:
    """Settle what the steps share, run them, and gather their checks."""
    choices = Choices(options, log)
    frame = frame_zoning(inputs, options, choices, log)
    traces = traces_to_draw(inputs, frame.box, options)
    inputs.store.begin(options, traces)
    steps = Steps(inputs.store, inputs.shared, log)
    given = StepOptions(options, frame, inputs.zones)

    settled = prepare_events(steps, given, choices, log)
    _record_period(settled, options, choices, log)
    make_maps(steps, given, settled)
    _require_a_map(steps)

    compared, plots = compare_hazards(steps, log)
    period = settled.completeness.period
    figures: Figures = {
        **report_checks(steps.checks(), log),
        **frame.figures,
        "events": settled.complete_events,
        "start": day(period.start),
        "end": day(period.end),
        "mc": settled.completeness.min_mag,
        "completeness": str(settled.completeness),
        "cell": frame.cell,
        **steps.figures(),
        **{name: steps.figure(step, figure) for name, (step, figure) in _HEADLINES.items()},
        **compared,
    }
    of_zones = hazard_of_zones(steps, inputs.zones) if inputs.zones else []
    if of_zones and not steps.failed("psha"):
        figures["zones"] = of_zones
    steps.pass_warnings_on()
    products = [*town_tables(steps, inputs, frame, options, log), *outline_layers(inputs, frame.box, of_zones), *plots]
    details = {"overview": overview_of_maps(steps, frame.box)}
    return Result(figures, products, choices, details, traces, steps.outcomes)


def _record_period(settled: Settled, options: ZoningOptions, choices: Choices, log: Log) -> None:
    period = settled.completeness.period
    choices.use("start", options.start or f"{day(period.start)}T00:00:00")
    choices.use("end", options.end or f"{day(period.end)}T00:00:00")
    if period.years < SHORT_YEARS:
        log.warn(
            f"The period has only {period.years:.1f} years, so the hazard maps may mostly show a few recent sequences."
        )


def _require_a_map(steps: Steps) -> None:
    main_steps = [steps.outcomes["usle"], steps.outcomes["regime"]]
    reasons = [outcome.reason for outcome in main_steps if isinstance(outcome, LeftOut)]
    if len(reasons) == len(main_steps):
        raise InputError("The data support no map. " + " ".join(dict.fromkeys(reasons)))
