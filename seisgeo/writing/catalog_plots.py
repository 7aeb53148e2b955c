"""Panels that show a catalog's completeness in magnitude and in time."""

import numpy as np
from matplotlib.axes import Axes

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import MAGNITUDE_TOLERANCE, YEAR, Period
from seisgeo.writing.figures import ACCENT, INK, MUTED


def as_years(time: Times | np.datetime64) -> Floats:
    """Moments as years with a fraction, for an axis that must reach antiquity."""
    return np.asarray(2000 + (time - np.datetime64("2000-01-01")) / YEAR)


def draw_magnitudes(axes: Axes, magnitudes: Floats, min_mag: float) -> None:
    """Counts by magnitude, with the minimum that was used."""
    tenths, counts = np.unique(np.floor((magnitudes + MAGNITUDE_TOLERANCE) * 10), return_counts=True)
    axes.semilogy(tenths / 10, np.cumsum(counts[::-1])[::-1], "s", color=MUTED, markersize=3, label="at or above")
    axes.semilogy(tenths / 10, counts, "o", color=INK, markersize=3, label="in a bin of 0.1")
    axes.axvline(min_mag, color=ACCENT, label=f"minimum {min_mag:g}")
    axes.set(xlabel="Magnitude", ylabel="Events", title="Straight above the minimum?")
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
