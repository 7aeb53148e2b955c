"""``seisgeo usle-sites``: A, B and C at points, and through time."""

import math
from contextlib import suppress

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.plots.scaling import write_site_fits, write_site_histories
from seisgeo.products.scale import Scale
from seisgeo.reading.sites import Sites
from seisgeo.scaling import UsleMethod, fit_usle
from seisgeo.tools.inputs import day, load_catalog, warn_if_unsteady
from seisgeo.tools.job import Job
from seisgeo.tools.sites import load_sites, place_or_busiest, site_at
from seisgeo.tools.usle import settle_method
from seisgeo.tools.usle_checks import check_method
from seisgeo.tools.zones import beside
from seisgeo.writing.tables import write_table
from seisgeo.writing.vector_styles import write_graduated_style
from seisgeo.writing.vectors import point_wkb, write_layer

_FIGURES = ("a", "b", "c", "a_error", "b_error", "c_error", "events")
_TIME_STEPS = 24


def run(job: Job) -> None:
    """Read, fit and write."""
    if job["town_size"] >= job["region_size"]:
        raise InputError("--town-size must be smaller than --region-size.")
    with job.step("read", "Reading the catalog", until=0.2):
        given = load_sites(job)
        whole = load_catalog(job).catalog

    with job.step("compute", "Fitting the windows", until=0.8):
        _, catalog, period, method = settle_method(job, whole)
        sites = given or site_at(*place_or_busiest(job, "site", catalog, 50))
        warn_if_unsteady(job, catalog.time, period)
        check_method(job, catalog, method)
        fit = fit_usle(
            catalog, sites.lon, sites.lat, years=period.years, method=method, keep_values=True, threads=job["threads"]
        )
        if not fit.estimated.any():
            raise InputError(
                f"No site has enough events for a fit; the fullest window holds {fit.events.max():,.0f}. Give a "
                "larger --window, and check that longitudes come first."
            )
        if (missing := np.flatnonzero(~fit.estimated)).size:
            job.warn(f"Sites with too few events for a fit: {missing.size:,}. The first is {sites.names[missing[0]]}.")
        ratio = job["region_size"] / job["town_size"]
        factor = ratio ** (2 - fit.c)
        columns = {
            "site": sites.names,
            "longitude": sites.lon,
            "latitude": sites.lat,
            **{name: getattr(fit, name) for name in _FIGURES},
        }
        columns |= {"area_factor": factor, "area_factor_error": factor * math.log(ratio) * fit.c_error}
        spans, history = _history(job, catalog, period, sites, method)

    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    job.results.update(events=len(catalog), sites_estimated=int(fit.estimated.sum()), sites=rows)
    for row in [row for row in rows if not math.isnan(row["c"])][:10]:
        job.note(
            f"{row['site']}: A {row['a']:.2f}, B {row['b']:.2f}, C {row['c']:.2f}; scaling by area gives "
            f"{row['area_factor']:.1f} times too few."
        )
    with job.step("write", "Writing the results", until=1):
        write_layer(job.folder / "sites.gpkg", beside(columns, sites.fields), point_wkb(sites.lon, sites.lat), "Point")
        write_graduated_style(job.folder / "sites.qml", "marker", "c", Scale.fitting(fit.c, "viridis_r"), "")
        write_table(job.folder / "coefficients.csv", list(columns), [list(row.values()) for row in rows])
        lines = (
            (name, day(span.start), day(span.end), *history[step, :, k])
            for k, name in enumerate(sites.names)
            for step, span in enumerate(spans)
        )
        write_table(job.folder / "history.csv", ("site", "start", "end", *_FIGURES), lines)
        write_site_fits(job.folder / "fits.png", sites.names, fit, method, period.years)
        if np.isfinite(history[:, 0]).any():
            write_site_histories(job.folder / "through_time.png", sites.names, spans, history)
        else:
            job.warn(f"No span of {job['span']:g} years holds enough events for a fit. Give a longer --span.")


def _history(
    job: Job, catalog: Catalog, period: Period, sites: Sites, method: UsleMethod
) -> tuple[list[Period], Floats]:
    """Sliding spans, and their figures as ``[span, figure, site]``."""
    years = job["span"] or job.choose("span", float(f"{period.years / 4:.2g}"), "a quarter of the period")
    if years > period.years:
        raise InputError(f"--span {years:g} is longer than the period of {period.years:.3g} years.")
    year = YEAR.astype("timedelta64[us]")
    starts = period.start + np.linspace(0, period.years - years, _TIME_STEPS) * year
    spans, history = (
        [Period(start, start + years * year) for start in starts],
        np.full((_TIME_STEPS, len(_FIGURES), sites.lon.size), np.nan),
    )
    for step, span in enumerate(spans):
        with suppress(InputError):  # A span without events.
            own = fit_usle(
                catalog.select(start=span.start, end=span.end),
                sites.lon,
                sites.lat,
                years=years,
                method=method,
                threads=job["threads"],
            )
            history[step] = [getattr(own, name) for name in _FIGURES]
        job.progress((step + 1) / _TIME_STEPS)
    return spans, history
