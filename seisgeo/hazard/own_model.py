"""The sources that a map was made from, in the short form in which the map carries them for a later check (ours)."""

from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import CRUST_BOTTOM_KM, Catalog
from seisgeo.geometry.sphere import unit_vectors, wrap_longitude
from seisgeo.hazard.setting import Setting

REFERENCE_MAGNITUDE = 5.0

_POINTS_ACROSS_CELL = 3
POINTS_IN_CELL = _POINTS_ACROSS_CELL**2
_NUDGE_DEGREES = 1e-4  # A point on the edge of a cell belongs to the east and north.


@dataclass(frozen=True)
class SourceGroup:
    """Cells of ``cell`` degrees that share a setting. Each array has one value for each cell.

    Without its cap, a cell would have ``rate`` · 10^(−b·(M − 5)) events a year above M. The rate of a cell
    that has no law is NaN.
    """

    setting: Setting
    cell: float
    lon: Floats
    lat: Floats
    rate: Floats
    b: Floats
    max_mag: Floats
    is_deep: bool = False  # Whether it is a layer below the crust.
    piles_at_cap: bool = False  # Whether a larger event counts as one at the cap, as in ``hazard``, or never occurs.

    def __getitem__(self, cells: Flags | Integers) -> "SourceGroup":
        return replace(
            self,
            lon=self.lon[cells],
            lat=self.lat[cells],
            rate=self.rate[cells],
            b=self.b[cells],
            max_mag=self.max_mag[cells],
        )

    def rate_above(self, magnitude: Floats | float) -> Floats:
        """Each cell's yearly number of events above a magnitude; 0 for a cell without a law."""
        share = 10 ** (-self.b * (magnitude - REFERENCE_MAGNITUDE))
        if not self.piles_at_cap:
            share -= 10 ** (-self.b * (self.max_mag - REFERENCE_MAGNITUDE))
        return np.nan_to_num(np.where(magnitude < self.max_mag, self.rate * share, 0))

    def spread(self) -> "SourceGroup":
        """Each cell as nine points that share its rate."""
        steps = ((np.arange(_POINTS_ACROSS_CELL) + 0.5) / _POINTS_ACROSS_CELL - 0.5) * self.cell
        east, north = (np.tile(offsets.ravel(), self.lon.size) for offsets in np.meshgrid(steps, steps))
        points = self[np.repeat(np.arange(self.lon.size), POINTS_IN_CELL)]
        lon = wrap_longitude(points.lon + east)
        return replace(points, lon=lon, lat=points.lat + north, rate=points.rate / POINTS_IN_CELL, cell=0.0)

    def sampled(self, most: int) -> "SourceGroup":
        """At most so many cells, drawn at even steps of the summed rate, which they share. All must have a law."""
        if self.lon.size <= most:
            return self
        step = self.rate.sum() / most
        draws = np.diff(np.floor(np.cumsum(self.rate) / step + 0.5), prepend=0)
        return replace(self, rate=draws * step)[draws > 0]


def uncut_rate(rate: Floats, b: Floats, max_mag: Floats, *, mc: float) -> Floats:
    """The ``rate`` of a ``SourceGroup`` whose cells have so many events a year from ``mc`` to their cap."""
    return rate * 10 ** (-b * (REFERENCE_MAGNITUDE - mc)) / (1 - 10 ** (-b * (max_mag - mc)))


@dataclass(frozen=True)
class NearestSources:
    """For each event, the source cell that is nearest to it."""

    group: Integers
    is_within: Flags  # Whether the event lies in that cell.
    lacks_law: Flags  # Whether it lies in that cell, and the cell has no law.


def nearest_sources(groups: list[SourceGroup], events: Catalog) -> NearestSources:
    """An event below the crust belongs to the deep layer that is nearest in depth, if there is one."""
    from scipy.spatial import KDTree

    points = unit_vectors(events.lon + _NUDGE_DEGREES, events.lat + _NUDGE_DEGREES).T
    layer_km = _depths_of_layers(groups, events.depth_km)
    least_chord = np.full(len(events), np.inf)
    found = NearestSources(np.zeros(len(events), int), np.zeros(len(events), bool), np.zeros(len(events), bool))
    for number, group in enumerate(groups):
        chord, cell = KDTree(unit_vectors(group.lon, group.lat).T).query(points)
        in_layer = layer_km == group.setting.depth_km if group.is_deep else np.isnan(layer_km)
        nearer = in_layer & (chord < least_chord)
        east = np.abs(wrap_longitude(events.lon - group.lon[cell]))
        north = np.abs(events.lat - group.lat[cell])
        is_within = np.maximum(east, north) <= group.cell / 2 + _NUDGE_DEGREES
        least_chord[nearer] = chord[nearer]
        found.group[nearer] = number
        found.is_within[nearer] = is_within[nearer]
        found.lacks_law[nearer] = (is_within & np.isnan(group.rate[cell]))[nearer]
    return found


def _depths_of_layers(groups: list[SourceGroup], depth_km: Floats) -> Floats:
    """The depth of each event's deep layer; NaN for an event of the crust."""
    layers_km = np.array([group.setting.depth_km for group in groups if group.is_deep])
    of_event = np.full(depth_km.size, np.nan)
    if layers_km.size:
        deep = depth_km > CRUST_BOTTOM_KM
        of_event[deep] = layers_km[np.abs(np.log(depth_km[deep, np.newaxis] / layers_km)).argmin(axis=1)]
    return of_event
