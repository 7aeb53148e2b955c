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

_MIN_TIME_BINS = 12
_MAX_TIME_BINS = 150
_DEPTH_BINS = 70
# Margins that keep an event on the edge of a picture within it.
_MARGIN_YEARS = 1e-3
_MARGIN_DEGREES = 1e-6

_LARGEST_ALWAYS_SHOWN = 2000  # Events. The smaller ones of a large catalog are thinned.
# The areas of markers, in square points.
_LARGEST_MARKER = 60
_SMALLEST_MARKER = 0.6
_MARKER_GROWTH = 3  # For each unit of magnitude.


def as_years(time: Times | np.datetime64) -> Floats:
    """Moments as years with a fraction, for an axis that must reach antiquity."""
    return np.asarray(2000 + (time - np.datetime64("2000-01-01")) / YEAR)


def overview(catalog: Catalog) -> Figure:
    """What to look at before trusting a catalog: where, when, how large and how deep."""
    figure, (epicentres, history, magnitudes, depths) = panels(4, columns=2, size=(6, 4.2))
    _draw_epicentres(epicentres, catalog)
    draw_history(history, catalog)
    history.set_title("Magnitudes through time")
    draw_magnitudes(magnitudes, catalog.magnitude, None)
    _draw_depths(depths, catalog.depth_km)
    return figure


def draw_magnitudes(axes: Axes, magnitudes: Floats, min_mag: float | None, name: str = "minimum") -> None:
    """Counts by magnitude, with a line at ``min_mag`` that the legend calls ``name``."""
    tenths, counts = np.unique(np.floor((magnitudes + MAGNITUDE_TOLERANCE) * 10), return_counts=True)
    cumulative_counts = np.cumsum(counts[::-1])[::-1]
    axes.semilogy(tenths / 10, cumulative_counts, "s", color=MUTED, markersize=3, label="at or above")
    axes.semilogy(tenths / 10, counts, "o", color=INK, markersize=3, label="in a bin of 0.1")
    axes.set(xlabel="Magnitude", ylabel="Events", title="Counts by magnitude")
    if min_mag is not None:
        axes.axvline(min_mag, color=ACCENT, label=f"{name} {min_mag:g}")
        axes.set_title("Straight above the minimum?")
    axes.legend(fontsize=8, frameon=False, loc="upper right")


def draw_rate(axes: Axes, times: Times, period: Period) -> None:
    """The yearly rate through the period, with its mean."""
    first_year = float(as_years(period.start))
    last_year = float(as_years(period.end))
    bins = int(np.clip(round(last_year - first_year), _MIN_TIME_BINS, _MAX_TIME_BINS))
    counts, edges = np.histogram(as_years(times), np.linspace(first_year, last_year, bins + 1))
    axes.stairs(counts / np.diff(edges), edges, fill=True, color=INK)
    axes.axhline(times.size / period.years, color=ACCENT, label="mean, which rates rest on")
    axes.set(xlabel="Year", ylabel="Events a year", title="Steady through the period?", xlim=(first_year, last_year))
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.locator_params(axis="x", nbins=5)
    axes.legend(fontsize=8, frameon=False, loc="upper left")


def draw_history(axes: Axes, catalog: Catalog) -> None:
    """The density of events in time and magnitude."""
    years = as_years(catalog.time)
    year_edges = np.linspace(years.min() - _MARGIN_YEARS, years.max() + _MARGIN_YEARS, _MAX_TIME_BINS + 1)
    # The bins are centred on tenths of a magnitude.
    lowest_tenth = np.floor(catalog.magnitude.min() * 10)
    highest_tenth = np.ceil(catalog.magnitude.max() * 10)
    magnitude_edges = np.arange(lowest_tenth - 0.5, highest_tenth + 1) / 10
    counts, _, _ = np.histogram2d(years, catalog.magnitude, (year_edges, magnitude_edges))

    shades = LogNorm(0.1, counts.max() * 10)  # A decade wider each way, so that no bin is white or black.
    axes.pcolormesh(year_edges, magnitude_edges, np.where(counts > 0, counts, np.nan).T, cmap="Greys", norm=shades)
    axes.set(xlabel="Year", ylabel="Magnitude")
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.locator_params(axis="x", nbins=6)


def _draw_epicentres(axes: Axes, catalog: Catalog) -> None:
    by_magnitude = np.argsort(catalog.magnitude, kind="stable")
    largest_ranks = np.arange(len(catalog))[-_LARGEST_ALWAYS_SHOWN:]
    shown = catalog[by_magnitude[np.union1d(thinned(len(catalog)), largest_ranks)]]
    marker_areas = _LARGEST_MARKER * _MARKER_GROWTH ** (shown.magnitude - shown.magnitude.max())

    box = Extent.around(catalog.lon, catalog.lat)
    lon = (shown.lon - box.west + _MARGIN_DEGREES) % 360 + box.west  # Unbroken across the antimeridian.
    axes.scatter(lon, shown.lat, np.maximum(marker_areas, _SMALLEST_MARKER), INK, alpha=0.5, linewidths=0)
    label_degrees(axes, box)
    axes.set_title(f"{len(catalog):,} events")


def _draw_depths(axes: Axes, depths_km: Floats) -> None:
    known = depths_km[~np.isnan(depths_km)]
    if known.size:
        counts, edges = np.histogram(known, _DEPTH_BINS)
        axes.stairs(counts, edges, fill=True, color=INK)
        axes.set_yscale("log")
    axes.set(xlabel="Depth, km", ylabel="Events", title=f"{depths_km.size - known.size:,} events have no depth")
