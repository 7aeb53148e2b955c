"""Hazard at sites: curves, spectra and disaggregation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, FuncFormatter

from seisgeo.arrays import Floats, Singles
from seisgeo.hazard import LEVELS
from seisgeo.hazard.integral.disaggregation import DISTANCE_EDGES_KM, MAGNITUDE_BIN, Breakdown
from seisgeo.plots.figures import literal, panels
from seisgeo.products.palette import INK, MUTED

_MOST_LEVEL_LABELS = 10  # More distances would run into each other.
_SHOWN_PGA_G = (1e-3, 5)
_LOWEST_SHOWN_RATE = 1e-6
_LONGEST_NAME = 32
_RATE_LABEL_PGA_G = 1.1e-3  # Just inside the left edge.
_RATE_LABEL_LIFT = 1.05  # Just above its line.
_RATE_LABEL_COLOUR = "#555555"
_PERIOD_TICKS_S = (0.05, 0.1, 0.2, 0.5, 1, 2, 4)
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_RANGE_AT_FIRST = "16% to 84% at the first site"
_MOST_SOURCES_DRAWN = 7
_LEAST_WRITTEN_SHARE = 0.005


@dataclass(frozen=True)
class Portrait:
    """The hazard at one site. Each probability is keyed by its words, and the first is that of the disaggregation."""

    curve: Singles
    range_of_curve: Singles
    rates: Mapping[str, float]
    periods: Sequence[float]  # The first is that of the PGA.
    spectra: Mapping[str, Floats]  # As [period, 3]: the mean and the two fractiles.
    breakdown: Breakdown


def portrait_of_site(site: Portrait) -> Figure:
    """Its curve, its spectra, and its disaggregation."""
    figure, (curve, spectra, bins, sources) = panels(4, columns=2, size=(4.9, 4.0))
    _frame_curves(curve, site.rates)
    curve.plot(LEVELS[site.curve > 0], site.curve[site.curve > 0], color=INK, label="Mean")
    _draw_range(curve, LEVELS, np.maximum(site.range_of_curve, _LOWEST_SHOWN_RATE / 100), "16% to 84%")
    curve.set_title("Hazard curve", fontsize=11)

    for chance, spectrum in site.spectra.items():
        spectra.plot(site.periods[1:], spectrum[1:, 0], marker=".", label=chance)
    first, *_ = site.spectra.values()
    _draw_range(spectra, np.array(site.periods[1:]), first[1:, 1:].T, "16% to 84%")
    _frame_spectra(spectra)
    spectra.set_title("Uniform hazard spectra", fontsize=11)
    for axes in (curve, spectra):
        axes.legend(fontsize=8, frameon=False, loc="upper right")

    _draw_bins(bins, site.breakdown)
    bins.set_title("% of the hazard", fontsize=11)
    _draw_sources(sources, site.breakdown)
    return figure


def curves_at_sites(
    names: Sequence[str], curves: Singles, mapped_rates: Mapping[str, float], range_of_first: Singles
) -> Figure:
    """A hazard curve for each site, and a labelled line at each yearly rate that was mapped."""
    figure, (axes,) = panels(1, size=(7.5, 5.2))
    _frame_curves(axes, mapped_rates)
    for name, curve in zip(names, curves, strict=True):
        axes.plot(LEVELS[curve > 0], curve[curve > 0], label=_label(name))
    _draw_range(axes, LEVELS, np.maximum(range_of_first, axes.get_ylim()[0] / 10), _RANGE_AT_FIRST)
    axes.set_title("Hazard curves")
    axes.legend(fontsize=8, frameon=False, loc="upper right")
    return figure


def spectra_at_sites(names: Sequence[str], periods: Sequence[float], spectra: Floats, chance: str) -> Figure:
    """``spectra`` are ``[site, period, 3]``: the mean and the two fractiles. The first period is that of the PGA."""
    figure, (axes,) = panels(1, size=(7.5, 5.2))
    for name, spectrum in zip(names, spectra, strict=True):
        axes.plot(periods[1:], spectrum[1:, 0], marker=".", label=_label(name))
    _draw_range(axes, np.array(periods[1:]), spectra[0, 1:, 1:].T, _RANGE_AT_FIRST)
    _frame_spectra(axes)
    axes.set_title(f"Uniform hazard spectra, {chance}")
    axes.legend(fontsize=8, frameon=False, loc="upper right")
    return figure


def _frame_curves(axes: Axes, mapped_rates: Mapping[str, float]) -> None:
    """Plain numbers and no minor ticks take a third of the time to draw."""
    lowest_rate = min(_LOWEST_SHOWN_RATE, min(mapped_rates.values()) / 10)
    axes.set(xscale="log", yscale="log", xlim=_SHOWN_PGA_G, ylim=(lowest_rate, 1))
    axes.set(xlabel="PGA, g", ylabel="Exceedances a year")
    axes.minorticks_off()
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda rate, _: "10" + f"{np.log10(rate):.0f}".translate(_RAISED)))
    for label, rate in mapped_rates.items():
        axes.axhline(rate, color=MUTED, linewidth=0.7)
        axes.text(_RATE_LABEL_PGA_G, rate * _RATE_LABEL_LIFT, label, fontsize=8, color=_RATE_LABEL_COLOUR)


def _frame_spectra(axes: Axes) -> None:
    axes.set(
        xscale="log", xticks=_PERIOD_TICKS_S, xlabel="Period, s", ylabel="Spectral acceleration, g", ylim=(0, None)
    )
    axes.minorticks_off()
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))


def disaggregations(sites: Sequence[tuple[str, Breakdown]]) -> Figure:
    """For each named site, the shares by magnitude and distance beside those by source."""
    figure, axes = panels(2 * len(sites), columns=2, size=(5.6, 3.6))
    for (name, breakdown), left, right in zip(sites, axes[::2], axes[1::2], strict=True):
        _draw_bins(left, breakdown)
        left.set_title(f"{literal(name[:_LONGEST_NAME])}: % of the hazard", fontsize=11)
        _draw_sources(right, breakdown)
    return figure


def _draw_bins(axes: Axes, breakdown: Breakdown) -> None:
    """A table of percentages, from the first bin of distance to the last that counts."""
    shares: dict[tuple[float, int], float] = {}
    for part in breakdown.shares:
        key = (part.magnitudes[0], DISTANCE_EDGES_KM.index(part.km[0]))
        shares[key] = shares.get(key, 0) + part.share
    written = {key: share for key, share in shares.items() if share >= _LEAST_WRITTEN_SHARE}
    largest = max(written.values())
    for (magnitude, column), share in written.items():
        strength = share / largest
        axes.bar(column, MAGNITUDE_BIN, 1, magnitude, align="edge", color=INK, alpha=0.08 + 0.92 * strength)
        colour = "white" if strength > 0.5 else "black"
        axes.text(
            column + 0.5, magnitude + MAGNITUDE_BIN / 2, f"{100 * share:.0f}", ha="center", va="center", color=colour
        )
    edges_km = DISTANCE_EDGES_KM[: max(column for _, column in written) + 2]
    rotation = "vertical" if len(edges_km) > _MOST_LEVEL_LABELS else "horizontal"
    axes.set_xticks(range(len(edges_km)), [str(km) for km in edges_km], rotation=rotation)
    axes.set(xlabel="Distance to the rupture, km", ylabel="Magnitude")


def _draw_sources(axes: Axes, breakdown: Breakdown) -> None:
    shares = list(breakdown.by_source.items())[:_MOST_SOURCES_DRAWN]
    for row, (name, share) in enumerate(shares):
        axes.barh(row, 100 * share, height=0.3, color=INK)
        axes.text(0.5, row - 0.22, literal(name), fontsize=9, clip_on=True)
    axes.set(xlim=(0, 100), ylim=(_MOST_SOURCES_DRAWN - 0.6, -0.8), yticks=[], xlabel="% of the hazard")
    axes.set_title(f"Mean M {breakdown.mean_magnitude:.1f} at {breakdown.mean_distance_km:.0f} km", fontsize=11)


def _draw_range(axes: Axes, x: Floats, fractiles: Floats | Singles, label: str) -> None:
    low, high = fractiles
    axes.fill_between(x, low, high, alpha=0.18, linewidth=0, color="C0", label=label)


def _label(name: str) -> str:
    return " " + literal(name[:_LONGEST_NAME])  # A legend would skip a name that starts with an underscore.
