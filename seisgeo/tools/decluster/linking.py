"""Finding each event's parent by the method that was asked for, with whatever the user left open filled in."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog
from seisgeo.clustering import Proximity, Threshold, find_threshold, nearest_neighbours, window_parents
from seisgeo.clustering.defaults import (
    USUAL_B,
    USUAL_DIMENSION,
    b_for_eta,
    dimension_for_eta,
    fit_dimension_of_faults,
    with_median_for_unknown_depths,
)
from seisgeo.clustering.guarded import guarded_links
from seisgeo.clustering.nearest import Metric
from seisgeo.clustering.threshold import parents_within
from seisgeo.clustering.windows import usual_foreshock_window
from seisgeo.errors import InputError
from seisgeo.fractal.pairs import correlation_dimension
from seisgeo.fractal.slopes import Slope
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import DeclusterOptions


@dataclass(frozen=True)
class Neighbours:
    """What a method of nearest neighbours used and found."""

    b: float
    dimension: float
    log_eta0: float  # The median, if it differs from place to place.
    proximity: Proximity
    pair_count: Slope | None  # None unless the dimension was fitted.
    threshold: Threshold | None  # None unless η0 was estimated as in the paper.


@dataclass(frozen=True)
class Links:
    """The index of each event's parent, or -1 for none."""

    parent: Integers
    neighbours: Neighbours | None  # None for the methods of windows.


def link_events(catalog: Catalog, options: DeclusterOptions, choices: Choices, log: Log) -> Links:
    """Find each event's parent by the method that was asked for."""
    if options.method == "guarded":
        return _link_guarded(catalog, options, choices, log)
    if options.method == "nearest-neighbour":
        neighbours = _find_neighbours(catalog, options, choices, log)
        return Links(parents_within(neighbours.proximity, neighbours.log_eta0), neighbours)

    _warn_of_options_for_eta(options, log)
    foreshock_window = options.foreshock_window
    if foreshock_window is None:
        usual = usual_foreshock_window(options.method)
        foreshock_window = choices.choose("foreshock_window", usual, "as this method is usually applied")
    return Links(window_parents(catalog, options.method, foreshock_window=foreshock_window), None)


def _link_guarded(catalog: Catalog, options: DeclusterOptions, choices: Choices, log: Log) -> Links:
    if options.foreshock_window is not None:
        log.warn(f"--foreshock-window: not used by --method {options.method}.")
    if options.hypocentral:
        catalog = _with_all_depths(catalog, log)
    b = choices.use("b_value", USUAL_B) if options.b_value is None else options.b_value
    dimension = options.fractal_dimension or choices.use("fractal_dimension", USUAL_DIMENSION)

    metric = Metric(b=b, dimension=dimension, hypocentral=options.hypocentral, threads=options.threads)
    links = guarded_links(catalog, log_eta0=options.log_eta0, seed=options.seed, **metric)
    log_eta0 = options.log_eta0
    if log_eta0 is None:
        log_eta0 = round(float(np.median(links.log_eta0)), 2)
        log.note(
            f"lg η0 follows the activity of each place, from {links.log_eta0.min():.1f} to {links.log_eta0.max():.1f}. "
            "The results and plots give its median."
        )
    return Links(links.parent, Neighbours(b, dimension, log_eta0, links.proximity, pair_count=None, threshold=None))


def _warn_of_options_for_eta(options: DeclusterOptions, log: Log) -> None:
    for_eta = {
        "--b-value": options.b_value,
        "--fractal-dimension": options.fractal_dimension,
        "--log-eta0": options.log_eta0,
        "--hypocentral": options.hypocentral,
    }
    if ignored := [flag for flag, value in for_eta.items() if value is not None and value is not False]:
        log.warn(f"{', '.join(ignored)}: not used by --method {options.method}.")


def _find_neighbours(catalog: Catalog, options: DeclusterOptions, choices: Choices, log: Log) -> Neighbours:
    if options.hypocentral:
        catalog = _with_all_depths(catalog, log)
    try:
        b = _choose_b(catalog, choices) if options.b_value is None else options.b_value
        dimension = options.fractal_dimension
        pair_count = None
        if dimension is None:
            dimension, pair_count = _choose_dimension(catalog, options, choices, log)
    except InputError as error:
        raise InputError(f"{error} Or give --b-value and --fractal-dimension, or --method gardner-knopoff.") from None

    def report_search(share: float) -> None:
        log.progress(0.2 + 0.6 * share)  # The pair count comes before it, and the shuffles after.

    metric = Metric(b=b, dimension=dimension, hypocentral=options.hypocentral, threads=options.threads)
    proximity = nearest_neighbours(catalog, **metric, progress=report_search)
    log_eta0 = options.log_eta0
    threshold = None
    if log_eta0 is None:
        threshold = find_threshold(catalog, proximity, seed=options.seed, **metric)
        clustered = 1 - threshold.k
        reason = f"about {clustered:.0%} of the events are clustered" if clustered else "no clustering shows"
        log_eta0 = choices.choose("log_eta0", threshold.log_eta0, reason)
    return Neighbours(b, dimension, log_eta0, proximity, pair_count, threshold)


def _with_all_depths(catalog: Catalog, log: Log) -> Catalog:
    unknown = int(np.isnan(catalog.depth_km).sum())
    if not unknown:
        return catalog
    completed, median_km = with_median_for_unknown_depths(catalog)
    log.warn(f"{unknown:,} events have no depth, and were put at the median, {median_km:g} km.")
    return completed


def _choose_b(catalog: Catalog, choices: Choices) -> float:
    b, mc = b_for_eta(catalog)
    return choices.choose("b_value", b, f"Aki–Utsu from M {mc:g} up")


def _choose_dimension(catalog: Catalog, options: DeclusterOptions, choices: Choices, log: Log) -> tuple[float, Slope]:
    """The dimension, and the fit that it came from."""

    def count_pairs(events: Catalog) -> Slope:
        depth_km = events.depth_km if options.hypocentral else None
        return correlation_dimension(events.lon, events.lat, depth_km, threads=options.threads)

    fit, of_all_events = fit_dimension_of_faults(catalog, count_pairs)
    counted = "all events"
    if fit is not of_all_events:
        counted = f"Gardner–Knopoff main shocks (all events give {of_all_events.dimension:.2f})"
    reason = f"the pair count of {counted} from {fit.min_size:.2g} to {fit.max_size:.3g} km"
    dimension = choices.choose("fractal_dimension", dimension_for_eta(fit.dimension), reason)
    if not fit.straight:
        log.warn("The pair count has no straight part; see pairs.png. --fractal-dimension sets the dimension.")
    return dimension, fit
