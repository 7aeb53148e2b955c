"""Pictures of a catalog: its events in space, time and magnitude."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Catalog, Period
from seisgeo.geometry import Extent
from seisgeo.plots.figures import label_degrees, panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED


def as_years(time: Times | np.datetime64) -> Floats:
    """Moments as years with a fraction, for an axis that must reach antiquity."""
    return np.asarray(2000 + (time - np.datetime64("2000-01-01")) / YEAR)


def draw_magnitudes(axes: Axes, magnitudes: Floats, min_mag: float | None, name: str = "minimum") -> None:
    """Counts by magnitude, with the minimum that was used."""
    tenths, counts = np.unique(np.floor((magnitudes + MAGNITUDE_TOLERANCE) * 10), return_counts=True)
    axes.semilogy(tenths / 10, np.cumsum(counts[::-1])[::-1], "s", color=MUTED, markersize=3, label="at or above")
    axes.semilogy(tenths / 10, counts, "o", color=INK, markersize=3, label="in a bin of 0.1")
    axes.set(xlabel="Magnitude", ylabel="Events", title="Counts by magnitude")
    if min_mag is not None:
        axes.axvline(min_mag, color=ACCENT, label=f"{name} {min_mag:g}")
        axes.set_title("Straight above the minimum?")
    axes.legend(fontsize=8, frameon=False, loc="upper right")


def draw_rate(axes: Axes, times: Times, period: Period) -> None:
    """The yearly rate through the period, with its mean."""
    first, last = float(as_years(period.start)), float(as_years(period.end))
    slices = int(np.clip(round(last - first), 12, 150))
    counts, edges = np.histogram(as_years(times), np.linspace(first, last, slices + 1))
    axes.stairs(counts / np.diff(edges), edges, fill=True, color=INK)
    axes.axhline(times.size / period.years, color=ACCENT, label="mean, which rates rest on")
    axes.set(xlabel="Year", ylabel="Events a year", title="Steady through the period?", xlim=(first, last))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.locator_params(axis="x", nbins=5)
    axes.legend(fontsize=8, frameon=False, loc="upper left")


def draw_history(axes: Axes, catalog: Catalog) -> None:
    """The density of events in time and magnitude."""
    years = as_years(catalog.time)
    low, high = np.floor(catalog.magnitude.min() * 10) - 0.5, np.ceil(catalog.magnitude.max() * 10) + 1
    edges = np.linspace(years.min() - 1e-3, years.max() + 1e-3, 151), np.arange(low, high) / 10
    counts = np.histogram2d(years, catalog.magnitude, edges)[0].T
    axes.pcolormesh(*edges, np.where(counts > 0, counts, np.nan), cmap="Greys", norm=LogNorm(0.1, counts.max() * 10))
    axes.set(xlabel="Year", ylabel="Magnitude")
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.locator_params(axis="x", nbins=6)


def overview(catalog: Catalog) -> Figure:
    """What to look at before trusting a catalog: where, when, how large and how deep."""
    figure, (places, history, sizes, depths) = panels(4, columns=2, size=(6, 4.2))
    box, order = Extent.around(catalog.lon, catalog.lat), np.argsort(catalog.magnitude, kind="stable")
    shown = catalog[order[np.union1d(thinned(len(catalog)), np.arange(len(catalog))[-2000:])]]
    area = np.clip(60 * 3 ** (shown.magnitude - shown.magnitude.max()), 0.6, None)
    places.scatter((shown.lon - box.west + 1e-6) % 360 + box.west, shown.lat, area, INK, alpha=0.5, linewidths=0)
    label_degrees(places, box)
    places.set_title(f"{len(catalog):,} events")
    draw_history(history, catalog)
    history.set_title("Magnitudes through time")
    draw_magnitudes(sizes, catalog.magnitude, None)
    known = catalog.depth_km[~np.isnan(catalog.depth_km)]
    if known.size:
        depths.stairs(*np.histogram(known, 70), fill=True, color=INK)
        depths.set_yscale("log")
    depths.set(xlabel="Depth, km", ylabel="Events", title=f"{len(catalog) - known.size:,} events have no depth")
    return figure
