"""The cells of ``regime``: those of the map, those of its margin, and those that the model is fitted on."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.area import Area
from seisgeo.geometry.grid import round_size
from seisgeo.geometry.nodes import Nodes, nodes_among
from seisgeo.options.declared import RegimeOptions
from seisgeo.regime.canvas import Canvas, Patch

METHODS_OF_CIRCLES = ("mean-position", "centre")

# Ours. A model that is fitted on the whole catalog is fitted on about so many cells, of at least this size.
_CELLS_OVER_CATALOG = 20_000
_LEAST_CELL_DEGREES = 0.1


@dataclass(frozen=True)
class Cells:
    """The modelled cells are those of the map and of the margin round it."""

    mapped: Nodes
    modelled: Nodes
    rank_of_mapped: Integers  # The place of each mapped cell among the modelled ones.
    canvas: Canvas  # It starts with the modelled cells.

    def is_on_map(self, events: Catalog) -> Flags:
        """Which events lie in a mapped cell."""
        return self.mapped.grid.rank_among(self.mapped.cells, events.lon, events.lat) >= 0

    def is_in_fitted_cell(self, events: Catalog) -> Flags:
        """Which events lie where the model is fitted."""
        return self.canvas.fitted.holds(events)


def lay_out_cells(mapped: Nodes, recorded: Catalog, options: RegimeOptions) -> Cells:
    """A method of circles is always fitted on the modelled cells, since its total follows their size."""
    modelled = mapped
    rank_of_mapped: Integers = np.arange(mapped.cells.size)
    if options.margin:
        grid, rank_of_mapped = mapped.grid.widened(options.margin, mapped.cells)
        modelled = nodes_among(Area(), grid, None)
    wanted = Patch(modelled.grid, modelled.cells)
    covered = Extent.around(recorded.lon, recorded.lat)
    if options.fit_on == "catalog" and options.method not in METHODS_OF_CIRCLES:
        return Cells(mapped, modelled, rank_of_mapped, Canvas.fitted_apart(wanted, _cells_over(covered)))

    is_covered = covered.contains(modelled.lon, modelled.lat)
    is_covered[rank_of_mapped] = True
    return Cells(mapped, modelled, rank_of_mapped, Canvas.fitted_within(wanted, is_covered))


def _cells_over(box: Extent) -> Patch:
    square_degrees = (box.east - box.west) * (box.north - box.south)
    cell = round_size(max(math.sqrt(square_degrees / _CELLS_OVER_CATALOG), _LEAST_CELL_DEGREES))
    grid = Grid.over(box, cell, closed=True)
    return Patch(grid, np.arange(grid.size))
