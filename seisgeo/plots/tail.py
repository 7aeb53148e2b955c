"""Pictures of the tail of magnitudes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Integers
from seisgeo.extremes import Excesses, Pareto
from seisgeo.extremes.intervals import INTERVAL_ENDS
from seisgeo.extremes.rivals import Rival
from seisgeo.extremes.threshold import PASSING_P_VALUE, Trial
from seisgeo.extremes.verdicts import LARGEST_POSSIBLE
from seisgeo.plots.figures import literal, panels
from seisgeo.products.palette import ACCENT, INK, MUTED

_MOST_ZONES = 24
_LONGEST_NAME = 24
_MAGNITUDES_PAST_LARGEST = 0.6  # How far the laws are drawn beyond the largest event.
_MAGNITUDE_MARGIN = 0.1
_LEAST_SURVIVAL = 1e-12  # In place of 0, so that a law which ends runs down off a logarithmic axis.
_MOST_RANKS = 400


class ZoneTail(NamedTuple):
    """The law of one zone."""

    name: str
    excesses: Excesses
    fit: Pareto


@dataclass(frozen=True)
class RankedSizes:
    """The few hundred of a cascade's sizes that its plot shows, largest first."""

    sizes: Floats
    ranks: Integers  # The number of events at or above each size.
    upper_quartile: float

    @classmethod
    def of(cls, ordered: Floats) -> "RankedSizes":
        """From all sizes in rising order. The largest and the smallest are kept."""
        ranks = np.unique(np.geomspace(1, ordered.size, _MOST_RANKS).astype(int))
        return cls(ordered[-ranks], ranks, ordered[ordered.size * 3 // 4])


def laws_and_quantiles(
    excesses: Excesses, fit: Pareto, likely: Pareto, rivals: Sequence[Rival], probability: float
) -> Figure:
    """All laws over the events, and the quantile against the length of time."""
    figure, (law_axes, quantile_axes) = panels(2, size=(6.4, 4.8))
    _draw_rivals(law_axes, excesses, fit, rivals)
    _draw_quantiles(quantile_axes, len(excesses), fit, likely, probability)
    return figure


def _draw_rivals(axes: Axes, excesses: Excesses, fit: Pareto, rivals: Sequence[Rival]) -> None:
    _draw_events(axes, excesses, float(fit.rate))
    best = rivals[0]
    for rival, colour in zip(rivals, colormaps["tab10"](np.arange(len(rivals))), strict=True):
        label = f"{rival.name} (AIC +{rival.aic - best.aic:.1f})"
        axes.plot(*_law_curve(rival, excesses, float(fit.rate)), color=colour, linewidth=1.1, label=label)
    axes.set_title(f"{len(excesses):,} main shocks; Pareto ξ = {fit.xi:.2f}")
    axes.legend(fontsize=8, frameon=False, loc="lower left")


def _draw_quantiles(axes: Axes, exceedances: int, fit: Pareto, likely: Pareto, probability: float) -> None:
    """From twice the time at which the quantile reaches the threshold, to ten times the length of the catalog."""
    shortest = -2 * np.log(probability) / fit.rate
    longest = 10 * exceedances / fit.rate
    durations = np.geomspace(shortest, longest, 40)
    low, high = np.quantile([likely.quantile(probability, years) for years in durations], INTERVAL_ENDS, axis=1)
    axes.fill_between(durations, low, high, color=MUTED, alpha=0.4, linewidth=0)
    axes.semilogx(durations, [fit.quantile(probability, years) for years in durations], color=INK)
    axes.set(xlabel="Years", ylabel="Magnitude")
    axes.set_title(f"Not exceeded with probability {probability:g}, with 90% interval")
    _cut_off_impossible(axes)


def _cut_off_impossible(axes: Axes) -> None:
    """End an axis of magnitude at the largest possible one, and say so if that hides anything."""
    if axes.dataLim.ymax <= LARGEST_POSSIBLE:
        axes.set_ylim(top=min(axes.get_ylim()[1], LARGEST_POSSIBLE))
        return
    axes.set_ylim(min(axes.dataLim.ymin, LARGEST_POSSIBLE - 1) - _MAGNITUDE_MARGIN, LARGEST_POSSIBLE)
    note = f"Above M {LARGEST_POSSIBLE:g}: not bounded by the data"
    axes.text(0.02, 0.98, note, transform=axes.transAxes, va="top", fontsize=8, backgroundcolor="white")


def _draw_events(axes: Axes, excesses: Excesses, yearly_rate: float) -> None:
    values, events_below = np.unique(excesses.values, return_index=True)
    lower_edges = excesses.threshold + values - excesses.step / 2
    rates = yearly_rate * (1 - events_below / len(excesses))
    axes.semilogy(lower_edges, rates, "o", color="black", markersize=3, zorder=3)
    rate_of_one_event = yearly_rate / len(excesses)
    axes.set(xlabel="Magnitude", ylabel="Main shocks a year at or above")
    axes.set_ylim(rate_of_one_event / 8, yearly_rate * 1.5)


def _law_curve(law: Pareto | Rival, excesses: Excesses, yearly_rate: float) -> tuple[Floats, Floats]:
    """Magnitudes, and the yearly number of events at or above each."""
    largest = excesses.values[-1]
    end = min(largest + _MAGNITUDES_PAST_LARGEST, max(LARGEST_POSSIBLE - excesses.threshold, largest))
    excess = np.linspace(0, end, 300)
    return excesses.threshold + excess, yearly_rate * np.maximum(law.survival(excess), _LEAST_SURVIVAL)


def threshold_stability(trials: Sequence[Trial], threshold_used: float, probability: float, years: float) -> Figure:
    """ξ, the quantile and the goodness of fit against the threshold."""
    figure, (xi_axes, quantile_axes, p_value_axes) = panels(3)
    thresholds = [trial.threshold for trial in trials]

    xi = [float(trial.fit.xi) for trial in trials]
    xi_axes.errorbar(thresholds, xi, [trial.xi_error for trial in trials], fmt="o", color=INK)
    xi_axes.set_title("ξ")

    quantile_axes.plot(thresholds, [trial.fit.quantile(probability, years) for trial in trials], "o", color=INK)
    quantile_axes.set_title(f"Quantile in {years:g} years")
    _cut_off_impossible(quantile_axes)

    p_value_axes.plot(thresholds, [trial.p_value for trial in trials], "o", color=INK)
    p_value_axes.axhline(PASSING_P_VALUE, color=MUTED)
    p_value_axes.set_title("p-value of the fit")

    for axes in (xi_axes, quantile_axes, p_value_axes):
        axes.axvline(threshold_used, color=ACCENT)
        axes.set_xlabel("Threshold")
    return figure


def zone_tails(zones: Sequence[ZoneTail]) -> Figure:
    """The Pareto law of each of the first 24 zones."""
    shown = zones[:_MOST_ZONES]
    figure, all_axes = panels(len(shown))
    for axes, (name, excesses, fit) in zip(all_axes, shown, strict=True):
        _draw_events(axes, excesses, float(fit.rate))
        axes.plot(*_law_curve(fit, excesses, float(fit.rate)), color=ACCENT)
        axes.set_title(f"{literal(name[:_LONGEST_NAME])}: ξ = {fit.xi:.2f}")
    return figure


def cascade_recurrence(ranked: RankedSizes, *, beta: float, beta_theory: float, xi: float | None) -> Figure:
    """The recurrence plot of a cascade, with the line of the linear theory through its upper quartile."""
    figure, (axes,) = panels(1, size=(7, 5))
    axes.loglog(ranked.sizes, ranked.ranks, "o", color=INK, markersize=3, label=f"events, β = {beta:.3f}")
    events = ranked.ranks[-1]
    ends = np.array([ranked.sizes.min(), ranked.sizes.max()])
    theory = events / 4 * (ends / ranked.upper_quartile) ** -beta_theory
    axes.plot(ends, theory, color=ACCENT, scaley=False, label=f"linear theory, β = {beta_theory:.3f}")
    axes.set(xlabel="Size X", ylabel="Events at or above", title="No ξ" if xi is None else f"ξ = {xi:.2f}")
    axes.legend(frameon=False)
    return figure
