"""Whether a catalog records events at about the same rate all through a period."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Times
from seisgeo.catalog import YEAR, Period

_MAX_SLICES = 400
_THIN = 0.5  # Of the usual rate. Aftershocks raise a rate; only missing records lower it this far for years.
_MIN_SLICE_EVENTS = 10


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
    first, last = (edge.astype("datetime64[Y]") for edge in (period.start, period.end))
    whole_years = int((last - first).astype(int)) + 1
    slices = min(_MAX_SLICES, times.size // _MIN_SLICE_EVENTS)
    if slices < 5:
        return None
    if whole_years >= 5:
        edges = (first + np.arange(0, whole_years, -(-whole_years // slices)).astype("timedelta64[Y]")).astype(
            "datetime64[us]"
        )
    else:
        edges = np.arange(period.start, period.end, (period.end - period.start) / min(slices, 10))
        edges = edges.astype("datetime64[D]").astype("datetime64[us]")
    edges = np.unique(np.concatenate([[period.start], edges[edges > period.start], [period.end]]))
    counts = np.histogram(times.astype(np.int64), edges.astype(np.int64))[0]
    years = np.diff(edges) / YEAR
    rates = counts / years
    usual = np.quantile(rates, 0.5, weights=np.sqrt(counts * years), method="inverted_cdf")
    # Keep the run of slices that stands furthest above the threshold in sum.
    deficit = np.concatenate([[0.0], np.cumsum(np.clip(_THIN - rates / usual, -_THIN, None) * years)])
    stop = int((np.maximum.accumulate(deficit) - deficit).argmax())
    start = int(deficit[: stop + 1].argmax())
    if stop == start:
        return None
    factor = float(counts[start:stop].sum() / years[start:stop].sum() / (counts.sum() / years.sum()))
    return Shortfall(Period(edges[start], edges[stop]), factor) if factor > 1.1 else None
