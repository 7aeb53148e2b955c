"""The steps of a zoning, and what each is given."""

from collections.abc import Iterator
from typing import Any

from seisgeo.catalog import Period
from seisgeo.declarations.shared import READING
from seisgeo.geometry import Grid
from seisgeo.tools.inputs import Area, day
from seisgeo.tools.job import Job
from seisgeo.tools.zoning.settle import REACH_KM
from seisgeo.tools.zoning.steps import Step, Steps

_LEARNING_SHARE = 0.75
_LAW = ("mag_edges", "window", "levels")


def plan(job: Job, area: Area, done: Steps, *, zones_set_sources: bool) -> Iterator[Step]:
    """Each step is made once those before it have run. Those under work/ only serve others."""

    def given(*names: str) -> dict[str, Any]:
        return {name: job[name] for name in names}

    assert area.box is not None
    box = Grid.over(area.box.widened(REACH_KM), job["cell"]).extent
    wide = {"extent": [max(box.west, -180), max(box.south, -90), box.east, min(box.north, 90)]}
    source = given("catalog", "max_depth", *(own.name for own in READING))
    events, grid = source | given("start", "end", "min_mag"), given("region", "region_layer", "extent", "cell")
    running, zones = given("seed", "threads"), given("zones", "zones_layer", "zone_field")
    shaking = given("probability", "years", "model", "vs30", "vs30_map", "max_mag", "depth")
    shaking["max_distance"] = REACH_KM
    shaking |= zones if zones_set_sources else {}
    period = Period.between(job["start"], job["end"])
    split = day(period.start + (period.end - period.start) * _LEARNING_SHARE)

    yield Step(
        "recurrence",
        "recurrence",
        source | grid | zones | given("start", "end", "threads") | {"mc": job["min_mag"]},
        0.14,
    )
    yield Step("usle", "usle", events | grid | running | given("window"), 0.21)
    yield Step("decluster", "decluster", events | wide | running | {"keep": "largest"}, 0.29)
    if done.failed("decluster"):
        yield Step("decluster", "decluster", events | wide | running | {"method": "gardner-knopoff"}, 0.29)

    background = {"catalog": done.file("decluster", "background.gpkg"), **given("start", "end", "min_mag")}
    rates = background | running | {"csep": "no"}
    for name, more, until in (
        ("regime", grid, 0.39),
        ("work/sources", wide | given("cell"), 0.47),
        ("work/early-regime", grid | {"end": split}, 0.53),
    ):
        yield Step(name, "regime", rates | more | {"method": job["method"]}, until, needs=("decluster",))
        if done.failed(name) and job["method"] != "adaptive" and not done.failed("decluster"):
            yield Step(name, "regime", rates | more | {"method": "adaptive"}, until)
    later = background | {"start": split, **done.rates("work/early-regime")}
    yield Step("evaluate", "evaluate", later | running, 0.55, needs=("work/early-regime",))

    mains = background | zones | given("seed", "years") | {"declustering": "none"}
    yield Step("tail", "tail", mains, 0.59, needs=("decluster",))
    yield Step("failure-cycle", "failure-cycle", events | grid | given("threads") | {"all_cells": True}, 0.67)
    law = events | grid | running | shaking | {name: done.parameter("usle", name) for name in _LAW}
    yield Step("hazard", "hazard", law, 0.77, needs=("usle",))
    yield Step("work/early-hazard", "hazard", law | {"end": split}, 0.8, needs=("hazard",))
    tested = (
        source
        | given("end", "region", "region_layer")
        | {"start": split, "map": done.file("work/early-hazard", "intensity.tif")}
    )
    yield Step("check-hazard", "check-hazard", tested, 0.82, needs=("work/early-hazard",))
    yield Step(
        "psha",
        "psha",
        done.rates("work/sources") | grid | shaking | given("threads"),
        0.89,
        needs=("work/sources",),
    )
    if job["faults"]:
        faults = (
            {"lines": job["faults"], "layer": job["faults_layer"], "all_cells": True} | grid | zones | given("threads")
        )
        others = {"c_map": done.file("usle", "C.tif"), "b_map": done.file("regime", "b_value.tif")}
        yield Step("fault-dimension", "fault-dimension", faults | others, 0.97)
        if done.failed("fault-dimension") and any(others.values()):
            yield Step("fault-dimension", "fault-dimension", faults, 0.97)
