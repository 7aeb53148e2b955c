"""``seisgeo check-hazard``: a hazard map against what happened, or against another map."""

from dataclasses import dataclass, replace

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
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
from seisgeo.products.checks import report_checks
from seisgeo.products.result import Figures, Product, Result
from seisgeo.tools.check_hazard.basis import basis_of, unless_seen
from seisgeo.tools.check_hazard.comparison import compare_maps
from seisgeo.tools.check_hazard.events_check import check_against_sources
from seisgeo.tools.check_hazard.evidence import evidence_of_events, evidence_of_observations, select_later_events
from seisgeo.tools.check_hazard.misses import count_misses, outcomes_of
from seisgeo.tools.check_hazard.records_check import check_records, select_records
from seisgeo.tools.check_hazard.without_sources import check_without_sources

_NOT_JUDGED: Figures = dict.fromkeys(("expected_misses", "expected_places", "p_value"))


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
    """Count the events or records that exceed the map, judge their number, and subtract the other map."""
    log.stage("Comparing")
    choices = Choices(options, log)
    checked = inputs.checked
    figures: Figures = {}
    products: list[Product] = []

    cells = checked.field.cells
    cells = cells[inputs.area.takes(checked.field, cells)]
    if not cells.size:
        raise InputError(f"--map has no value within --region and --extent; it covers {checked.field.extent}.")

    if inputs.catalog is not None:
        figures, products = _test_on_events(inputs.catalog, inputs, cells, options, choices, log)
    elif inputs.observations:
        figures, products = _test_on_records(inputs.observations, inputs, cells, options, choices, log)
    figures["quantity"] = checked.quantity
    if inputs.other:
        difference_figures, difference_products = compare_maps(checked, inputs.other, inputs.area)
        figures |= difference_figures
        products += difference_products
    return Result(figures, products, choices)


def _test_on_events(
    catalog: Catalog, inputs: Inputs, cells: Integers, options: CheckHazardOptions, choices: Choices, log: Log
) -> tuple[Figures, list[Product]]:
    options = replace(options, start=choices.use("start", inputs.start))
    basis = basis_of(inputs.checked, options, choices, log)
    later = select_later_events(catalog, basis, inputs.area, options, choices, log)
    evidence = evidence_of_events(later.events, basis, log)
    outcomes = outcomes_of(evidence, basis.field, log)
    if basis.sources:
        check, judged = check_against_sources(later, outcomes.missed, basis)
    else:
        check, judged = check_without_sources(later, outcomes, basis, cells)
    judged = _NOT_JUDGED | judged | report_checks([unless_seen(check, basis.field, later.period, log)], log)
    counts, products = count_misses(inputs.checked, cells, evidence, outcomes, options.alert, choices)
    return later.figures | counts | judged, products


def _test_on_records(
    observations: Observations, inputs: Inputs, cells: Integers, options: CheckHazardOptions, choices: Choices, log: Log
) -> tuple[Figures, list[Product]]:
    basis = basis_of(inputs.checked, options, choices, log)
    selected = select_records(observations, inputs.area, options, log)
    evidence = evidence_of_observations(observations, selected.kept)
    outcomes = outcomes_of(evidence, basis.field, log)
    check, judged = check_records(observations, selected, basis)
    judged = _NOT_JUDGED | judged | report_checks([unless_seen(check, basis.field, selected.period, log)], log)
    counts, products = count_misses(inputs.checked, cells, evidence, outcomes, options.alert, choices)
    return counts | judged, products


def _start_of_test(given: str | None, hazard_map: Field, log: Log) -> str | None:
    """A fair test starts where the events that the map was made from end."""
    made_until = hazard_map.tags.get("end")
    if given is None and made_until:
        log.note(f"Chose --start {made_until}: the map's own events end there.")
        return made_until
    return given
