"""Main shocks counted by calendar year."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Catalog, Period
from seisgeo.recurrence.rounding import magnitude_step

_ONE_YEAR = np.timedelta64(1, "Y")
_LEAP_DAYS = 0.01  # In years. Ten calendar years can be a day short of ten Julian ones.
_MOST_SIGMAS_OF_A_YEAR = 2  # Ours.


@dataclass(frozen=True)
class YearlyRecord:
    """The first and the last year may be cut short by the span."""

    edges: Times
    year_of_event: Integers  # Counted from 0.
    magnitudes: Floats
    step: float  # That the magnitudes are rounded to.

    @classmethod
    def of(cls, main_shocks: Catalog, span: Period) -> "YearlyRecord":
        """Of the events within ``span``."""
        first, last = (time.astype("datetime64[Y]") for time in (span.start, span.end))
        new_years = np.arange(first + _ONE_YEAR, last + _ONE_YEAR).astype("datetime64[us]")
        edges = np.unique(np.concatenate([[span.start], new_years, [span.end]]))
        events = main_shocks.select(start=span.start, end=span.end)
        year_of_event = np.searchsorted(edges, events.time, side="right") - 1
        return cls(edges, year_of_event, events.magnitude, magnitude_step(events.magnitude))

    @property
    def span(self) -> Period:
        """From the first edge to the last."""
        return Period(self.edges[0], self.edges[-1])

    @property
    def lengths(self) -> Floats:
        """Of each year, in years."""
        return np.diff(self.edges) / YEAR

    def counts(self, min_mag: float) -> Floats:
        """The number of events from a magnitude up in each year."""
        reached = self.magnitudes >= min_mag - MAGNITUDE_TOLERANCE
        return np.bincount(self.year_of_event[reached], minlength=self.edges.size - 1).astype(float)

    def first_of_latest(self, years: float) -> int:
        """The number of the last year from which so many remain, or 0 if the record is shorter."""
        remaining = (self.edges[-1] - self.edges[:-1]) / YEAR
        return max(int(np.count_nonzero(remaining >= years - _LEAP_DAYS)) - 1, 0)


def without_bursts(counts: Floats, due: Floats) -> Floats:
    """Yearly counts, cut where they are far above the number that is due, as in the years of a great sequence."""
    return np.minimum(counts, np.ceil(due + _MOST_SIGMAS_OF_A_YEAR * np.sqrt(due)))


def usual_rate(counts: Floats, lengths: Floats) -> float:
    """Events a year, without the bursts."""
    rate = math.inf
    for _ in range(3):  # Each pass lowers the level at which a year is cut.
        rate = float(without_bursts(counts, rate * lengths).sum() / lengths.sum())
    return rate
