"""The cells that a model of seismicity is drawn on, and those that it is fitted on."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Flags, Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.geometry import Grid


@dataclass(frozen=True)
class Patch:
    """Some cells of a grid, in rising order."""

    grid: Grid
    cells: Integers

    @property
    def areas(self) -> Floats:
        """In square degrees of arc."""
        _, lat = self.grid.centres(self.cells)
        return self.grid.cell**2 * np.cos(np.radians(lat))

    def rank_of(self, events: Catalog) -> Integers:
        """The place of each event's cell among the cells, or -1."""
        return self.grid.rank_among(self.cells, events.lon, events.lat)

    def holds(self, events: Catalog) -> Flags:
        """Which events lie in one of the cells."""
        return self.rank_of(events) >= 0


@dataclass(frozen=True)
class Canvas:
    """An array over a canvas has the cells of one patch after those of the other. The wanted cells come first."""

    patches: tuple[Patch, ...]
    fitted: Patch  # Here the model is given its weights and its total.
    is_fitted: Flags  # For each cell of the canvas.

    @classmethod
    def fitted_within(cls, wanted: Patch, is_fitted: Flags) -> "Canvas":
        """For a model that is fitted on some of the wanted cells."""
        return cls((wanted,), Patch(wanted.grid, wanted.cells[is_fitted]), is_fitted)

    @classmethod
    def fitted_apart(cls, wanted: Patch, fitted: Patch) -> "Canvas":
        """For a model that is fitted on cells of its own, and so does not depend on those that are wanted."""
        is_fitted = np.repeat([False, True], [wanted.cells.size, fitted.cells.size])
        return cls((wanted, fitted), fitted, is_fitted)

    def filled(self, values_of: Callable[[Patch], Floats]) -> Floats:
        """The values of all its patches in one array."""
        return np.concatenate([values_of(patch) for patch in self.patches])
