"""Pictures of the tail of magnitudes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.extremes import Excesses, Pareto
from seisgeo.extremes.rivals import Rival
from seisgeo.extremes.threshold import Trial
from seisgeo.plots.figures import literal, panels
from seisgeo.products.palette import ACCENT, INK, MUTED


def _draw_events(axes: Axes, excesses: Excesses, rate: Any) -> Floats:
    """Returns the excesses to draw laws at."""
    values, first = np.unique(excesses.values, return_index=True)
    axes.semilogy(
        excesses.threshold + values - excesses.step / 2,
        rate * (1 - first / len(excesses)),
        "o",
        color="black",
        markersize=3,
        zorder=3,
    )
    axes.set(xlabel="Magnitude", ylabel="Main shocks a year at or above", ylim=(rate / len(excesses) / 8, rate * 1.5))
    return np.linspace(0, values[-1] + 0.6, 300)


def tail_plot(excesses: Excesses, fit: Pareto, likely: Pareto, rivals: Sequence[Rival], probability: float) -> Figure:
    """All laws over the events, and the quantile against the length of time."""
    figure, (laws, quantiles) = panels(2, size=(6.4, 4.8))
    x = _draw_events(laws, excesses, fit.rate)
    for own, colour in zip(rivals, colormaps["tab10"](np.arange(len(rivals))), strict=True):
        label = f"{own.name} (AIC +{own.aic - rivals[0].aic:.1f})"
        laws.plot(
            excesses.threshold + x,
            fit.rate * np.maximum(own.survival(x), 1e-12),
            color=colour,
            linewidth=1.1,
            label=label,
        )
    laws.set_title(f"{len(excesses):,} main shocks; Pareto ξ = {fit.xi:.2f}")
    laws.legend(fontsize=8, frameon=False, loc="lower left")
    years = np.geomspace(-2 * np.log(probability) / fit.rate, 10 * len(excesses) / fit.rate, 40)
    low, high = np.quantile([likely.quantile(probability, own) for own in years], (0.05, 0.95), axis=1)
    quantiles.fill_between(years, low, high, color=MUTED, alpha=0.4, linewidth=0)
    quantiles.semilogx(years, [fit.quantile(probability, own) for own in years], color=INK)
    quantiles.set(
        xlabel="Years", ylabel="Magnitude", title=f"Not exceeded with probability {probability:g}, with 90% interval"
    )
    return figure


def stability_plot(trials: Sequence[Trial], used: float, probability: float, years: float) -> Figure:
    """ξ, the quantile and the goodness of fit against the threshold."""
    figure, axes = panels(3)
    thresholds, xi = [own.threshold for own in trials], np.array([own.fit.xi for own in trials])
    axes[0].errorbar(
        thresholds, xi, (1 + np.maximum(xi, -0.5)) / np.sqrt([own.exceedances for own in trials]), fmt="o", color=INK
    )
    axes[1].plot(thresholds, [own.fit.quantile(probability, years) for own in trials], "o", color=INK)
    axes[2].plot(thresholds, [own.p_value for own in trials], "o", color=INK)
    axes[2].axhline(0.1, color=MUTED)
    for own, label in zip(axes, ("ξ", f"Quantile in {years:g} years", "p-value of the fit"), strict=True):
        own.axvline(used, color=ACCENT)
        own.set(xlabel="Threshold", title=label)
    return figure


def zone_tails(zones: Sequence[tuple[str, Excesses, Pareto]]) -> Figure:
    """The Pareto law of the first 24 zones."""
    figure, panes = panels(len(zones[:24]))
    for axes, (name, excesses, fit) in zip(panes, zones, strict=False):
        x = _draw_events(axes, excesses, fit.rate)
        axes.plot(excesses.threshold + x, fit.rate * np.maximum(fit.survival(x), 1e-12), color=ACCENT)
        axes.set_title(f"{literal(name[:24])}: ξ = {fit.xi:.2f}")
    return figure


def cascade_plot(ordered: Floats, results: Mapping[str, Any]) -> Figure:
    """The recurrence plot of sorted sizes, with the line of the linear cascade."""
    figure, (axes,) = panels(1, size=(7, 5))
    ranks = np.unique(np.geomspace(1, ordered.size, 400).astype(int))
    axes.loglog(ordered[-ranks], ranks, "o", color=INK, markersize=3, label=f"events, β = {results['beta']:.3f}")
    middle, ends = ordered[ordered.size * 3 // 4], ordered[[0, -1]]
    line = ordered.size / 4 * (ends / middle) ** -results["beta_theory"]
    axes.plot(ends, line, color=ACCENT, scaley=False, label=f"linear theory, β = {results['beta_theory']:.3f}")
    axes.set(
        xlabel="Size X",
        ylabel="Events at or above",
        title="No ξ" if results["xi"] is None else f"ξ = {results['xi']:.2f}",
    )
    axes.legend(frameon=False)
    return figure
