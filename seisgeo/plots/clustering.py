"""Diagnostics of declustering."""

import numpy as np
from matplotlib.figure import Figure

from seisgeo.arrays import Flags, Times
from seisgeo.clustering import Proximity, Threshold
from seisgeo.plots.catalog import as_years
from seisgeo.plots.figures import panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND

_ETA = "lg η (days, km)"


def eta_plot(proximity: Proximity, threshold: Threshold | None, log_eta0: float) -> Figure:
    """The distribution of lg η, and its parts if η0 was estimated."""
    known = proximity.log_eta[proximity.neighbour >= 0]
    figure, axes = panels(2 if threshold else 1, size=(6, 4.2))
    axes[0].stairs(*np.histogram(known, 60, density=True), fill=True, color=MUTED, alpha=0.6, label="all events")
    axes[0].set(xlabel=_ETA, ylabel="Density", title="Distance to the nearest neighbour")
    if threshold:
        grid, k, step = threshold.grid, threshold.k, threshold.grid[1] - threshold.grid[0]
        clustered = threshold.real - k * threshold.random
        axes[0].plot(grid, k * threshold.random, color=INK, label=f"random, k = {k:.2f}")
        axes[1].plot(grid, np.cumsum(threshold.random) * step, color=INK, label="random events below")
        if k < 1:
            axes[0].plot(grid, np.maximum(clustered, 0), color=SECOND, label="clustered")
            axes[1].plot(grid, 1 - np.cumsum(clustered) * step / (1 - k), color=SECOND, label="clustered events above")
        axes[1].set(xlabel=_ETA, ylabel="Share", title="Events on the wrong side", ylim=(0, 1.02))
    for own in axes:
        own.axvline(log_eta0, color=ACCENT, label=f"lg η0 = {log_eta0:g}")
        own.legend(fontsize=8, frameon=False, loc="best")
    return figure


def time_distance_plot(proximity: Proximity, log_eta0: float) -> Figure:
    """The density of rescaled times and distances, with the line η = η0."""
    known = proximity.neighbour >= 0
    figure, (axes,) = panels(1, size=(7, 5.5))
    bins = int(np.clip(np.sqrt(known.sum()), 20, 110))
    counts, times, distances = np.histogram2d(proximity.log_time[known], proximity.log_distance[known], bins)
    mesh = axes.pcolormesh(times, distances, np.where(counts > 0, counts, np.nan).T, cmap="viridis_r")
    axes.plot(times, log_eta0 - times, color=ACCENT, scaley=False)
    axes.set(xlabel="lg T, rescaled days", ylabel="lg R, rescaled km", title="Clustered events lie below the line")
    figure.colorbar(mesh, ax=axes, label="Events")
    return figure


def counts_plot(times: Times, background: Flags) -> Figure:
    """Cumulative counts; that of a steady background is straight."""
    figure, (axes,) = panels(1, size=(7, 4.5))
    for own, colour, name in ((times, MUTED, "all"), (times[background], INK, "background")):
        shown = np.append(thinned(own.size, 4000), own.size - 1)
        axes.plot(as_years(own[shown]), (shown + 1) / own.size, color=colour, label=f"{name}: {own.size:,}")
    axes.set(xlabel="Year", ylabel="Share of the events so far", title="Is the background steady?")
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.legend(frameon=False, loc="upper left")
    return figure
