"""Setting up a fit of the Unified Scaling Law, for ``usle`` and for the tools that build on it."""

from dataclasses import dataclass
from typing import Literal, Protocol

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering import guarded_clusters
from seisgeo.geometry.area import Area
from seisgeo.geometry.precision import coordinate_step
from seisgeo.geometry.scan import Progress
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.scaling import UsleFit, UsleMethod, choose_cell, choose_levels, choose_mag_edges, choose_window, fit_usle
from seisgeo.scaling.defaults import cut_mag_edges
from seisgeo.scaling.verdicts import count_unbinned, too_many_unbinned
from seisgeo.toolkit.selection import SelectionOptions, period_of, require_spread, select_magnitudes, select_period


@dataclass(frozen=True, match_args=False)
class LawOptions(SelectionOptions, Protocol):
    """The options of any tool that fits the law."""

    mag_edges: tuple[float, ...] | None
    window: float | None
    levels: int | None
    rotations: int
    estimator: Literal["unbiased", "published"]
    level_ratio: float | None
    seed: int
    threads: int | None


@dataclass(frozen=True)
class LawSetup:
    """The events to fit, and the method with its defaults filled in."""

    in_period: Catalog  # Of any magnitude.
    events: Catalog  # Those of them from the minimum magnitude up.
    period: Period
    method: UsleMethod

    def fit(
        self,
        lon: Floats,
        lat: Floats,
        *,
        keep_values: bool = False,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> UsleFit:
        """The law in the window round each point. The keywords are those of ``fit_usle``."""
        return fit_usle(
            self.events,
            lon,
            lat,
            years=self.period.years,
            method=self.method,
            keep_values=keep_values,
            threads=threads,
            progress=progress,
        )


def set_up_law(
    catalog: Catalog, area: Area, options: LawOptions, choices: Choices, log: Log, *, main_shocks: bool = False
) -> LawSetup:
    """Select the events, or only the ``main_shocks``, and choose for the area whatever the user left open."""
    min_mag = options.min_mag
    if options.mag_edges and min_mag is None:
        min_mag = choices.choose("min_mag", options.mag_edges[0], "the first of --mag-edges")
    in_period, _ = select_period(options, _main_shocks(catalog, options, log) if main_shocks else catalog, log)
    period = period_of(options, catalog)  # The last event may be an aftershock, and still ends the period.
    events, min_mag = select_magnitudes(in_period, period, area, min_mag, choices, log)
    require_spread(events)

    mag_edges = _mag_edges(events, options.mag_edges, min_mag, choices)
    typical = area.typical_events(events)
    window = options.window
    if window is None:
        window = choose_window(typical)
        choices.choose("window", window, "the smallest at which most windows hold enough events")
    levels = options.levels
    if levels is None:
        levels = choose_levels(typical, window)
        choices.choose("levels", levels, f"the finest cell is then {window / 2 ** (levels - 1):g}°")
    method = UsleMethod(
        mag_edges,
        window=window,
        levels=levels,
        rotations=options.rotations,
        estimator=options.estimator,
        seed=options.seed,
        level_ratio=options.level_ratio,
    )
    return LawSetup(in_period, events, period, method)


def _main_shocks(catalog: Catalog, options: LawOptions, log: Log) -> Catalog:
    """The largest event of each cluster.

    Events before the start, or at other depths, have aftershocks among those selected, so they take part.
    Events after the end do not, so that a map can be tested on them.
    """
    until_end = catalog.select(end=options.end)
    if not len(until_end):
        return catalog  # ``select_period`` refuses it, and names the dates.
    clusters = guarded_clusters(until_end, seed=options.seed, threads=options.threads)
    main_shocks = until_end[clusters.is_largest]
    log.note(f"Declustering left {len(main_shocks):,} main shocks of {len(until_end):,} events.")
    return main_shocks


def _mag_edges(events: Catalog, given: tuple[float, ...] | None, min_mag: float, choices: Choices) -> tuple[float, ...]:
    if not given:
        edges = tuple(choose_mag_edges(events, min_mag))
        return choices.choose("mag_edges", edges, "even steps up to the largest event")
    edges = cut_mag_edges(given, min_mag)
    return given if edges == given else choices.choose("mag_edges", edges, "the given edges, cut at --min-mag")


def cell_for_window(cell: float | None, method: UsleMethod, choices: Choices) -> float:
    """``--cell``, or the one that suits the window."""
    return cell or choices.choose("cell", choose_cell(method.window), "about an eighth of the window")


def warn_of_method(setup: LawSetup, log: Log) -> None:
    """Tell of settings that do not suit the catalog."""
    events = setup.events
    step = coordinate_step(events.lon, events.lat)
    finest = setup.method.sides[-1]
    if finest < step:
        log.warn(
            f"The finest cell, {finest:.3g}°, is below the precision of the coordinates, {step:.3g}°, "
            "so C comes out too low. Give fewer --levels or a larger --window."
        )
    if unbinned := count_unbinned(events, setup.method):
        first, *_, last = setup.method.mag_edges
        tell = log.warn if too_many_unbinned(unbinned, len(events)) else log.note
        tell(f"Selected events outside --mag-edges {first:g} to {last:g}, and so in no bin: {unbinned:,}.")
