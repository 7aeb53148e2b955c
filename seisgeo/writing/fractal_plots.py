"""Pictures of fitted dimensions."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes

from seisgeo.fractal.slopes import Slope
from seisgeo.writing.figures import ACCENT, INK, MUTED, literal, panels, save_figure


def write_slope_plots(path: Path, fits: Sequence[tuple[str, str, str, Slope]], sign: int = 1) -> None:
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
    save_figure(figure, path)


def _draw_local(axes: Axes, fit: Slope, size_label: str) -> None:
    sizes, slopes = fit.local
    axes.semilogx(sizes[np.isfinite(slopes)], slopes[np.isfinite(slopes)], "o-", color=INK, markersize=3, linewidth=0.8)
    axes.axvspan(fit.min_size, fit.max_size, color=MUTED, alpha=0.25)
    axes.plot([fit.min_size, fit.max_size], [fit.dimension] * 2, color=ACCENT)
    title = f"Fitted from {fit.min_size:.3g} to {fit.max_size:.4g}" + ("" if fit.straight else "; not straight")
    axes.set(xlabel=size_label, ylabel="Local slope", title=title, ylim=(-0.05, max(2.2, fit.dimension + 0.7)))
