"""Pictures of completeness and of the Gutenberg–Richter law."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import Catalog, Period
from seisgeo.plots.catalog import as_years, draw_history, draw_magnitudes
from seisgeo.plots.figures import literal, panels
from seisgeo.products.palette import ACCENT, INK, MUTED, SECOND
from seisgeo.recurrence import Estimate, Weichert
from seisgeo.recurrence.mc_methods import b_by_threshold
from seisgeo.recurrence.periods import Level
from seisgeo.recurrence.survey import Survey

_MAX_ZONES = 24
_MAX_NAME_LENGTH = 24
_LINE_STYLES = {"curvature": "-", "stability": "--", "fit": ":"}  # By the method that found Mc.


@dataclass(frozen=True)
class FittedLaw:
    """The magnitudes of a named set of events, and the law that was fitted to those from ``mc`` up."""

    name: str
    magnitudes: Floats
    mc: float
    estimate: Estimate


def recurrence_diagnostics(
    catalog: Catalog, period: Period, survey: Survey, mc_history: tuple[Times, Times, Floats]
) -> Figure:
    """The recurrence plot, b against Mc, completeness through time, and Weichert's fit.

    ``mc_history`` is what ``mc_through_time`` gives.
    """
    figure, (law, stability, history, rates) = panels(4, columns=2, size=(6, 4.2))
    _draw_law(law, FittedLaw("Recurrence", catalog.magnitude, survey.mc, survey.aki_utsu))
    _draw_stability(stability, catalog.magnitude, survey)
    _draw_completeness(history, catalog, period, survey.table, mc_history)
    if survey.weichert:
        _draw_weichert(rates, survey.weichert)
    else:
        rates.set_axis_off()
        rates.text(0.5, 0.5, "Too few events for Weichert's fit", ha="center", color=MUTED)
    return figure


def recurrence_by_zone(laws: Sequence[FittedLaw]) -> Figure:
    """The recurrence plots of the zones with the most events."""
    fullest = sorted(laws, key=lambda law: -law.magnitudes.size)[:_MAX_ZONES]
    figure, all_axes = panels(len(fullest))
    for axes, law in zip(all_axes, fullest, strict=True):
        _draw_law(axes, law)
    return figure


def _draw_law(axes: Axes, law: FittedLaw) -> None:
    draw_magnitudes(axes, law.magnitudes, law.mc, "Mc")
    estimate = law.estimate
    ends = np.array([law.mc, law.magnitudes.max()])
    axes.plot(ends, estimate.events * 10 ** (-estimate.b * (ends - law.mc)), color=SECOND, scaley=False)
    axes.set_title(f"{literal(law.name[:_MAX_NAME_LENGTH])}: b = {estimate.b:.2f} ± {estimate.error:.3f}")


def _draw_stability(axes: Axes, magnitudes: Floats, survey: Survey) -> None:
    thresholds, b, error = b_by_threshold(magnitudes)
    axes.errorbar(thresholds, b, error, fmt="o", color=INK, markersize=3, linewidth=0.8)
    for method, mc in survey.mc_by_method.items():
        if mc is not None:
            axes.axvline(mc, color=ACCENT, linestyle=_LINE_STYLES[method], label=f"Mc by {method}: {mc:g}")
    highest_b_shown = max(2, 1.5 * survey.aki_utsu.b)
    axes.set(xlabel="Lowest magnitude used", ylabel="b", title="Does b settle?", ylim=(0, highest_b_shown))
    axes.legend(fontsize=8, frameon=False, loc="lower right")


def _draw_completeness(
    axes: Axes, catalog: Catalog, period: Period, table: Sequence[Level], mc_history: tuple[Times, Times, Floats]
) -> None:
    draw_history(axes, catalog)
    first_times, last_times, mc = mc_history
    middle_years = (as_years(first_times) + as_years(last_times)) / 2
    axes.plot(middle_years, mc, color=ACCENT, linewidth=1, label="Mc by curvature")

    # The staircase climbs back in time from the end of the period, and at last straight up to the largest event.
    levels = [magnitude for magnitude, _ in table]
    start_years = [float(as_years(start)) for _, start in table]
    corner_years = [float(as_years(period.end)), *start_years, start_years[-1]]
    corner_magnitudes = [levels[0], *levels, catalog.magnitude.max()]
    axes.step(corner_years, corner_magnitudes, where="pre", color=SECOND, linewidth=2, label="completeness table")
    axes.set_title("Completeness through time")
    axes.legend(fontsize=8, loc="lower left")


def _draw_weichert(axes: Axes, fit: Weichert) -> None:
    has_events = fit.counts > 0
    rates = (fit.counts / fit.years)[has_events]
    errors = rates / np.sqrt(fit.counts[has_events] + 1)  # With the 1, a lone event's bar stays above zero.
    axes.errorbar(fit.magnitudes[has_events], rates, errors, fmt="o", color=INK, markersize=3, linewidth=0.8)
    relative_rates = 10 ** (-fit.b * fit.magnitudes)
    axes.semilogy(fit.magnitudes, fit.rate * relative_rates / relative_rates.sum(), color=ACCENT)
    step = fit.magnitudes[1] - fit.magnitudes[0]
    axes.set(
        xlabel="Magnitude",
        ylabel=f"Events a year in a bin of {step:.2g}",
        title=f"Weichert: b = {fit.b:.2f} ± {fit.b_error:.3f}",
    )
