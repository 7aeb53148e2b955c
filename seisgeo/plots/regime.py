"""Checks of maps of λ and b, and tests of forecasts."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.evaluation import Gain, LikelihoodTest
from seisgeo.plots.figures import panels
from seisgeo.products.palette import ACCENT, INK, MUTED
from seisgeo.regime import rebuilt_rates

_NAMES = {"l": "L-test (place and size)", "s": "S-test (place)", "m": "M-test (size)"}
_GAINS = {"information_gain": "over an even spread", "gain_over_other": "over the other model"}


def regime_checks(
    magnitudes: Floats,
    years: float,
    rate: Floats,
    b: Floats,
    results: Mapping[str, Any],
    test: LikelihoodTest,
) -> Figure:
    """The observed and rebuilt recurrence graphs, and the L-test."""
    figure, (graph, likelihood) = panels(2, size=(6, 4.4))
    mc = results["mc"]
    steps = mc + np.arange(0, magnitudes.max(initial=mc + 1) - mc + 0.05, 0.1)
    counts = magnitudes.size - np.searchsorted(np.sort(magnitudes), steps - MAGNITUDE_TOLERANCE)
    seen = counts > 0
    graph.errorbar(
        steps[seen],
        counts[seen] / years,
        0.99 * np.sqrt(counts[seen]) / years,
        fmt="o",
        color=INK,
        markersize=4,
        label=f"observed, b = {results['b_regional']:.2f}",
    )
    rebuilt = rebuilt_rates(rate, b, steps - mc)
    graph.semilogy(steps, rebuilt, color=ACCENT, label=f"rebuilt from the cells, b = {results['b_reconstructed']:.2f}")
    ratio = "not checked" if results["rate_ratio"] is None else f"{results['rate_ratio']:.2f} of the observed"
    graph.set(xlabel="Magnitude", ylabel="Events a year at or above", title=f"Total before rescaling: {ratio}")
    graph.set_ylim(bottom=min(rebuilt[-1], 1 / years) / 3)
    graph.legend(fontsize=9, frameon=False, loc="upper right")
    _draw_test(likelihood, test, "L-test on the mapped events")
    return figure


def test_plots(
    expected: float, observed: int, tests: Mapping[str, LikelihoodTest], gains: Mapping[str, Gain]
) -> Figure:
    """Each test's simulated values with the observed one, and the gains with their intervals."""
    figure, (number, *others, last) = panels(len(tests) + 2)
    reach = 5 * math.sqrt(expected) + 3
    counts = np.unique(np.linspace(max(expected - reach, 0), expected + reach, 200).astype(int))
    chances = [math.exp(own * math.log(expected) - expected - math.lgamma(own + 1)) for own in counts]
    number.fill_between(counts, chances, step="mid", color=MUTED)
    number.axvline(observed, color=ACCENT)
    number.set(xlabel="Events", yticks=[], title=f"N-test: {observed:,} for {expected:,.1f} expected")
    for axes, (name, test) in zip(others, tests.items(), strict=True):
        _draw_test(axes, test, _NAMES[name])
    for row, (name, gain) in enumerate(gains.items()):
        last.plot([gain.low, gain.value, gain.high], [row] * 3, "-o", color=INK, markevery=[1])
        last.text(
            0.5, row + 0.15, f"{_GAINS[name]}: {gain.value:.2f}", ha="center", transform=last.get_yaxis_transform()
        )
    last.axvline(0, color=MUTED)
    last.set(
        xlabel="Nats an event, with 95% interval", yticks=[], ylim=(-0.7, len(gains) - 0.2), title="Information gain"
    )
    return figure


def _draw_test(axes: Axes, test: LikelihoodTest, name: str) -> None:
    axes.stairs(*np.histogram(test.simulated, 30), fill=True, color=MUTED, label="simulated")
    if math.isfinite(test.observed):
        axes.axvline(test.observed, color=ACCENT, label="observed")
    axes.set(xlabel="Log-likelihood", yticks=[], title=f"{name}: {test.quantile:.2f}")
    axes.locator_params(axis="x", nbins=4)
    axes.legend(fontsize=8, frameon=False)
