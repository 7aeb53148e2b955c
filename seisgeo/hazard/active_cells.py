"""The sources of a map from the Unified Scaling Law: the cells that hold an event (ours)."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import Catalog
from seisgeo.geometry.nodes import Nodes
from seisgeo.hazard.own_model import REFERENCE_MAGNITUDE, SourceGroup
from seisgeo.hazard.scenario import expected_mmax
from seisgeo.hazard.sources import Sources


@dataclass(frozen=True)
class ActiveCells:
    """Each array has one value for each of the ``nodes``."""

    nodes: Nodes
    a: Floats
    b: Floats
    c: Floats
    largest_observed: Floats

    @property
    def lacks_law(self) -> Flags:
        """The cells without an estimate, or with B ≤ 0, which gives no largest magnitude."""
        return ~(self.b > 0) | np.isnan(self.a + self.c)

    def mmax(self, rate: float, caps: Floats) -> Floats:
        """The magnitude that each cell reaches at a yearly ``rate``, up to its cap.

        Where the law is lacking, the largest observed magnitude stands in.
        """
        return np.minimum(np.where(self.lacks_law, self.largest_observed, self._uncapped_mmax(rate)), caps)

    def as_groups(self, sources: Sources) -> list[SourceGroup]:
        """The cells with their laws, by setting."""
        yearly_magnitude = self._uncapped_mmax(rate=1)
        rate = 10 ** (self.b * (yearly_magnitude - REFERENCE_MAGNITUDE))
        columns = (sources.lon, sources.lat, rate, self.b, sources.max_mag)
        return [
            SourceGroup(setting, self.nodes.grid.cell, *columns, piles_at_cap=True)[members]
            for setting, members in sources.groups.items()
        ]

    def _uncapped_mmax(self, rate: float) -> Floats:
        side = self.nodes.grid.cell * np.sqrt(np.cos(np.radians(self.nodes.lat)))  # Of a square of the cell's area.
        return expected_mmax(self.a, self.b, self.c, side, rate)


def events_within(nodes: Nodes, catalog: Catalog) -> Catalog:
    """The events that lie in one of these cells."""
    return catalog[nodes.grid.rank_among(nodes.cells, catalog.lon, catalog.lat) >= 0]


def largest_magnitudes(nodes: Nodes, catalog: Catalog) -> Floats:
    """The largest magnitude in each cell; −inf in one without events."""
    node_of_event = nodes.grid.rank_among(nodes.cells, catalog.lon, catalog.lat)
    inside = node_of_event >= 0
    largest = np.full(nodes.cells.size, -np.inf)
    np.maximum.at(largest, node_of_event[inside], catalog.magnitude[inside])
    return largest
