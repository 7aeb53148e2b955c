"""Box counting against shapely, a run on the world's faults, and how the time of the failure cycle grows."""

import math
import time
from functools import partial

import numpy as np
import shapely

from benchmarks.measure import DATA, describe_run, timed, whole_run
from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.fractal.boxes import count_crossed, placements
from seisgeo.fractal.censored import censored_dimension, censored_terms, estimated_censored_terms
from seisgeo.fractal.cycle_defaults import choose_cell, choose_r1, choose_r2
from seisgeo.geometry import Extent
from seisgeo.geometry.area import Area
from seisgeo.geometry.neighbours import sum_in_circles
from seisgeo.geometry.nodes import choose_nodes
from seisgeo.geometry.plane import Traces, flatten
from seisgeo.geometry.tree import positions
from seisgeo.log import Log
from seisgeo.options.declared import FailureCycleOptions
from seisgeo.reading import read_catalog
from seisgeo.reading.layers import read_shapes
from seisgeo.tools import failure_cycle

FAULTS = DATA / "faults" / "gem_active_faults.geojson.gz"
CALIFORNIA = Extent(-125, 31, -114, 42)
SOCAL = DATA / "socal" / "scedc_1932-2018.csv.gz"
SOCAL_MIN_MAG = 0.01  # Far below completeness, for the sake of many events.
RADIUS_KM = 25.0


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


def southern_california(every: int) -> Catalog:
    """Every n-th event since 1981, so that a larger catalog is a denser one."""
    catalog = read_catalog(SOCAL).catalog.select(start="1981-01-01", min_mag=SOCAL_MIN_MAG)
    return catalog[np.arange(0, len(catalog), every)]


def time_failure_cycle() -> None:
    """The CPU time of the whole tool but for reading and writing, on ten and a hundred times the events."""
    options = FailureCycleOptions(catalog=(str(SOCAL),), min_mag=SOCAL_MIN_MAG, radius=RADIUS_KM, threads=1)
    catalogs = [southern_california(every) for every in (100, 10, 1)]
    failure_cycle.compute(failure_cycle.Inputs(catalogs[0], Area()), options, Log())  # Loads the kernels.
    previous = None
    for catalog in catalogs:
        started = time.process_time()
        failure_cycle.compute(failure_cycle.Inputs(catalog, Area()), options, Log())
        seconds = time.process_time() - started
        growth = f", {seconds / previous:.1f} times as long" if previous else ""
        print(f"failure-cycle of {len(catalog):,} events: {seconds:.2f} s of CPU{growth}")
        previous = seconds


def compare_sampled_pairs() -> None:
    """d from samples of neighbours against d from all pairs, in circles round the active cells."""
    catalog = southern_california(every=10)
    nodes = choose_nodes(Area(), choose_cell(RADIUS_KM), catalog, all_cells=False)
    points = positions(catalog.lon, catalog.lat, catalog.depth_km)
    r2 = choose_r2(RADIUS_KM, None)
    r1 = choose_r1(r2)

    def dimensions(terms: Floats) -> tuple[Floats, Floats]:
        return censored_dimension(sum_in_circles(catalog.lon, catalog.lat, terms, nodes.lon, nodes.lat, RADIUS_KM))

    exact, error = dimensions(censored_terms(points, points, r1, r2))
    sampled, _ = dimensions(estimated_censored_terms(points, r1, r2))
    median, most = np.nanpercentile(np.abs(sampled - exact) / error, [50, 100])
    print(f"sampled d of {len(catalog):,} events: off by {median:.3f} errors in the median cell, at most {most:.2f}")


def main() -> None:
    """Print the figures."""
    compare_box_counts()
    describe_run("seisgeo fault-dimension, the world", whole_run("fault-dimension", FAULTS))
    time_failure_cycle()
    compare_sampled_pairs()


if __name__ == "__main__":
    main()
