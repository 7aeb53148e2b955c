"""The Gutenberg–Richter law fitted to magnitudes that were observed for unequal times (Weichert, 1980)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Catalog
from seisgeo.errors import InputError
from seisgeo.recurrence.b_value import MIN_EVENTS, count_bins
from seisgeo.recurrence.lattice import USUAL_STEP, Lattice, lattice_of
from seisgeo.recurrence.periods import Level

_SEARCHED_BETA = (-20, 200)  # Far wider than any real β = b·ln 10.


@dataclass(frozen=True)
class Weichert:
    """The Gutenberg–Richter law over periods of unequal length, and the bins that it was fitted to."""

    b: float
    b_error: float
    rate: float  # Events a year from the table's lowest magnitude up.
    rate_error: float
    magnitudes: Floats  # Of each bin.
    counts: Integers  # The events of each bin within its complete years.
    years: Floats  # The length of those years.


def weichert(catalog: Catalog, table: Sequence[Level], end: np.datetime64, max_mag: float) -> Weichert:
    """Weichert's maximum likelihood, with empty bins counted up to ``max_mag``.

    ``table`` has magnitudes, each with the time from which the catalog is complete at it; all periods last to ``end``.
    With nᵢ events of magnitude mᵢ in tᵢ years, and N = Σnᵢ, the slope β = b·ln 10 solves

        Σ tᵢ·mᵢ·e^(−β·mᵢ) / Σ tᵢ·e^(−β·mᵢ) = Σ nᵢ·mᵢ / N,

    and the yearly rate is N·Σ e^(−β·mᵢ) / Σ tᵢ·e^(−β·mᵢ).
    """
    from scipy.optimize import brentq

    lowest = min(magnitude for magnitude, _ in table)
    events = catalog.select(min_mag=lowest)
    lattice = lattice_of(events.magnitude) if len(events) else Lattice(USUAL_STEP)
    magnitudes, counts, years = _complete_bins(events, lattice, table, end, max_mag)
    total = int(counts.sum())
    if total < MIN_EVENTS or np.count_nonzero(counts) < 2:
        raise InputError(
            f"The completeness table leaves {total} events; Weichert's fit needs {MIN_EVENTS} of several magnitudes."
        )
    excess = lattice.evenly_spaced(magnitudes) - lowest  # For mᵢ, so that the powers stay in range.

    def expected_moment(beta: float, power: int) -> float:
        return float(np.average(excess**power, weights=years * np.exp(-beta * excess)))

    observed_mean = counts @ excess / total
    beta = brentq(lambda trial: expected_moment(trial, 1) - observed_mean, *_SEARCHED_BETA)
    variance_of_magnitude = expected_moment(beta, 2) - expected_moment(beta, 1) ** 2
    beta_error = 1 / math.sqrt(total * variance_of_magnitude)
    relative_rates = np.exp(-beta * excess)
    rate = total * relative_rates.sum() / (years * relative_rates).sum()
    return Weichert(
        b=beta / math.log(10),
        b_error=beta_error / math.log(10),
        rate=rate,
        rate_error=rate / math.sqrt(total),
        magnitudes=magnitudes,
        counts=counts,
        years=years,
    )


def _complete_bins(
    events: Catalog, lattice: Lattice, table: Sequence[Level], end: np.datetime64, max_mag: float
) -> tuple[Floats, Integers, Floats]:
    """The magnitude of each bin, its number of events within its complete period, and the years of that period."""
    levels, starts = zip(*sorted(table), strict=True)
    lowest = levels[0]
    event_bins = lattice.bins_from(events.magnitude, lowest)
    bins = count_bins(event_bins, lattice.step, lowest, max_mag)
    magnitudes = lattice.values_from(lowest, bins)

    level_of_bin = np.searchsorted(levels, magnitudes + MAGNITUDE_TOLERANCE) - 1
    complete_from = np.array(starts, "datetime64[us]")[level_of_bin]
    bin_of_event = event_bins.astype(int)
    in_complete_period = events.time >= complete_from[bin_of_event]
    counts = np.bincount(bin_of_event[in_complete_period], minlength=bins)
    return magnitudes, counts, (end - complete_from) / YEAR
