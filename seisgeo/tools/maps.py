"""Choosing a map's cells and writing its files, the same way in every map tool."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.geometry import Extent, Grid
from seisgeo.geometry.grid import round_size
from seisgeo.tools.inputs import Area
from seisgeo.tools.job import Job
from seisgeo.writing.cell_shapes import polygons_of
from seisgeo.writing.colours import Scale
from seisgeo.writing.previews import write_preview
from seisgeo.writing.rasters import write_raster
from seisgeo.writing.styles import write_raster_style
from seisgeo.writing.vector_styles import write_plain_style
from seisgeo.writing.vectors import write_layer

MAX_NODES = 5_000_000


@dataclass(frozen=True)
class Nodes:
    """The cells of a grid that get a value."""

    grid: Grid
    cells: Integers
    lon: Floats
    lat: Floats


def cell_for(job: Job, area: Area, catalog: Catalog, across: int = 100) -> float:
    """``--cell``, or the round size that gives about so many cells ``across`` the map."""
    box = area.box or Extent.around(catalog.lon, catalog.lat)
    side = max(box.east - box.west, box.north - box.south, 0.1)
    return job["cell"] or job.choose("cell", min(round_size(side / across), 1), "it suits the size of the map")


def choose_nodes(area: Area, cell: float, catalog: Catalog, *, all_cells: bool, required: bool = True) -> Nodes:
    """The area's cells that hold an event, or all of them."""
    grid = area.grid(cell, catalog)
    nodes = nodes_among(area, grid, None if all_cells else np.unique(grid.locate(catalog.lon, catalog.lat)))
    if required and not nodes.cells.size:
        raise _nothing_to_map(area, grid, catalog)
    return nodes


def all_nodes(area: Area, cell: float) -> Nodes:
    """Every cell of an area that has a box."""
    assert area.box is not None
    nodes = nodes_among(area, Grid.over(area.box, cell), None)
    if not nodes.cells.size:
        raise InputError(f"--region holds the centre of no cell of {cell:g}° within the extent. Give a smaller --cell.")
    return nodes


def nodes_among(area: Area, grid: Grid, cells: Integers | None) -> Nodes:
    """Those of the rising ``cells``, or of all, that lie in the area; -1 is ignored."""
    if cells is None and grid.size > MAX_NODES:
        raise InputError(
            f"Cells of {grid.cell:g}° make {grid.size:,} to estimate; the limit is {MAX_NODES:,}. "
            "Give a larger --cell or a smaller --extent."
        )
    cells = np.arange(grid.size) if cells is None else cells[cells >= 0]
    lon, lat = grid.centres(cells)
    inside = area.region.contains(lon, lat) if area.region else np.ones(cells.size, bool)
    if area.extent:
        inside &= area.extent.overlaps(lon, grid.cell)
    return Nodes(grid, cells[inside], lon[inside], lat[inside])


def _nothing_to_map(area: Area, grid: Grid, catalog: Catalog) -> InputError:
    held = grid.locate(catalog.lon, catalog.lat) >= 0
    if area.region and area.region.contains(catalog.lon[held], catalog.lat[held]).any():
        return InputError(f"The region holds the centre of no active cell of {grid.cell:g}°. Give a smaller --cell.")
    options = " and ".join(name for name, given in (("--region", area.region), ("--extent", area.extent)) if given)
    return InputError(
        f"No selected event lies within {options} ({grid.extent}); the events span "
        f"{Extent.around(catalog.lon, catalog.lat)}. Check that longitude and latitude are not swapped."
    )


def write_map(
    job: Job,
    name: str,
    nodes: Nodes,
    values: Floats,
    scale: Scale,
    note: str,
    tags: Mapping[str, str] | None = None,
    *,
    unit: str = "",
    doubtful: Flags | None = None,
) -> None:
    """A declared raster with its style and preview, and the outline of its ``doubtful`` cells."""
    output = job.tool.output(name)
    output = replace(output, unit=unit or output.unit)
    raster = np.full((nodes.grid.rows, nodes.grid.columns), np.nan, np.float32)
    raster.flat[nodes.cells] = values
    path, labels = job.folder / output.file, {"title": output.label, "unit": output.unit}
    write_raster(path, nodes.grid, raster, **labels, tags={**job.tags, "note": note, **(tags or {})})
    job.details.setdefault("maps", {})[name] = {"unit": output.unit, "note": note}
    if not job.pictures:
        return
    write_raster_style(path.with_suffix(".qml"), scale, output.unit)
    hatched = None
    if output.doubt and doubtful is not None and (doubtful := doubtful & ~np.isnan(values)).any():
        hatched = polygons_of(nodes.grid, nodes.cells, doubtful.astype(np.uint8))[1]
        outline = path.with_name(f"{output.name}_uncertain.gpkg")
        write_layer(outline, {"reason": [output.doubt]}, [hatched.wkb], "MultiPolygon")
        write_plain_style(outline.with_suffix(".qml"), "hatch", "#303030")
        note += f"\nHatched: {output.doubt}."
    write_preview(
        path.with_suffix(".png"), nodes.grid, raster, scale, **labels, note=note, hatched=hatched, lines=job.lines
    )
