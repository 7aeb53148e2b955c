"""``seisgeo dimensions``: fractal dimensions of a catalog."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Flags
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.fractal.depths import depth_quality
from seisgeo.fractal.events import EventDimensions, measure_dimensions
from seisgeo.geometry.area import EVERYWHERE, Area
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area, load_zones
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import DimensionsOptions
from seisgeo.plots.fractal import MOST_FITS_SHOWN, LabelledFit, dq_plot, slope_plots
from seisgeo.products.result import Figures, Plot, Product, Result
from seisgeo.products.tables import Table
from seisgeo.reading.regions import Zones
from seisgeo.toolkit.selection import selection, selection_figures, selection_tests
from seisgeo.toolkit.zones import for_each_zone, zones_layer

_BOX_SIZE = "Size of a box, km"


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area
    zones: Zones | None


def load(options: DimensionsOptions, loader: Loader) -> Inputs:
    """Read the region, the zones and the catalog."""
    area = load_area(options, loader)
    zones = load_zones(options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), area, zones)


def compute(inputs: Inputs, options: DimensionsOptions, log: Log) -> Result:
    """Measure every dimension of the selected events, and of those in each zone."""
    log.stage("Counting boxes and pairs")
    selected = selection(options, inputs.catalog, inputs.area, log)
    neighbours = _possible_neighbours(inputs.catalog, selected, options, log)
    catalog = inputs.catalog[neighbours]
    in_area = selected[neighbours]

    def measure(inside: Flags) -> EventDimensions:
        return measure_dimensions(
            catalog,
            inside,
            hypocentral=options.hypocentral,
            min_size=options.min_size,
            max_size=options.max_size,
            threads=options.threads,
        )

    dimensions = measure(in_area)
    log.warn(*_warnings(dimensions))
    figures = selection_figures(selected) | _figures(dimensions)
    products = _curves(dimensions)

    if inputs.zones:
        rows, d2_fits = _measure_zones(inputs.zones, catalog, in_area, measure, log)
        figures["zones"] = rows
        products.append(zones_layer(inputs.zones, rows, coloured_by="d2"))
        if d2_fits:
            products.append(Plot("zone_dimensions.png", partial(slope_plots, d2_fits[:MOST_FITS_SHOWN])))
    return Result(figures, products, Choices(options, log))


def _possible_neighbours(catalog: Catalog, selected: Flags, options: DimensionsOptions, log: Log) -> Flags:
    """The events that the censored dimension measures to: those that would be selected, wherever they lie."""
    neighbours = np.logical_and.reduce(list(selection_tests(options, catalog, EVERYWHERE).values()))
    if not options.hypocentral:
        return neighbours
    has_depth = ~np.isnan(catalog.depth_km)
    missing = (selected & ~has_depth).sum()
    if depth_quality(catalog.depth_km[selected]).mostly_missing:
        raise InputError(f"{missing:,} of {selected.sum():,} events have no depth. Leave out --hypocentral.")
    if missing:
        log.warn(f"{missing:,} events have no depth, and were left out.")
    return neighbours & has_depth


def _measure_zones(
    zones: Zones, catalog: Catalog, in_area: Flags, measure: Callable[[Flags], EventDimensions], log: Log
) -> tuple[list[Figures], list[LabelledFit]]:
    """A row for each zone, and the fits of D2 of those that have one."""
    d2_fits = []

    def figures_of(number: int) -> Figures:
        dimensions = measure(in_area & zones.regions[number].contains(catalog.lon, catalog.lat))
        d2_fits.append(_labelled_fits(dimensions)["d2"]._replace(name=f"D2, {zones.names[number]}"))
        return _figures(dimensions) | {"note": " ".join(_warnings(dimensions))}

    rows = for_each_zone(zones, figures_of, log)
    return rows, d2_fits


def _labelled_fits(dimensions: EventDimensions) -> dict[str, LabelledFit]:
    """The fits that are reported and drawn, by their keys in the figures."""
    d0, d1, d2, *_ = dimensions.renyi
    fits = {
        "d0": LabelledFit("D0", _BOX_SIZE, "1/boxes with events", d0),
        "d1": LabelledFit("D1", _BOX_SIZE, "exp Σp·ln p", d1),
        "d2": LabelledFit("D2", _BOX_SIZE, "Σp²", d2),
    }
    if pairs := dimensions.pairs:
        fits["d_pairs"] = LabelledFit("Pair count", "Distance, km", "Share of pairs", pairs)
    if in_time := dimensions.in_time:
        fits["d_time"] = LabelledFit("In time", "Length of an interval, days", "1/intervals with events", in_time)
    return fits


def _figures(dimensions: EventDimensions) -> Figures:
    d0, d1, d2, *_ = dimensions.renyi
    figures: Figures = {"events": dimensions.events, "min_size": d0.min_size, "max_size": d0.max_size}
    fits = {"d0": d0, "d1": d1, "d2": d2, "d_pairs": dimensions.pairs, "d_time": dimensions.in_time}
    for key, fit in fits.items():
        figures |= {key: fit.dimension, f"{key}_error": fit.error} if fit else {key: None}
    censored = dimensions.censored
    return figures | {
        "d_censored": censored.dimension,
        "d_censored_error": censored.error,
        "pairs_min_size": censored.r1,
        "pairs_max_size": censored.r2,
    }


def _warnings(dimensions: EventDimensions) -> list[str]:
    warnings = list(dimensions.refusals)
    crooked = [labelled.name for labelled in _labelled_fits(dimensions).values() if not labelled.fit.straight]
    if crooked:
        warnings.append(f"Not straight over the fitted range, so no one dimension holds: {', '.join(crooked)}.")
    if dimensions.d0_is_too_low:
        warnings.append(
            f"{dimensions.share_of_single_boxes:.0%} of the smallest boxes hold a single event, "
            "so others were missed and D0 is too low."
        )
    return warnings


def _curves(dimensions: EventDimensions) -> list[Product]:
    """The fits' pictures, and D_q against q."""
    dq_rows = [(q, fit.dimension, fit.error) for q, fit in enumerate(dimensions.renyi)]
    return [
        Plot("dimensions.png", partial(slope_plots, list(_labelled_fits(dimensions).values()))),
        Table("dq.csv", ("q", "dimension", "error"), dq_rows),
        Plot("dq_curve.png", partial(dq_plot, dimensions.renyi)),
    ]
