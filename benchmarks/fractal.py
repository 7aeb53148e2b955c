"""Box counting against shapely, a run on the world's faults, and how the time to count pairs grows."""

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
CALIFORNIA = Extent(-125, 31, -114, 42)
EVENTS_PER_SQUARE_DEGREE = 225


def shapely_count(x: Floats, y: Floats, size: float, placement: Floats) -> int:
    """The plain twin of ``count_crossed``: make every box of the grid, and ask shapely which the segments meet."""
    angle, shift_x, shift_y, _ = placement
    cos = math.cos(angle) / size
    sin = math.sin(angle) / size
    grid_x = x * cos + y * sin + shift_x
    grid_y = y * cos - x * sin + shift_y
    columns = np.arange(np.floor(grid_x.min()), grid_x.max())
    rows = np.arange(np.floor(grid_y.min()), grid_y.max())
    west, south = np.meshgrid(columns, rows)
    boxes = shapely.STRtree(shapely.box(west, south, west + 1, south + 1).ravel())
    _, boxes_met = boxes.query(shapely.linestrings(grid_x.T, grid_y.T), "intersects")
    return np.unique(boxes_met).size


def compare_box_counts() -> None:
    """Count the boxes on the faults of California both ways."""
    world = Traces.of(read_shapes(FAULTS, None, option="", shape="Line", fields=False).shapes)
    california = world[CALIFORNIA.contains(world.lon[0], world.lat[0])]
    x, y, _ = flatten(california.lon, california.lat)
    x, y = np.ascontiguousarray(x), np.ascontiguousarray(y)
    sizes = np.geomspace(2, 128, 7)
    grids = placements(2)

    def count_with_shapely() -> list[list[int]]:
        return [[shapely_count(x, y, size, placement) for size in sizes] for placement in grids]

    shapely_seconds, expected = timed(count_with_shapely, repeats=1)
    seconds, counts = timed(partial(count_crossed, x, y, sizes, grids))
    print(
        f"boxes: {seconds:.4f} s, shapely {shapely_seconds:.1f} s: {shapely_seconds / seconds:.0f} times; "
        f"equal: {(counts == expected).all()}"
    )


def time_pair_counts() -> None:
    """The events keep their density, so each has as many neighbours, and the time should grow as their number."""
    for events in (30_000, 300_000):
        side = math.sqrt(events / EVENTS_PER_SQUARE_DEGREE)
        catalog = known_catalog("plane", events, np.random.default_rng(0), side=side)
        points = positions(catalog.lon, catalog.lat)
        seconds, _ = timed(partial(censored_terms, points, points, r1=15, r2=60))
        print(f"pairs of {events:,} events: {seconds:.2f} s")


def main() -> None:
    """Print the figures."""
    compare_box_counts()
    describe_run("seisgeo fault-dimension, the world", whole_run("fault-dimension", FAULTS))
    time_pair_counts()


if __name__ == "__main__":
    main()
