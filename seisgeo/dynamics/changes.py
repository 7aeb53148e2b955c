"""How strong events change the level of the control parameter."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from seisgeo.catalog import Catalog
from seisgeo.dynamics.levels import LEAST_UNCHANGED_RATIO, MOST_UNCHANGED_RATIO, Level, eta_ratio, level_change

# Which events are strong. Ours.
STRONG_BELOW_LARGEST = 0.8
MOST_STRONG_EVENTS = 30
_LEAST_TIME_APART = np.timedelta64(30, "D")


class StrongEvents(NamedTuple):
    """The strong events in the order of their catalog, and whether there were more than could be kept."""

    events: Catalog
    are_cut_short: bool


@dataclass(frozen=True)
class Change:
    """The stable levels round one event. Either is None if there is none on that side."""

    time: np.datetime64
    magnitude: float
    before: Level | None
    after: Level | None

    @property
    def ratio(self) -> float | None:
        """η after the event over η before it."""
        return eta_ratio(self.before, self.after) if self.before and self.after else None

    @property
    def verdict(self) -> Literal["unknown", "lower", "unchanged", "higher"]:
        """What became of the level."""
        ratio = self.ratio
        if ratio is None:
            return "unknown"
        if ratio < LEAST_UNCHANGED_RATIO:
            return "lower"
        if ratio > MOST_UNCHANGED_RATIO:
            return "higher"
        return "unchanged"

    @property
    def days_to_settle(self) -> float | None:
        """The time until the later level begins; 0 if it had begun already."""
        if not self.after:
            return None
        return max(float((self.after.start - self.time) / np.timedelta64(1, "D")), 0)


def choose_strong_mag(catalog: Catalog) -> float:
    """0.8 below the largest magnitude, to a tenth."""
    return round(float(catalog.magnitude.max()) - STRONG_BELOW_LARGEST, 1)


def strong_events(catalog: Catalog, strong_mag: float) -> StrongEvents:
    """Up to 30 events from ``strong_mag`` up, taken largest first, each over 30 days from those taken before it."""
    candidates = catalog.select(min_mag=strong_mag)
    taken = np.empty(0, int)
    are_cut_short = False
    for event in np.argsort(-candidates.magnitude, kind="stable"):
        if (np.abs(candidates.time[taken] - candidates.time[event]) <= _LEAST_TIME_APART).any():
            continue
        if taken.size == MOST_STRONG_EVENTS:
            are_cut_short = True
            break
        taken = np.append(taken, event)
    return StrongEvents(candidates[np.sort(taken)], are_cut_short)


def changes_at(events: Catalog, levels: list[Level]) -> list[Change]:
    """The change at each of the events."""
    return [
        Change(time, magnitude, *level_change(levels, time))
        for time, magnitude in zip(events.time, events.magnitude, strict=True)
    ]
