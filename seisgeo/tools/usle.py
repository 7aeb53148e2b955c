"""``seisgeo usle``: maps of A, B and C."""

import numpy as np

from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.scaling import UsleFit, UsleMethod, choose_cell, choose_levels, choose_mag_edges, choose_window, fit_usle
from seisgeo.scaling.usle import load_kernels
from seisgeo.tools.inputs import (
    day,
    load_area,
    load_catalog,
    require_spread,
    select_magnitudes,
    select_period,
    typical,
    warn_if_unsteady,
)
from seisgeo.tools.job import Job
from seisgeo.tools.maps import Nodes, choose_nodes, write_map
from seisgeo.tools.usle_checks import check_fit, check_method
from seisgeo.writing.colours import Scale
from seisgeo.writing.scaling_plots import write_usle_diagnostics


def run(job: Job) -> None:
    """Read, fit and write."""
    if job["mag_edges"]:
        UsleMethod(job["mag_edges"], window=1)  # Refuses bad edges before a long read.
    with job.step("read", "Reading the catalog", until=0.15):
        area = load_area(job)
        job.meanwhile(lambda: load_kernels(job["estimator"]))
        catalog = load_catalog(job).catalog

    with job.step("compute", "Fitting the windows", until=0.8):
        timely, selected, period, method = settle_method(job, catalog)
        cell = job["cell"] or job.choose("cell", choose_cell(method.window), "about an eighth of the window")
        nodes = choose_nodes(area, cell, selected, all_cells=job["all_cells"])
        warn_if_unsteady(job, typical(job, selected).time, period)
        fit = fit_nodes(job, selected, nodes, period, method)
        check_fit(job, catalog, nodes, method, fit)

    job.results.update(events=len(selected), nodes=nodes.cells.size, nodes_estimated=int(fit.estimated.sum()))
    for name, values in zip("abc", (fit.a, fit.b, fit.c), strict=True):
        job.results[f"{name}_median"] = float(np.nanmedian(values))
    with job.step("write", "Writing the maps", until=1):
        _write_maps(job, nodes, fit, method, period)
        _write_diagnostics(job, timely, selected, period, nodes, method, fit)


def settle_method(job: Job, catalog: Catalog) -> tuple[Catalog, Catalog, Period, UsleMethod]:
    """The events of the period, those of them from --min-mag up, the period, and the method with its defaults."""
    if job["mag_edges"] and job["min_mag"] is None:
        job.choose("min_mag", job["mag_edges"][0], "the first of --mag-edges")
    timely, period = select_period(job, catalog)
    selected = select_magnitudes(job, timely, period)
    require_spread(selected)
    return timely, selected, period, _method(job, selected)


def fit_nodes(job: Job, catalog: Catalog, nodes: Nodes, period: Period, method: UsleMethod) -> UsleFit:
    """The law at each node, after checking that the method suits the catalog."""
    check_method(job, catalog, method)
    return fit_usle(
        catalog, nodes.lon, nodes.lat, years=period.years, method=method, threads=job["threads"], progress=job.progress
    )


def _method(job: Job, catalog: Catalog) -> UsleMethod:
    min_mag, edges = job["min_mag"], job["mag_edges"]
    if not edges:
        job.choose("mag_edges", list(choose_mag_edges(catalog, min_mag)), "even steps up to the largest event")
    elif edges[0] < min_mag - MAGNITUDE_TOLERANCE:  # A bin that --min-mag had cut into would look too empty.
        above = [edge for edge in edges if edge > min_mag + MAGNITUDE_TOLERANCE]
        if len(above) < 2:
            raise InputError(
                f"--min-mag {min_mag:g} leaves fewer than two bins of --mag-edges. Lower it, or add edges."
            )
        job.choose("mag_edges", [min_mag, *above], "the given edges, cut at --min-mag")
    if job["window"] is None:
        job.choose(
            "window", choose_window(typical(job, catalog)), "the smallest at which most windows hold enough events"
        )
    if job["levels"] is None:
        levels = choose_levels(typical(job, catalog), job["window"])
        job.choose("levels", levels, f"the finest cell is then {job['window'] / 2 ** (levels - 1):g}°")
    names = ("mag_edges", "window", "levels", "rotations", "estimator", "seed", "level_ratio")
    return UsleMethod(**{name: job[name] for name in names})


def _write_maps(job: Job, nodes: Nodes, fit: UsleFit, method: UsleMethod, period: Period) -> None:
    note = (
        f"M ≥ {method.mag_edges[0]:g}, {day(period.start)} to {day(period.end)}; {method.window:g}° window; "
        f"{method.estimator} estimator."
    )
    maps = {
        "A": (fit.a, "inferno_r"),
        "B": (fit.b, "plasma_r"),
        "C": (fit.c, "viridis_r"),
        "A_error": (fit.a_error, "cividis_r"),
        "B_error": (fit.b_error, "cividis_r"),
        "C_error": (fit.c_error, "cividis_r"),
        "events": (fit.events, "viridis_r"),
        "min_mag": (fit.min_mag, "cividis_r"),
        "misfit": (fit.misfit, "cividis_r"),
    }
    for done, (name, (values, ramp)) in enumerate(maps.items(), start=1):
        doubtful = maps[f"{name}_error"][0] > 0.15 if name in "ABC" else None
        write_map(
            job, name, nodes, values, Scale.fitting(values, ramp, logarithmic=name == "events"), note, doubtful=doubtful
        )
        job.progress(done / (len(maps) + 2))


def _write_diagnostics(
    job: Job, timely: Catalog, selected: Catalog, period: Period, nodes: Nodes, method: UsleMethod, fit: UsleFit
) -> None:
    estimated = np.flatnonzero(fit.estimated)
    by_events = estimated[np.argsort(fit.events[estimated], kind="stable")]
    chosen = [by_events[-1], by_events[by_events.size // 2], np.nanargmax(fit.misfit)]
    lon, lat = nodes.lon[chosen], nodes.lat[chosen]
    write_usle_diagnostics(
        job.folder / "diagnostics.png",
        magnitudes=timely.magnitude,
        selected=selected,
        period=period,
        method=method,
        fit=fit,
        examples=fit_usle(selected, lon, lat, years=period.years, method=method, keep_values=True),
        places=list(zip(("Most events", "Median events", "Worst fit"), lon, lat, strict=True)),
    )
