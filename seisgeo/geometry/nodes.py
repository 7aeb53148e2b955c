"""Which cells of a grid get a value."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.area import Area
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import Extent, Grid, round_size
from seisgeo.geometry.touching import touched_by

MAX_NODES = 5_000_000
_SMALLEST_MAP_DEGREES = 0.1
_LARGEST_DEFAULT_CELL_DEGREES = 1


@dataclass(frozen=True)
class Nodes:
    """The cells of a grid that get a value."""

    grid: Grid
    cells: Integers  # Their numbers in the grid, in rising order.
    lon: Floats  # Of their centres.
    lat: Floats

    def hold_any(self, catalog: Catalog) -> Flags:
        """Which of the cells hold an event."""
        return np.isin(self.cells, self.grid.locate(catalog.lon, catalog.lat))


def cell_for_map(area: Area, catalog: Catalog, across: int = 100) -> float:
    """The round size, up to 1°, that gives about so many cells ``across`` the area, or else across the events."""
    box = area.box or Extent.around(catalog.lon, catalog.lat)
    side = max(box.east - box.west, box.north - box.south, _SMALLEST_MAP_DEGREES)
    return min(round_size(side / across), _LARGEST_DEFAULT_CELL_DEGREES)


def choose_nodes(area: Area, cell: float, catalog: Catalog, *, all_cells: bool, required: bool = True) -> Nodes:
    """The area's cells that hold an event, or all of them. If they are ``required``, having none is an error."""
    grid = area.grid(cell, catalog)
    candidates = None if all_cells else np.unique(grid.locate(catalog.lon, catalog.lat))
    nodes = nodes_among(area, grid, candidates)
    if required and not nodes.cells.size:
        raise _nothing_to_map(area, grid, catalog)
    return nodes


def all_nodes(area: Area, cell: float) -> Nodes:
    """Every cell of an area that has a box."""
    assert area.box is not None
    nodes = nodes_among(area, Grid.over(area.box, cell), None)
    if not nodes.cells.size:
        raise InputError(f"--region touches no cell of {cell:g}° within {area.box}. Check --region and --extent.")
    return nodes


def nodes_among(area: Area, grid: Grid, cells: Integers | None) -> Nodes:
    """The cells that lie in the area, from among ``cells`` or, if that is None, from the whole grid.

    ``cells`` are in rising order. A -1 among them, which ``Grid.locate`` gives for a point outside, is ignored.
    A cell lies in a region or an extent if any part of it does; contact at an edge or a corner is not enough.
    """
    if cells is None and grid.size > MAX_NODES:
        raise InputError(
            f"Cells of {grid.cell:g}° make {grid.size:,} to estimate; the limit is {MAX_NODES:,}. "
            "Give a larger --cell or a smaller --extent."
        )
    cells = np.arange(grid.size) if cells is None else cells[cells >= 0]
    lon, lat = grid.centres(cells)
    inside = touched_by(area.region, Field.blank(grid), cells) if area.region else np.ones(cells.size, bool)
    if area.extent:
        inside &= area.extent.overlaps(lon, grid.cell)
    return Nodes(grid, cells[inside], lon[inside], lat[inside])


def _nothing_to_map(area: Area, grid: Grid, catalog: Catalog) -> InputError:
    options = " and ".join(name for name, given in (("--region", area.region), ("--extent", area.extent)) if given)
    return InputError(
        f"No selected event lies within {options} ({grid.extent}); "
        f"the events span {Extent.around(catalog.lon, catalog.lat)}. "
        "Check that longitude and latitude are not swapped."
    )
