"""``seisgeo decluster``: clusters, and the background without them."""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Integers
from seisgeo.catalog import Catalog, Period
from seisgeo.clustering import Proximity, Threshold, clusters_of, find_threshold, nearest_neighbours, window_parents
from seisgeo.clustering.clusters import ROLES
from seisgeo.errors import InputError
from seisgeo.fractal.pairs import correlation_dimension
from seisgeo.fractal.slopes import Slope
from seisgeo.geometry import wrap_longitude
from seisgeo.plots.clustering import write_counts_plot, write_eta_plot, write_time_distance_plot
from seisgeo.plots.fractal import write_slope_plots
from seisgeo.products.palette import ACCENT, INK, MUTED
from seisgeo.recurrence import choose_min_mag, estimate_b
from seisgeo.recurrence.rounding import placeholder_zeros
from seisgeo.tools.events import Records, write_records
from seisgeo.tools.inputs import load_area, load_catalog, selection
from seisgeo.tools.job import Job
from seisgeo.writing.vector_styles import write_category_style, write_plain_style
from seisgeo.writing.vectors import segment_wkb, write_events, write_layer


@dataclass(frozen=True)
class _Nearest:
    proximity: Proximity
    threshold: Threshold | None
    pairs: Slope | None


def run(job: Job) -> None:
    """Read, link and write."""
    by_nearest = job["method"] == "nearest-neighbour"
    with job.step("read", "Reading the catalog", until=0.15):
        area = load_area(job)
        job.meanwhile(_load_kernels)
        reading = load_catalog(job, keep_fields=True)

    with job.step("compute", "Linking the events", until=0.6):
        records = Records(reading.catalog, reading.fields)[selection(job, reading.catalog, area)]
        catalog = records.catalog
        nearest = _nearest(job, catalog) if by_nearest else None
        parent = (
            np.where(nearest.proximity.log_eta <= job["log_eta0"], nearest.proximity.neighbour, -1)
            if nearest
            else _in_windows(job, catalog)
        )
        clusters = clusters_of(catalog, parent)
        job.values["keep"] = job["keep"] or ("first" if by_nearest else "largest")
        background = clusters.is_first if job["keep"] == "first" else clusters.is_largest
    used = {"b": job["b_value"], "fractal_dimension": job["fractal_dimension"], "log_eta0": job["log_eta0"]}
    job.results.update({name: value if by_nearest else None for name, value in used.items()})
    job.results.update(
        events=len(catalog), background_events=int(background.sum()), largest_cluster=int(clusters.size.max())
    )
    job.results["clusters"] = int((background & (clusters.size > 1)).sum())
    if background.all():
        job.warn("No event was linked to another, so the background is the whole catalog. Was it declustered before?")
    if (lost := catalog.magnitude[clusters.is_largest & ~background]).size:
        job.note(
            f"{lost.size:,} main shocks, up to M {lost.max():g}, had foreshocks, which stand for them in the "
            "background. For hazard, give --keep largest."
        )

    with job.step("write", "Writing the catalogs", until=1):
        nothing = np.full(len(catalog), np.nan)
        measures = {
            name: getattr(nearest.proximity, name) if nearest else nothing
            for name in ("log_eta", "log_time", "log_distance")
        }
        records = records.adding(
            number=np.arange(len(catalog)) + 1,
            parent=pa.array(parent + 1, mask=parent < 0),
            cluster=clusters.cluster,
            cluster_size=clusters.size,
            role=pa.array(ROLES).take(clusters.role),
            background=background,
            **measures,
        )
        write_events(job.folder / "catalog.gpkg", catalog, records.fields)
        colours = {"aftershock": MUTED, "foreshock": ACCENT, "main shock": INK}
        write_category_style(job.folder / "catalog.qml", "marker", "role", colours)
        job.progress(0.4)
        write_records(job, "background.gpkg", records[background])
        _write_links(job, catalog, parent, measures["log_eta"], clusters.cluster)
        job.progress(0.8)
        write_counts_plot(job.folder / "counts.png", catalog.time, background)
        if nearest:
            _write_plots(job, nearest)


def _load_kernels() -> None:
    one = np.ones(2)
    nearest_neighbours(Catalog(np.arange(2).astype("datetime64[us]"), one, one, one, one), b=1, dimension=1)


def _in_windows(job: Job, catalog: Catalog) -> Integers:
    if ignored := [
        job.flag(name)
        for name in ("b_value", "fractal_dimension", "log_eta0", "hypocentral")
        if job[name] not in (None, False)
    ]:
        job.warn(f"{', '.join(ignored)}: not used by --method {job['method']}.")
    if job["foreshock_window"] is None:
        job.choose("foreshock_window", float(job["method"] == "gardner-knopoff"), "as this method is usually applied")
    return window_parents(catalog, job["method"], foreshock_window=job["foreshock_window"])


def _nearest(job: Job, catalog: Catalog) -> _Nearest:
    if job["hypocentral"] and (unknown := np.isnan(catalog.depth_km)).any():
        if unknown.mean() > 0.5:
            raise InputError(f"{unknown.sum():,} of {len(catalog):,} events have no depth. Leave out --hypocentral.")
        median = np.nanmedian(catalog.depth_km)
        job.warn(f"{unknown.sum():,} events have no depth, and were put at the median, {median:g} km.")
        catalog = replace(catalog, depth_km=np.where(unknown, median, catalog.depth_km))
    try:
        if job["b_value"] is None:
            measured = catalog[~placeholder_zeros(catalog.magnitude)]
            mc = choose_min_mag(measured, Period.of(catalog)) if len(measured) else 0.0
            job.choose("b_value", round(estimate_b(measured.magnitude, mc=mc).b, 3), f"Aki–Utsu from M {mc:g} up")
        pairs = _dimension(job, catalog) if job["fractal_dimension"] is None else None
    except InputError as error:
        raise InputError(f"{error} Or give --b-value and --fractal-dimension, or --method gardner-knopoff.") from None
    metric = {
        "b": job["b_value"],
        "dimension": job["fractal_dimension"],
        "hypocentral": job["hypocentral"],
        "threads": job["threads"],
    }
    proximity = nearest_neighbours(catalog, **metric, progress=lambda share: job.progress(0.2 + 0.6 * share))
    threshold = None
    if job["log_eta0"] is None:
        threshold = find_threshold(catalog, proximity, seed=job["seed"], **metric)
        job.results.update(k=threshold.k, log_eta_mode=threshold.mode, log_eta_half_height=threshold.half_height)
        reason = (
            "no clustering shows" if threshold.k == 1 else f"about {1 - threshold.k:.0%} of the events are clustered"
        )
        job.choose("log_eta0", threshold.log_eta0, reason)
    return _Nearest(proximity, threshold, pairs)


def _dimension(job: Job, catalog: Catalog) -> Slope:
    def of(own: Catalog) -> Slope:
        return correlation_dimension(
            own.lon, own.lat, own.depth_km if job["hypocentral"] else None, threads=job["threads"]
        )

    pairs, whose = of(catalog), "all events"
    if pairs.dimension < 1:  # That is the size of a few sequences, not the geometry of the faults.
        mains = catalog[window_parents(catalog, "gardner-knopoff", foreshock_window=1) < 0]
        with suppress(InputError):
            pairs, whose = of(mains), f"Gardner–Knopoff main shocks (all events give {pairs.dimension:.2f})"
    reason = f"the pair count of {whose} from {pairs.min_size:.2g} to {pairs.max_size:.3g} km"
    job.choose("fractal_dimension", round(max(pairs.dimension, 0.1), 3), reason)
    if not pairs.straight:
        job.warn("The pair count has no straight part; see pairs.png. --fractal-dimension sets the dimension.")
    return pairs


def _write_links(job: Job, catalog: Catalog, parent: Integers, log_eta: Any, cluster: Integers) -> None:
    child = np.flatnonzero(parent >= 0)
    start, end = catalog[parent[child]], catalog[child]
    ends = np.stack([start.lon, start.lat, start.lon + wrap_longitude(end.lon - start.lon), end.lat], axis=1)
    fields = {"parent": parent[child] + 1, "number": child + 1, "cluster": cluster[child], "log_eta": log_eta[child]}
    fields["days"] = (end.time - start.time) / np.timedelta64(1, "D")
    write_layer(job.folder / "links.gpkg", fields, segment_wkb(ends), "LineString")
    write_plain_style(job.folder / "links.qml", "line", MUTED)


def _write_plots(job: Job, nearest: _Nearest) -> None:
    if (nearest.proximity.neighbour >= 0).any():
        write_eta_plot(job.folder / "eta.png", nearest.proximity, nearest.threshold, job["log_eta0"])
        write_time_distance_plot(job.folder / "time_distance.png", nearest.proximity, job["log_eta0"])
    if nearest.pairs:
        write_slope_plots(job.folder / "pairs.png", [("Pair count", "Distance, km", "Share of pairs", nearest.pairs)])
