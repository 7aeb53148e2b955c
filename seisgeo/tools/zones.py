"""Results for each polygon of a layer, the same way in every tool."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from seisgeo.errors import InputError
from seisgeo.reading.fields import free_name
from seisgeo.reading.regions import Zones, read_zones
from seisgeo.tools.inputs import register_input
from seisgeo.tools.job import Job
from seisgeo.writing.colours import Scale
from seisgeo.writing.vector_styles import write_graduated_style
from seisgeo.writing.vectors import write_layer

Row = dict[str, Any]


def load_zones(job: Job) -> Zones | None:
    """The polygons of ``--zones``, if it was given."""
    if not job["zones"]:
        return None
    zones, warnings = read_zones(job["zones"], job["zones_layer"], job["zone_field"])
    register_input(job, "zones")
    job.warn(*warnings)
    return zones


def for_each_zone(job: Job, zones: Zones, work: Callable[[int], Row]) -> list[Row]:
    """Each zone's figures, which also go into the results. A zone that cannot give them gets the reason as ``note``."""
    rows: list[Row] = []
    for number, name in enumerate(zones.names):
        try:
            rows.append({"zone": name, **work(number)})
        except InputError as error:
            rows.append({"zone": name, "note": str(error)})
        job.progress((number + 1) / len(zones.names))
    if failed := [row for row in rows if set(row) == {"zone", "note"}]:
        job.warn(
            f"{len(failed):,} of {len(rows):,} zones have no result. The first is {failed[0]['zone']}: "
            f"{failed[0]['note']}"
        )
    job.results["zones"] = rows
    return rows


def beside(figures: Mapping[str, Any], fields: Any) -> dict[str, Any]:
    """Our columns, then the user's own under names that do not clash."""
    columns = dict(figures)
    for name in fields.column_names if fields is not None else []:
        columns[free_name(name, list(columns))] = fields[name]
    return columns


def as_columns(rows: Sequence[Row], always: Sequence[str] = ()) -> dict[str, Any]:
    """Rows as columns; one that holds nothing is of numbers."""
    columns = {
        name: [row.get(name) for row in rows] for name in dict.fromkeys([*(n for row in rows for n in row), *always])
    }
    return {name: np.array(own, float) if all(cell is None for cell in own) else own for name, own in columns.items()}


def write_zones(job: Job, zones: Zones, rows: Sequence[Row], shown: str) -> None:
    """zones.gpkg, in the zones' own coordinate system, coloured by the figure ``shown``."""
    path, columns = job.folder / "zones.gpkg", as_columns(rows, [shown])
    shapes = [shapely.multipolygons(shapely.get_parts(region.shape)) for region in zones.regions]
    write_layer(
        path, beside(columns, zones.fields), shapely.to_wkb(shapes), "MultiPolygon", zones.regions[0].crs.to_wkt()
    )
    scale = Scale.fitting(np.array(columns[shown], float), "plasma_r")
    write_graduated_style(path.with_suffix(".qml"), "fill", shown, scale, "")
