"""``seisgeo dimensions``: fractal dimensions of a catalog."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.fractal import Slope, correlation_dimension, renyi_dimensions, time_dimension
from seisgeo.fractal.censored import censored_dimension, censored_terms
from seisgeo.fractal.pairs import MAX_CENTRES
from seisgeo.geometry.tree import positions
from seisgeo.plots.fractal import write_dq_plot, write_slope_plots
from seisgeo.tools.inputs import load_area, load_catalog, selection, selection_tests
from seisgeo.tools.job import Job
from seisgeo.tools.zones import Row, for_each_zone, load_zones, write_zones
from seisgeo.writing.tables import write_table

_Value = TypeVar("_Value")
_LABELS = {
    "d0": ("D0", "Size of a box, km", "1/boxes with events"),
    "d1": ("D1", "Size of a box, km", "exp Σp·ln p"),
    "d2": ("D2", "Size of a box, km", "Σp²"),
    "d_pairs": ("Pair count", "Distance, km", "Share of pairs"),
    "d_time": ("In time", "Length of an interval, days", "1/intervals with events"),
}


def run(job: Job) -> None:
    """Read, count and write."""
    with job.step("read", "Reading the catalog", until=0.2):
        area, zones = load_area(job), load_zones(job)
        whole = load_catalog(job).catalog

    with job.step("compute", "Counting boxes and pairs", until=0.85):
        inside = selection(job, whole, area)
        *others, _ = selection_tests(job, whole, area).values()
        around = np.logical_and.reduce(others)
        if job["hypocentral"]:
            around &= _with_depths(job, whole[inside], whole)
        catalog, inside = whole[around], inside[around]
        figures, fits, warnings = _measure(job, catalog, inside)
        job.results.update(figures)
        job.warn(*warnings)
        zone_fits: list[tuple[str, str, str, Slope]] = []

        def in_zone(number: int) -> Row:
            assert zones is not None
            own, curves, remarks = _measure(
                job, catalog, inside & zones.regions[number].contains(catalog.lon, catalog.lat)
            )
            zone_fits.append((f"D2, {zones.names[number]}", *_LABELS["d2"][1:], curves["d2"]))
            return own | {"note": " ".join(remarks)}

        rows = for_each_zone(job, zones, in_zone) if zones else []

    with job.step("write", "Writing the results", until=1):
        write_slope_plots(
            job.folder / "dimensions.png", [(*labels, fits[name]) for name, labels in _LABELS.items() if name in fits]
        )
        curve = [(int(name[1:]), fit.dimension, fit.error) for name, fit in fits.items() if name[1:].isdigit()]
        write_table(job.folder / "dq.csv", ("q", "dimension", "error"), curve)
        write_dq_plot(job.folder / "dq_curve.png", np.array(curve))
        if zones:
            write_zones(job, zones, rows, "d2")
        if zone_fits:
            write_slope_plots(job.folder / "zone_dimensions.png", zone_fits[:12])


def _with_depths(job: Job, selected: Catalog, whole: Catalog) -> Flags:
    missing = np.isnan(selected.depth_km)
    if missing.mean() > 0.5:
        raise InputError(f"{missing.sum():,} of {len(selected):,} events have no depth. Leave out --hypocentral.")
    if missing.any():
        job.warn(f"{missing.sum():,} events have no depth, and were left out.")
    return ~np.isnan(whole.depth_km)


def _measure(job: Job, around: Catalog, inside: Flags) -> tuple[Row, dict[str, Slope], list[str]]:
    own, warnings = around[inside], []
    depth = own.depth_km if job["hypocentral"] else None
    sizes = {"min_size": job["min_size"], "max_size": job["max_size"], "threads": job["threads"]}

    def attempt(work: Callable[[], _Value]) -> _Value | None:
        try:
            return work()
        except InputError as error:
            warnings.append(str(error))
            return None

    orders, lonely = renyi_dimensions(own.lon, own.lat, depth, **sizes)
    found = {"d_pairs": attempt(lambda: correlation_dimension(own.lon, own.lat, depth, **sizes))}
    found["d_time"] = attempt(lambda: time_dimension(own.time, job["threads"]))
    fits = {f"d{q}": fit for q, fit in enumerate(orders)} | {name: fit for name, fit in found.items() if fit}
    figures: Row = {"events": len(own), "min_size": orders[0].min_size, "max_size": orders[0].max_size}
    for name in _LABELS:
        figures |= {name: fits[name].dimension, f"{name}_error": fits[name].error} if name in fits else {name: None}
    if crooked := [labels[0] for name, labels in _LABELS.items() if name in fits and not fits[name].straight]:
        warnings.append(f"Not straight over the fitted range, so no one dimension holds: {', '.join(crooked)}.")
    if lonely > 0.2:
        warnings.append(
            f"{lonely:.0%} of the smallest boxes hold a single event, so others were missed and D0 is too low."
        )

    scale = fits.get("d_pairs", orders[0])
    points = positions(around.lon, around.lat, around.depth_km if job["hypocentral"] else None)
    centres = points[inside][:: 1 + len(own) // (2 * MAX_CENTRES)]
    d, error = censored_dimension(
        censored_terms(points, centres, scale.min_size, scale.max_size, job["threads"]).sum(axis=0)
    )
    figures |= {"d_censored": float(d), "d_censored_error": float(error)}
    return figures | {"pairs_min_size": scale.min_size, "pairs_max_size": scale.max_size}, fits, warnings
