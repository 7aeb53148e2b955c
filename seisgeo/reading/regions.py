"""Polygon layers as regions."""

from pathlib import Path

import numpy as np
import shapely

from seisgeo.errors import InputError
from seisgeo.geometry.region import Region
from seisgeo.reading.files import is_gzipped, read_bytes
from seisgeo.reading.layers import read_layer
from seisgeo.reading.places import parse_crs

_POLYGON = 3


def read_region(path: Path | str, layer: str | None = None) -> tuple[Region, list[str]]:
    """The union of a layer's polygons, and warnings about them."""
    path = Path(path)
    source = read_bytes(path) if is_gzipped(path) else path
    found = read_layer(path.name, source, layer=layer, option="--region-layer", shape="Polygon", keep=lambda *_: False)
    shapes = shapely.force_2d(found.shapes) if found.shapes is not None else np.empty(0, object)
    parts = shapely.get_parts(shapely.get_parts(shapes))
    polygons = parts[(shapely.get_type_id(parts) == _POLYGON) & ~shapely.is_empty(parts)]
    shape = shapely.union_all(shapely.make_valid(polygons, method="structure", keep_collapsed=False))
    if shape.is_empty:
        raise InputError(f"The region {path.name} holds no polygon. Choose a polygon layer, or select some features.")
    if found.crs is None:
        raise InputError(f"The region {path.name} has no coordinate system (CRS). Assign one and save it again.")
    crs = parse_crs(found.crs, f"The coordinate system of {path.name}").to_2d()

    warnings = []
    if len(polygons) < len(parts):
        warnings.append(f"{path.name}: {len(parts) - len(polygons):,} parts are no polygons, and were ignored.")
    if not shapely.is_valid(polygons).all():
        warnings.append(f"{path.name}: outlines that cross themselves were repaired.")
    if crs.is_geographic and any(_jumps(ring) for ring in shapely.get_rings(polygons)):
        warnings.append(
            f"{path.name} has a side that spans over 180° of longitude. It was taken the long way round, as a GIS "
            "draws it. To cross the antimeridian, let longitudes run on past 180, or split the polygon there."
        )
    return Region(shape, crs), warnings


def _jumps(ring: shapely.LinearRing) -> bool:
    spans = np.abs(np.diff(shapely.get_coordinates(ring)[:, 0]))
    return bool(((spans > 180) & (spans < 359.9)).any())
