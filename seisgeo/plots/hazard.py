"""Hazard curves, and checks of hazard maps."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Singles
from seisgeo.hazard import LEVELS
from seisgeo.plots.figures import literal, panels, thinned
from seisgeo.products.palette import ACCENT, INK, MUTED

_NAMES = {"g": "PGA, g", "intensity": "intensity", "magnitude": "magnitude"}


def curves_plot(names: Sequence[str], curves: Singles, rates: Mapping[str, float]) -> Figure:
    """The curves of the first ten sites, with the rates that were mapped."""
    figure, (axes,) = panels(1, size=(7.5, 5.2))
    axes.set(xscale="log", yscale="log", xlim=(1e-3, 5), ylim=(min(1e-6, min(rates.values()) / 10), 1))
    for name, curve in zip(names[:10], curves, strict=False):
        axes.plot(LEVELS[curve > 0], curve[curve > 0], label=" " + literal(name[:32]))
    for name, rate in rates.items():
        axes.axhline(rate, color=MUTED, linewidth=0.7)
        axes.text(1.1e-3, rate * 1.05, name, fontsize=8, color="#555555")
    axes.set(xlabel="PGA, g", ylabel="Exceedances a year", title="Hazard curves")
    axes.legend(fontsize=8, frameon=False, loc="upper right")
    return figure


def check_plots(
    observed: Floats, mapped: Floats, diagram: tuple[Floats, Floats, Floats, float] | None, quantity: str
) -> Figure:
    """What happened against what was mapped, and the error diagram."""
    figure, (pairs, errors) = panels(2, size=(5.4, 4.8))
    shown, missed = thinned(observed.size), observed > mapped + 1e-6
    pairs.scatter(mapped[shown], observed[shown], 12, np.where(missed[shown], ACCENT, INK), alpha=0.6)
    ends = [min(observed.min(), mapped.min()), max(observed.max(), mapped.max())]
    pairs.plot(ends, ends, color=MUTED)
    scale = "log" if quantity == "g" and ends[0] > 0 else "linear"
    pairs.set(
        xscale=scale,
        yscale=scale,
        xlabel=f"Mapped {_NAMES[quantity]}",
        ylabel=f"Observed {_NAMES[quantity]}",
        title=f"{missed.sum():,} of {missed.size:,} exceed the map",
    )
    errors.plot([0, 1], [1, 0], color=MUTED)
    if diagram:
        errors.plot(diagram[1], diagram[2], color=INK)
        errors.set_title(f"Area skill {diagram[3]:.2f}; chance gives 0.5")
    errors.set(xlabel="Share of the area on alert", ylabel="Share of the targets outside it")
    return figure


def distributions(first: Floats, second: Floats, weights: Floats, quantity: str) -> Figure:
    """Two maps' values and their difference, by area."""
    figure, (values, difference) = panels(2, size=(5.6, 4.2))
    edges = np.histogram_bin_edges(np.append(first, second), 40)
    for own, colour, name in ((first, INK, "map"), (second, ACCENT, "other")):
        values.stairs(
            np.histogram(own, edges, weights=weights / weights.sum())[0], edges, color=colour, linewidth=1.5, label=name
        )
    values.set(xlabel=_NAMES[quantity], ylabel="Share of the common area", title="Both maps")
    values.legend(frameon=False)
    difference.stairs(
        *np.histogram(np.round(first - second, 6), 40, weights=weights / weights.sum()), fill=True, color=INK
    )
    difference.axvline(0, color=MUTED)
    difference.set(xlabel=_NAMES[quantity], title="The map less the other")
    return figure
