"""Tests of a forecast by pyCSEP."""

import time
from typing import Any

import csep
import numpy as np
from csep.core import poisson_evaluations as tests


def main(forecast: Any, other: Any, lon: Any, lat: Any, magnitudes: Any) -> dict[str, Any]:
    """The statistics for two forecast files, and the time of the L-test."""
    first, second = (csep.load_gridded_forecast(str(path)) for path in (forecast, other))
    events = [(str(k), 0, y, x, 5.0, m) for k, (x, y, m) in enumerate(zip(lon, lat, magnitudes, strict=True))]
    catalog = csep.core.catalogs.CSEPCatalog(data=events, region=first.region).filter_spatial()
    started = time.perf_counter()
    results = {"l": tests.likelihood_test(first, catalog, seed=1)}
    seconds = time.perf_counter() - started
    results |= {"s": tests.spatial_test(first, catalog, seed=1), "m": tests.magnitude_test(first, catalog, seed=1)}
    gain = tests.paired_t_test(first, second, catalog)
    answer = {"seconds": seconds, "events": catalog.event_count, "gain_over_other": gain.observed_statistic}
    answer |= dict(zip(("gain_over_other_low", "gain_over_other_high"), np.array(gain.test_distribution), strict=True))
    answer |= dict(zip(("n_test_at_least", "n_test_at_most"), tests.number_test(first, catalog).quantile, strict=True))
    for name, result in results.items():
        answer |= {f"{name}_test": result.quantile, f"{name}_log_likelihood": result.observed_statistic}
    return answer
