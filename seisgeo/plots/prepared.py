"""Diagnostics of preparing a catalog for a model."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Flags, Floats
from seisgeo.catalog import YEAR, Catalog
from seisgeo.geometry import Extent
from seisgeo.plots.figures import label_degrees, panels, thinned
from seisgeo.preparation.blasts import HOURS, solar_hours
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


def blast_diagnostics(catalog: Catalog, is_blast: Flags) -> Figure:
    """The events by the hour of day, with and without the blasts; and a map of both."""
    figure, (hour_axes, map_axes) = panels(2, size=(5.2, 3.8))
    hours = solar_hours(catalog) % HOURS
    edges = np.arange(HOURS + 1)
    hour_axes.stairs(np.histogram(hours, edges)[0], edges, fill=True, color=ACCENT, label="blasts")
    hour_axes.stairs(np.histogram(hours[~is_blast], edges)[0], edges, fill=True, color=MUTED, label="earthquakes")
    hour_axes.set(xlabel="Local solar hour", ylabel="Events", xlim=(0, HOURS), xticks=edges[::3])
    hour_axes.legend(fontsize=8)

    box = Extent.around(catalog.lon, catalog.lat)
    for events, color in ((catalog[~is_blast], MUTED), (catalog[is_blast], ACCENT)):
        shown = events[thinned(len(events))]
        map_axes.plot(box.west + (shown.lon - box.west) % 360, shown.lat, ".", color=color, markersize=2)
    label_degrees(map_axes, box)
    return figure
