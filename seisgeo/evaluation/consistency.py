"""The CSEP's N, L, S and M tests of a Poisson forecast (Zechar, Gerstenberger and Rhoades 2010)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from seisgeo.arrays import Floats, Integers, kernel
from seisgeo.errors import InputError
from seisgeo.geometry.scan import Progress, scan

SIGNIFICANCE = 0.05
MAX_DRAWS = 5e9  # Events in all the simulated catalogs of one test.
_MAX_EVENTS_IN_A_CATALOG = 1e8
_TIE = 1e-9  # Log-likelihoods are equal if they differ by less than this for each expected event.

_DRAWS_OF_A_QUICK_TEST = 1e7
_MIN_QUICK_SIMULATIONS = 100
_MAX_QUICK_SIMULATIONS = 1000

# The columns of ``_Bins.table``. They lie side by side, so that a draw touches one line of the processor's cache.
_CUMULATIVE_SHARE = 0
_LOG_RATE = 1
_GUIDE_SLOTS_PER_BIN = 2
_MAX_GUIDE_SLOTS = 4_000_000
_JUST_UNDER_ONE = 1 - 1e-12
_NEAR_OVERFLOW = 1e280


@dataclass(frozen=True)
class LikelihoodTest:
    """The log-likelihood of the observed catalog, among those of catalogs that were simulated from the forecast."""

    quantile: float  # The share of the simulated catalogs that are no likelier than the observed one.
    observed: float
    simulated: Floats

    @property
    def fails(self) -> bool:
        """Whether the quantile is under 0.05."""
        return self.quantile < SIGNIFICANCE


def number_test(expected: float, observed: int) -> tuple[float, float]:
    """The N-test: the Poisson chances of at least, and of at most, the observed number. Either under 0.025 fails.

    >>> [round(chance, 3) for chance in number_test(expected=2.0, observed=1)]
    [0.865, 0.406]
    """
    from scipy.special import pdtr, pdtrc

    at_least = float(pdtrc(observed - 1, expected)) if observed else 1.0
    at_most = float(pdtr(observed, expected))
    return at_least, at_most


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
    """The L-test of the ``expected`` number of events in every bin. ``bins`` has the bin of each observed event.

    A catalog's log-likelihood is Σ(n·ln λ − λ − ln n!) over bins with n events and the expected number λ.
    With ``conditional``, the forecast is scaled to the observed number, which every simulated catalog then has.
    That is the S-test for bins of space, and the M-test for bins of magnitude.
    """
    rates = expected.ravel() * (bins.size / expected.sum()) if conditional else expected.ravel()
    total = float(rates.sum())
    if total * simulations > MAX_DRAWS or total > _MAX_EVENTS_IN_A_CATALOG:
        raise InputError(
            f"{simulations:,} simulations of {total:,.0f} events pass the limit of {MAX_DRAWS:,.0f} events. "
            "Give fewer --simulations or a higher --min-mag."
        )
    with np.errstate(divide="ignore"):
        log_rates = np.log(rates)
    occupied, counts = np.unique(bins, return_counts=True)
    log_factorials = sum(math.lgamma(count + 1) for count in counts[counts > 1])
    observed = float(log_rates[occupied] @ counts - log_factorials - total)
    if not total:
        return LikelihoodTest(1.0, observed, np.zeros(simulations))

    table, guide = _bins_to_draw_from(rates, log_rates)
    simulated = np.empty(simulations)

    def simulate(tile: slice) -> None:
        for number in range(tile.start, tile.stop):
            rng = np.random.Generator(np.random.SFC64([seed, number]))  # So threads do not change the result.
            events = bins.size if conditional else rng.poisson(total)
            simulated[number] = _score_of_draw(rng.standard_exponential(events + 1), table, guide) - total

    scan(simulations, simulate, threads=threads, progress=progress)
    no_likelier = simulated <= observed + _TIE * abs(total)
    return LikelihoodTest(float(no_likelier.mean()), observed, simulated)


def quick_simulations(expected_events: float) -> int:
    """The number of simulations for an L-test that is made in passing: 1,000, or down to 100 for large catalogs."""
    affordable = _DRAWS_OF_A_QUICK_TEST / max(expected_events, 1)
    return int(np.clip(affordable, _MIN_QUICK_SIMULATIONS, _MAX_QUICK_SIMULATIONS))


def load_kernels() -> None:
    """Compile the simulation, or read it from the cache, by running it once."""
    likelihood_test(np.ones(1), np.zeros(1, int), simulations=1)


class _Bins(NamedTuple):
    """A uniform number u falls in the first bin whose cumulative share of the rate exceeds it."""

    table: Floats  # ``[bin, column]``
    guide: Integers  # For evenly spaced values of u from 0 to 1, the bin at which to start looking.


def _bins_to_draw_from(rates: Floats, log_rates: Floats) -> _Bins:
    cumulative_shares = np.cumsum(rates)
    cumulative_shares /= cumulative_shares[-1]
    slots = min(_GUIDE_SLOTS_PER_BIN * rates.size, _MAX_GUIDE_SLOTS)
    guide = np.searchsorted(cumulative_shares, np.arange(slots + 1) / slots).astype(np.int32)
    return _Bins(np.stack([cumulative_shares, log_rates], axis=1), guide)


@kernel
def _score_of_draw(gaps: Floats, table: Floats, guide: Integers) -> float:
    """Σ(n·ln λ − ln n!) of one simulated catalog, from one exponential number more than it has events.

    The running sums of such ``gaps`` over their total are uniform numbers in rising order. So the events of one bin
    come in a row, and its n! can be built up as they come.
    """
    scale = _JUST_UNDER_ONE / gaps.sum()
    slots = guide.size - 1
    uniform = 0.0
    score = 0.0
    factorials = 1.0
    previous_bin = np.int64(-1)
    events_in_bin = 0
    for gap in gaps[:-1]:
        uniform += gap * scale
        drawn_bin = np.int64(guide[np.int64(uniform * slots)])
        while table[drawn_bin, _CUMULATIVE_SHARE] <= uniform:
            drawn_bin += 1
        events_in_bin = events_in_bin + 1 if drawn_bin == previous_bin else 1
        previous_bin = drawn_bin
        score += table[drawn_bin, _LOG_RATE]
        factorials *= events_in_bin
        if factorials > _NEAR_OVERFLOW:
            score -= math.log(factorials)
            factorials = 1.0
    return score - math.log(factorials)
