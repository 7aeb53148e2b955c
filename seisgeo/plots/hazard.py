"""Checks of hazard maps."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.geometry import Grid
from seisgeo.hazard.units import Quantity
from seisgeo.hazard.verification import CommonCells, ErrorDiagram, Outcomes, ValueKind
from seisgeo.plots.base_map import add_shores
from seisgeo.plots.figures import label_degrees, panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED

_AXIS_NAMES: dict[Quantity, str] = {"g": "PGA, g", "intensity": "intensity", "magnitude": "magnitude"}
_VALUE_LABELS: dict[ValueKind, str] = {
    "observed": "Observed {}",
    "catalog": "The earthquake's {}",
    "modelled": "Modelled at the epicentre: {}",
}
_WIDEST_RATIO = 4
_RATIO_TICKS = (0.25, 0.5, 1, 2, 4)
_HISTOGRAM_BINS = 40
_DIFFERENCE_DECIMALS = 6  # Rounding noise between equal maps would otherwise fill the histogram.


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


def law_against_integral(grid: Grid, law: Floats, integral: Floats) -> Figure:
    """The ratio of two maps of PGA on one grid, and their values against each other."""
    figure, (left, right) = panels(2, size=(5.8, 4.8))
    box = grid.extent
    norm = LogNorm(1 / _WIDEST_RATIO, _WIDEST_RATIO)
    image = left.imshow(law / integral, "RdBu_r", norm, extent=(box.west, box.east, box.south, box.north))
    figure.colorbar(image, ax=left, ticks=_RATIO_TICKS, format="%g", extend="both").minorticks_off()
    label_degrees(left, box)
    left.set_adjustable("box")
    add_shores(left, box)
    left.set_title("The scaling law's PGA over the probabilistic", fontsize=11)

    shown = thinned(law.size, most=5000)
    right.scatter(integral.flat[shown], law.flat[shown], s=4, color=INK, alpha=0.4, linewidths=0)
    ends = [np.nanmin(integral), np.nanmax(integral)]
    right.plot(ends, ends, color=ACCENT, linewidth=1)
    right.set(xscale="log", yscale="log", xlabel="Probabilistic PGA, g", ylabel="PGA by the scaling law, g")
    return figure
