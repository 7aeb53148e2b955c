"""The zoning's own test: maps of the earlier years against the earthquakes of the later ones.

Nothing of the later years reaches those maps. The earlier events are declustered alone, and whatever the user left
open is chosen anew from them.
"""

from dataclasses import replace

from seisgeo.catalog import Period, day
from seisgeo.errors import InputError
from seisgeo.evaluation.verdicts import magnitude_to_test
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CheckHazardOptions, EvaluateOptions
from seisgeo.products.steps import LeftOut
from seisgeo.recurrence.zoning_period import end_of_learning
from seisgeo.running.steps import Steps
from seisgeo.tools.zoning.settle import Settled, settle
from seisgeo.tools.zoning.step_options import StepOptions

_DECLUSTER = "work/early-decluster"
_REGIME = "work/early-regime"
_HAZARD = "work/early-hazard"


def check_on_later_years(steps: Steps, given: StepOptions, settled: Settled) -> None:
    """Run ``evaluate`` on the early map of λ, and ``check-hazard`` on the early map of intensity."""
    end = settled.completeness.end
    later = Period(end_of_learning(settled.main_shocks, end), end)
    prepared = steps.output("prepare", "catalog.gpkg")
    steps.run(_DECLUSTER, given.decluster(prepared, end=day(later.start)), until=0.8)
    try:
        early = _settle_earlier_years(steps, given, later)
    except InputError as error:
        reason = f"The years before {day(later.start)} give no map to test. {error}"
        for step in ("evaluate", "check-hazard"):
            steps.outcomes[step] = LeftOut(step, reason)
        return
    _test_rates(steps, given, early, settled, later)
    _test_hazard(steps, given, early, later)


def _settle_earlier_years(steps: Steps, given: StepOptions, later: Period) -> Settled:
    if isinstance(outcome := steps.outcomes[_DECLUSTER], LeftOut):
        raise InputError(outcome.reason)
    options = replace(given.zoning, end=day(later.start))
    unheard = Log()
    return settle(steps.records(_DECLUSTER, "catalog.gpkg"), given.frame, options, Choices(options, unheard), unheard)


def _test_rates(steps: Steps, given: StepOptions, early: Settled, settled: Settled, later: Period) -> None:
    """Main shocks are tested, whatever the map of all years counts."""
    regime = given.regime(steps.output(_DECLUSTER, "catalog.gpkg"), early)
    method = steps.parameter("regime", "method") or regime.method
    steps.run(_REGIME, replace(regime, method=method, count="main-shocks"), until=0.88, needs=["regime"])
    min_mag = None
    if not steps.failed(_REGIME):
        min_mag = magnitude_to_test(
            mc=early.completeness.min_mag,
            expected_events=steps.figure(_REGIME, "rate") * later.years,
            b=steps.figure(_REGIME, "b_regional"),
            complete_from=settled.completeness.lowest_complete_since(later.start),
        )
    evaluate = EvaluateOptions(
        catalog=(steps.output("decluster", "background.gpkg"),),
        start=day(later.start),
        end=str(later.end),
        min_mag=min_mag,
        rate=steps.output(_REGIME, "lambda.tif"),
        b_map=steps.output(_REGIME, "b_value.tif"),
        seed=given.zoning.seed,
        threads=given.zoning.threads,
    )
    steps.run("evaluate", evaluate, until=0.9, needs=[_REGIME])


def _test_hazard(steps: Steps, given: StepOptions, early: Settled, later: Period) -> None:
    steps.run(_HAZARD, given.hazard(steps.output("prepare", "catalog.gpkg"), early), until=0.94, needs=["hazard"])
    check = CheckHazardOptions(
        catalog=(steps.output("decluster", "catalog.gpkg"),),
        start=day(later.start),
        end=str(later.end),
        min_depth=given.zoning.min_depth,
        max_depth=early.law_max_depth,
        region=given.zoning.region,
        region_layer=given.zoning.region_layer,
        map=steps.output(_HAZARD, "intensity.tif"),
    )
    steps.run("check-hazard", check, until=0.96, needs=[_HAZARD])
