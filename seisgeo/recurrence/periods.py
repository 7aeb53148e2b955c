"""Larger earthquakes are recorded from earlier years: the table of those years, and Weichert's fit over it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.recurrence.b_value import MIN_EVENTS, bin_numbers
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.mc_methods import mc_by_stability

_LEVEL_WIDTH = 0.5
_LOWER_RATE = 0.7  # An earlier rate below this share of the later one is a lack of records.
_LOG_LIKELIHOOD = 8.0
_MIN_EPISODES, _MIN_YEAR_EVENTS = 20, 100
_MIN_USUAL = 5  # Episodes a year, for a median to mean something.
_EPISODE_DAYS, _EPISODE_DEGREES = 30, 1.0

Level = tuple[float, np.datetime64]  # A magnitude, and the time from which the catalog is complete at it.


@dataclass(frozen=True)
class Weichert:
    """The Gutenberg–Richter law over periods of unequal length, and the bins that it was fitted to."""

    b: float
    b_error: float
    rate: float  # Events a year from the table's lowest magnitude up.
    rate_error: float
    magnitudes: Floats
    counts: Integers
    years: Floats


def completeness_table(catalog: Catalog, period: Period, mc: float) -> list[Level]:
    """For ``mc`` and each half magnitude above it, the year from which the rate of such events shows no further rise.

    Events of one month and one square degree count once, or an aftershock sequence would pass for a better network.
    The years' own Mc must allow the level too. A level with too few events to judge is given no longer a period than
    the level below.
    """
    table: list[Level] = []
    years, yearly_mc = _mc_by_year(catalog)
    for low in np.round(np.arange(mc, max(catalog.magnitude.max(), mc) + MAGNITUDE_TOLERANCE, _LEVEL_WIDTH), 6):
        own = catalog.select(min_mag=low)
        places = np.floor(own.lat / _EPISODE_DEGREES) * 400 + np.floor(own.lon / _EPISODE_DEGREES)
        keys = own.time.astype("datetime64[D]").astype(np.int64) // _EPISODE_DAYS * 100_000 + places
        episodes = own.time[np.unique(keys, return_index=True)[1]]
        if table and episodes.size < _MIN_EPISODES:
            break
        start = _steady_from(np.sort(episodes), period)
        lacking = yearly_mc > low + 0.15  # One such year may be a great sequence; two are the network.
        if (twice := np.flatnonzero(lacking[1:] & lacking[:-1])).size:
            start = max(start, (years[twice[-1] + 1] + np.timedelta64(1, "Y")).astype("datetime64[us]"))
        if start >= period.end:
            continue
        if not table or start < table[-1][1]:
            table.append((float(low), start))
    return table or [(float(low), period.start)]


def latest_mc(catalog: Catalog) -> float:
    """The Mc of the last third of the events, where a completeness table can begin."""
    recent = catalog.magnitude[catalog.time >= np.sort(catalog.time)[-max(len(catalog) // 3, min(len(catalog), 300))]]
    plain = mc_by_curvature(recent)
    return round(min(max(plain, mc_by_stability(recent) or plain), plain + 1), 6)


def _mc_by_year(catalog: Catalog) -> tuple[Times, Floats]:
    years = catalog.time.astype("datetime64[Y]")
    listed, counts = np.unique(years, return_counts=True)
    listed = listed[counts >= _MIN_YEAR_EVENTS]
    return listed, np.array([mc_by_curvature(catalog.magnitude[years == year]) for year in listed])


def _steady_from(times: Times, period: Period) -> np.datetime64:
    """Cut at the likeliest rise of a Poisson rate, again and again, until what is left has none."""
    first, last = (edge.astype("datetime64[Y]") for edge in (period.start, period.end))
    cuts = np.arange(first, last, np.timedelta64(1, "Y"))[1:-1].astype("datetime64[us]")
    start = period.start
    while (cuts := cuts[cuts > start]).size:
        times = times[times >= start]
        before = np.searchsorted(times, cuts)
        after, share = times.size - before, (cuts - start) / (period.end - start)
        with np.errstate(divide="ignore", invalid="ignore"):
            gain = np.nan_to_num(before * np.log(before / (times.size * share)))
            gain += np.nan_to_num(after * np.log(after / (times.size * (1 - share))))
        gain[(before / share > _LOWER_RATE * after / (1 - share)) | (after < _MIN_EPISODES / 2)] = 0
        yearly = np.diff(np.concatenate([[0], before, [times.size]]))[:-1]  # The last item would span several years.
        for cut in np.flatnonzero(gain >= _LOG_LIKELIHOOD):
            usual = np.median(yearly[cut + 1 :]) if cut + 1 < yearly.size else 0
            if usual >= _MIN_USUAL and np.median(yearly[: cut + 1]) > _LOWER_RATE * usual:
                gain[cut] = 0  # The rise is that of a few years, as after a great earthquake.
        if gain.max() < _LOG_LIKELIHOOD:
            break
        start = cuts[gain.argmax()]
    return start


def weichert(catalog: Catalog, table: Sequence[Level], end: np.datetime64, max_mag: float) -> Weichert:
    """Weichert's maximum likelihood, with empty bins counted up to ``max_mag``."""
    from scipy.optimize import brentq

    levels, starts = zip(*sorted(table), strict=True)
    kept = catalog.select(min_mag=levels[0])
    index, step = bin_numbers(kept.magnitude, levels[0]) if len(kept) else (np.zeros(0), 0.1)
    bins = max(math.floor((max_mag - levels[0] + MAGNITUDE_TOLERANCE) / step), int(index.max(initial=0))) + 1
    magnitudes = np.round(levels[0] + step * np.arange(bins), 6)
    since = np.array(starts, "datetime64[us]")[np.searchsorted(levels, magnitudes + MAGNITUDE_TOLERANCE) - 1]
    counts = np.bincount(index[kept.time >= since[index.astype(int)]].astype(int), minlength=bins)
    years, total, above = (end - since) / YEAR, int(counts.sum()), magnitudes - levels[0]
    if total < MIN_EVENTS or np.count_nonzero(counts) < 2:
        raise InputError(
            f"The completeness table leaves {total} events; Weichert's fit needs {MIN_EVENTS} of several magnitudes."
        )

    def moment(beta: float, power: int) -> float:
        return float(np.average(above**power, weights=years * np.exp(-beta * above)))

    beta = brentq(lambda own: moment(own, 1) - counts @ above / total, -20, 200)
    rate = total * np.exp(-beta * above).sum() / (years * np.exp(-beta * above)).sum()
    error = 1 / math.sqrt(total * (moment(beta, 2) - moment(beta, 1) ** 2))
    return Weichert(beta / math.log(10), error / math.log(10), rate, rate / math.sqrt(total), magnitudes, counts, years)
