"""A map against what happened, and against another map."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers

ROUNDING = 1e-6  # A map is stored as float32, so a smaller excess over it is no miss.

# What is set against a map: a record of shaking, a catalog's magnitude, or the shaking that a model gives an event.
ValueKind = Literal["observed", "catalog", "modelled"]


@dataclass(frozen=True)
class Outcomes:
    """The tested values at some places, observed or modelled, and the map's, which is NaN where it has none."""

    observed: Floats
    mapped: Floats

    @property
    def on_map(self) -> Flags:
        """Where the map has a value."""
        return ~np.isnan(self.mapped)

    @property
    def excess(self) -> Floats:
        """How far each value lies above the map."""
        return self.observed - self.mapped

    @property
    def missed(self) -> Flags:
        """Where the value exceeds the map."""
        return self.excess > ROUNDING

    @property
    def miss_share(self) -> float:
        """The share of misses among the places that have a value."""
        return float(self.missed.sum() / self.on_map.sum())

    @property
    def largest_miss(self) -> float:
        """The largest excess of a miss; 0 without one."""
        return float(self.excess[self.missed].max(initial=0))

    @property
    def mean_miss(self) -> float:
        """The mean excess of the misses; 0 without one."""
        return float(self.excess[self.missed].mean()) if self.missed.any() else 0.0

    @property
    def mean_margin(self) -> float:
        """How far the map lies above the tested values, on average."""
        return float(-self.excess[self.on_map].mean())

    def misses_by_size(self) -> Integers:
        """The indices of the misses, the largest first."""
        return np.flatnonzero(self.missed)[np.argsort(-self.excess[self.missed])]

    def at_targets(self, least_observed: float = -np.inf) -> Floats:
        """The map's values at the targets of an error diagram: the places whose value is at least so high."""
        return self.mapped[self.on_map & (self.observed >= least_observed)]


class ErrorDiagram(NamedTuple):
    """Molchan's diagram. At each of the falling ``levels``, the cells at or above it are on alert."""

    levels: Floats  # The first is infinite, and puts nothing on alert.
    alert_share: Floats  # Of the area.
    missed_share: Floats  # Of the targets.
    area_skill: float  # The area above the curve.


def alert_shares(values: Floats, areas: Floats, levels: Floats) -> Floats:
    """The share of the area where the map is at or above each level. ``values`` and ``areas`` are its cells'."""
    rising = np.argsort(values)
    area_from_here_up = np.cumsum(areas[rising][::-1])[::-1]
    shares = np.append(area_from_here_up, 0) / areas.sum()
    return shares[np.searchsorted(values[rising], levels)]


def error_diagram(values: Floats, areas: Floats, at_targets: Floats) -> ErrorDiagram:
    """The diagram of a map whose cells have these ``values`` and ``areas``, from its values at the targets.

    The area skill is 0.5 for a map that knows nothing, and near 1 for one whose few highest cells hold all targets.
    """
    just_above_targets = np.nextafter(at_targets, np.inf)  # The curve has a corner on each side of a target.
    levels = np.unique(np.concatenate([at_targets, just_above_targets, [values.min()]]))[::-1]
    alert_share = np.append(0, alert_shares(values, areas, levels))
    missed_share = np.append(1, np.searchsorted(np.sort(at_targets), levels) / at_targets.size)
    area_skill = float(1 - np.trapezoid(missed_share, alert_share))
    return ErrorDiagram(np.append(np.inf, levels), alert_share, missed_share, area_skill)


@dataclass(frozen=True)
class CommonCells:
    """Two maps' values in the cells of longitude and latitude where both have one."""

    first: Floats
    second: Floats
    weights: Floats  # In proportion to the cells' areas.

    @classmethod
    def of(cls, first: Floats, second: Floats, lat: Floats) -> "CommonCells":
        """From values that may be NaN, in cells at these latitudes."""
        in_both = ~np.isnan(first + second)
        return cls(first[in_both], second[in_both], np.cos(np.radians(lat[in_both])))

    @property
    def difference(self) -> Floats:
        """The first less the second."""
        return self.first - self.second

    @property
    def mean_difference(self) -> float:
        """The mean by area."""
        return float(np.average(self.difference, weights=self.weights))

    @property
    def share_higher(self) -> float:
        """The share of the area where the first is higher."""
        return float(np.average(self.difference > 0, weights=self.weights))
