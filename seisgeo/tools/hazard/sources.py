"""The active cells that ``hazard`` takes for sources, with their A, B and C."""

from dataclasses import dataclass, replace

from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import Nodes, choose_nodes
from seisgeo.hazard.active_cells import ActiveCells, events_within, largest_magnitudes
from seisgeo.loading.earlier_runs import MadeWith, UsleMaps, made_with
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import HazardOptions
from seisgeo.toolkit.scaling import cell_for_window, set_up_law, warn_of_method
from seisgeo.toolkit.selection import select_period, warn_if_unsteady
from seisgeo.toolkit.shaking import choose_max_depth


@dataclass(frozen=True)
class SourceLaw:
    """The active cells within reach of the map, and the events that they hold."""

    cells: ActiveCells
    events: Catalog
    period: Period
    map_area: Area


def fit_law(catalog: Catalog, area: Area, options: HazardOptions, choices: Choices, log: Log) -> SourceLaw:
    """Estimate A, B and C as ``usle`` does."""
    max_depth = choose_max_depth(options.max_depth, catalog, choices, min_depth=options.min_depth)
    options = replace(options, max_depth=max_depth)
    setup = set_up_law(catalog, area, options, choices, log)
    cell = cell_for_window(options.cell, setup.method, choices)
    nodes = _active_nodes(area, cell, setup.events, options.max_distance)
    warn_if_unsteady(area.typical_events(setup.events), setup.period, log)
    warn_of_method(setup, log)

    fit = setup.fit(nodes.lon, nodes.lat, threads=options.threads, progress=log.progress)
    cells = ActiveCells(nodes, fit.a, fit.b, fit.c, largest_magnitudes(nodes, setup.events))
    _tell_of_missing_law(cells, log)
    return SourceLaw(cells, events_within(nodes, setup.events), setup.period, area)


def take_law(
    usle: UsleMaps, catalog: Catalog, area: Area, options: HazardOptions, choices: Choices, log: Log
) -> SourceLaw:
    """Take A, B and C from the maps of ``usle``. Their selection of events and their extent are the defaults."""
    options = _with_selection_of(made_with(usle.a), options, choices)
    cell = choices.use("cell", usle.grid.cell)
    if usle.a.tags.get("events_counted") == "main shocks":
        log.note("The maps of --usle are of main shocks, so the magnitudes' rates leave out aftershocks.")
    map_area = area if area.box else Area(extent=usle.grid.extent)
    in_period, period = select_period(options, catalog, log)
    events = in_period.select(min_mag=options.min_mag)
    if not len(events):
        raise InputError("No event reaches the minimum magnitude of --usle. Give the catalog that it was made from.")
    nodes = _active_nodes(map_area, cell, events, options.max_distance)
    warn_if_unsteady(area.typical_events(events), period, log)

    a, b, c = (field.at(nodes.lon, nodes.lat) for field in (usle.a, usle.b, usle.c))
    cells = ActiveCells(nodes, a, b, c, largest_magnitudes(nodes, events))
    _tell_of_missing_law(cells, log)
    if off_the_maps := int((usle.a.locate(nodes.lon, nodes.lat) < 0).sum()):
        log.warn(
            f"{off_the_maps:,} active cells lie outside the rasters of --usle. "
            "Run usle on a wider extent, or leave --usle out."
        )
    return SourceLaw(cells, events_within(nodes, events), period, map_area)


def _with_selection_of(earlier: MadeWith, options: HazardOptions, choices: Choices) -> HazardOptions:
    """The options, with an earlier run's selection of events wherever the user gave none."""
    return replace(
        options,
        start=choices.use("start", options.start or earlier.start),
        end=choices.use("end", options.end or earlier.end),
        min_mag=choices.use("min_mag", earlier.min_mag if options.min_mag is None else options.min_mag),
        min_depth=choices.use("min_depth", earlier.min_depth if options.min_depth is None else options.min_depth),
        max_depth=choices.use("max_depth", earlier.max_depth if options.max_depth is None else options.max_depth),
    )


def _active_nodes(area: Area, cell: float, events: Catalog, reach_km: float) -> Nodes:
    """The cells that hold an event, within reach of the area."""
    surroundings = Area(extent=area.box.widened(reach_km)) if area.box else area
    nodes = choose_nodes(surroundings, cell, events, all_cells=False, required=False)
    if not nodes.cells.size:
        raise InputError(
            f"No selected event lies within --max-distance of the map ({area.box}); "
            f"the events span {Extent.around(events.lon, events.lat)}."
        )
    return nodes


def _tell_of_missing_law(cells: ActiveCells, log: Log) -> None:
    lacking = cells.lacks_law
    if lacking.all():
        raise InputError(
            "No active cell has an estimate of A, B and C with B above 0. Give a larger --window, or check --usle."
        )
    if unsound := int((cells.b <= 0).sum()):
        log.warn(f"{unsound:,} cells have B ≤ 0, which gives no largest magnitude; they count as having no estimate.")
    if lacking.any():
        log.warn(
            f"{lacking.sum():,} of {lacking.size:,} active cells have no estimate, "
            "so their largest observed magnitude stands in, which understates the hazard. See observed.tif."
        )
