"""``seisgeo usle``: maps of A, B and C."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog, day
from seisgeo.declarations.scaling import USLE
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.coverage import near_cut_edge
from seisgeo.geometry.nodes import Nodes, choose_nodes
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import UsleOptions
from seisgeo.plots.scaling import usle_diagnostics
from seisgeo.products.maps import Map
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.scale import USUAL_ACTIVITIES, USUAL_B, USUAL_DIMENSIONS, Scale
from seisgeo.scaling import UsleFit, UsleMethod
from seisgeo.scaling.published import MIN_BIN_EVENTS
from seisgeo.scaling.unbiased import MIN_EVENTS
from seisgeo.scaling.usle import check_mag_edges, load_kernels
from seisgeo.scaling.verdicts import WINDOW_REACH, breaks_the_law, is_ruled_by_sequence, is_uncertain
from seisgeo.toolkit.scaling import LawSetup, cell_for_window, set_up_law, warn_of_method
from seisgeo.toolkit.selection import period_figures, warn_if_unsteady

_ESTIMATORS_IN_WORDS = {"unbiased": "corrected for few events", "published": "as in the papers"}
_YES_OR_NO = Scale("cividis_r", 0, 1)


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area


def load(options: UsleOptions, loader: Loader) -> Inputs:
    """Read the region and the catalog."""
    if options.mag_edges:
        check_mag_edges(options.mag_edges)  # Before a long read.
    area = load_area(options, loader, cell=options.cell)
    loader.meanwhile(partial(load_kernels, options.estimator))
    return Inputs(load_catalog(options.catalog, options, loader), area)


def compute(inputs: Inputs, options: UsleOptions, log: Log) -> Result:
    """Fit the law in a window round each cell."""
    log.stage("Fitting the windows")
    choices = Choices(options, log)
    setup = set_up_law(inputs.catalog, inputs.area, options, choices, log, main_shocks=options.main_shocks)
    cell = cell_for_window(options.cell, setup.method, choices)
    nodes = choose_nodes(inputs.area, cell, setup.events, all_cells=options.all_cells)
    warn_if_unsteady(inputs.area.typical_events(setup.events), setup.period, log)
    warn_of_method(setup, log)

    fit = setup.fit(nodes.lon, nodes.lat, threads=options.threads, progress=log.progress)
    is_active = nodes.hold_any(setup.events)
    _tell_of_missing_estimates(fit, is_active, setup.method, log)
    _tell_of_hatching(fit, is_active, log)
    _warn_of_doubtful_estimates(fit, nodes, inputs.catalog, setup.method, log)

    figures: Figures = {
        **period_figures(setup.period),
        "events": len(setup.events),
        "nodes": nodes.cells.size,
        "nodes_estimated": int(fit.estimated.sum()),
        "nodes_ruled_by_sequence": int(is_ruled_by_sequence(fit).sum()),
        "nodes_without_events": int((fit.estimated & ~is_active).sum()),
        "a_median": np.nanmedian(fit.a),
        "b_median": np.nanmedian(fit.b),
        "c_median": np.nanmedian(fit.c),
    }
    return Result(figures, [*_maps(fit, nodes, is_active, setup, options), _diagnostics(fit, nodes, setup)], choices)


def _tell_of_missing_estimates(fit: UsleFit, is_active: Flags, method: UsleMethod, log: Log) -> None:
    """Only active cells are missed: far from all events there is no law to find."""
    need = f"{MIN_EVENTS} at complete magnitudes"
    if method.estimator == "published":
        need = f"{MIN_BIN_EVENTS} in each of two bins"
    remedy = "Give a larger --window, a lower --min-mag or a longer period."
    if not fit.estimated.any():
        raise InputError(
            f"Every window has too few events for a fit, which needs {need}, spread over several bins and cells; "
            f"the fullest holds {fit.events.max():,.0f} of all magnitudes. {remedy}"
        )
    if missing := int((is_active & ~fit.estimated).sum()):
        log.warn(
            f"{missing:,} of {is_active.sum():,} active cells have no estimate: "
            f"their windows hold too few events (a fit needs {need}). {remedy}"
        )
    if raised := int((fit.incomplete & fit.estimated).sum()):
        log.note(f"In {raised:,} cells the lowest magnitudes were too few and were left out; see min_mag.tif.")


def _tell_of_hatching(fit: UsleFit, is_active: Flags, log: Log) -> None:
    estimated = int(fit.estimated.sum())
    if ruled := int(is_ruled_by_sequence(fit).sum()):
        log.warn(
            f"One sequence rules the windows of {ruled:,} of the {estimated:,} estimated cells, which are hatched: "
            "over a third of their events came in a twentieth of the period. See sequence_share.tif."
        )
    if empty := int((fit.estimated & ~is_active).sum()):
        log.note(
            f"{empty:,} of the {estimated:,} estimated cells hold no event, and are hatched: "
            "their A, B and C describe the window and not the cell. See active.tif."
        )


def _warn_of_doubtful_estimates(fit: UsleFit, nodes: Nodes, whole: Catalog, method: UsleMethod, log: Log) -> None:
    """``whole`` is the catalog before any selection, whose edges show where it was cut."""
    at_edge = near_cut_edge(whole.lon, whole.lat, nodes.lon, nodes.lat, method.window) & fit.estimated
    if at_edge.any():
        log.warn(
            f"{at_edge.sum():,} of the {fit.estimated.sum():,} estimated cells have windows that reach past an edge "
            "where the catalog seems cut off, which lowers their A and C. "
            f"Use a catalog that extends {method.window * WINDOW_REACH:.2g}° beyond the map."
        )
    if lawless := int(breaks_the_law(fit).sum()):
        log.warn(
            f"{lawless:,} cells have B ≤ 0, C below 0, or C above 2 by more than its error allows: "
            "the law does not hold there. See misfit.tif."
        )


def _maps(fit: UsleFit, nodes: Nodes, is_active: Flags, setup: LawSetup, options: UsleOptions) -> list[Map]:
    method = setup.method
    note = (
        f"M ≥ {method.mag_edges[0]:g}, {day(setup.period.start)} to {day(setup.period.end)}; "
        f"{method.window:g}° window; {_ESTIMATORS_IN_WORDS[method.estimator]}."
    )
    if options.main_shocks:
        note += " Main shocks only."
    tags = {"events_counted": "main shocks" if options.main_shocks else "all"}
    values_and_scales = {
        "A": (fit.a, Scale.fitting(fit.a, "inferno_r", spanning=USUAL_ACTIVITIES)),
        "B": (fit.b, Scale.fitting(fit.b, "plasma_r", spanning=USUAL_B)),
        "C": (fit.c, Scale.fitting(fit.c, "viridis_r", spanning=USUAL_DIMENSIONS)),
        "A_error": (fit.a_error, Scale.fitting(fit.a_error, "cividis_r")),
        "B_error": (fit.b_error, Scale.fitting(fit.b_error, "cividis_r")),
        "C_error": (fit.c_error, Scale.fitting(fit.c_error, "cividis_r")),
        "events": (fit.events, Scale.fitting(fit.events, "viridis_r", logarithmic=True)),
        "min_mag": (fit.min_mag, Scale.fitting(fit.min_mag, "cividis_r")),
        "misfit": (fit.misfit, Scale.fitting(fit.misfit, "cividis_r")),
        "sequence_share": (fit.busiest_share, Scale.fitting(fit.busiest_share, "cividis_r")),
    }
    if options.all_cells:
        values_and_scales["active"] = (is_active.astype(float), _YES_OR_NO)
    is_untypical = is_ruled_by_sequence(fit) | ~is_active
    errors = {"A": fit.a_error, "B": fit.b_error, "C": fit.c_error}
    doubtful = {name: is_uncertain(error) | is_untypical for name, error in errors.items()}
    return [
        Map.on_nodes(USLE.output(name), nodes, values, scale, note, tags=tags, doubtful=doubtful.get(name))
        for name, (values, scale) in values_and_scales.items()
    ]


def _diagnostics(fit: UsleFit, nodes: Nodes, setup: LawSetup) -> Plot:
    """The diagnostic plot. Three sample windows are fitted again, this time keeping their counts."""
    estimated = np.flatnonzero(fit.estimated)
    by_events = estimated[np.argsort(fit.events[estimated], kind="stable")]
    examples = {
        "Most events": by_events[-1],
        "Median events": by_events[by_events.size // 2],
        "Worst fit": np.nanargmax(fit.misfit),
    }
    lon = nodes.lon[list(examples.values())]
    lat = nodes.lat[list(examples.values())]
    draw = partial(
        usle_diagnostics,
        magnitudes=setup.in_period.magnitude,
        selected=setup.events,
        period=setup.period,
        method=setup.method,
        fit=fit,
        examples=setup.fit(lon, lat, keep_values=True),
        places=list(zip(examples, lon, lat, strict=True)),
    )
    return Plot("diagnostics.png", draw)
