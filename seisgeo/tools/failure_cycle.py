"""``seisgeo failure-cycle``: maps of τ0, q, d and b."""

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.fractal import Source, correlation_dimension, map_failure_cycle
from seisgeo.fractal.failure_cycle import MIN_EVENTS
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.plots.fractal import write_cycle_plots
from seisgeo.products.scale import Scale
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
from seisgeo.tools.maps import choose_nodes, write_map

_RADII = (25.0, 50.0, 100.0, 200.0, 400.0)
_FIXED_SHARE = 0.05  # One depth that so many events have is a default.


def run(job: Job) -> None:
    """Read, estimate and write."""
    with job.step("read", "Reading the catalog", until=0.15):
        area = load_area(job)
        whole = load_catalog(job).catalog

    with job.step("compute", "Estimating b and d", until=0.7):
        timely, period = select_period(job, whole)
        catalog = select_magnitudes(job, timely, period)
        require_spread(catalog)
        warn_if_unsteady(job, typical(job, catalog).time, period)
        radius = job["radius"] or job.choose(
            "radius", _radius(typical(job, catalog)), "most circles then hold enough events"
        )
        r2 = job["max_size"] or job.choose(
            "max_size", max(0.6 * radius, 2 * (job["min_size"] or 0)), "0.6 of the radius"
        )
        r1 = job["min_size"] or job.choose("min_size", r2 / 4, "a quarter of --max-size")
        cell = job["cell"] or job.choose(
            "cell", round_size(radius / 4 / KM_PER_DEGREE), "about a quarter of the radius"
        )
        nodes = choose_nodes(area, cell, catalog, all_cells=job["all_cells"])
        near = catalog[nodes.grid.extent.widened(radius + r2).contains(catalog.lon, catalog.lat)]
        if len(near) < MIN_EVENTS:
            raise InputError(
                f"{len(near)} events are too few: a circle needs {MIN_EVENTS}. Lower --min-mag or widen the map."
            )
        hypocentral = _uses_depths(job, near)
        source = Source(job["reference_mag"], job["alpha"], job["beta"], job["half_width"])
        sizes = {"radius_km": radius, "r1": r1, "r2": r2, "threads": job["threads"]}
        cycle = map_failure_cycle(
            near,
            nodes.lon,
            nodes.lat,
            years=period.years,
            mc=job["min_mag"],
            source=source,
            hypocentral=hypocentral,
            progress=job.progress,
            **sizes,
        )
        known = np.isfinite(cycle.tau0)
        if not known.any():
            raise InputError(
                f"No circle holds {MIN_EVENTS} events with enough pairs from {r1:g} to {r2:g} km. Give a larger "
                "--radius or a lower --min-mag."
            )
        if not known.all():
            job.warn(f"{(~known).sum():,} of {known.size:,} cells have no estimate: their circles hold too few events.")
        zero = np.where(known, np.abs(cycle.q) <= 2 * cycle.q_error, np.nan)
        located = near[~np.isnan(near.depth_km)] if hypocentral else near
        pairs = (
            correlation_dimension(
                located.lon, located.lat, located.depth_km if hypocentral else None, min_size=r1, max_size=r2
            )
            if len(located) >= MIN_EVENTS
            else None
        )

    job.results.update(events=len(near), nodes=known.size, nodes_estimated=int(known.sum()), hypocentral=hypocentral)
    job.results.update(
        zip(("tau0_5", "tau0_median", "tau0_95"), np.nanpercentile(cycle.tau0, [5, 50, 95]), strict=True)
    )
    job.results.update(
        {f"{name}_median": np.nanmedian(getattr(cycle, name)) for name in "qdb"}, q_zero_share=np.nanmean(zero)
    )
    with job.step("write", "Writing the maps", until=1):
        note = (
            f"M0 {source.magnitude:g}; M ≥ {job['min_mag']:g}, {day(period.start)} to {day(period.end)}; radius "
            f"{radius:g} km."
        )
        reach = max(round(float(np.nanpercentile(np.abs(cycle.q), 95)), 1), 0.1)
        scales = {"tau0": Scale.fitting(cycle.tau0, "inferno", logarithmic=True), "q": Scale("RdBu_r", -reach, reach)}
        scales |= {"d": Scale.fitting(cycle.d, "viridis_r"), "b": Scale.fitting(cycle.b, "plasma_r")}
        for done, (name, scale) in enumerate(scales.items(), start=1):
            error = getattr(cycle, f"{name}_error")
            write_map(
                job,
                "b_value" if name == "b" else name,
                nodes,
                getattr(cycle, name),
                scale,
                note,
                doubtful=zero == 1 if name == "q" else error > 0.48,
            )
            write_map(job, f"{name}_error", nodes, error, Scale.fitting(error, "cividis_r"), note)
            job.progress(done / 5)
        write_map(job, "q_zero", nodes, zero, Scale("cividis_r", 0, 1), note)
        write_map(job, "events", nodes, cycle.events, Scale.fitting(cycle.events, "viridis_r", logarithmic=True), note)
        write_cycle_plots(job.folder / "diagnostics.png", cycle, source.alpha, pairs, timely.magnitude, job["min_mag"])


def _radius(catalog: Catalog) -> float:
    """The smallest at which the median circle round an active cell holds 150 events."""
    for radius in _RADII:
        cells = np.floor(catalog.lat * KM_PER_DEGREE * 4 / radius) * 1e6 + np.floor(
            catalog.lon * KM_PER_DEGREE * 4 / radius
        )
        active = np.unique(cells, return_index=True)[1]
        tried = catalog[active[:: 1 + active.size // 300]]
        if (
            np.median(
                sum_in_circles(catalog.lon, catalog.lat, np.ones((len(catalog), 1)), tried.lon, tried.lat, radius)
            )
            >= 3 * MIN_EVENTS
        ):
            break
    return radius


def _uses_depths(job: Job, catalog: Catalog) -> bool:
    if job["epicentres"]:
        return False
    missing = float(np.isnan(catalog.depth_km).mean())
    if missing > 0.5:
        job.warn(f"{missing:.0%} of the events have no depth, so d is that of the epicentres, which is at most 2.")
        return False
    depths, counts = np.unique(catalog.depth_km[~np.isnan(catalog.depth_km)], return_counts=True)
    fixed = counts >= _FIXED_SHARE * len(catalog)
    if (share := counts[fixed].sum() / len(catalog) + missing) >= 0.3:
        listing = ", ".join(f"{depth:g}" for depth in depths[fixed][:6])
        job.warn(
            f"{share:.0%} of the depths are missing or fixed defaults ({listing or 'no'} km), which lowers d. "
            "--epicentres does without them."
        )
    return True
