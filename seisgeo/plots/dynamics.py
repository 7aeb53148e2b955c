"""Pictures of the control parameter and of waiting times."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog
from seisgeo.dynamics import Level
from seisgeo.dynamics.waiting import Curve, log_density
from seisgeo.plots.catalog import as_years
from seisgeo.plots.figures import panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND

_POINTS_PER_CURVE = 500


def eta_through_time(
    times: Times, log_eta: Floats, moving_mean: Floats, levels: Sequence[Level], strong: Catalog
) -> Figure:
    """lg η with its moving mean, its stable levels and the strong events."""
    figure, (axes,) = panels(1, size=(12, 5))
    years = as_years(times)
    shown = thinned(times.size)
    axes.plot(years[shown], log_eta[shown], ".", color=MUTED, markersize=1.5, alpha=0.5, label="events")
    axes.plot(years, moving_mean, color=INK, linewidth=0.8, label="moving mean")
    _draw_stable_levels(axes, levels)
    _mark_events(axes, strong)
    axes.set(xlabel="Year", ylabel="lg η (days, degrees)", title="The control parameter")
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.legend(loc="lower left", fontsize=9, markerscale=5)
    return figure


def _draw_stable_levels(axes: Axes, levels: Sequence[Level]) -> None:
    stable = [level for level in levels if level.stable]
    for level in stable:
        ends = as_years(np.array([level.start, level.end]))
        label = "stable level" if level is stable[0] else None
        axes.plot(ends, [level.log_eta, level.log_eta], color=SECOND, linewidth=2.5, label=label)


def _mark_events(axes: Axes, events: Catalog) -> None:
    """A vertical line for each, with its magnitude at the top."""
    for year, magnitude in zip(as_years(events.time), events.magnitude, strict=True):
        axes.axvline(year, color=ACCENT, linewidth=0.8)
        axes.text(
            x=year,
            y=0.98,
            s=f"M {magnitude:.1f}",
            color=ACCENT,
            rotation=90,
            ha="right",
            va="top",
            fontsize=8,
            transform=axes.get_xaxis_transform(),
        )


def waiting_time_collapse(
    waits: Mapping[Curve, Floats], rescaled: Mapping[Curve, Floats], mean_distance: float
) -> Figure:
    """The densities of sorted waiting times before and after rescaling, and the cumulative shares, which hide less."""
    figure, (before_axes, after_axes, share_axes) = panels(3, size=(5, 4.4))
    colours = colormaps["viridis"](np.linspace(0, 0.9, len(waits)))
    for (curve, days), colour in zip(waits.items(), colours, strict=True):
        label = f"{curve.side:g}°, M ≥ {curve.threshold:g}"
        before_axes.loglog(*log_density(days), color=colour, linewidth=1, label=label)
        after_axes.loglog(*log_density(rescaled[curve]), color=colour, linewidth=1)
        ranks = thinned(days.size, _POINTS_PER_CURVE)
        share_axes.semilogx(rescaled[curve][ranks], ranks / days.size, color=colour, linewidth=1)
    rescaled_label = "x = T·L^C·10^(B(5 − M))"
    before_axes.set(xlabel="Waiting time T, days", ylabel="Density", title="As they are")
    before_axes.legend(fontsize=7, frameon=False, loc="lower left")
    after_axes.set(xlabel=rescaled_label, ylabel="Density", title="Rescaled")
    share_axes.set(xlabel=rescaled_label, ylabel="Cumulative share", title=f"Mean distance {mean_distance:.2f}")
    return figure
