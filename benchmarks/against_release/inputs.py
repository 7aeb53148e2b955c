"""The small inputs that the real data lack: a region, zones, towns and a map of Vs30, all in Japan."""

import json
from pathlib import Path

import numpy as np
import rasterio
import shapely

_HONSHU = shapely.Polygon([(131, 33), (141, 33), (144, 38), (143, 42), (139, 42), (136, 37), (131, 36)])
_ZONES: list[tuple[shapely.Polygon, dict[str, object]]] = [
    (shapely.box(128, 30, 138, 38), {"name": "South-west", "model": "boore2014", "depth_km": 12, "max_mag": 7.8}),
    (shapely.box(138, 33, 146, 43), {"name": "Тохоку", "model": "bchydro2016-interface", "mechanism": "reverse"}),
    (shapely.box(130, 42, 132, 44), {"name": "Quiet"}),
]
_TOWNS = "name,lon,lat\nTokyo,139.69,35.69\nSendai,140.87,38.27\nOsaka,135.5,34.69\nBeijing,116.4,39.9\n"


def write_inputs(folder: Path) -> None:
    """Write them into ``folder``."""
    folder.mkdir(parents=True, exist_ok=True)
    _write_polygons(folder / "honshu.geojson", [(_HONSHU, {})])
    _write_polygons(folder / "zones.geojson", _ZONES)
    (folder / "towns.csv").write_text(_TOWNS, "utf-8")
    _write_vs30(folder / "vs30.tif")


def _write_polygons(path: Path, polygons: list[tuple[shapely.Polygon, dict[str, object]]]) -> None:
    features = [
        {"type": "Feature", "geometry": polygon.__geo_interface__, "properties": fields} for polygon, fields in polygons
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), "utf-8")


def _write_vs30(path: Path) -> None:
    """From 250 m/s in the north-west to 900 m/s in the south-east. It leaves out the west of Honshu."""
    vs30 = np.linspace(250, 900, 144, dtype="float32").reshape(12, 12)
    transform = rasterio.Affine(1, 0, 133, 0, -1, 44)
    with rasterio.open(
        path, "w", "GTiff", width=12, height=12, count=1, dtype="float32", crs="EPSG:4326", transform=transform
    ) as raster:
        raster.write(vs30, 1)
