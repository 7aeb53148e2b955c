"""Bootstrap fits against scipy, and a large cascade."""

import numpy as np
from scipy.stats import genpareto

from benchmarks.measure import describe_run, timed, whole_run
from seisgeo.arrays import Floats
from seisgeo.extremes.gpd import refit
from seisgeo.extremes.gpd_kernels import XI


def main() -> None:
    """Print the figures."""
    samples = genpareto.rvs(-0.2, scale=0.5, size=(1000, 80), random_state=0)
    scipy_seconds, scipy_xi = timed(lambda: _xi_by_scipy(samples), repeats=1)
    seconds, fits = timed(lambda: refit(samples))
    print(f"1,000 fits: {seconds:.3f} s, scipy {scipy_seconds:.1f} s: {scipy_seconds / seconds:.0f} times")
    print(f"  largest difference in ξ: {np.nanmax(np.abs(fits[:, XI] - scipy_xi)):.1e}")

    run = whole_run("cascade", "--events=10000000", "--preset=characteristic")
    describe_run("seisgeo cascade, ten million events", run)


def _xi_by_scipy(samples: Floats) -> Floats:
    fits = [genpareto.fit(sample, floc=0) for sample in samples]
    return np.array([xi for xi, _location, _scale in fits])


if __name__ == "__main__":
    main()
