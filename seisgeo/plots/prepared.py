"""Diagnostics of preparing a catalog for a model."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import YEAR, Catalog
from seisgeo.plots.figures import panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED

_LARGEST_ALWAYS_SHOWN = 3000


def magnitude_diagnostics(catalog: Catalog, originals: Floats, historical: Flags) -> Figure:
    """The numbers of events by magnitude, as given and as prepared; and the magnitudes through time."""
    figure, (count_axes, time_axes) = panels(2, size=(5.2, 3.8))
    _draw_counts(count_axes, originals, MUTED, "as given")
    _draw_counts(count_axes, catalog.magnitude, INK, "prepared")
    count_axes.set(yscale="log", xlabel="Magnitude", ylabel="Events in each bin, and from it up")
    count_axes.legend(fontsize=8)

    years = 1970 + (catalog.time - np.datetime64("1970-01-01")) / YEAR
    for members, color, label in ((~historical, INK, "main catalog"), (historical, ACCENT, "older catalogs")):
        by_size = np.flatnonzero(members)[np.argsort(-catalog.magnitude[members], kind="stable")]
        shown = np.union1d(by_size[:_LARGEST_ALWAYS_SHOWN], by_size[thinned(by_size.size)])
        if shown.size:
            time_axes.plot(years[shown], catalog.magnitude[shown], ".", color=color, markersize=2, label=label)
    time_axes.set(xlabel="Year", ylabel="Magnitude")
    time_axes.legend(fontsize=8, loc="lower left", markerscale=4)
    return figure


def _draw_counts(axes: Axes, magnitudes: Floats, color: str, label: str) -> None:
    bins, counts = np.unique(np.floor(magnitudes * 10 + 0.501) / 10, return_counts=True)
    axes.plot(bins, counts, "o", color=color, markersize=3)
    axes.plot(bins, np.cumsum(counts[::-1])[::-1], color=color, label=label)
