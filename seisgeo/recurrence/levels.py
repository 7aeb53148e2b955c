"""A completeness table at work: which events count, and for how many years each magnitude was watched."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Catalog, Period
from seisgeo.recurrence.periods import Level


@dataclass(frozen=True)
class Completeness:
    """Magnitudes in rising order, each with the time from which all such events were recorded, up to ``end``."""

    levels: tuple[Level, ...]
    end: np.datetime64

    @classmethod
    def within(cls, span: Period, table: Sequence[Level]) -> "Completeness":
        """The table cut to a span. A level that adds no years to the one below it is dropped."""
        levels: list[Level] = []
        for magnitude, start in sorted(table):
            start = max(start, span.start)
            if start < (levels[-1][1] if levels else span.end):
                levels.append((float(magnitude), start))
        return cls(tuple(levels), span.end)

    @property
    def min_mag(self) -> float:
        """The lowest magnitude that counts."""
        return self.levels[0][0]

    @property
    def period(self) -> Period:
        """The whole span that any magnitude is used over."""
        return Period(self.levels[-1][1], self.end)

    def starts_of(self, magnitudes: Floats) -> Times:
        """From when each magnitude counts. One below the table gets ``end``, which is to say never."""
        thresholds = [magnitude for magnitude, _ in self.levels]
        starts = np.array([self.end, *(start for _, start in self.levels)], "datetime64[us]")
        return starts[np.searchsorted(thresholds, magnitudes + MAGNITUDE_TOLERANCE)]

    def period_of(self, magnitude: float) -> Period:
        """The years in which every event from this magnitude up was recorded."""
        return Period(self.starts_of(np.array([magnitude]))[0], self.end)

    def lowest_complete_since(self, start: np.datetime64) -> float:
        """The lowest magnitude that is complete from ``start`` on; the highest level's if none is."""
        return next((magnitude for magnitude, since in self.levels if since <= start), self.levels[-1][0])

    def years_of(self, magnitudes: Floats) -> Floats:
        """For how long each magnitude was watched."""
        return (self.end - self.starts_of(magnitudes)) / YEAR

    def holds(self, catalog: Catalog) -> Flags:
        """Which events fall within the complete years of their magnitude."""
        return (catalog.time >= self.starts_of(catalog.magnitude)) & (catalog.time < self.end)

    def from_magnitude(self, min_mag: float) -> "Completeness":
        """The same table without the magnitudes below ``min_mag``."""
        if min_mag <= self.min_mag:
            return self
        higher = [level for level in self.levels if level[0] > min_mag + MAGNITUDE_TOLERANCE]
        return Completeness.within(self.period, [(min_mag, self.period_of(min_mag).start), *higher])

    def joined_with(self, other: "Completeness") -> "Completeness":
        """Each magnitude from the earlier of its starts in the two tables."""
        span = Period(min(self.period.start, other.period.start), self.end)
        return Completeness.within(span, [*self.levels, *other.levels])

    def __str__(self) -> str:
        """As the option ``--completeness`` takes it, such as 1900:6.5,1964:5."""
        return ",".join(f"{year_of(start)}:{magnitude:g}" for magnitude, start in reversed(self.levels))


def year_of(time: np.datetime64) -> int:
    """The calendar year of a moment."""
    return int(str(time.astype("datetime64[Y]")))
