"""Whether the years before the lowest level had the same rate, at magnitudes that they did record (ours).

A completeness table takes any lasting rise of the rate for a better network. But a better network leaves the number of
large events as it was. Where that has risen too, the catalog has come to cover more ground, or the rate has changed.
"""

from dataclasses import dataclass

from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.recurrence.completeness import mc_by_curvature
from seisgeo.recurrence.levels import Completeness

_YEARS = 20  # That are compared, at most.
_MIN_EVENTS = 50  # In them, to find their Mc from.
_ABOVE_MC = 0.8  # Of those years, and of the table. An Mc speaks for the best recorded part of a region.
_TOLERATED_FACTOR = 1.5
_CHANCE = 0.01


@dataclass(frozen=True)
class RateChange:
    """The main shocks from ``min_mag`` up, in two successive periods."""

    min_mag: float
    earlier: Period
    later: Period
    earlier_events: int
    later_events: int

    @property
    def is_clear(self) -> bool:
        """Whether the two rates differ by more than half, beyond chance.

        Given the sum of the two counts, the earlier one is binomial.
        """
        from scipy.special import bdtr

        events = self.earlier_events + self.later_events
        earlier, later = self.earlier.years, self.later.years
        chance_of_so_few = bdtr(self.earlier_events, events, earlier / (earlier + _TOLERATED_FACTOR * later))
        chance_of_so_many = bdtr(self.later_events, events, later / (later + _TOLERATED_FACTOR * earlier))
        return bool(min(chance_of_so_few, chance_of_so_many) < _CHANCE)


def compare_with_earlier_years(main_shocks: Catalog, completeness: Completeness) -> RateChange | None:
    """None if the catalog has too few events before the period of its lowest level."""
    lowest_level = completeness.period_of(completeness.min_mag)
    earlier_events = main_shocks.select(start=lowest_level.start - _YEARS * YEAR, end=lowest_level.start)
    if len(earlier_events) < _MIN_EVENTS:
        return None
    earlier = Period(earlier_events.time.min(), lowest_level.start)
    mc = max(mc_by_curvature(earlier_events.magnitude), completeness.min_mag)
    min_mag = round(mc + _ABOVE_MC, 1)
    later_events = main_shocks.select(start=lowest_level.start, end=lowest_level.end, min_mag=min_mag)
    return RateChange(min_mag, earlier, lowest_level, len(earlier_events.select(min_mag=min_mag)), len(later_events))
