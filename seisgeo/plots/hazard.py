"""Hazard curves, and checks of hazard maps."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Singles
from seisgeo.hazard import LEVELS
from seisgeo.hazard.units import Quantity
from seisgeo.hazard.verification import CommonCells, ErrorDiagram, Outcomes, ValueKind
from seisgeo.plots.figures import literal, panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED

_AXIS_NAMES: dict[Quantity, str] = {"g": "PGA, g", "intensity": "intensity", "magnitude": "magnitude"}
_VALUE_LABELS: dict[ValueKind, str] = {
    "observed": "Observed {}",
    "catalog": "The earthquake's {}",
    "modelled": "Modelled at the epicentre: {}",
}
_SHOWN_PGA_G = (1e-3, 5)
_LOWEST_SHOWN_RATE = 1e-6
_LONGEST_NAME = 32
_RATE_LABEL_PGA_G = 1.1e-3  # Just inside the left edge.
_RATE_LABEL_LIFT = 1.05  # Just above its line.
_RATE_LABEL_COLOUR = "#555555"
_HISTOGRAM_BINS = 40
_DIFFERENCE_DECIMALS = 6  # Rounding noise between equal maps would otherwise fill the histogram.


def curves_at_sites(names: Sequence[str], curves: Singles, mapped_rates: Mapping[str, float]) -> Figure:
    """A hazard curve for each site, and a labelled line at each yearly rate that was mapped."""
    figure, (axes,) = panels(1, size=(7.5, 5.2))
    lowest_rate = min(_LOWEST_SHOWN_RATE, min(mapped_rates.values()) / 10)
    axes.set(xscale="log", yscale="log", xlim=_SHOWN_PGA_G, ylim=(lowest_rate, 1))
    for name, curve in zip(names, curves, strict=True):
        label = " " + literal(name[:_LONGEST_NAME])  # A legend would skip a name that starts with an underscore.
        axes.plot(LEVELS[curve > 0], curve[curve > 0], label=label)
    for label, rate in mapped_rates.items():
        axes.axhline(rate, color=MUTED, linewidth=0.7)
        axes.text(_RATE_LABEL_PGA_G, rate * _RATE_LABEL_LIFT, label, fontsize=8, color=_RATE_LABEL_COLOUR)
    axes.set(xlabel="PGA, g", ylabel="Exceedances a year", title="Hazard curves")
    axes.legend(fontsize=8, frameon=False, loc="upper right")
    return figure


def check_of_map(outcomes: Outcomes, diagram: ErrorDiagram | None, quantity: Quantity, kind: ValueKind) -> Figure:
    """The tested values against the mapped ones, and the error diagram."""
    figure, (left, right) = panels(2, size=(5.4, 4.8))
    _draw_outcomes(left, outcomes, quantity, kind)
    _draw_error_diagram(right, diagram)
    return figure


def _draw_outcomes(axes: Axes, outcomes: Outcomes, quantity: Quantity, kind: ValueKind) -> None:
    tested = outcomes.observed[outcomes.on_map]
    mapped = outcomes.mapped[outcomes.on_map]
    missed = outcomes.missed[outcomes.on_map]
    shown = thinned(tested.size)
    axes.scatter(mapped[shown], tested[shown], s=12, c=np.where(missed[shown], ACCENT, INK), alpha=0.6)

    lowest = min(tested.min(), mapped.min())
    highest = max(tested.max(), mapped.max())
    axes.plot([lowest, highest], [lowest, highest], color=MUTED)
    scale = "log" if quantity == "g" and lowest > 0 else "linear"
    axes.set(
        xscale=scale,
        yscale=scale,
        xlabel=f"Mapped {_AXIS_NAMES[quantity]}",
        ylabel=_VALUE_LABELS[kind].format(_AXIS_NAMES[quantity]),
        title=f"{missed.sum():,} of {missed.size:,} exceed the map",
    )


def _draw_error_diagram(axes: Axes, diagram: ErrorDiagram | None) -> None:
    axes.plot([0, 1], [1, 0], color=MUTED)  # What guessing gives.
    if diagram:
        axes.plot(diagram.alert_share, diagram.missed_share, color=INK)
        axes.set_title(f"Area skill {diagram.area_skill:.2f}; chance gives 0.5")
    axes.set(xlabel="Share of the area on alert", ylabel="Share of the targets outside it")


def distributions_of_maps(common: CommonCells, quantity: Quantity) -> Figure:
    """Histograms by area of two maps' values, and of their difference."""
    figure, (left, right) = panels(2, size=(5.6, 4.2))
    area_shares = common.weights / common.weights.sum()

    edges = np.histogram_bin_edges(np.append(common.first, common.second), _HISTOGRAM_BINS)
    for values, colour, label in ((common.first, INK, "map"), (common.second, ACCENT, "other")):
        heights, _ = np.histogram(values, edges, weights=area_shares)
        left.stairs(heights, edges, color=colour, linewidth=1.5, label=label)
    left.set(xlabel=_AXIS_NAMES[quantity], ylabel="Share of the common area", title="Both maps")
    left.legend(frameon=False)

    difference = np.round(common.difference, _DIFFERENCE_DECIMALS)
    heights, edges = np.histogram(difference, _HISTOGRAM_BINS, weights=area_shares)
    right.stairs(heights, edges, fill=True, color=INK)
    right.axvline(0, color=MUTED)
    right.set(xlabel=_AXIS_NAMES[quantity], title="The map less the other")
    return figure
