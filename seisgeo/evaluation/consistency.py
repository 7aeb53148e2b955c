"""The N, L, S and M tests of a Poisson forecast."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.errors import InputError
from seisgeo.geometry.scan import Progress, scan

MAX_DRAWS = 5e9


@dataclass(frozen=True)
class LikelihoodTest:
    """``quantile`` is the share of simulated catalogs that are no likelier than the observed; under 0.05 fails."""

    quantile: float
    observed: float
    simulated: Floats


def number_test(expected: float, observed: int) -> tuple[float, float]:
    """The chances of at least, and of at most, the observed number. Either under 0.025 fails."""
    from scipy.special import pdtr, pdtrc

    return float(pdtrc(observed - 1, expected)) if observed else 1.0, float(pdtr(observed, expected))


def likelihood_test(
    expected: Floats,
    bins: Integers,
    *,
    conditional: bool = False,
    simulations: int = 1000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> LikelihoodTest:
    """Test the events in ``bins`` against the ``expected`` number in every bin.

    With ``conditional``, the forecast is scaled to the observed number, which every simulation then has: the S-test for
    bins of space, and the M-test for bins of magnitude.
    """
    expected = expected.ravel() * (bins.size / expected.sum()) if conditional else expected.ravel()
    total = float(expected.sum())
    if total * simulations > MAX_DRAWS or total > 1e8:
        raise InputError(
            f"{simulations:,} simulations of {total:,.0f} events pass the limit of {MAX_DRAWS:,.0f} events. Give fewer "
            "--simulations or a higher --min-mag."
        )
    with np.errstate(divide="ignore"):
        logs = np.log(expected)
    seen, counts = np.unique(bins, return_counts=True)
    observed = float(logs[seen] @ counts - sum(math.lgamma(own + 1) for own in counts[counts > 1]) - total)
    if not total:
        return LikelihoodTest(1.0, observed, np.zeros(simulations))

    shares = np.cumsum(expected)
    shares /= shares[-1]
    table = np.stack([shares, logs], axis=1)  # Side by side, so that a draw touches one line of the cache.
    slots = min(2 * expected.size, 4_000_000)
    guide = np.searchsorted(shares, np.arange(slots + 1) / slots).astype(np.int32)
    simulated = np.empty(simulations)

    def work(tile: slice) -> None:
        for number in range(tile.start, tile.stop):
            rng = np.random.Generator(np.random.SFC64([seed, number]))
            gaps = rng.standard_exponential((bins.size if conditional else rng.poisson(total)) + 1)
            simulated[number] = _likelihood(gaps, table, guide) - total

    scan(simulations, work, threads=threads, progress=progress)
    return LikelihoodTest(float((simulated <= observed + 1e-9 * abs(total)).mean()), observed, simulated)


@kernel
def _likelihood(gaps: Floats, table: Floats, guide: Integers) -> float:
    """Σ(n·ln λ − ln n!) for one catalog.

    Summed exponential gaps are sorted uniform draws, so a bin's events are adjacent.
    """
    scale, slots = (1 - 1e-12) / gaps.sum(), guide.size - 1
    at, likelihood, factorials, last, run = 0.0, 0.0, 1.0, np.int64(-1), 0
    for gap in gaps[:-1]:
        at += gap * scale
        own = np.int64(guide[np.int64(at * slots)])
        while table[own, 0] <= at:
            own += 1
        run = run + 1 if own == last else 1
        likelihood, factorials, last = likelihood + table[own, 1], factorials * run, own
        if factorials > 1e280:
            likelihood, factorials = likelihood - math.log(factorials), 1.0
    return likelihood - math.log(factorials)
