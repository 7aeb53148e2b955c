"""One dimension for all the lines, for each group of them, and for those in each zone."""

from collections.abc import Callable
from functools import partial

import numpy as np

from seisgeo.errors import InputError
from seisgeo.fractal import Slope, box_dimension
from seisgeo.fractal.faults import boxes_counted
from seisgeo.fractal.traces import clip_traces
from seisgeo.geometry.plane import Traces
from seisgeo.log import Log
from seisgeo.options.declared import FaultDimensionOptions
from seisgeo.plots.fractal import MOST_FITS_SHOWN, LabelledFit, slope_plots
from seisgeo.products.result import Figures, Plot, Product
from seisgeo.products.tables import Table
from seisgeo.reading.regions import Zones
from seisgeo.toolkit.zones import as_columns, for_each_zone, zones_layer
from seisgeo.tools.fault_dimension.inputs import Inputs

_MAX_GROUPS = 500

_FitTraces = Callable[[Traces], Slope]


def fit_network(
    traces: Traces, inputs: Inputs, options: FaultDimensionOptions, log: Log
) -> tuple[Figures, list[Product]]:
    """The fits of the ``traces`` in the area, with their tables and their picture."""
    fit_traces = partial(box_dimension, min_size=options.min_size, max_size=options.max_size, threads=options.threads)
    fit = fit_traces(traces)
    if not fit.straight:
        log.warn(
            "The box counts are not straight over the fitted range, so the lines have no one dimension. "
            "See dimension.png."
        )
    figures = _figures(fit, traces)
    curves = [_labelled("All lines", fit)]
    counts = {"size_km": fit.sizes, "boxes": boxes_counted(fit), "fitted": fit.used}
    products: list[Product] = [Table.of_columns("counts.csv", counts)]

    if inputs.group_of_feature:
        rows, group_curves = _fit_groups(traces, inputs.group_of_feature, fit_traces)
        figures["groups"] = rows
        curves += group_curves
        products.append(Table.of_columns("groups.csv", as_columns(rows)))
    if inputs.zones:
        rows, zone_curves = _fit_zones(traces, inputs.zones, fit_traces, log)
        figures["zones"] = rows
        curves += zone_curves
        products.append(zones_layer(inputs.zones, rows, coloured_by="dimension"))

    products.append(Plot("dimension.png", partial(slope_plots, curves[:MOST_FITS_SHOWN], sign=-1)))
    return figures, products


def _fit_groups(
    traces: Traces, group_of_feature: list[str], fit_traces: _FitTraces
) -> tuple[list[Figures], list[LabelledFit]]:
    """A row for each group, and the curves of those that have one. The others get the reason as ``note``."""
    names, group_of_piece = np.unique(np.array(group_of_feature, dtype=object)[traces.feature], return_inverse=True)
    if names.size > _MAX_GROUPS:
        raise InputError(
            f"--group-field has {names.size:,} values; the limit is {_MAX_GROUPS}. "
            "Choose another field, or leave it out: faults.gpkg gives the dimension of every feature."
        )
    rows: list[Figures] = []
    curves = []
    for number, name in enumerate(names):
        in_group = traces[group_of_piece == number]
        try:
            fit = fit_traces(in_group)
        except InputError as refusal:
            rows.append({"group": name, "note": str(refusal)})
        else:
            rows.append({"group": name, **_figures(fit, in_group)})
            curves.append(_labelled(name or "(empty)", fit))
    return rows, curves


def _fit_zones(
    traces: Traces, zones: Zones, fit_traces: _FitTraces, log: Log
) -> tuple[list[Figures], list[LabelledFit]]:
    """A row for each zone, and the curves of those that have one."""
    curves = []

    def figures_of(number: int) -> Figures:
        in_zone = clip_traces(traces, zones.regions[number].contains)
        fit = fit_traces(in_zone)
        curves.append(_labelled(zones.names[number], fit))
        return _figures(fit, in_zone)

    rows = for_each_zone(zones, figures_of, log)
    return rows, curves


def _figures(fit: Slope, traces: Traces) -> Figures:
    return {
        "dimension": fit.dimension,
        "dimension_error": fit.error,
        "min_size": fit.min_size,
        "max_size": fit.max_size,
        "straight": fit.straight,
        "features": np.unique(traces.feature).size,
        "length_km": float(traces.km.sum()),
    }


def _labelled(name: str, fit: Slope) -> LabelledFit:
    return LabelledFit(name.rstrip(), "Size of a box, km", "Boxes crossed, less one", fit)
