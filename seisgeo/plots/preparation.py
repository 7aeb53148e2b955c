"""Diagnostics of merging catalogs and of converting magnitudes."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.plots.figures import literal, panels, thinned
from seisgeo.preparation import Duplicates, Relation
from seisgeo.preparation.duplicates import SHIFTS
from seisgeo.preparation.one_scale import FITTED_TO_CONVERTED, measured_or_converted
from seisgeo.preparation.pairs import MAGNITUDE, SECONDS, km_apart
from seisgeo.products.palette import ACCENT, INK, MUTED

_MAX_CATALOGS = 8
_PANELS_PER_CATALOG = 3
_MAX_NAME_LENGTH = 36
_DISTANCE_EDGES = np.geomspace(0.1, 60, 45)  # In σ.
_MAGNITUDE_EDGES = np.arange(-2.05, 2.1, 0.1)

_MAX_TYPES = 24
_LINE_OVERHANG = 0.1  # A relation is drawn at most this far beyond the catalog's magnitudes.


def duplicate_diagnostics(findings: Sequence[tuple[str, Duplicates]]) -> Figure:
    """A row for each other catalog, by its name: near pairs against chance, and how the duplicates differ."""
    shown = findings[:_MAX_CATALOGS]
    figure, all_axes = panels(_PANELS_PER_CATALOG * len(shown), columns=_PANELS_PER_CATALOG)
    unused_axes = iter(all_axes)
    for name, duplicates in shown:
        _draw_distances(next(unused_axes), duplicates, name)
        _draw_origin_differences(next(unused_axes), duplicates)
        _draw_magnitude_differences(next(unused_axes), duplicates)
    return figure


def _draw_distances(axes: Axes, duplicates: Duplicates, name: str) -> None:
    nearest, _ = np.histogram(duplicates.nearest, _DISTANCE_EDGES)
    by_chance, _ = np.histogram(duplicates.by_chance, _DISTANCE_EDGES)
    axes.stairs(nearest, _DISTANCE_EDGES, fill=True, color=INK, label="nearest pairs")
    axes.stairs(by_chance / len(SHIFTS), _DISTANCE_EDGES, fill=True, color=MUTED, label="by chance")
    axes.axvline(max(duplicates.threshold, _DISTANCE_EDGES[0]), color=ACCENT, label="threshold")
    axes.set(
        xscale="log",
        xlabel="Difference, σ",
        ylabel="Pairs, without exact copies",
        title=literal(name[:_MAX_NAME_LENGTH]),
    )
    axes.set_yscale("symlog", linthresh=1)
    axes.set_ylim(bottom=0)
    axes.legend(fontsize=8, loc="upper left")


def _draw_origin_differences(axes: Axes, duplicates: Duplicates) -> None:
    shown = duplicates.differences[:, thinned(duplicates.main.size)]
    axes.plot(shown[SECONDS], km_apart(shown), ".", color=INK, markersize=2, alpha=0.4)
    axes.set(
        xlabel="Time, other − main, s",
        ylabel="Distance between epicentres, km",
        title=f"{duplicates.main.size:,} duplicates",
    )


def _draw_magnitude_differences(axes: Axes, duplicates: Duplicates) -> None:
    differences = duplicates.differences[MAGNITUDE]
    counts, _ = np.histogram(differences, _MAGNITUDE_EDGES)
    axes.stairs(counts, _MAGNITUDE_EDGES, fill=True, color=INK)
    median = np.median(differences[thinned(differences.size)]) if differences.size else 0
    axes.set(xlabel="Magnitude, other − main", ylabel="Duplicates", title=f"Median {median:+.2f}")


def relation_diagnostics(relations: Sequence[Relation], magnitudes: Mapping[str, Floats], target: str) -> Figure:
    """A panel for each type: its relations, over the events that also have a magnitude of the ``target`` type."""
    sources = list(dict.fromkeys(relation.source for relation in relations))[:_MAX_TYPES]
    figure, all_axes = panels(len(sources))
    for axes, source in zip(all_axes, sources, strict=True):
        of_source = [relation for relation in relations if relation.source == source]
        if any(relation.origin == FITTED_TO_CONVERTED for relation in of_source):
            targets = measured_or_converted(magnitudes, relations, target)
        else:
            targets = magnitudes.get(target, np.full(magnitudes[source].size, np.nan))
        _draw_relations(axes, of_source, magnitudes[source], targets)
        axes.set(xlabel=source, ylabel=target)
    return figure


def _draw_relations(axes: Axes, relations: Sequence[Relation], sources: Floats, targets: Floats) -> None:
    with_both = np.flatnonzero(~(np.isnan(sources) | np.isnan(targets)))
    shown = with_both[thinned(with_both.size)]
    axes.plot(sources[shown], targets[shown], ".", color=INK, markersize=2, alpha=0.3)
    lowest = np.nanmin(sources) - _LINE_OVERHANG
    highest = np.nanmax(sources) + _LINE_OVERHANG
    for relation in relations:
        ends = np.clip([relation.low, relation.high], lowest, highest)
        label = f"{relation} ({relation.origin})"
        axes.plot(ends, relation.slope * ends + relation.intercept, color=ACCENT, label=label)
    axes.set_title(f"{with_both.size:,} events have both")
    axes.legend(fontsize=8, frameon=False, loc="upper left")
