"""Diagnostics of merging catalogs and of converting magnitudes."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.plots.figures import literal, panels, thinned
from seisgeo.preparation import Duplicates, Relation, convert
from seisgeo.products.palette import ACCENT, INK, MUTED


def duplicate_plots(findings: Sequence[tuple[str, Duplicates]]) -> Figure:
    """For each of the first other catalogs: near pairs against chance, and the differences of the duplicates."""
    figure, axes = panels(3 * len(findings[:8]), columns=3)
    for row, (name, found) in enumerate(findings[:8]):
        distances, apart, magnitudes = axes[3 * row : 3 * row + 3]
        edges = np.geomspace(0.1, 60, 45)
        distances.stairs(np.histogram(found.nearest, edges)[0], edges, fill=True, color=INK, label="nearest pairs")
        distances.stairs(np.histogram(found.by_chance, edges)[0] / 2, edges, fill=True, color=MUTED, label="by chance")
        distances.axvline(max(found.threshold, 0.1), color=ACCENT, label="threshold")
        distances.set(
            xscale="log", xlabel="Difference, σ", ylabel="Pairs, without exact copies", title=literal(name[:36])
        )
        distances.set_yscale("symlog", linthresh=1)
        distances.set_ylim(bottom=0)
        distances.legend(fontsize=8, loc="upper left")
        seconds, east, north, larger = found.differences[:, thinned(found.main.size)]
        apart.plot(seconds, np.hypot(east, north), ".", color=INK, markersize=2, alpha=0.4)
        apart.set(xlabel="Later by, seconds", ylabel="Apart, km", title=f"{found.main.size:,} duplicates")
        magnitudes.stairs(*np.histogram(found.differences[3], np.arange(-2.05, 2.1, 0.1)), fill=True, color=INK)
        magnitudes.set(
            xlabel="Larger by, magnitude",
            ylabel="Duplicates",
            title=f"Median {np.median(larger) if larger.size else 0:+.2f}",
        )
    return figure


def relation_plots(relations: Sequence[Relation], magnitudes: Mapping[str, Floats], target: str) -> Figure:
    """Each type's relations, over the events that also have the target type."""
    sources = list(dict.fromkeys(relation.source for relation in relations))[:24]
    figure, panes = panels(len(sources))
    for axes, source in zip(panes, sources, strict=True):
        x = magnitudes[source]
        y = magnitudes.get(target, np.full(x.size, np.nan))
        if any(own.source == source and own.origin == "fitted to converted" for own in relations):
            firm = [own for own in relations if own.origin != "fitted to converted"]
            y = convert(magnitudes, [Relation(target, 1, 0), *firm])[0]
        both = np.flatnonzero(~np.isnan(x + y))
        shown = both[thinned(both.size)]
        axes.plot(x[shown], y[shown], ".", color=INK, markersize=2, alpha=0.3)
        for relation in (own for own in relations if own.source == source):
            ends = np.clip([relation.low, relation.high], np.nanmin(x) - 0.1, np.nanmax(x) + 0.1)
            axes.plot(
                ends, relation.slope * ends + relation.intercept, color=ACCENT, label=f"{relation} ({relation.origin})"
            )
        axes.set(xlabel=source, ylabel=target, title=f"{both.size:,} events have both")
        axes.legend(fontsize=8, frameon=False, loc="upper left")
    return figure
