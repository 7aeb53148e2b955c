"""The bundled towns as the sites of a map."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa

from seisgeo.basemap.towns import Town, spaced, towns_within
from seisgeo.geometry import KM_PER_DEGREE, Extent
from seisgeo.geometry.area import Area
from seisgeo.reading.sites import Sites

_NUDGE_DEGREES = 1e-4  # Finer than the towns' positions.
_MAIN_TOWNS_ACROSS = 20  # Two main towns lie apart by at least the map's height over this.


def towns_in(area: Area, box: Extent) -> list[Town]:
    """Those of a box that lie in the area, from the largest down. Its east and north edges belong to the next cells."""
    edges = (box.west, box.south, box.east, box.north)
    towns = list(towns_within(*(edge - _NUDGE_DEGREES for edge in edges)))
    sites = as_sites(towns)
    return [town for town, is_inside in zip(towns, area.contains(sites.lon, sites.lat), strict=True) if is_inside]


def main_towns(towns: Sequence[Town], box: Extent, most: int) -> list[Town]:
    """The largest, but for those that lie close to a larger one and would repeat its hazard."""
    return spaced(towns, KM_PER_DEGREE * (box.north - box.south) / _MAIN_TOWNS_ACROSS, most)


def as_sites(towns: Sequence[Town]) -> Sites:
    """With the fields ``population`` and ``name_ru``."""
    fields = {
        "population": pa.array([town.population for town in towns], pa.int64()),
        "name_ru": pa.array([town.name_in("ru") for town in towns], pa.string()),
    }
    lon = np.array([town.lon for town in towns], float)
    lat = np.array([town.lat for town in towns], float)
    return Sites([town.name for town in towns], lon, lat, pa.table(fields))
