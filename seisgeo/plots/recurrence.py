"""Pictures of completeness and of the Gutenberg–Richter law."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog, Period
from seisgeo.plots.catalog import as_years, draw_history, draw_magnitudes
from seisgeo.plots.figures import literal, panels
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND
from seisgeo.recurrence.mc_methods import b_by_threshold
from seisgeo.recurrence.periods import Level, Weichert


def recurrence_plots(
    catalog: Catalog,
    period: Period,
    figures: Mapping[str, Any],
    through_time: tuple[Times, Times, Floats],
    table: Sequence[Level],
    fit: Weichert | None,
) -> Figure:
    """The recurrence plot, b against Mc, completeness through time, and Weichert's fit."""
    figure, (law, stability, history, rates) = panels(4, columns=2, size=(6, 4.2))
    _draw_law(law, catalog.magnitude, figures, "Recurrence")

    thresholds, b, error = b_by_threshold(catalog.magnitude)
    stability.errorbar(thresholds, b, error, fmt="o", color=INK, markersize=3, linewidth=0.8)
    for name, style in (("curvature", "-"), ("stability", "--"), ("fit", ":")):
        if (mc := figures[f"mc_{name}"]) is not None:
            stability.axvline(mc, color=ACCENT, linestyle=style, label=f"Mc by {name}: {mc:g}")
    stability.set(
        xlabel="Lowest magnitude used", ylabel="b", title="Does b settle?", ylim=(0, max(2, 1.5 * figures["b"]))
    )
    stability.legend(fontsize=8, frameon=False, loc="lower right")

    draw_history(history, catalog)
    first, last, mc = through_time
    history.plot((as_years(first) + as_years(last)) / 2, mc, color=ACCENT, linewidth=1, label="Mc by curvature")
    levels, starts = [level for level, _ in table], [float(as_years(start)) for _, start in table]
    steps = ([float(as_years(period.end)), *starts, starts[-1]], [levels[0], *levels, catalog.magnitude.max()])
    history.step(*steps, where="pre", color=SECOND, linewidth=2, label="completeness table")
    history.set_title("Completeness through time")
    history.legend(fontsize=8, loc="lower left")

    if fit:
        seen, step = fit.counts > 0, fit.magnitudes[1] - fit.magnitudes[0]
        observed = (fit.counts / fit.years)[seen]
        rates.errorbar(
            fit.magnitudes[seen],
            observed,
            observed / np.sqrt(fit.counts[seen] + 1),
            fmt="o",
            color=INK,
            markersize=3,
            linewidth=0.8,
        )
        shares = 10 ** (-fit.b * fit.magnitudes)
        rates.semilogy(fit.magnitudes, fit.rate * shares / shares.sum(), color=ACCENT)
        title = f"Weichert: b = {fit.b:.2f} ± {fit.b_error:.3f}"
        rates.set(xlabel="Magnitude", ylabel=f"Events a year in a bin of {step:.2g}", title=title)
    else:
        rates.set_axis_off()
        rates.text(0.5, 0.5, "Too few events for Weichert's fit", ha="center", color=MUTED)
    return figure


def zone_plots(zones: Sequence[tuple[Mapping[str, Any], Floats]]) -> Figure:
    """The recurrence plots of the fullest zones, from their figures and magnitudes."""
    fullest = sorted(zones, key=lambda zone: -zone[1].size)[:24]
    figure, axes = panels(len(fullest))
    for own, (figures, magnitudes) in zip(axes, fullest, strict=True):
        _draw_law(own, magnitudes, figures, literal(figures["zone"][:24]))
    return figure


def _draw_law(axes: Axes, magnitudes: Floats, figures: Mapping[str, Any], name: str) -> None:
    draw_magnitudes(axes, magnitudes, figures["mc"], "Mc")
    ends = np.array([figures["mc"], magnitudes.max()])
    axes.plot(ends, figures["events_complete"] * 10 ** (-figures["b"] * (ends - ends[0])), color=SECOND, scaley=False)
    axes.set_title(f"{name}: b = {figures['b']:.2f} ± {figures['b_error']:.3f}")
