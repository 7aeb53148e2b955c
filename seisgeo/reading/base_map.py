"""The shapes of the bundled base map, cut to a box."""

import warnings
from functools import lru_cache

import numpy as np
import shapely

from seisgeo.arrays import Flags, Floats, Shapes
from seisgeo.basemap import SHAPES, least_river_rank
from seisgeo.geometry import Extent

_DETAILS_ACROSS = 1500  # Finer bends than this share of the box are left out.
_MARGIN_SHARE = 0.02  # Shapes are cut so far beyond the box, where the cut is not seen.


@lru_cache(maxsize=4)
def land_in(box: Extent) -> shapely.MultiPolygon:
    """With the lakes as holes. Across the antimeridian its longitudes pass 180, as those of the box do."""
    parts = shapely.get_parts(_shapes_in("land", box))
    parts = parts[shapely.area(parts) > _detail(box) ** 2]
    parts = shapely.make_valid(parts, method="structure", keep_collapsed=False)
    joined = shapely.union_all(parts)  # Simplified shores may overlap, and the antimeridian divides islands.
    return shapely.multipolygons(shapely.get_parts(joined))


def rivers_in(box: Extent) -> Shapes:
    """Lines, as many as suit the size of the box."""
    return shapely.get_parts(_shapes_in("rivers", box, f"rank <= {least_river_rank(_longer_side(box))}"))


def borders_in(box: Extent) -> Shapes:
    """Lines."""
    return shapely.get_parts(_shapes_in("borders", box))


def is_on_land(box: Extent, lon: Floats, lat: Floats) -> Flags:
    """Which points of a box lie on land."""
    land = land_in(box)
    shapely.prepare(land)
    return shapely.contains_xy(land, box.west + (lon - box.west) % 360, lat)


def _shapes_in(layer: str, box: Extent, where: str | None = None) -> Shapes:
    import pyogrio.raw  # Only now, as it is slow to load.

    margin = _MARGIN_SHARE * _longer_side(box)
    found = []
    for turn in (0, 360) if box.east > 180 else (0,):
        window = (box.west - turn - margin, box.south - margin, box.east - turn + margin, box.north + margin)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # GDAL's remarks on a folder that cannot be written.
            _, _, wkb, _ = pyogrio.raw.read(SHAPES, layer=layer, bbox=window, where=where)
        inside = shapely.clip_by_rect(shapely.from_wkb(wkb), *window)
        simple = shapely.simplify(inside, _detail(box), preserve_topology=False)
        found.append(shapely.transform(simple, lambda points, turn=turn: np.add(points, (turn, 0))))
    shapes = np.concatenate(found)
    return shapes[~shapely.is_empty(shapes)]


def _longer_side(box: Extent) -> float:
    return max(box.east - box.west, box.north - box.south)


def _detail(box: Extent) -> float:
    return _longer_side(box) / _DETAILS_ACROSS
