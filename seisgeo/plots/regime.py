"""Checks of maps of λ and b, and tests of forecasts."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats
from seisgeo.catalog import MAGNITUDE_TOLERANCE
from seisgeo.evaluation import Gain, LikelihoodTest
from seisgeo.evaluation.assessment import Assessment
from seisgeo.plots.figures import panels
from seisgeo.products.palette import ACCENT, INK, MUTED
from seisgeo.regime import rebuilt_b, rebuilt_rates

_TEST_TITLES = {"L": "L-test (place and size)", "S": "S-test (place)", "M": "M-test (size)"}
_MAGNITUDE_STEP = 0.1
_ERROR_BAR = 0.99  # In standard errors. A whole one would take the bar of a single event to 0, off a logarithmic axis.


def map_checks(
    *,
    magnitudes: Floats,
    years: Floats,
    mc: float,
    regional_b: float,
    rate: Floats,
    b: Floats,
    rate_ratio: float | None,
    test: LikelihoodTest,
) -> Figure:
    """The recurrence graph of the observed ``magnitudes`` and that of the cells' ``rate`` and ``b``; and the L-test.

    ``years`` are those for which each event's magnitude was watched.
    """
    figure, (graph, likelihood) = panels(2, size=(6, 4.4))
    largest = magnitudes.max(initial=mc + 1)
    thresholds = mc + np.arange(0, largest - mc + _MAGNITUDE_STEP / 2, _MAGNITUDE_STEP)
    _draw_observed_rates(graph, magnitudes, thresholds, years, label=f"observed, b = {regional_b:.2f}")
    rebuilt = rebuilt_rates(rate, b, thresholds - mc)
    graph.semilogy(thresholds, rebuilt, color=ACCENT, label=f"rebuilt from the cells, b = {rebuilt_b(rate, b):.2f}")
    total = "not checked" if rate_ratio is None else f"{rate_ratio:.2f} of the observed"
    graph.set(xlabel="Magnitude", ylabel="Events a year at or above", title=f"Total before rescaling: {total}")
    graph.set_ylim(bottom=min(rebuilt[-1], 1 / years.max(initial=1)) / 3)
    graph.legend(fontsize=9, frameon=False, loc="upper right")
    _draw_likelihood_test(likelihood, test, "L-test on the mapped events")
    return figure


def _draw_observed_rates(axes: Axes, magnitudes: Floats, thresholds: Floats, years: Floats, label: str) -> None:
    reached = thresholds[thresholds <= magnitudes.max(initial=-math.inf) + MAGNITUDE_TOLERANCE]
    watched = [years[magnitudes >= threshold - MAGNITUDE_TOLERANCE] for threshold in reached]
    rates = [np.sum(1 / of_events) for of_events in watched]
    errors = [_ERROR_BAR * math.sqrt(np.sum(1 / of_events**2)) for of_events in watched]
    axes.errorbar(reached, rates, errors, fmt="o", color=INK, markersize=4, label=label)


def forecast_tests(assessment: Assessment, over_even_spread: Gain, over_other: Gain | None) -> Figure:
    """A panel for each test, with what the forecast predicts and what was observed; and one for the gains."""
    tests = assessment.likelihood_tests
    figure, (number_axes, *likelihood_axes, gain_axes) = panels(len(tests) + 2)
    _draw_number_test(number_axes, assessment.expected_events, assessment.observed_events)
    for axes, (letter, test) in zip(likelihood_axes, tests.items(), strict=True):
        _draw_likelihood_test(axes, test, _TEST_TITLES[letter])
    gains = {"over an even spread": over_even_spread}
    if over_other:
        gains["over the other model"] = over_other
    _draw_gains(gain_axes, gains)
    return figure


def _draw_number_test(axes: Axes, expected: float, observed: int) -> None:
    reach = 5 * math.sqrt(expected) + 3  # Five standard deviations, and a few events more for a small mean.
    counts = np.unique(np.linspace(max(expected - reach, 0), expected + reach, num=200).astype(int))
    poisson_chances = [math.exp(count * math.log(expected) - expected - math.lgamma(count + 1)) for count in counts]
    axes.fill_between(counts, poisson_chances, step="mid", color=MUTED)
    axes.axvline(observed, color=ACCENT)
    axes.set(xlabel="Events", yticks=[], title=f"N-test: {observed:,} for {expected:,.1f} expected")


def _draw_likelihood_test(axes: Axes, test: LikelihoodTest, title: str) -> None:
    axes.stairs(*np.histogram(test.simulated, bins=30), fill=True, color=MUTED, label="simulated")
    if math.isfinite(test.observed):
        axes.axvline(test.observed, color=ACCENT, label="observed")
    axes.set(xlabel="Log-likelihood", yticks=[], title=f"{title}: {test.quantile:.2f}")
    axes.locator_params(axis="x", nbins=4)
    axes.legend(fontsize=8, frameon=False)


def _draw_gains(axes: Axes, gains: dict[str, Gain]) -> None:
    for row, (name, gain) in enumerate(gains.items()):
        axes.plot([gain.low, gain.value, gain.high], [row] * 3, "-o", color=INK, markevery=[1])
        axes.text(0.5, row + 0.15, f"{name}: {gain.value:.2f}", ha="center", transform=axes.get_yaxis_transform())
    axes.axvline(0, color=MUTED)
    axes.set(xlabel="Nats an event, with 95% interval", title="Information gain")
    axes.set(yticks=[], ylim=(-0.7, len(gains) - 0.2))
