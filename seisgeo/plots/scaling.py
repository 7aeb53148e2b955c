"""Diagnostics of the Unified Scaling Law."""

from collections.abc import Sequence
from itertools import combinations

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
from seisgeo.scaling.history import UsleHistory

_SHARE_OF_TURNS_IF_FITTED = 0.5  # A value is drawn as fitted if at least this share of the turns used it.
_MOST_SITES_WITH_FITS = 24
_MOST_SITES_WITH_HISTORIES = 8
_LONGEST_NAME_IN_TITLE = 20
_LONGEST_NAME_IN_LEGEND = 24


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
    """Three rows: the catalog's completeness, the fits in three windows, and the histograms of the maps.

    ``examples`` has the fits at ``places``, each of which is a name, a longitude and a latitude.
    """
    figure = new_figure(13, 10.5)
    spacing = {"left": 0.07, "right": 0.98, "top": 0.96, "bottom": 0.06, "hspace": 0.5, "wspace": 0.27}
    layout = figure.add_gridspec(3, 3, height_ratios=(1, 1.3, 0.8), **spacing)
    catalog_row, window_row, histogram_row = range(3)

    draw_magnitudes(figure.add_subplot(layout[catalog_row, 0]), magnitudes, method.mag_edges[0])
    draw_rate(figure.add_subplot(layout[catalog_row, 1:]), selected.time, period)
    for node, (name, lon, lat) in enumerate(places):
        axes = figure.add_subplot(layout[window_row, node])
        _draw_window(axes, examples, node, method, period.years)
        position = f"{degrees_in_words(lat, 'N', 'S')} {degrees_in_words(lon, 'E', 'W')}"
        axes.set_title(f"{name}: {position}\n{_coefficients_in_words(examples, node)}", fontsize=11)
    for column, (name, values) in enumerate({"A": fit.a, "B": fit.b, "C": fit.c}.items()):
        _draw_histogram(figure.add_subplot(layout[histogram_row, column]), name, values[fit.estimated])
    return figure


def site_fits(names: Sequence[str], fit: UsleFit, method: UsleMethod, years: float) -> Figure:
    """N_ji at the first 24 sites that have a fit."""
    shown = np.flatnonzero(fit.estimated)[:_MOST_SITES_WITH_FITS].tolist()
    figure, all_axes = panels(len(shown), size=(4.8, 4))
    for axes, site in zip(all_axes, shown, strict=True):
        _draw_window(axes, fit, site, method, years)
        name = literal(names[site][:_LONGEST_NAME_IN_TITLE])
        axes.set_title(f"{name}: {_coefficients_in_words(fit, site)}", fontsize=10)
    return figure


def site_histories(names: Sequence[str], history: UsleHistory) -> Figure:
    """A, B and C of the first eight sites: through time in the upper row, and against each other in the lower."""
    figure, all_axes = panels(6)
    upper_row, lower_row = all_axes[:3], all_axes[3:]
    years = as_years(np.array([span.end for span in history.spans]))
    values = {"A": history.a, "B": history.b, "C": history.c}
    errors = {"A": history.a_error, "B": history.b_error, "C": history.c_error}
    shown = np.flatnonzero(history.estimated.any(axis=0))[:_MOST_SITES_WITH_HISTORIES].tolist()
    colours = {site: colormaps["tab10"](number) for number, site in enumerate(shown)}

    for axes, name in zip(upper_row, values, strict=True):
        for site, colour in colours.items():
            # The space keeps a name that starts with _ in the legend.
            label = " " + literal(names[site][:_LONGEST_NAME_IN_LEGEND])
            axes.errorbar(
                years, values[name][:, site], errors[name][:, site], color=colour, elinewidth=0.5, label=label
            )
        axes.set(xlabel="End of the span", ylabel=name)
        axes.locator_params(axis="x", nbins=5)
    upper_row[0].legend(fontsize=7, frameon=False)

    for axes, (x_name, y_name) in zip(lower_row, combinations(values, 2), strict=True):
        for site, colour in colours.items():
            axes.plot(values[x_name][:, site], values[y_name][:, site], ".-", color=colour, linewidth=0.6)
        axes.set(xlabel=x_name, ylabel=y_name)
    return figure


def _draw_window(axes: Axes, fit: UsleFit, node: int, method: UsleMethod, years: float) -> None:
    """One node's N_ji against L, with the fitted law as lines and the rejected values as crosses."""
    assert fit.values is not None
    assert fit.used is not None
    assert fit.expected is not None
    events_by_bin = fit.values[node, :, 0]
    bins = np.flatnonzero(events_by_bin > 0)
    for j, colour in zip(bins.tolist(), colormaps["viridis"](np.linspace(0, 0.85, bins.size)), strict=True):
        rates = fit.values[node, j] / years
        fitted = fit.used[node, j] >= _SHARE_OF_TURNS_IF_FITTED
        rejected = ~fitted & (rates > 0)
        label = f"M {method.mag_edges[j]:g}–{method.mag_edges[j + 1]:g}"
        axes.plot(method.sides[fitted], rates[fitted], "o", color=colour, markersize=5, label=label)
        axes.plot(method.sides[rejected], rates[rejected], "x", color=colour)
        if fitted.any():
            axes.plot(method.sides, fit.expected[node, j] / years, color=colour, linewidth=1)
    axes.set(xscale="log", yscale="log", xlabel="Side of the cell L, degrees (× not fitted)", ylabel="N(M, L) a year")
    axes.set_xticks(method.sides, [f"{side:.2g}" for side in method.sides])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.legend(fontsize=7, frameon=False, loc="upper left", ncols=1 + bins.size // 5)


def _draw_histogram(axes: Axes, name: str, estimates: Floats) -> None:
    median = np.median(estimates)
    axes.stairs(*np.histogram(estimates, bins=40), fill=True, color=INK)
    axes.axvline(median, color=ACCENT)
    axes.set(xlabel=name, ylabel="Cells", title=f"{name}: median {median:.2f}")


def _coefficients_in_words(fit: UsleFit, node: int) -> str:
    return f"A {fit.a[node]:.2f}, B {fit.b[node]:.2f}, C {fit.c[node]:.2f}"
