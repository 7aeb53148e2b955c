"""The part of the Earth that a run is about."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import Extent, Grid
from seisgeo.geometry.region import Region
from seisgeo.geometry.touching import touched_by

# Ours: the events that stand for a map cut from a worldwide catalog lie so near to it, and are at least so many.
_SURROUNDINGS_KM = 200
_MIN_TYPICAL_EVENTS = 300


@dataclass(frozen=True)
class Area:
    """What ``--region`` and ``--extent`` ask for. With neither, it is everywhere."""

    region: Region | None = None
    extent: Extent | None = None

    @property
    def box(self) -> Extent | None:
        """The extent, else the box round the region."""
        return self.extent or (self.region.extent if self.region else None)

    def contains(self, lon: Floats, lat: Floats) -> Flags:
        """Which points lie within both the region and the extent."""
        inside = self.extent.contains(lon, lat) if self.extent else np.ones(lon.size, bool)
        if self.region:
            inside[inside] = self.region.contains(lon[inside], lat[inside])
        return inside

    def takes(self, raster: Field, cells: Integers) -> Flags:
        """Which of a given raster's cells the region touches, among those whose centres lie within the extent."""
        taken = self.extent.contains(*raster.points(cells)) if self.extent else np.ones(cells.size, bool)
        if self.region:
            taken[taken] = touched_by(self.region, raster, cells[taken])
        return taken

    def grid(self, cell: float, catalog: Catalog) -> Grid:
        """The grid over the extent, else round the region, else round the events."""
        if box := self.box:
            return Grid.over(box, cell)
        return Grid.over(Extent.around(catalog.lon, catalog.lat), cell, closed=True)

    def typical_events(self, catalog: Catalog) -> Catalog:
        """The events to derive defaults from: all of them, but of a worldwide catalog those round a small area."""
        box = self.box
        if box is None or not len(catalog):
            return catalog
        covered = Extent.around(catalog.lon, catalog.lat)
        is_worldwide = covered.east - covered.west > 180
        near = box.widened(_SURROUNDINGS_KM).contains(catalog.lon, catalog.lat)
        return catalog[near] if is_worldwide and _MIN_TYPICAL_EVENTS <= near.sum() < near.size / 2 else catalog


EVERYWHERE = Area()
