"""The steps of a zoning, in their order, and what each is given. ``until`` paces the progress bar."""

from dataclasses import replace
from typing import Any, TypedDict

from seisgeo.catalog import day
from seisgeo.declarations.shared import READING
from seisgeo.geometry import Grid
from seisgeo.hazard.zoning_defaults import REACH_KM
from seisgeo.options import Source
from seisgeo.options.declared import (
    CheckHazardOptions,
    DeclusterOptions,
    EvaluateOptions,
    FailureCycleOptions,
    FaultDimensionOptions,
    HazardOptions,
    PshaOptions,
    RecurrenceOptions,
    RegimeOptions,
    TailOptions,
    UsleOptions,
    ZoningOptions,
)
from seisgeo.reading.regions import Zones
from seisgeo.recurrence.zoning_period import end_of_learning
from seisgeo.running.steps import Steps
from seisgeo.toolkit.shaking import has_source_fields
from seisgeo.tools.zoning.settle import Settled

Box = tuple[float, float, float, float]


class _Events(TypedDict):
    catalog: tuple[Source, ...]
    start: str | None
    end: str | None
    min_mag: float | None
    min_depth: float | None
    max_depth: float | None


class _MapOptions(TypedDict):
    region: Source | None
    region_layer: str | None
    extent: Box | None
    cell: float | None


class _Zones(TypedDict, total=False):
    zones: Source | None
    zones_layer: str | None
    zone_field: str | None


class _Shaking(_Zones):
    probability: float
    years: float
    vs30: float | None
    vs30_map: Source | None
    max_mag: float | None
    depth: float | None
    max_distance: float


def run_steps(steps: Steps, settled: Settled, zones: Zones | None) -> None:
    """Run every step that the data support."""
    options = settled.options
    shaking = _shaking(options, zones)
    test_start = day(end_of_learning(settled.period))
    _describe_catalog(steps, options)
    _decluster(steps, options, _within_reach(settled))
    _map_rates(steps, options, _within_reach(settled), test_start)
    _find_tail_and_cycle(steps, options)
    _map_hazard_of_the_law(steps, options, shaking, test_start)
    _map_probabilistic_hazard(steps, options, shaking)
    if options.faults:
        _measure_faults(steps, options, options.faults)


def _describe_catalog(steps: Steps, options: ZoningOptions) -> None:
    """``recurrence`` sees all magnitudes, so that its plot shows where the catalog stops being complete."""
    recurrence = RecurrenceOptions(
        **_all_events(options),
        **_reading(options),
        **_map(options),
        **_zones(options),
        mc=options.min_mag,
        threads=options.threads,
    )
    steps.run("recurrence", replace(recurrence, min_mag=None), until=0.08)
    usle = UsleOptions(
        **_all_events(options),
        **_reading(options),
        **_map(options),
        window=options.window,
        seed=options.seed,
        threads=options.threads,
    )
    steps.run("usle", usle, until=0.16)


def _decluster(steps: Steps, options: ZoningOptions, reach: Box) -> None:
    """Each cluster keeps its largest event, since a foreshock in its place would lower the hazard.

    Windows stand in where there are too few events to fit the distance between neighbours.
    """
    decluster = DeclusterOptions(
        **_all_events(options), **_reading(options), extent=reach, seed=options.seed, threads=options.threads
    )
    steps.run("decluster", replace(decluster, keep="largest"), until=0.24)
    if steps.failed("decluster"):
        steps.run("decluster", replace(decluster, method="gardner-knopoff"), until=0.24)


def _map_rates(steps: Steps, options: ZoningOptions, reach: Box, test_start: str) -> None:
    """λ and b of the main shocks: on the map, round it for ``psha``, and of the earlier years for a test."""
    main_shocks = _main_shocks(steps, options)
    on_the_map = RegimeOptions(
        **main_shocks, **_map(options), method=options.method, csep="no", seed=options.seed, threads=options.threads
    )
    _run_regime(steps, "regime", on_the_map, until=0.36)
    _run_regime(steps, "work/sources", replace(on_the_map, region=None, region_layer=None, extent=reach), until=0.48)
    _run_regime(steps, "work/early-regime", replace(on_the_map, end=test_start), until=0.56)
    evaluate = EvaluateOptions(
        **main_shocks,
        rate=steps.output("work/early-regime", "lambda.tif"),
        b_map=steps.output("work/early-regime", "b_value.tif"),
        seed=options.seed,
        threads=options.threads,
    )
    steps.run("evaluate", replace(evaluate, start=test_start), until=0.58, needs=["work/early-regime"])


def _run_regime(steps: Steps, step: str, regime: RegimeOptions, until: float) -> None:
    """``adaptive`` stands in where the method asked for has too few events."""
    steps.run(step, regime, until=until, needs=["decluster"])
    if steps.failed(step) and regime.method != "adaptive" and not steps.failed("decluster"):
        steps.run(step, replace(regime, method="adaptive"), until=until)


def _find_tail_and_cycle(steps: Steps, options: ZoningOptions) -> None:
    tail = TailOptions(
        **_main_shocks(steps, options),
        **_zones(options),
        declustering="none",
        years=float(options.years),
        seed=options.seed,
    )
    steps.run("tail", tail, until=0.62, needs=["decluster"])
    cycle = FailureCycleOptions(
        **_all_events(options), **_reading(options), **_map(options), all_cells=True, threads=options.threads
    )
    steps.run("failure-cycle", cycle, until=0.7)


def _map_hazard_of_the_law(steps: Steps, options: ZoningOptions, shaking: _Shaking, test_start: str) -> None:
    """With the method of the step ``usle``: from all years, and from the earlier ones for a test."""
    hazard = HazardOptions(
        **_all_events(options),
        **_reading(options),
        **_map(options),
        **shaking,
        model=options.model,
        mag_edges=steps.parameter("usle", "mag_edges"),
        window=steps.parameter("usle", "window"),
        levels=steps.parameter("usle", "levels"),
        seed=options.seed,
        threads=options.threads,
    )
    steps.run("hazard", hazard, until=0.78, needs=["usle"])
    steps.run("work/early-hazard", replace(hazard, end=test_start), until=0.84, needs=["hazard"])
    check = CheckHazardOptions(
        **_reading(options),
        catalog=options.catalog,
        start=test_start,
        end=options.end,
        min_depth=options.min_depth,
        max_depth=options.max_depth,
        region=options.region,
        region_layer=options.region_layer,
        map=steps.output("work/early-hazard", "intensity.tif"),
    )
    steps.run("check-hazard", check, until=0.86, needs=["work/early-hazard"])


def _map_probabilistic_hazard(steps: Steps, options: ZoningOptions, shaking: _Shaking) -> None:
    psha = PshaOptions(
        **_map(options),
        **shaking,
        model=options.model,
        rate=steps.output("work/sources", "lambda.tif"),
        b_map=steps.output("work/sources", "b_value.tif"),
        threads=options.threads,
    )
    steps.run("psha", psha, until=0.92, needs=["work/sources"])


def _measure_faults(steps: Steps, options: ZoningOptions, faults: Source) -> None:
    """Run ``fault-dimension`` against the maps of C and b, and if that fails, without them."""
    alone = FaultDimensionOptions(
        **_map(options),
        **_zones(options),
        lines=faults,
        layer=options.faults_layer,
        all_cells=True,
        threads=options.threads,
    )
    c_map = None if steps.failed("usle") else steps.output("usle", "C.tif")
    b_map = None if steps.failed("regime") else steps.output("regime", "b_value.tif")
    steps.run("fault-dimension", replace(alone, c_map=c_map, b_map=b_map), until=1)
    if steps.failed("fault-dimension") and (c_map or b_map):
        steps.run("fault-dimension", alone, until=1)


def _all_events(options: ZoningOptions) -> _Events:
    assert options.catalog
    return _Events(
        catalog=options.catalog,
        start=options.start,
        end=options.end,
        min_mag=options.min_mag,
        min_depth=options.min_depth,
        max_depth=options.max_depth,
    )


def _main_shocks(steps: Steps, options: ZoningOptions) -> _Events:
    """The background of the step ``decluster``, which has left out the deep events."""
    background = steps.output("decluster", "background.gpkg")
    return _Events(
        catalog=(background,),
        start=options.start,
        end=options.end,
        min_mag=options.min_mag,
        min_depth=options.min_depth,
        max_depth=None,
    )


def _reading(options: ZoningOptions) -> dict[str, Any]:
    return {parameter.name: getattr(options, parameter.name) for parameter in READING}


def _map(options: ZoningOptions) -> _MapOptions:
    return _MapOptions(
        region=options.region, region_layer=options.region_layer, extent=options.extent, cell=options.cell
    )


def _zones(options: ZoningOptions) -> _Zones:
    return _Zones(zones=options.zones, zones_layer=options.zones_layer, zone_field=options.zone_field)


def _shaking(options: ZoningOptions, zones: Zones | None) -> _Shaking:
    """Zones that only divide the report are kept from the tools of hazard, which would look for sources in them."""
    source_zones = _zones(options) if has_source_fields(zones) else _Zones()
    return {
        **source_zones,
        "probability": options.probability,
        "years": float(options.years),
        "vs30": options.vs30,
        "vs30_map": options.vs30_map,
        "max_mag": options.max_mag,
        "depth": options.depth,
        "max_distance": REACH_KM,
    }


def _within_reach(settled: Settled) -> Box:
    """The map and the sources round it, in whole cells."""
    box = Grid.over(settled.box.widened(REACH_KM), settled.cell).extent
    return max(box.west, -180), max(box.south, -90), box.east, min(box.north, 90)
