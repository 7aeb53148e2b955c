"""Larger earthquakes are recorded from earlier years: the table of those years. The method is ours."""

from collections.abc import Sequence

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.mc_methods import mc_by_stability
from seisgeo.recurrence.rounding import DECIMALS

Level = tuple[float, np.datetime64]  # A magnitude, and the time from which the catalog is complete at it.

_LEVEL_WIDTH = 0.5
_ONE_YEAR = np.timedelta64(1, "Y")

# An episode is all the events of one month in one square degree.
_EPISODE_DAYS = 30
_EPISODE_DEGREES = 1.0
_MIN_EPISODES = 20  # To judge a level by.
# Each month and square gets a number of its own, so these exceed the squares in a row and on the Earth.
_NUMBERS_PER_ROW = 400
_NUMBERS_PER_MONTH = 100_000

# What counts as a rise of the rate.
_MAX_EARLIER_RATE = 0.7  # As a share of the later one.
_MIN_LOG_LIKELIHOOD_GAIN = 8.0
_MIN_EPISODES_AFTER_RISE = 10
_MIN_MEDIAN_EPISODES = 5  # A year, for a median to mean something.

# The Mc of single years.
_MIN_YEAR_EVENTS = 100
_YEARLY_MC_TOLERANCE = 0.15  # A year lacks events of a level if its Mc is higher by more.

# The Mc of the latest events.
_MIN_RECENT_EVENTS = 300
_MAX_RAISE_FOR_STABILITY = 1


def completeness_table(catalog: Catalog, period: Period, mc: float) -> list[Level]:
    """For ``mc`` and each half magnitude above it, the year from which the rate of such events shows no further rise.

    Events of one month and one square degree count once, or an aftershock sequence would pass for a better network.
    The Mc of the single years must allow the level too. A level is listed only if it starts earlier than the one below,
    and the table ends at the first level with too few events to judge.
    """
    years, yearly_mc = _mc_by_year(catalog)
    highest = max(catalog.magnitude.max(), mc)
    magnitudes = np.round(np.arange(mc, highest + MAGNITUDE_TOLERANCE, _LEVEL_WIDTH), DECIMALS)
    table: list[Level] = []
    earliest_start = period.end
    for magnitude in magnitudes:
        episodes = _episode_times(catalog.select(min_mag=magnitude))
        if table and episodes.size < _MIN_EPISODES:
            break
        start = _steady_from(episodes, period)
        recovery = _end_of_incomplete_years(years, yearly_mc, magnitude)
        if recovery is not None:
            start = max(start, recovery)
        if start < earliest_start:
            table.append((float(magnitude), start))
            earliest_start = start
    return table or [(float(magnitudes[-1]), period.start)]


def table_from(table: Sequence[Level], start: np.datetime64) -> list[Level]:
    """A table for a catalog whose events before ``start`` were left out: no level is complete from earlier."""
    return [(magnitude, max(complete_from, start)) for magnitude, complete_from in table]


def latest_mc(catalog: Catalog) -> float:
    """The Mc of the last third of the events, where a completeness table can begin.

    It is that by maximum curvature, raised by up to one unit to where b is stable.
    """
    count = max(len(catalog) // 3, min(len(catalog), _MIN_RECENT_EVENTS))
    recent = catalog.magnitude[catalog.time >= np.sort(catalog.time)[-count]]
    by_curvature = mc_by_curvature(recent)
    by_stability = mc_by_stability(recent) or by_curvature
    higher = max(by_curvature, by_stability)
    return round(min(higher, by_curvature + _MAX_RAISE_FOR_STABILITY), DECIMALS)


def _episode_times(catalog: Catalog) -> Times:
    """The time of one event of each episode, in order."""
    months = catalog.time.astype("datetime64[D]").astype(np.int64) // _EPISODE_DAYS
    squares = np.floor(catalog.lat / _EPISODE_DEGREES) * _NUMBERS_PER_ROW + np.floor(catalog.lon / _EPISODE_DEGREES)
    _, first_events = np.unique(months * _NUMBERS_PER_MONTH + squares, return_index=True)
    return np.sort(catalog.time[first_events])


def _mc_by_year(catalog: Catalog) -> tuple[Times, Floats]:
    """The years that have enough events, and the Mc of each."""
    event_years = catalog.time.astype("datetime64[Y]")
    years, counts = np.unique(event_years, return_counts=True)
    years = years[counts >= _MIN_YEAR_EVENTS]
    return years, np.array([mc_by_curvature(catalog.magnitude[event_years == year]) for year in years])


def _end_of_incomplete_years(years: Times, yearly_mc: Floats, magnitude: float) -> np.datetime64 | None:
    """The end of the last two successive ``years`` whose Mc is above ``magnitude``, if there are any.

    One such year may be that of a great sequence; two show the limits of the network.
    """
    incomplete = yearly_mc > magnitude + _YEARLY_MC_TOLERANCE
    second_years = years[1:][incomplete[1:] & incomplete[:-1]]
    if not second_years.size:
        return None
    return (second_years[-1] + _ONE_YEAR).astype("datetime64[us]")


def _steady_from(times: Times, period: Period) -> np.datetime64:
    """Cut off what precedes the likeliest rise of the rate, again and again, until what is left has no rise."""
    years = np.arange(period.start.astype("datetime64[Y]"), period.end.astype("datetime64[Y]"), _ONE_YEAR)
    cuts = years[1:-1].astype("datetime64[us]")
    start = period.start
    while (cuts := cuts[cuts > start]).size:
        gains = _evidence_of_rise(times[times >= start], Period(start, period.end), cuts)
        if gains.max() < _MIN_LOG_LIKELIHOOD_GAIN:
            break
        start = cuts[gains.argmax()]
    return start


def _evidence_of_rise(times: Times, period: Period, cuts: Times) -> Floats:
    """For each cut, the log-likelihood that two Poisson rates gain over one; 0 unless the rate rises there for good.

    With n episodes in all, the gain is Σ k·ln(k/(n·s)) over the two sides, which have k episodes in a share s of time.
    """
    before = np.searchsorted(times, cuts)
    after = times.size - before
    share_before = (cuts - period.start) / (period.end - period.start)
    share_after = 1 - share_before
    with np.errstate(divide="ignore", invalid="ignore"):
        gains: Floats = np.nan_to_num(before * np.log(before / (times.size * share_before)))
        gains += np.nan_to_num(after * np.log(after / (times.size * share_after)))

    rises_too_little = before / share_before > _MAX_EARLIER_RATE * after / share_after
    gains[rises_too_little | (after < _MIN_EPISODES_AFTER_RISE)] = 0
    yearly_counts = np.diff(before, prepend=0)  # In the year that each cut ends.
    for cut in np.flatnonzero(gains >= _MIN_LOG_LIKELIHOOD_GAIN):
        if _is_passing_rise(yearly_counts[: cut + 1], yearly_counts[cut + 1 :]):
            gains[cut] = 0
    return gains


def _is_passing_rise(earlier_counts: Integers, later_counts: Integers) -> bool:
    """Whether the median year shows no rise, as when only the few years after a great earthquake are busier."""
    if not later_counts.size:
        return False
    later = np.median(later_counts)
    return bool(later >= _MIN_MEDIAN_EPISODES and np.median(earlier_counts) > _MAX_EARLIER_RATE * later)
