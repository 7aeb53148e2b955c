"""The scan behind every map: nodes in tiles, on all cores, with progress and cancelling."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from seisgeo.arrays import Floats, kernel

# Called with the share of the work that is done. Raising from it cancels the scan.
Progress = Callable[[float], None]

_MIN_TILES_PER_THREAD = 16  # So that threads finish at about the same time.

_MICRODEGREES_PER_DEGREE = 1_000_000
_BITS_IN_FRACTION = 53  # Of a float64.
_SPARE_BITS = 64 - _BITS_IN_FRACTION
_SMALLEST_FRACTION = 2.0**-_BITS_IN_FRACTION


def default_threads() -> int:
    """``NUMBA_NUM_THREADS`` where it is set, else the cores that this process may use."""
    setting = os.environ.get("NUMBA_NUM_THREADS", "")
    if setting.isdigit() and int(setting) > 0:
        return int(setting)
    if hasattr(os, "sched_getaffinity"):  # Windows and macOS lack it.
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def scan(
    nodes: int,
    work: Callable[[slice], None],
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    tile: int = 64,
) -> None:
    """Call ``work`` on slices that together cover ``range(nodes)``. Each call writes that slice of the results.

    A slice has at most ``tile`` nodes, which should take a few milliseconds.
    """
    threads = threads or default_threads()
    tile_size = max(1, min(tile, nodes // (threads * _MIN_TILES_PER_THREAD)))
    tiles = [slice(first, min(first + tile_size, nodes)) for first in range(0, nodes, tile_size)]
    pool = ThreadPoolExecutor(threads)
    try:
        for done, _ in enumerate(pool.map(work, tiles), start=1):
            if progress:
                progress(done / len(tiles))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@kernel
def _mix(state: np.uint64) -> np.uint64:
    """The SplitMix64 step (Steele, Lea and Flood 2014), whose constants these are. It scrambles 64 bits."""
    state += np.uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@kernel
def node_draws(seed: int, lon: float, lat: float, count: int) -> Floats:
    """Uniform numbers in [0, 1) that depend on the seed and the node's position alone.

    So a node gets the same draws in any grid, tile or thread.
    """
    lon_key = round(lon * _MICRODEGREES_PER_DEGREE) % (360 * _MICRODEGREES_PER_DEGREE)
    lat_key = round(lat * _MICRODEGREES_PER_DEGREE) + 90 * _MICRODEGREES_PER_DEGREE
    state = _mix(np.uint64(seed))
    state = _mix(state ^ np.uint64(lon_key))
    state = _mix(state ^ np.uint64(lat_key))
    draws = np.empty(count)
    for draw in range(count):
        bits = _mix(state + np.uint64(draw))
        draws[draw] = (bits >> np.uint64(_SPARE_BITS)) * _SMALLEST_FRACTION
    return draws
