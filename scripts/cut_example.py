"""Cut the bundled example from a global ComCat file: python scripts/cut_example.py COMCAT.csv.gz"""

import gzip
import sys

import numpy as np

from seisgeo.reading import read_catalog
from seisgeo.tools.demo import EXAMPLE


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
