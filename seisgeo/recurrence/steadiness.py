"""Whether a catalog records events at about the same rate all through a period. The method is ours."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import YEAR, Period

_THIN_RATE = 0.5  # Of the usual rate. Aftershocks raise a rate; only missing records lower it this far for years.
_NOTABLE_RATE_FACTOR = 1.1

# The period is cut into slices of time.
_MIN_SLICE_EVENTS = 10  # On average.
_MIN_SLICES = 5
_MAX_SLICES = 400
_MAX_SLICES_OF_DAYS = 10  # In a period too short for slices of whole years.


@dataclass(frozen=True)
class Shortfall:
    """Years at the start or end of a period that hold far fewer events than the rest."""

    steady: Period  # What is left without them.
    rate_factor: float  # The rate in ``steady`` over the rate in the whole period.


def find_shortfall(times: Times, period: Period) -> Shortfall | None:
    """The thinly recorded ends of ``period``, if they lower its mean rate by over a tenth.

    The usual rate is the median over slices of time, weighted by the root of their counts: empty centuries then
    weigh little, and so do single years of aftershocks.
    """
    most_slices = min(_MAX_SLICES, times.size // _MIN_SLICE_EVENTS)
    if most_slices < _MIN_SLICES:
        return None
    edges = _slice_edges(period, most_slices)
    counts, _ = np.histogram(times.astype(np.int64), edges.astype(np.int64))
    years = np.diff(edges) / YEAR
    rates = counts / years
    usual_rate = np.quantile(rates, 0.5, weights=np.sqrt(counts * years), method="inverted_cdf")

    start, stop = _best_recorded_run(rates / usual_rate, years)
    if stop == start:
        return None
    steady_rate = counts[start:stop].sum() / years[start:stop].sum()
    mean_rate = counts.sum() / years.sum()
    rate_factor = float(steady_rate / mean_rate)
    if rate_factor > _NOTABLE_RATE_FACTOR:
        return Shortfall(Period(edges[start], edges[stop]), rate_factor)
    return None


def _slice_edges(period: Period, most_slices: int) -> Times:
    """The period's ends, and between them the starts of years, or of days if the period is short."""
    first_year = period.start.astype("datetime64[Y]")
    last_year = period.end.astype("datetime64[Y]")
    calendar_years = int((last_year - first_year).astype(int)) + 1
    if calendar_years >= _MIN_SLICES:
        years_per_slice = math.ceil(calendar_years / most_slices)
        starts = first_year + np.arange(0, calendar_years, years_per_slice).astype("timedelta64[Y]")
    else:
        length = (period.end - period.start) / min(most_slices, _MAX_SLICES_OF_DAYS)
        starts = np.arange(period.start, period.end, length).astype("datetime64[D]")
    starts = starts.astype("datetime64[us]")
    return np.unique(np.concatenate([[period.start], starts[starts > period.start], [period.end]]))


def _best_recorded_run(relative_rates: Floats, years: Floats) -> tuple[int, int]:
    """The start and stop of the run of slices whose rates stand furthest above the thin rate, summed over time.

    A rate above the usual one counts as the usual one, so that a burst of aftershocks cannot make up for empty years.
    """
    deficits = np.clip(_THIN_RATE - relative_rates, -_THIN_RATE, None) * years
    summed_deficit = np.concatenate([[0.0], np.cumsum(deficits)])
    # The run is the deepest fall of that sum from an earlier peak.
    fall = np.maximum.accumulate(summed_deficit) - summed_deficit
    stop = int(fall.argmax())
    start = int(summed_deficit[: stop + 1].argmax())
    return start, stop
