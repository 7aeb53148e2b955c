"""Nearest neighbours from bruces."""

import time
from typing import Any

import bruces


def main(times: Any, east: Any, north: Any, magnitudes: Any) -> dict[str, Any]:
    """lg T in years and lg R for b = 1 and d = 1.6, and the time without compiling."""
    for count in (100, times.size):
        catalog = bruces.Catalog(
            origin_times=times[:count], eastings=east[:count], northings=north[:count], magnitudes=magnitudes[:count]
        )
        started = time.perf_counter()
        log_time, log_distance = catalog.time_space_distances(d=1.6, w=1.0)
    return {"seconds": time.perf_counter() - started, "log_time": log_time, "log_distance": log_distance}
