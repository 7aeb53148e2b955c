"""Box counting against shapely, the world's faults, and the growth of pair counts."""

import math
from functools import partial

import numpy as np
import shapely

from benchmarks.measure import DATA, describe_run, timed, whole_run
from seisgeo.arrays import Floats
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.fractal.censored import censored_terms
from seisgeo.geometry import Extent
from seisgeo.geometry.plane import Traces, flatten
from seisgeo.geometry.tree import positions
from seisgeo.reading.layers import read_shapes
from seisgeo.synthetic import known_catalog

FAULTS = DATA / "faults" / "gem_active_faults.geojson.gz"


def shapely_count(x: Floats, y: Floats, size: float, place: Floats) -> int:
    """The boxes of a whole grid that intersect the segments, found through a spatial index."""
    cos, sin = math.cos(place[0]) / size, math.sin(place[0]) / size
    across, along = x * cos + y * sin + place[1], y * cos - x * sin + place[2]
    west, south = np.meshgrid(*(np.arange(np.floor(own.min()), own.max()) for own in (across, along)))
    tree = shapely.STRtree(shapely.box(west, south, west + 1, south + 1).ravel())
    return np.unique(tree.query(shapely.linestrings(across.T, along.T), "intersects")[1]).size


def main() -> None:
    """Print the figures."""
    world = Traces.of(read_shapes(FAULTS, None, option="", shape="Line", fields=False).shapes)
    own = world[Extent(-125, 31, -114, 42).contains(world.lon[0], world.lat[0])]
    (x, y, _), sizes, places = flatten(own.lon, own.lat), np.geomspace(2, 128, 7), placements(2)
    x, y = np.ascontiguousarray(x), np.ascontiguousarray(y)
    plain, expected = timed(lambda: [[shapely_count(x, y, size, place) for size in sizes] for place in places], 1)
    seconds, counts = timed(lambda: count_crossed(x, y, sizes, places))
    print(
        f"boxes: {seconds:.4f} s, shapely {plain:.1f} s: {plain / seconds:.0f} times; equal: "
        f"{(counts == expected).all()}"
    )
    describe_run("seisgeo fault-dimension, the world", whole_run("fault-dimension", FAULTS))
    for events in (30_000, 300_000):
        catalog = known_catalog("plane", events, np.random.default_rng(0), side=math.sqrt(events) / 15)
        points = positions(catalog.lon, catalog.lat)
        print(f"pairs of {events:,} events: {timed(partial(censored_terms, points, points, 15, 60))[0]:.2f} s")


if __name__ == "__main__":
    main()
