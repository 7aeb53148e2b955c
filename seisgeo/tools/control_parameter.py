"""``seisgeo control-parameter``: η through time round a site."""

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.dynamics import Level, control_parameter, find_levels, level_change
from seisgeo.dynamics.control import UNCHANGED
from seisgeo.errors import InputError
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.sphere import distance_km
from seisgeo.plots.dynamics import write_control_plot
from seisgeo.scaling import UsleMethod, choose_levels, choose_mag_edges, fit_usle
from seisgeo.tools.inputs import load_catalog, require_spread, select_magnitudes, select_period, warn_if_unsteady
from seisgeo.tools.job import Job
from seisgeo.tools.sites import place_or_busiest, too_few_near
from seisgeo.tools.zones import Row
from seisgeo.writing.tables import write_table

_CHANGE = ("time", "magnitude", "log_eta_before", "log_eta_after", "ratio", "level", "days_to_settle")
_MOST_STRONG = 30
_QUIET_DAYS = 30


def run(job: Job) -> None:
    """Read, follow η and write."""
    with job.step("read", "Reading the catalog", until=0.4):
        whole = load_catalog(job).catalog

    with job.step("compute", "Following η", until=0.8):
        timely, period = select_period(job, whole)
        site, count = place_or_busiest(job, "site", timely, job["radius"]), job["average"]
        near, needed = timely[distance_km(timely.lon, timely.lat, *site) <= job["radius"]], max(2 * count, 100)
        if len(near) <= needed or len(catalog := select_magnitudes(job, near, period)) <= needed:
            raise too_few_near(len(near.select(min_mag=job["min_mag"])), needed + 1, "--site", timely)
        require_spread(catalog)
        warn_if_unsteady(job, catalog.time, period)
        _settle_slopes(job, timely.select(min_mag=job["min_mag"]), site, period)
        later, log_eta = catalog[1:], control_parameter(catalog, b=job["b_value"], c=job["fractal_dimension"])
        mean = np.append(np.full(count - 1, np.nan), np.convolve(log_eta, np.ones(count) / count, "valid"))
        levels, strong = find_levels(later.time, log_eta, count), _strong(job, catalog)
        changes = [
            _change(levels, time, magnitude) for time, magnitude in zip(strong.time, strong.magnitude, strict=True)
        ]

    periods = [{**vars(own), "start": _moment(own.start), "end": _moment(own.end)} for own in levels]
    job.results.update(events=len(catalog), b=job["b_value"], c=job["fractal_dimension"], log_eta_mean=log_eta.mean())
    job.results.update(stable_periods=sum(own.stable for own in levels), periods=periods, changes=changes)
    for own in changes:
        ratio = "" if own["ratio"] is None else f" ({own['ratio']:.0%} of the one before)"
        job.note(f"After M {own['magnitude']:g} on {own['time'][:10]} the level is {own['level']}{ratio}.")
    with job.step("write", "Writing the results", until=1):
        columns = (np.datetime_as_string(later.time, "s", "UTC"), later.magnitude, log_eta.round(4), mean.round(4))
        write_table(
            job.folder / "eta.csv",
            ("time", "magnitude", "log_eta", "moving_mean"),
            zip(*(own.tolist() for own in columns), strict=True),
        )
        write_table(job.folder / "periods.csv", list(periods[0]), [list(own.values()) for own in periods])
        write_table(job.folder / "changes.csv", _CHANGE, [list(own.values()) for own in changes])
        write_control_plot(job.folder / "control.png", later.time, log_eta, mean, levels, strong)


def _moment(time: np.datetime64) -> str:
    return str(np.datetime_as_string(time, "s", "UTC"))


def _settle_slopes(job: Job, catalog: Catalog, site: tuple[float, float], period: Period) -> None:
    if job["b_value"] is None or job["fractal_dimension"] is None:
        window = 2 * job["radius"] / KM_PER_DEGREE
        method = UsleMethod(choose_mag_edges(catalog, job["min_mag"]), window, choose_levels(catalog, window))
        fit = fit_usle(catalog, *site, years=period.years, method=method)
        if not fit.estimated[0]:
            raise InputError(
                "The events round --site are too few to estimate B and C. Give --b-value and --fractal-dimension."
            )
        for name, value in (("b_value", fit.b[0]), ("fractal_dimension", fit.c[0])):
            if job[name] is None:
                job.choose(name, round(float(value), 3), "from the Unified Scaling Law at the site")


def _strong(job: Job, catalog: Catalog) -> Catalog:
    """The strong events that have no larger one within a month."""
    if job["strong_mag"] is None:
        job.choose("strong_mag", round(float(catalog.magnitude.max()) - 0.8, 1), "0.8 below the largest event")
    strong, kept = catalog.select(min_mag=job["strong_mag"]), np.empty(0, int)
    for event in np.argsort(-strong.magnitude, kind="stable"):
        if (np.abs(strong.time[kept] - strong.time[event]) > np.timedelta64(_QUIET_DAYS, "D")).all():
            if kept.size == _MOST_STRONG:
                job.warn(f"Only the {_MOST_STRONG} largest events from --strong-mag up are listed.")
                break
            kept = np.append(kept, event)
    return strong[np.sort(kept)]


def _change(levels: list[Level], time: np.datetime64, magnitude: float) -> Row:
    before, after = level_change(levels, time)
    ratio = 10 ** (after.log_eta - before.log_eta) if before and after else None
    word = (
        "unknown"
        if ratio is None
        else "lower"
        if ratio < UNCHANGED[0]
        else "higher"
        if ratio > UNCHANGED[1]
        else "unchanged"
    )
    days = max(float((after.start - time) / np.timedelta64(1, "D")), 0) if after else None
    return dict(
        zip(
            _CHANGE,
            (_moment(time), magnitude, before and before.log_eta, after and after.log_eta, ratio, word, days),
            strict=True,
        )
    )
