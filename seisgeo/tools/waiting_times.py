"""``seisgeo waiting-times``: the collapse of waiting-time distributions."""

from seisgeo.arrays import Floats
from seisgeo.dynamics import curve_distances, waiting_days
from seisgeo.errors import InputError
from seisgeo.fractal import correlation_dimension
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.plane import flatten
from seisgeo.plots.dynamics import log_density, write_waiting_plots
from seisgeo.recurrence import estimate_b
from seisgeo.tools.inputs import (
    load_area,
    load_catalog,
    require_spread,
    select_events,
    select_magnitudes,
    warn_if_unsteady,
)
from seisgeo.tools.job import Job
from seisgeo.writing.tables import write_table

MIN_WAITS = 200
_MOST_CURVES = 64


def run(job: Job) -> None:
    """Read, rescale and write."""
    with job.step("read", "Reading the catalog", until=0.3):
        area = load_area(job)
        whole = load_catalog(job).catalog

    with job.step("compute", "Collecting waiting times", until=0.8):
        if job["thresholds"] and job["min_mag"] is None:
            job.choose("min_mag", min(job["thresholds"]), "the lowest of --thresholds")
        selected, period = select_events(job, whole, area)
        catalog, mc = select_magnitudes(job, selected, period), job["min_mag"]
        if len(catalog) <= MIN_WAITS:
            raise InputError(
                f"{len(catalog)} events are too few: a curve needs {MIN_WAITS} waiting times. Lower --min-mag."
            )
        require_spread(catalog)
        warn_if_unsteady(job, catalog.time, period)
        x, y, diameter = flatten(catalog.lon, catalog.lat)
        largest = round_size(max(diameter, 1) / 8 / KM_PER_DEGREE)
        sides = sorted(
            set(
                job["sides"]
                or job.choose("sides", [largest / 4, largest / 2, largest], "up to an eighth of the events' span")
            )
        )
        levels = sorted(
            set(
                job["thresholds"]
                or job.choose("thresholds", [round(mc + k / 2, 6) for k in range(3)], "half a magnitude apart")
            )
        )
        if levels[0] < mc or len(sides) * len(levels) > _MOST_CURVES:
            raise InputError(
                f"--thresholds must not lie below --min-mag, and with --sides may make up to {_MOST_CURVES} curves."
            )
        b = job["b_value"] or job.choose("b_value", round(estimate_b(catalog.magnitude, mc=mc).b, 3), "by Aki and Utsu")
        if job["fractal_dimension"] is None:
            pairs = correlation_dimension(
                catalog.lon, catalog.lat, min_size=sides[0] * KM_PER_DEGREE / 2, max_size=sides[-1] * KM_PER_DEGREE
            )
            job.choose("fractal_dimension", round(pairs.dimension, 3), "the pair count over the cells' sizes")
        waits: dict[tuple[float, float], Floats] = {}
        for level in levels:
            own = catalog.matches(min_mag=level)
            waits |= {
                (side, level): waiting_days(x[own], y[own], catalog.time[own], side * KM_PER_DEGREE) for side in sides
            }
        if few := [key for key, days in waits.items() if days.size < MIN_WAITS]:
            job.warn(f"{len(few)} of {len(waits)} curves have under {MIN_WAITS} waiting times, and were left out.")
        waits = {key: days for key, days in waits.items() if key not in few}
        if len(waits) < 2:
            raise InputError(
                "Fewer than two curves have enough waiting times. Give larger --sides or lower --thresholds."
            )
        scaled = {
            (side, level): days * side ** job["fractal_dimension"] * 10 ** (b * (5 - level))
            for (side, level), days in waits.items()
        }
        before, after = curve_distances(list(waits.values())), curve_distances(list(scaled.values()))
        if after.max() > 0.15:
            job.warn(
                f"The rescaled curves differ by up to {after.max():.2f} in cumulative share, which logarithmic axes "
                "hide."
            )

    job.results.update(events=len(catalog), curves=len(waits), b=b, c=job["fractal_dimension"])
    job.results.update(distance=after.mean(), distance_max=after.max(), distance_unscaled=before.mean())
    with job.step("write", "Writing the results", until=1):
        rows = [
            (*key, own.size, *point) for key, own in scaled.items() for point in zip(*log_density(own), strict=True)
        ]
        write_table(job.folder / "curves.csv", ("side_degrees", "threshold", "waits", "x", "density"), rows)
        write_waiting_plots(job.folder / "collapse.png", waits, scaled, after.mean())
