"""The map of D0 in a moving window, and its comparison with the maps of C and b."""

from dataclasses import asdict
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.declarations.fractal import FAULT_DIMENSION
from seisgeo.fractal import map_box_dimension
from seisgeo.fractal.comparison import compare_with_d0, dimension_from_b
from seisgeo.fractal.fault_map import (
    LARGEST_BOXES_ACROSS,
    SMALLEST_BOXES_ACROSS,
    choose_cell,
    choose_window,
    is_uncertain,
)
from seisgeo.fractal.traces import cells_crossed, extent_of
from seisgeo.geometry import Grid
from seisgeo.geometry.area import Area
from seisgeo.geometry.nodes import Nodes, nodes_among
from seisgeo.geometry.plane import Traces
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import FaultDimensionOptions
from seisgeo.plots.fractal import comparison_plots
from seisgeo.products.maps import Map
from seisgeo.products.result import Figures, Plot, Product
from seisgeo.products.scale import USUAL_DIMENSIONS, Scale
from seisgeo.products.tables import Table
from seisgeo.toolkit.zones import as_columns
from seisgeo.tools.fault_dimension.inputs import Inputs


def map_dimension(
    in_area: Traces, inputs: Inputs, options: FaultDimensionOptions, choices: Choices, log: Log
) -> tuple[Figures, list[Product]]:
    """The traces ``in_area`` decide the window and the cells. A window also counts those beyond the area."""
    window = options.window or choices.choose(
        "window", choose_window(in_area), "about a third of the lines' span, up to 400 km"
    )
    cell = options.cell or choices.choose("cell", choose_cell(window), "about an eighth of the window")
    nodes = _choose_nodes(in_area, inputs.area, cell, all_cells=options.all_cells)
    d0, error = map_box_dimension(
        inputs.traces, nodes.lon, nodes.lat, window_km=window, threads=options.threads, progress=log.progress
    )
    estimated = int(np.isfinite(d0).sum())
    if not estimated:
        log.warn(f"D0.tif is empty: no window of {window:g} km holds enough lines. Give another --window.")
    figures: Figures = {"nodes_estimated": estimated, "d0_median": np.nanmedian(d0) if estimated else None}
    products: list[Product] = [*_maps(d0, error, nodes, window)]

    if others := _dimensions_from_earthquakes(inputs, nodes):
        rows = [_compare(d0, values, name, log) for name, values in others.items()]
        figures["comparison"] = rows
        products.append(Table.of_columns("comparison.csv", as_columns(rows)))
        products.append(Plot("comparison.png", partial(comparison_plots, d0, others)))
    return figures, products


def _choose_nodes(traces: Traces, area: Area, cell: float, *, all_cells: bool) -> Nodes:
    grid = Grid.over(area.box, cell) if area.box else Grid.over(extent_of(traces), cell, closed=True)
    return nodes_among(area, grid, None if all_cells else cells_crossed(traces, grid))


def _maps(d0: Floats, error: Floats, nodes: Nodes, window_km: float) -> list[Map]:
    smallest_box = window_km / SMALLEST_BOXES_ACROSS
    largest_box = window_km / LARGEST_BOXES_ACROSS
    note = f"Boxes of {smallest_box:.3g} to {largest_box:.3g} km in a window of {window_km:g} km."
    d0_scale = Scale.fitting(d0, "viridis_r", spanning=USUAL_DIMENSIONS)
    error_scale = Scale.fitting(error, "cividis_r")
    return [
        Map.on_nodes(FAULT_DIMENSION.output("D0"), nodes, d0, d0_scale, note, doubtful=is_uncertain(error)),
        Map.on_nodes(FAULT_DIMENSION.output("D0_error"), nodes, error, error_scale, note),
    ]


def _dimensions_from_earthquakes(inputs: Inputs, nodes: Nodes) -> dict[str, Floats]:
    """C and 2b at the nodes, from whichever maps were given."""
    dimensions = {}
    if inputs.c_map:
        dimensions["C"] = inputs.c_map.at(nodes.lon, nodes.lat)
    if inputs.b_map:
        dimensions["2b"] = dimension_from_b(inputs.b_map.at(nodes.lon, nodes.lat))
    return dimensions


def _compare(d0: Floats, other: Floats, name: str, log: Log) -> Figures:
    comparison = compare_with_d0(d0, other, name)
    log.note(
        f"In {comparison.cells:,} cells D0 averages {comparison.mean_d0:.2f} and {name} {comparison.mean_other:.2f}."
    )
    return {"with": name, **asdict(comparison)}
