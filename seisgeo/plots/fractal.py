"""Pictures of fitted dimensions."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.fractal.failure_cycle import Cycle
from seisgeo.fractal.slopes import Slope
from seisgeo.plots.catalog import draw_magnitudes
from seisgeo.plots.figures import literal, panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED


def slope_plots(fits: Sequence[tuple[str, str, str, Slope]], sign: int = 1) -> Figure:
    """For each name, label of size, label of measure and fit: the curve with its line, and the local slopes.

    With a ``sign`` of -1 the inverse of the measure is drawn, as for counts of boxes.
    """
    figure, axes = panels(
        2 * len(fits), columns=2 if len(fits) < 3 else 4, size=(5, 3.8) if len(fits) < 3 else (4.3, 3.5)
    )
    for k, (name, size_label, measure_label, fit) in enumerate(fits):
        curve, known = axes[2 * k], np.isfinite(fit.lg_measure)
        for shown, colour in ((known & ~fit.used, MUTED), (fit.used, INK)):
            curve.loglog(fit.sizes[shown], 10 ** (sign * fit.lg_measure[shown]), "o", color=colour, markersize=4)
        lg = np.log10(fit.sizes[fit.used])
        curve.plot(
            10**lg, 10 ** (sign * (fit.lg_measure[fit.used].mean() + fit.dimension * (lg - lg.mean()))), color=ACCENT
        )
        curve.set(
            xlabel=size_label,
            ylabel=measure_label,
            title=f"{literal(name[:24])}: {fit.dimension:.2f} ± {fit.error:.2f}",
        )
        _draw_local(axes[2 * k + 1], fit, size_label)
    return figure


def _draw_local(axes: Axes, fit: Slope, size_label: str) -> None:
    sizes, slopes = fit.local
    axes.semilogx(sizes[np.isfinite(slopes)], slopes[np.isfinite(slopes)], "o-", color=INK, markersize=3, linewidth=0.8)
    axes.axvspan(fit.min_size, fit.max_size, color=MUTED, alpha=0.25)
    axes.plot([fit.min_size, fit.max_size], [fit.dimension] * 2, color=ACCENT)
    title = f"Fitted from {fit.min_size:.3g} to {fit.max_size:.4g}" + ("" if fit.straight else "; not straight")
    axes.set(xlabel=size_label, ylabel="Local slope", title=title, ylim=(-0.05, max(2.2, fit.dimension + 0.7)))


def dq_plot(curve: Floats) -> Figure:
    """From rows of q, D_q and its error."""
    figure, (axes,) = panels(1, size=(6, 4.2))
    axes.errorbar(curve[:, 0], curve[:, 1], curve[:, 2], fmt="o-", color=INK, capsize=3)
    axes.set(xlabel="q", ylabel="D_q", title="Level for an even set, falling for a multifractal", ylim=(0, None))
    return figure


def fault_statistics(rose: Floats, lengths: Floats) -> Figure:
    """The km of trace in each 10° of strike, and the number of features above each length."""
    figure, (place, sizes) = panels(2, size=(5.5, 4.8))
    polar = figure.add_axes((0.05, 0.08, 0.42, 0.76), projection="polar", theta_direction=-1, theta_offset=np.pi / 2)
    place.remove()
    polar.bar(np.radians(np.arange(5, 360, 10)), np.tile(rose, 2), np.radians(10), color=INK, edgecolor="white")
    polar.set_title("Strike, by km of trace", pad=14)
    polar.tick_params(axis="y", labelsize=7, labelcolor=ACCENT)
    sizes.loglog(np.sort(lengths)[::-1], np.arange(lengths.size) + 1, ".", color=INK, markersize=3)
    sizes.set(
        xlabel="Length, km", ylabel="Features at least so long", title=f"Median length {np.median(lengths):.3g} km"
    )
    return figure


def comparison_plots(d0: Floats, others: Mapping[str, Floats]) -> Figure:
    """D0 of the faults against other maps, cell by cell."""
    figure, panes = panels(len(others), size=(5, 4.6))
    for axes, (name, values) in zip(panes, others.items(), strict=True):
        shown = thinned(d0.size)
        axes.plot(values[shown], d0[shown], ".", color=INK, markersize=3, alpha=0.4)
        axes.plot([0.5, 2.5], [0.5, 2.5], color=ACCENT, linewidth=1)
        axes.set(xlabel=name, ylabel="D0 of the faults", title=f"D0 against {name}")
    return figure


def cycle_plots(cycle: Cycle, alpha: float, pairs: Slope | None, magnitudes: Floats, mc: float) -> Figure:
    """Completeness, the local slopes behind d, the spread of τ0, and d against α·b."""
    figure, (sizes, slopes, spread, balance) = panels(4, columns=2, size=(5.5, 4))
    draw_magnitudes(sizes, magnitudes, mc)
    if pairs:
        _draw_local(slopes, pairs, "Distance of pairs in the whole map, km")
    spread.stairs(*np.histogram(np.log10(cycle.tau0[np.isfinite(cycle.tau0)]), 40), fill=True, color=INK)
    spread.set(xlabel="lg τ0, years", ylabel="Cells", title=f"Median τ0 {np.nanmedian(cycle.tau0):,.0f} years")
    shown = thinned(cycle.d.size)
    balance.plot(alpha * cycle.b[shown], cycle.d[shown], ".", color=INK, markersize=3, alpha=0.4)
    balance.plot([0.5, 3], [0.5, 3], color=ACCENT, linewidth=1)
    balance.set(xlabel="α·b", ylabel="d", title="q is 0 on the line")
    return figure
