"""Bootstrap fits against scipy, and a large cascade."""

import numpy as np
from scipy.stats import genpareto

from benchmarks.measure import describe_run, timed, whole_run
from seisgeo.extremes.gpd import refit

if __name__ == "__main__":
    samples = genpareto.rvs(-0.2, scale=0.5, size=(1000, 80), random_state=0)
    plain, theirs = timed(lambda: np.array([genpareto.fit(own, floc=0) for own in samples]), 1)
    seconds, ours = timed(lambda: refit(samples))
    print(f"1,000 fits: {seconds:.3f} s, scipy {plain:.1f} s: {plain / seconds:.0f} times")
    print(f"  largest difference in ξ: {np.nanmax(np.abs(ours[:, 0] - theirs[:, 0])):.1e}")
    describe_run(
        "seisgeo cascade, ten million events", whole_run("cascade", "--events=10000000", "--preset=characteristic")
    )
