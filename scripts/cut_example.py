"""Cut the bundled example from global files: python scripts/cut_example.py COMCAT.csv.gz GEM.geojson.gz"""

import gzip
import json
import sys

import numpy as np

from seisgeo.reading import read_catalog
from seisgeo.tools.demo import EXAMPLE


def cut_faults(source: str) -> None:
    """Keep the traces that start in the same box, with their names and kinds."""
    with gzip.open(source) as file:
        features = json.load(file)["features"]
    kept = [
        {
            "type": "Feature",
            "properties": {key: own["properties"].get(key) for key in ("name", "slip_type")},
            "geometry": own["geometry"],
        }
        for own in features
        if 120 <= own["geometry"]["coordinates"][0][0] <= 157 and 22 <= own["geometry"]["coordinates"][0][1] <= 54
    ]
    text = json.dumps({"type": "FeatureCollection", "features": kept}, separators=(",", ":"))
    EXAMPLE.with_name("faults.geojson.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def main(source: str) -> None:
    """Keep M ≥ 4 from 1973 to 2024, in a box wide enough for the windows of the mapped area."""
    events = read_catalog(source).catalog.select(start="1973-01-01", end="2025-01-01", min_mag=4)
    events = events[(events.lon >= 120) & (events.lon <= 157) & (events.lat >= 22) & (events.lat <= 54)]
    columns = (
        np.datetime_as_string(events.time, "s", "UTC"),
        events.lat,
        events.lon,
        events.depth_km,
        events.magnitude,
    )
    rows = [",".join(str(cell) for cell in row).replace("nan", "") for row in zip(*columns, strict=True)]
    text = "\n".join(["time,latitude,longitude,depth,mag", *rows, ""])
    EXAMPLE.write_bytes(gzip.compress(text.encode(), mtime=0))


if __name__ == "__main__":
    main(sys.argv[1])
    cut_faults(sys.argv[2])
