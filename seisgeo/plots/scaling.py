"""Diagnostics of the Unified Scaling Law."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.geometry.sphere import degrees_in_words
from seisgeo.plots.catalog import as_years, draw_magnitudes, draw_rate
from seisgeo.plots.figures import literal, new_figure, panels
from seisgeo.products.palette import ACCENT, INK
from seisgeo.scaling import UsleFit, UsleMethod


def draw_window(axes: Axes, fit: UsleFit, node: int, method: UsleMethod, years: float) -> None:
    """One node's N_ji against L, with the fitted law as lines and the rejected values as crosses."""
    assert fit.values is not None
    assert fit.used is not None
    assert fit.expected is not None
    bins = np.flatnonzero(fit.values[node, :, 0] > 0)
    for j, colour in zip(bins.tolist(), colormaps["viridis"](np.linspace(0, 0.85, bins.size)), strict=True):
        rates, used = fit.values[node, j] / years, fit.used[node, j] >= 0.5
        label = f"M {method.mag_edges[j]:g}–{method.mag_edges[j + 1]:g}"
        axes.plot(method.sides[used], rates[used], "o", color=colour, markersize=5, label=label)
        axes.plot(method.sides[~used & (rates > 0)], rates[~used & (rates > 0)], "x", color=colour)
        if used.any():
            axes.plot(method.sides, fit.expected[node, j] / years, color=colour, linewidth=1)
    axes.set(xscale="log", yscale="log", xlabel="Side of the cell L, degrees (× not fitted)", ylabel="N(M, L) a year")
    axes.set_xticks(method.sides, [f"{side:.2g}" for side in method.sides])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.legend(fontsize=7, frameon=False, loc="upper left", ncols=1 + bins.size // 5)


def usle_diagnostics(
    *,
    magnitudes: Floats,
    selected: Catalog,
    period: Period,
    method: UsleMethod,
    fit: UsleFit,
    examples: UsleFit,
    places: Sequence[tuple[str, float, float]],
) -> Figure:
    """The catalog's completeness, the fits at ``places`` (name, longitude, latitude), and the maps' histograms."""
    figure = new_figure(13, 10.5)
    spacing = {"left": 0.07, "right": 0.98, "top": 0.96, "bottom": 0.06, "hspace": 0.5, "wspace": 0.27}
    rows = figure.add_gridspec(3, 3, height_ratios=(1, 1.3, 0.8), **spacing)
    draw_magnitudes(figure.add_subplot(rows[0, 0]), magnitudes, method.mag_edges[0])
    draw_rate(figure.add_subplot(rows[0, 1:]), selected.time, period)
    for node, (name, lon, lat) in enumerate(places):
        axes = figure.add_subplot(rows[1, node])
        draw_window(axes, examples, node, method, period.years)
        coefficients = f"A {examples.a[node]:.2f}, B {examples.b[node]:.2f}, C {examples.c[node]:.2f}"
        axes.set_title(
            f"{name}: {degrees_in_words(lat, 'N', 'S')} {degrees_in_words(lon, 'E', 'W')}\n{coefficients}", fontsize=11
        )
    for column, (name, values) in enumerate(zip("ABC", (fit.a, fit.b, fit.c), strict=True)):
        axes, known = figure.add_subplot(rows[2, column]), values[fit.estimated]
        axes.stairs(*np.histogram(known, 40), fill=True, color=INK)
        axes.axvline(np.median(known), color=ACCENT)
        axes.set(xlabel=name, ylabel="Cells", title=f"{name}: median {np.median(known):.2f}")
    return figure


def site_fits(names: Sequence[str], fit: UsleFit, method: UsleMethod, years: float) -> Figure:
    """N_ji at the first 24 sites that have a fit."""
    shown = np.flatnonzero(fit.estimated)[:24].tolist()
    figure, panes = panels(len(shown), size=(4.8, 4))
    for axes, site in zip(panes, shown, strict=True):
        draw_window(axes, fit, site, method, years)
        axes.set_title(
            f"{literal(names[site][:20])}: A {fit.a[site]:.2f}, B {fit.b[site]:.2f}, C {fit.c[site]:.2f}", fontsize=10
        )
    return figure


def site_histories(names: Sequence[str], spans: Sequence[Period], history: Floats) -> Figure:
    """A, B and C of the first eight sites through time, and against each other.

    ``history`` is ``[span, figure, site]``.
    """
    figure, panes = panels(6)
    years = as_years(np.array([span.end for span in spans]))
    for number, site in enumerate(np.flatnonzero(np.isfinite(history[:, 0]).any(axis=0))[:8].tolist()):
        own, colour = history[:, :, site].T, colormaps["tab10"](number)
        for k, (first, second) in enumerate(((0, 1), (0, 2), (1, 2))):
            panes[k].errorbar(
                years, own[k], own[k + 3], color=colour, elinewidth=0.5, label=" " + literal(names[site][:24])
            )
            panes[k].set(xlabel="End of the span", ylabel="ABC"[k])
            panes[k].locator_params(axis="x", nbins=5)
            panes[k + 3].plot(own[first], own[second], ".-", color=colour, linewidth=0.6)
            panes[k + 3].set(xlabel="ABC"[first], ylabel="ABC"[second])
    panes[0].legend(fontsize=7, frameon=False)
    return figure
