"""The steps of a zoning, in their order, with their fallbacks. ``until`` paces the progress bar."""

from dataclasses import replace

from seisgeo.catalog import CRUST_BOTTOM_KM
from seisgeo.errors import InputError
from seisgeo.hazard.defaults import ZONING_PERCENTS
from seisgeo.log import Log
from seisgeo.options import Source
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.steps import LeftOut
from seisgeo.running.steps import Steps
from seisgeo.tools.zoning.hindcast import check_on_later_years
from seisgeo.tools.zoning.settle import Settled, settle
from seisgeo.tools.zoning.step_options import StepOptions


def prepare_events(steps: Steps, given: StepOptions, choices: Choices, log: Log) -> Settled:
    """The steps without which there is no map, and what the others take from their events."""
    steps.run("prepare", given.prepare(), until=0.08)
    prepared = steps.output("prepare", "catalog.gpkg")
    steps.run("decluster", given.decluster(prepared), until=0.18, needs=["prepare"])
    for step in ("prepare", "decluster"):
        if isinstance(outcome := steps.outcomes[step], LeftOut):
            raise InputError(outcome.reason)
    log.stage("Finding the complete period", until=0.2)
    return settle(steps.records("decluster", "catalog.gpkg"), given.frame, given.zoning, choices, log)


def make_maps(steps: Steps, given: StepOptions, settled: Settled) -> None:
    """Run every further step that the data support."""
    prepared = steps.output("prepare", "catalog.gpkg")
    steps.run("recurrence", given.recurrence(prepared, settled), until=0.24)
    steps.run("usle", given.usle(prepared, settled), until=0.32)
    _map_rates(steps, given, settled)
    steps.run("tail", given.tail(steps.output("decluster", "background.gpkg"), settled), until=0.5)
    steps.run("failure-cycle", given.failure_cycle(prepared, settled), until=0.56)
    # Main shocks too few for regime mean that the scaling law rests on a sequence or two.
    steps.run("hazard", given.hazard(prepared, settled), until=0.64, needs=["usle", "regime"])
    _map_probabilistic_hazard(steps, given, settled)
    intensities = [steps.output("psha", file) for file in _maps_of_intensity(given.zoning)]
    steps.run("exposure", given.exposure(intensities), until=0.75, needs=["psha"])
    check_on_later_years(steps, given, settled)
    if given.zoning.faults:
        _measure_faults(steps, given, given.zoning.faults)


def _map_rates(steps: Steps, given: StepOptions, settled: Settled) -> None:
    """``adaptive`` stands in where a method of circles has too few events for its dimension."""
    regime = given.regime(steps.output("decluster", "catalog.gpkg"), settled)
    steps.run("regime", regime, until=0.46)
    if steps.failed("regime") and regime.method in ("mean-position", "centre"):
        steps.run("regime", replace(regime, method="adaptive"), until=0.46)


def _map_probabilistic_hazard(steps: Steps, given: StepOptions, settled: Settled) -> None:
    """Where the crust has too few events for a layer, the first layer is a deep one, and shakes the ground as such."""
    layers = steps.figure("regime", "layers") or [{"depth_km": settled.depth}]
    numbers = range(1, len(layers) + 1)
    rates = [steps.output("regime", f"lambda_layer{number}.tif") for number in numbers]
    psha = given.psha(rates, [steps.output("regime", f"b_layer{number}.tif") for number in numbers])
    if (depth := layers[0]["depth_km"]) > CRUST_BOTTOM_KM:
        psha = replace(psha, model=psha.deep_model, depth=depth, active_models=None, stable_models=None)
    steps.run("psha", psha, until=0.74, needs=["regime"])


def _measure_faults(steps: Steps, given: StepOptions, faults: Source) -> None:
    """Run ``fault-dimension`` against the maps of C and b, and if that fails, without them."""
    alone = given.fault_dimension(faults)
    c_map = None if steps.failed("usle") else steps.output("usle", "C.tif")
    b_map = None if steps.failed("regime") else steps.output("regime", "b_value.tif")
    steps.run("fault-dimension", replace(alone, c_map=c_map, b_map=b_map), until=1)
    if steps.failed("fault-dimension") and (c_map or b_map):
        steps.run("fault-dimension", alone, until=1)


def _maps_of_intensity(options: ZoningOptions) -> list[str]:
    """That of the probability asked, and the standard ones that differ from it."""
    others = [percent for percent in ZONING_PERCENTS if (percent / 100, 50) != (options.probability, options.years)]
    return ["intensity.tif", *(f"intensity_{percent}in50.tif" for percent in others)]
