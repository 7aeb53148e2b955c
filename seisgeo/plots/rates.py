"""A model of seismicity beside the catalog that it was made from."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from seisgeo.arrays import Floats, Times
from seisgeo.catalog import YEAR, Catalog
from seisgeo.plots.figures import panels
from seisgeo.products.palette import ACCENT, INK, MUTED
from seisgeo.recurrence.levels import Completeness
from seisgeo.recurrence.poisson import range_of_95_percent
from seisgeo.regime.observed_rates import RATE_ALLOWANCE, Comparison

_LOWEST_COUNT = 0.2  # Of the logarithmic axis.
_EPOCH = np.datetime64("1970", "us")
_SHARE_SHOWN_BEFORE = 0.3  # Of the table's span: the earlier years that are shown too.


def model_against_catalog(comparison: Comparison, completeness: Completeness, main_shocks: Catalog) -> Figure:
    """The main shocks that count, by year and magnitude; and their numbers beside the model's."""
    figure, (years, counts) = panels(2, size=(6, 4.4))
    _draw_completeness(years, completeness, main_shocks)
    _draw_counts(counts, comparison)
    return figure


def _draw_completeness(axes: Axes, completeness: Completeness, main_shocks: Catalog) -> None:
    is_complete = completeness.holds(main_shocks)
    for shown, colour, label in ((is_complete, INK, "counted"), (~is_complete, MUTED, "not complete")):
        events = main_shocks[shown]
        axes.plot(_decimal_years(events.time), events.magnitude, ".", color=colour, markersize=2.5, label=label)

    magnitudes = [magnitude for magnitude, _ in completeness.levels]
    years = _decimal_years(np.array([completeness.end, *(start for _, start in completeness.levels)]))
    top = main_shocks.magnitude.max(initial=magnitudes[-1]) + 0.7  # With room for the legend.
    half_step = 0.05  # So that the line passes below the lowest magnitude that counts.
    axes.step(years, np.append(magnitudes, top) - half_step, where="post", color=ACCENT, label="complete from")
    first_event = _decimal_years(main_shocks.time).min(initial=years[-1])
    span = years[0] - years[-1]
    left = max(first_event, years[-1] - _SHARE_SHOWN_BEFORE * span)
    axes.set(xlim=(left - 0.02 * span, years[0] + 0.02 * span), ylim=(magnitudes[0] - 1, top))
    axes.set(xlabel="Year", ylabel="Magnitude", title="Main shocks on the map")
    axes.legend(fontsize=9, ncols=3, loc="upper center", markerscale=3, columnspacing=1, framealpha=1, edgecolor="w")


def _draw_counts(axes: Axes, comparison: Comparison) -> None:
    shown = (comparison.observed > 0) | (comparison.expected > _LOWEST_COUNT)
    magnitudes = comparison.magnitudes[shown]
    expected = comparison.expected[shown]
    observed = comparison.observed[shown]
    fewest, most = range_of_95_percent(expected, allowance=RATE_ALLOWANCE)
    axes.fill_between(magnitudes, fewest, most, color=ACCENT, alpha=0.15, linewidth=0, label="range of chance")
    axes.plot(magnitudes, expected, color=ACCENT, label="expected by the model")
    axes.plot(magnitudes[observed > 0], observed[observed > 0], "o", color=INK, markersize=4, label="observed")
    axes.set(yscale="log", ylim=(_LOWEST_COUNT, 2 * most.max(initial=1)))
    axes.set(xlabel="Magnitude", ylabel="Main shocks at or above", title="Numbers in the complete years")
    axes.legend(fontsize=9, frameon=False, loc="upper right")


def _decimal_years(times: Times) -> Floats:
    return 1970 + (times - _EPOCH) / YEAR
