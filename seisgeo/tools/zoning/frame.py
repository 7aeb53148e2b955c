"""What a zoning settles before any step: the map, its cells, and the events that are worth preparing."""

from dataclasses import dataclass
from pathlib import PurePath

from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import all_nodes
from seisgeo.hazard import zoning_defaults
from seisgeo.hazard.zoning_defaults import MIN_EVENTS, REACH_KM
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import ZoningOptions
from seisgeo.products.result import Figures
from seisgeo.reading.files import name_of
from seisgeo.recurrence.zoning_period import whole_days
from seisgeo.toolkit.selection import require_spread, selection, selection_figures, without_placeholders
from seisgeo.toolkit.shaking import soil_at
from seisgeo.tools.zoning.inputs import Inputs

Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Frame:
    """The same for the maps of all years and for those of the earlier ones."""

    box: Extent
    extent: Box | None  # As the steps are given it: the user's, or one round the events if there is no region.
    cell: float
    study: Extent  # Whose events the model is fitted on.
    surroundings: Extent  # That, and all that the scaling law's windows reach.
    max_depth: float | None
    span: Period  # The whole catalog's days. They stand in for dates that were not given.
    most_events: int  # That are worth preparing.
    figures: Figures


def frame_zoning(inputs: Inputs, options: ZoningOptions, choices: Choices, log: Log) -> Frame:
    """Fill in what the user left open of the map, and refuse a catalog that has too little near it."""
    whole = without_placeholders(inputs.catalog, options.min_mag, log)
    extent = options.extent
    box = inputs.area.box
    if box is None:
        extent = _choose_extent(whole, options, choices, log)
        box = Extent.between(*extent)
    area = inputs.area if inputs.area.box else Area(extent=box)
    cell = options.cell or choices.choose("cell", zoning_defaults.cell_for_zoning(box), "it suits the size of the map")
    nodes = all_nodes(area, cell)
    soil_at(options.vs30, inputs.vs30_map, nodes.lon, nodes.lat, choices, log)  # Refuses a bad map of Vs30 early.
    choices.use("title", options.title or _default_title(options))

    catalog = Catalog.joined([whole, *inputs.histories])
    selected = selection(options, catalog, Area(extent=box.widened(REACH_KM)), log)
    study = _study_area(whole, box, options, choices, log)
    max_depth = options.max_depth
    studied = catalog[study.contains(catalog.lon, catalog.lat)]
    if max_depth is None and (usual := zoning_defaults.deepest_that_matters(studied, options.min_depth)):
        max_depth = choices.choose("max_depth", usual, "deeper events hardly shake the ground")
    _require_events(catalog[selected].select(max_depth_km=max_depth))
    reach_of_windows = box.widened(zoning_defaults.reach_of_windows_km(options.window, cell))
    surroundings = _in_whole_degrees(study.joined_with(reach_of_windows))
    prepared = catalog[surroundings.contains(catalog.lon, catalog.lat)]
    return Frame(
        box=box,
        extent=extent,
        cell=cell,
        study=study,
        surroundings=surroundings,
        max_depth=max_depth,
        span=whole_days(Period(catalog.time.min(), whole.time.max())),
        most_events=zoning_defaults.most_events(prepared, options.min_mag),
        figures=selection_figures(selected[: len(whole)]),
    )


def _choose_extent(whole: Catalog, options: ZoningOptions, choices: Choices, log: Log) -> Box:
    selected = whole[selection(options, whole, Area(), log)]
    require_spread(selected)
    extent = choices.use("extent", zoning_defaults.extent_of_most_events(selected))
    log.note(f"Chose the extent {Extent.between(*extent)}, which holds nearly all events.")
    return extent


def _study_area(whole: Catalog, box: Extent, options: ZoningOptions, choices: Choices, log: Log) -> Extent:
    """It always holds the sources of the map."""
    sources = box.widened(REACH_KM)
    if options.study_extent:
        wanted = Extent.between(*options.study_extent)
        if not wanted.meets(box):
            raise InputError(f"--study-extent ({wanted}) does not meet the map ({box}). Give a box round the map.")
    else:
        wanted = zoning_defaults.study_area(whole, box)
    study = _in_whole_degrees(wanted.joined_with(sources))
    if not options.study_extent:
        choices.use("study_extent", study.as_option())
    log.note(f"The model is fitted on the events within {study}.")
    return study


def _in_whole_degrees(box: Extent) -> Extent:
    return Grid.over(box, 1).extent


def _require_events(around: Catalog) -> None:
    if len(around) < MIN_EVENTS:
        raise InputError(
            f"{len(around)} selected events lie within {REACH_KM:g} km of the map; a zoning needs {MIN_EVENTS}. "
            "Widen the selection."
        )
    require_spread(around)


def _default_title(options: ZoningOptions) -> str:
    """The name of the region's file, or else of the catalog's."""
    assert options.catalog
    return PurePath(name_of(options.region or options.catalog[0]).removesuffix(".gz")).stem
