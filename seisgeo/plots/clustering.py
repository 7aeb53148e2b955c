"""Diagnostics of declustering."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Flags, Floats, Times
from seisgeo.clustering import Threshold
from seisgeo.plots.catalog import as_years
from seisgeo.plots.figures import panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND

_ETA_LABEL = "lg η (days, km)"
_POINTS_ON_A_CURVE = 4000


def eta_distribution(log_eta: Floats, log_eta0: float, threshold: Threshold | None) -> Figure:
    """The distribution of lg η, in which NaN is ignored. If η0 was estimated, also the parts that it came from."""
    figure, all_axes = panels(2 if threshold else 1, size=(6, 4.2))
    densities = all_axes[0]
    heights, edges = np.histogram(log_eta[~np.isnan(log_eta)], bins=60, density=True)
    densities.stairs(heights, edges, fill=True, color=MUTED, alpha=0.6, label="all events")
    densities.set(xlabel=_ETA_LABEL, ylabel="Density", title="Distance to the nearest neighbour")
    if threshold:
        _draw_mixture(densities, all_axes[1], threshold)
    for axes in all_axes:
        axes.axvline(log_eta0, color=ACCENT, label=f"lg η0 = {log_eta0:g}")
        axes.legend(fontsize=8, frameon=False, loc="best")
    return figure


def _draw_mixture(densities: Axes, errors: Axes, threshold: Threshold) -> None:
    """The random and the clustered part, and the share of each that a threshold would put on the wrong side."""
    grid = threshold.grid
    step = grid[1] - grid[0]
    k = threshold.k
    densities.plot(grid, k * threshold.random, color=INK, label=f"random, k = {k:.2f}")
    errors.plot(grid, np.cumsum(threshold.random) * step, color=INK, label="random events below")
    if k < 1:
        clustered = threshold.real - k * threshold.random
        densities.plot(grid, np.maximum(clustered, 0), color=SECOND, label="clustered")
        errors.plot(grid, 1 - np.cumsum(clustered) * step / (1 - k), color=SECOND, label="clustered events above")
    errors.set(xlabel=_ETA_LABEL, ylabel="Share", title="Events on the wrong side", ylim=(0, 1.02))


def time_against_distance(log_time: Floats, log_distance: Floats, log_eta0: float) -> Figure:
    """The density of the rescaled times and distances, in which NaN is ignored, with the line η = η0."""
    figure, (axes,) = panels(1, size=(7, 5.5))
    has_neighbour = ~np.isnan(log_time)
    bins = int(np.clip(np.sqrt(has_neighbour.sum()), 20, 110))
    counts, time_edges, distance_edges = np.histogram2d(log_time[has_neighbour], log_distance[has_neighbour], bins)
    mesh = axes.pcolormesh(time_edges, distance_edges, np.where(counts > 0, counts, np.nan).T, cmap="viridis_r")
    axes.plot(time_edges, log_eta0 - time_edges, color=ACCENT, scaley=False)
    axes.set(xlabel="lg T, rescaled days", ylabel="lg R, rescaled km", title="Clustered events lie below the line")
    figure.colorbar(mesh, ax=axes, label="Events")
    return figure


def cumulative_counts(times: Times, is_background: Flags) -> Figure:
    """How all events and the background add up through time. A steady background gives a straight line."""
    figure, (axes,) = panels(1, size=(7, 4.5))
    _draw_share_so_far(axes, times, "all", MUTED)
    _draw_share_so_far(axes, times[is_background], "background", INK)
    axes.set(xlabel="Year", ylabel="Share of the events so far", title="Is the background steady?")
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.legend(frameon=False, loc="upper left")
    return figure


def _draw_share_so_far(axes: Axes, times: Times, name: str, colour: str) -> None:
    last = times.size - 1
    shown = np.append(thinned(times.size, _POINTS_ON_A_CURVE), last)
    axes.plot(as_years(times[shown]), (shown + 1) / times.size, color=colour, label=f"{name}: {times.size:,}")
