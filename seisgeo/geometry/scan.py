"""The scan behind every map: nodes in tiles, on all cores, with progress and cancelling."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from seisgeo.arrays import Floats, kernel

# Called with the share of the work that is done. Raising from it cancels the scan.
Progress = Callable[[float], None]

_MIN_TILES_PER_THREAD = 16


def default_threads() -> int:
    """``NUMBA_NUM_THREADS`` where it is set, else the cores that this process may use."""
    named = os.environ.get("NUMBA_NUM_THREADS", "")
    if named.isdigit() and int(named) > 0:
        return int(named)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def scan(
    nodes: int,
    work: Callable[[slice], None],
    *,
    threads: int | None = None,
    progress: Progress | None = None,
    tile: int = 64,
) -> None:
    """Call ``work`` on slices that together cover ``range(nodes)``. It writes its own slice of the results.

    A slice has at most ``tile`` nodes, which should take a few milliseconds.
    """
    threads = threads or default_threads()
    size = max(1, min(tile, nodes // (threads * _MIN_TILES_PER_THREAD)))
    tiles = [slice(first, min(first + size, nodes)) for first in range(0, nodes, size)]
    pool = ThreadPoolExecutor(threads)
    try:
        for done, _ in enumerate(pool.map(work, tiles), start=1):
            if progress:
                progress(done / len(tiles))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@kernel
def _mix(state: np.uint64) -> np.uint64:
    """The SplitMix64 step (Steele, Lea and Flood 2014)."""
    state += np.uint64(0x9E3779B97F4A7C15)
    state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state ^ (state >> np.uint64(31))


@kernel
def node_draws(seed: int, lon: float, lat: float, count: int) -> Floats:
    """Uniform numbers in [0, 1) that depend on the seed and the node's position alone."""
    state = _mix(np.uint64(seed))
    state = _mix(state ^ np.uint64(round(lon * 1e6) % 360_000_000))
    state = _mix(state ^ np.uint64(round(lat * 1e6) + 90_000_000))
    draws = np.empty(count)
    for draw in range(count):
        draws[draw] = (_mix(state + np.uint64(draw)) >> np.uint64(11)) * 2.0**-53
    return draws
