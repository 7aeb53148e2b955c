"""``seisgeo usle-sites``: A, B and C at points, and through time."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, day
from seisgeo.errors import InputError
from seisgeo.geometry.area import EVERYWHERE
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_sites, site_at
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import UsleSitesOptions
from seisgeo.plots.scaling import site_fits, site_histories
from seisgeo.products.layers import Column, Layer, point_wkb
from seisgeo.products.result import Figures, Plot, Product, Result
from seisgeo.products.scale import Scale
from seisgeo.products.styles import Graduated
from seisgeo.products.tables import Table
from seisgeo.reading.sites import Sites
from seisgeo.scaling import UsleFit
from seisgeo.scaling.area import area_factor
from seisgeo.scaling.defaults import BUSIEST_SITE_RADIUS_KM
from seisgeo.scaling.history import UsleHistory, choose_span, fit_through_time
from seisgeo.scaling.verdicts import is_ruled_by_sequence
from seisgeo.toolkit.scaling import set_up_law, warn_of_method
from seisgeo.toolkit.selection import period_figures, warn_if_unsteady
from seisgeo.toolkit.sites import choose_place
from seisgeo.toolkit.zones import with_users_fields

_MOST_SITES_IN_NOTES = 10


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    sites: Sites | None


def load(options: UsleSitesOptions, loader: Loader) -> Inputs:
    """Read the sites and the catalog."""
    if options.town_size >= options.region_size:
        raise InputError("--town-size must be smaller than --region-size.")
    sites = load_sites(options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), sites)


def compute(inputs: Inputs, options: UsleSitesOptions, log: Log) -> Result:
    """Fit the law at each site, over the whole period and in sliding spans."""
    log.stage("Fitting the windows")
    choices = Choices(options, log)
    setup = set_up_law(inputs.catalog, EVERYWHERE, options, choices, log, main_shocks=options.main_shocks)
    sites = inputs.sites or site_at(*choose_place("site", setup.events, BUSIEST_SITE_RADIUS_KM, choices))
    warn_if_unsteady(setup.events, setup.period, log)
    warn_of_method(setup, log)

    fit = setup.fit(sites.lon, sites.lat, keep_values=True, threads=options.threads)
    _tell_of_missing_estimates(fit, sites, log)
    _warn_of_sequences(fit, sites, log)
    factor, factor_error = area_factor(fit.c, fit.c_error, options.region_size / options.town_size)

    span_years = options.span or choices.choose("span", choose_span(setup.period), "a quarter of the period")
    history = fit_through_time(
        setup.events,
        sites.lon,
        sites.lat,
        period=setup.period,
        span_years=span_years,
        method=setup.method,
        threads=options.threads,
        progress=log.progress,
    )
    _tell_of_first_sites(fit, factor, sites, log)

    columns = _site_columns(sites, fit, factor, factor_error)
    table = Table.of_columns("coefficients.csv", columns)
    products: list[Product] = [
        _sites_layer(sites, columns, fit),
        table,
        _history_table(sites, history),
        Plot("fits.png", partial(site_fits, sites.names, fit, setup.method, setup.period.years)),
    ]
    if history.estimated.any():
        products.append(Plot("through_time.png", partial(site_histories, sites.names, history)))
    else:
        log.warn(f"No span of {span_years:g} years holds enough events for a fit. Give a longer --span.")

    figures: Figures = {
        **period_figures(setup.period),
        "events": len(setup.events),
        "sites_estimated": int(fit.estimated.sum()),
        "sites_ruled_by_sequence": int(is_ruled_by_sequence(fit).sum()),
        "sites": [dict(zip(table.names, row, strict=True)) for row in table.rows],
    }
    return Result(figures, products, choices)


def _tell_of_missing_estimates(fit: UsleFit, sites: Sites, log: Log) -> None:
    if not fit.estimated.any():
        raise InputError(
            f"No site has enough events for a fit; the fullest window holds {fit.events.max():,.0f}. "
            "Give a larger --window, and check that longitudes come first."
        )
    missing = np.flatnonzero(~fit.estimated)
    if missing.size:
        log.warn(f"Sites with too few events for a fit: {missing.size:,}. The first is {sites.names[missing[0]]}.")


def _warn_of_sequences(fit: UsleFit, sites: Sites, log: Log) -> None:
    ruled = np.flatnonzero(is_ruled_by_sequence(fit))
    if ruled.size:
        log.warn(
            "Sites whose window one sequence rules, with over a third of the events in a twentieth of the period: "
            f"{ruled.size:,}. The first is {sites.names[ruled[0]]}."
        )


def _tell_of_first_sites(fit: UsleFit, factor: Floats, sites: Sites, log: Log) -> None:
    for site in np.flatnonzero(fit.estimated)[:_MOST_SITES_IN_NOTES]:
        log.note(
            f"{sites.names[site]}: A {fit.a[site]:.2f}, B {fit.b[site]:.2f}, C {fit.c[site]:.2f}; "
            f"the region's rate, scaled by area, is {factor[site]:.1f} times too low for a town."
        )


def _fit_columns(fit: UsleFit | UsleHistory) -> dict[str, Floats]:
    return {
        "a": fit.a,
        "b": fit.b,
        "c": fit.c,
        "a_error": fit.a_error,
        "b_error": fit.b_error,
        "c_error": fit.c_error,
        "events": fit.events,
    }


def _site_columns(sites: Sites, fit: UsleFit, factor: Floats, factor_error: Floats) -> dict[str, Column]:
    return {
        "site": sites.names,
        "longitude": sites.lon,
        "latitude": sites.lat,
        **_fit_columns(fit),
        "area_factor": factor,
        "area_factor_error": factor_error,
        "sequence_share": fit.busiest_share,
    }


def _sites_layer(sites: Sites, columns: dict[str, Column], fit: UsleFit) -> Layer:
    fields = with_users_fields(columns, sites.fields)
    style = Graduated("marker", "c", Scale.fitting(fit.c, "viridis_r"))
    return Layer("sites.gpkg", fields, point_wkb(sites.lon, sites.lat), "Point", style)


def _history_table(sites: Sites, history: UsleHistory) -> Table:
    """A row for each site and span."""
    columns = _fit_columns(history)
    dates = [(day(span.start), day(span.end)) for span in history.spans]
    rows = [
        (name, start, end, *(values[span, site] for values in columns.values()))
        for site, name in enumerate(sites.names)
        for span, (start, end) in enumerate(dates)
    ]
    return Table("history.csv", ("site", "start", "end", *columns), rows)
