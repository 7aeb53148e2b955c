"""Pictures of fitted dimensions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.fractal.failure_cycle import Cycle
from seisgeo.fractal.features import SECTOR_DEGREES
from seisgeo.fractal.slopes import Slope
from seisgeo.plots.catalog import draw_magnitudes
from seisgeo.plots.figures import literal, panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED

MOST_FITS_SHOWN = 12
_LONGEST_NAME = 24  # Characters that fit over a panel.
_ROSE_POSITION = (0.05, 0.08, 0.42, 0.76)  # Left, bottom, width and height, as shares of the figure.


class LabelledFit(NamedTuple):
    """A fit, with its title and the labels of its axes."""

    name: str
    size_label: str
    measure_label: str
    fit: Slope


def slope_plots(fits: Sequence[tuple[str, str, str, Slope]], sign: int = 1) -> Figure:
    """Two panels for each ``LabelledFit``: the curve with its line, and the local slopes.

    With a ``sign`` of -1 the inverse of the measure is drawn, as for counts of boxes.
    """
    if len(fits) <= 2:
        figure, axes = panels(2 * len(fits), columns=2, size=(5, 3.8))
    else:
        figure, axes = panels(2 * len(fits), columns=4)
    for (name, size_label, measure_label, fit), curve, local_slopes in zip(fits, axes[::2], axes[1::2], strict=True):
        _draw_curve(curve, fit, sign)
        title = f"{literal(name[:_LONGEST_NAME])}: {fit.dimension:.2f} ± {fit.error:.2f}"
        curve.set(xlabel=size_label, ylabel=measure_label, title=title)
        _draw_local_slopes(local_slopes, fit, size_label)
    return figure


def _draw_curve(axes: Axes, fit: Slope, sign: int) -> None:
    not_fitted = np.isfinite(fit.lg_measure) & ~fit.used
    for shown, colour in ((not_fitted, MUTED), (fit.used, INK)):
        axes.loglog(fit.sizes[shown], 10 ** (sign * fit.lg_measure[shown]), "o", color=colour, markersize=4)
    lg_sizes = np.log10(fit.sizes[fit.used])
    lg_line = fit.lg_measure[fit.used].mean() + fit.dimension * (lg_sizes - lg_sizes.mean())
    axes.plot(10**lg_sizes, 10 ** (sign * lg_line), color=ACCENT)


def _draw_local_slopes(axes: Axes, fit: Slope, size_label: str) -> None:
    sizes, slopes = fit.local
    known = np.isfinite(slopes)
    axes.semilogx(sizes[known], slopes[known], "o-", color=INK, markersize=3, linewidth=0.8)
    axes.axvspan(fit.min_size, fit.max_size, color=MUTED, alpha=0.25)
    axes.plot([fit.min_size, fit.max_size], [fit.dimension, fit.dimension], color=ACCENT)
    title = f"Fitted from {fit.min_size:.3g} to {fit.max_size:.4g}"
    if not fit.straight:
        title += "; not straight"
    top = max(2.2, fit.dimension + 0.7)  # A plane's 2 is always in view.
    axes.set(xlabel=size_label, ylabel="Local slope", title=title, ylim=(-0.05, top))


def dq_plot(fits: Sequence[Slope]) -> Figure:
    """D_q with its error against q, from the fits of q = 0, 1, 2…"""
    figure, (axes,) = panels(1, size=(6, 4.2))
    dimensions = [fit.dimension for fit in fits]
    errors = [fit.error for fit in fits]
    axes.errorbar(np.arange(len(fits)), dimensions, errors, fmt="o-", color=INK, capsize=3)
    axes.set(xlabel="q", ylabel="D_q", title="Level for an even set, falling for a multifractal", ylim=(0, None))
    return figure


def fault_statistics(km_by_strike: Floats, lengths_km: Floats) -> Figure:
    """A rose diagram of the traces, and the number of features above each length."""
    figure, (replaced_by_rose, lengths) = panels(2, size=(5.5, 4.8))
    rose = figure.add_axes(_ROSE_POSITION, projection="polar", theta_direction=-1, theta_offset=np.pi / 2)
    replaced_by_rose.remove()
    middles = np.radians(np.arange(SECTOR_DEGREES / 2, 360, SECTOR_DEGREES))
    both_directions = np.tile(km_by_strike, 2)
    rose.bar(middles, both_directions, np.radians(SECTOR_DEGREES), color=INK, edgecolor="white")
    rose.set_title("Strike, by km of trace", pad=14)
    rose.tick_params(axis="y", labelsize=7, labelcolor=ACCENT)

    longest_first = np.sort(lengths_km)[::-1]
    lengths.loglog(longest_first, np.arange(longest_first.size) + 1, ".", color=INK, markersize=3)
    title = f"Median length {np.median(lengths_km):.3g} km"
    lengths.set(xlabel="Length, km", ylabel="Features at least so long", title=title)
    return figure


def comparison_plots(d0: Floats, others: Mapping[str, Floats]) -> Figure:
    """D0 of the faults against other maps, cell by cell, with the line on which they are equal."""
    figure, all_axes = panels(len(others), size=(5, 4.6))
    shown = thinned(d0.size)
    for axes, (name, values) in zip(all_axes, others.items(), strict=True):
        axes.plot(values[shown], d0[shown], ".", color=INK, markersize=3, alpha=0.4)
        axes.plot([0.5, 2.5], [0.5, 2.5], color=ACCENT, linewidth=1)
        axes.set(xlabel=name, ylabel="D0 of the faults", title=f"D0 against {name}")
    return figure


def cycle_diagnostics(cycle: Cycle, *, alpha: float, pairs: Slope | None, magnitudes: Floats, mc: float) -> Figure:
    """Completeness, the local slopes of the whole map's ``pairs``, the spread of τ0, and d against α·b."""
    figure, (completeness, local_slopes, histogram, scatter) = panels(4, columns=2, size=(5.5, 4))
    draw_magnitudes(completeness, magnitudes, mc)
    if pairs:
        _draw_local_slopes(local_slopes, pairs, "Distance of pairs in the whole map, km")

    cells, edges = np.histogram(np.log10(cycle.tau0[cycle.estimated]), bins=40)
    histogram.stairs(cells, edges, fill=True, color=INK)
    histogram.set(xlabel="lg τ0, years", ylabel="Cells", title=f"Median τ0 {np.nanmedian(cycle.tau0):,.0f} years")

    shown = thinned(cycle.d.size)
    scatter.plot(alpha * cycle.b[shown], cycle.d[shown], ".", color=INK, markersize=3, alpha=0.4)
    scatter.plot([0.5, 3], [0.5, 3], color=ACCENT, linewidth=1)
    scatter.set(xlabel="α·b", ylabel="d", title="q is 0 on the line")
    return figure
