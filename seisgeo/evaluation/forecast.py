"""Expected numbers of events by cell and magnitude."""

from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog
from seisgeo.errors import InputError
from seisgeo.evaluation.magnitude_bins import BIN_WIDTH
from seisgeo.geometry.field import Field

MAX_BINS = 60_000_000


@dataclass(frozen=True)
class Forecast:
    """The expected number of events in each *bin*, which is one cell and one range of magnitude."""

    field: Field  # The raster that the cells belong to.
    cells: Integers  # Their numbers in it, rising.
    edges: Floats  # The lower edge of each range of magnitude. The last range has no upper edge.
    expected: Floats  # ``[cell, magnitude]``

    @classmethod
    def from_law(cls, field: Field, cells: Integers, total: Floats, b: Floats, edges: Floats) -> "Forecast":
        """Spread each cell's ``total`` from the first edge up over magnitude, by Gutenberg–Richter with its ``b``."""
        bins = cells.size * edges.size
        if bins > MAX_BINS:
            raise InputError(
                f"{cells.size:,} cells by {edges.size} magnitudes make {bins:,} bins; the limit is {MAX_BINS:,}. "
                "Use larger cells, or a smaller --extent."
            )
        # First all the events from each edge up, then only their share below the next edge.
        expected = total[:, None] * 10 ** (-b[:, None] * (edges - edges[0]))
        expected[:, :-1] *= 1 - 10 ** (-b[:, None] * np.diff(edges))
        return cls(field, cells, edges, expected)

    def bins_of(self, catalog: Catalog) -> Integers:
        """Each event's position in ``expected.ravel()``, or -1 if the forecast does not cover it."""
        cell = self.field.locate(catalog.lon, catalog.lat)
        row = np.minimum(np.searchsorted(self.cells, cell), self.cells.size - 1)
        column = np.searchsorted(self.edges, catalog.magnitude + MAGNITUDE_TOLERANCE) - 1
        is_covered = (self.cells[row] == cell) & (column >= 0)
        return np.where(is_covered, row * self.edges.size + column, -1)

    def rows_and_columns(self, bins: Integers) -> tuple[Integers, Integers]:
        """Where these bins lie in ``expected``: the row of their cell, and the column of their magnitude."""
        return np.divmod(bins, self.edges.size)

    def from_magnitude(self, min_mag: float) -> "Forecast":
        """Without the bins below a rounded magnitude. Rounded magnitudes from 5.0 up start with the bin at 4.95."""
        kept = self.edges >= min_mag - BIN_WIDTH / 2 - MAGNITUDE_TOLERANCE
        if not kept.any():
            raise InputError(f"--min-mag {min_mag:g} is above the forecast's last bin. Lower it.")
        return replace(self, edges=self.edges[kept], expected=self.expected[:, kept])

    def for_period(self, years: float, *, made_for_years: float) -> "Forecast":
        """For a period of another length, at the same yearly rates."""
        return replace(self, expected=self.expected * (years / made_for_years))

    def in_cells(self, kept: Flags) -> "Forecast":
        """With only these of its cells."""
        return self if kept.all() else replace(self, cells=self.cells[kept], expected=self.expected[kept])
