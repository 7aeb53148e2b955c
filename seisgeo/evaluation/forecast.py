"""Expected numbers of events by cell and magnitude."""

from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field

MAX_BINS = 60_000_000


@dataclass(frozen=True)
class Forecast:
    """``expected`` is ``[cell, magnitude]`` for the ``cells`` of ``field``.

    The last bin of magnitude has no upper edge.
    """

    field: Field
    cells: Integers
    edges: Floats
    expected: Floats

    @classmethod
    def from_law(cls, field: Field, cells: Integers, total: Floats, b: Floats, edges: Floats) -> "Forecast":
        """By Gutenberg–Richter, from each cell's ``total`` above the first edge."""
        if cells.size * edges.size > MAX_BINS:
            raise InputError(
                f"{cells.size:,} cells by {edges.size} magnitudes make {cells.size * edges.size:,} bins; the limit is "
                f"{MAX_BINS:,}. Use larger cells, or a smaller --extent."
            )
        expected = total[:, None] * 10 ** (-b[:, None] * (edges - edges[0]))
        expected[:, :-1] *= 1 - 10 ** (-b[:, None] * np.diff(edges))
        return cls(field, cells, edges, expected)

    def bins_of(self, catalog: Catalog) -> Integers:
        """Each event's position in ``expected.ravel()``, or -1 if the forecast does not cover it."""
        cell = self.field.locate(catalog.lon, catalog.lat)
        row = np.minimum(np.searchsorted(self.cells, cell), self.cells.size - 1)
        column = np.searchsorted(self.edges, catalog.magnitude + MAGNITUDE_TOLERANCE) - 1
        return np.where((self.cells[row] == cell) & (column >= 0), row * self.edges.size + column, -1)
