"""``seisgeo check-hazard``: a hazard map against what happened, or against another map."""

from dataclasses import dataclass, replace

import numpy as np

from seisgeo.catalog import Catalog, day
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.hazard_maps import (
    CHECKED_MAP,
    OTHER_MAP,
    HazardMap,
    Observations,
    load_hazard_map,
    load_observations,
)
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CheckHazardOptions
from seisgeo.products.result import Figures, Product, Result
from seisgeo.tools.check_hazard.comparison import compare_maps
from seisgeo.tools.check_hazard.evidence import evidence_of_events, evidence_of_observations
from seisgeo.tools.check_hazard.misses import count_misses


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``. The other map and the observations are in the quantity of the checked map."""

    checked: HazardMap
    area: Area
    other: HazardMap | None
    catalog: Catalog | None
    start: str | None  # Of the events to test: --start, or else what the map says.
    observations: Observations | None


def load(options: CheckHazardOptions, loader: Loader) -> Inputs:
    """Read the region, the map, and what it is to be checked against."""
    if options.catalog and options.observations:
        raise InputError("Give either a catalog or --observations, not both.")
    if not (options.catalog or options.observations or options.other):
        raise InputError("Give a catalog, --observations or --other to check --map against.")
    area = load_area(options, loader)
    checked = load_hazard_map(options.map, options.unit, CHECKED_MAP, loader)
    other = None
    if options.other:
        other = load_hazard_map(options.other, options.other_unit, OTHER_MAP, loader, wanted=checked.quantity)
    start = _start_of_test(options.start, checked.field, loader.log) if options.catalog else None
    catalog = load_catalog(options.catalog, options, loader) if options.catalog else None
    observations = None
    if options.observations:
        observations = load_observations(options.observations, options, loader, wanted=checked.quantity)
    return Inputs(checked, area, other, catalog, start, observations)


def compute(inputs: Inputs, options: CheckHazardOptions, log: Log) -> Result:
    """Count the events or records that exceed the map, and subtract the other map from it."""
    log.stage("Comparing")
    choices = Choices(options, log)
    checked = inputs.checked
    figures: Figures = {}
    products: list[Product] = []

    evidence = None
    if inputs.catalog is not None:
        options = replace(options, start=choices.use("start", inputs.start))
        evidence, figures = evidence_of_events(inputs.catalog, checked, inputs.area, options, choices, log)
    elif inputs.observations:
        evidence = evidence_of_observations(inputs.observations, inputs.area)
    figures["quantity"] = checked.quantity

    cells = checked.field.cells
    cells = cells[inputs.area.takes(checked.field, cells)]
    if not cells.size:
        raise InputError(f"--map has no value within --region and --extent; it covers {checked.field.extent}.")

    if evidence:
        miss_figures, miss_products = count_misses(checked, cells, evidence, options.alert, choices, log)
        figures |= miss_figures
        products += miss_products
    if inputs.other:
        difference_figures, difference_products = compare_maps(checked, inputs.other, inputs.area)
        figures |= difference_figures
        products += difference_products
    return Result(figures, products, choices)


def _start_of_test(given: str | None, hazard_map: Field, log: Log) -> str | None:
    """A fair test starts where the events that the map was made from end."""
    made_until = hazard_map.tags.get("end")
    if not made_until:
        return given
    if given is None:
        log.note(f"Chose --start {made_until}: the map's own events end there.")
        return made_until
    if day(np.datetime64(given)) < made_until:
        log.warn(f"The map was made from events up to {made_until}, so it has seen some of these.")
    return given
