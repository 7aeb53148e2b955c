"""Pictures of the control parameter and of waiting times."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog
from seisgeo.dynamics import Level
from seisgeo.plots.catalog import as_years
from seisgeo.plots.figures import panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND

Curves = Mapping[tuple[float, float], Floats]  # Sorted values, by the side of the cells and the threshold.


def control_plot(times: Times, log_eta: Floats, mean: Floats, levels: Sequence[Level], strong: Catalog) -> Figure:
    """lg η with its moving mean, its stable levels and the strong events."""
    figure, (axes,) = panels(1, size=(12, 5))
    years, shown = as_years(times), thinned(times.size)
    axes.plot(years[shown], log_eta[shown], ".", color=MUTED, markersize=1.5, alpha=0.5, label="events")
    axes.plot(years, mean, color=INK, linewidth=0.8, label="moving mean")
    for k, own in enumerate(level for level in levels if level.stable):
        axes.plot(
            as_years(np.array([own.start, own.end])),
            [own.log_eta] * 2,
            color=SECOND,
            linewidth=2.5,
            label=None if k else "stable level",
        )
    for year, magnitude in zip(as_years(strong.time), strong.magnitude, strict=True):
        axes.axvline(year, color=ACCENT, linewidth=0.8)
        axes.text(
            year,
            0.98,
            f"M {magnitude:.1f}",
            color=ACCENT,
            rotation=90,
            ha="right",
            va="top",
            fontsize=8,
            transform=axes.get_xaxis_transform(),
        )
    axes.set(xlabel="Year", ylabel="lg η (days, degrees)", title="The control parameter")
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.legend(loc="lower left", fontsize=9, markerscale=5)
    return figure


def log_density(values: Floats) -> tuple[Floats, Floats]:
    """The centres of the filled bins, four a decade, and the density in each."""
    bins, counts = np.unique(np.floor(4 * np.log10(values)), return_counts=True)
    return 10 ** ((bins + 0.5) / 4), counts / values.size / (10 ** ((bins + 1) / 4) - 10 ** (bins / 4))


def waiting_plots(waits: Curves, scaled: Curves, distance: float) -> Figure:
    """The densities before and after rescaling, and the cumulative shares, which hide less."""
    figure, (before, after, shares) = panels(3, size=(5, 4.4))
    for (key, days), colour in zip(waits.items(), colormaps["viridis"](np.linspace(0, 0.9, len(waits))), strict=True):
        before.loglog(*log_density(days), color=colour, linewidth=1, label=f"{key[0]:g}°, M ≥ {key[1]:g}")
        after.loglog(*log_density(scaled[key]), color=colour, linewidth=1)
        shown = thinned(days.size, 500)
        shares.semilogx(scaled[key][shown], shown / days.size, color=colour, linewidth=1)
    rescaled = "x = T·L^C·10^(B(5 − M))"
    before.set(xlabel="Waiting time T, days", ylabel="Density", title="As they are")
    before.legend(fontsize=7, frameon=False, loc="lower left")
    after.set(xlabel=rescaled, ylabel="Density", title="Rescaled")
    shares.set(xlabel=rescaled, ylabel="Cumulative share", title=f"Mean distance {distance:.2f}")
    return figure
