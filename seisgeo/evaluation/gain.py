"""How much better one forecast places the events than another."""

import math
from dataclasses import dataclass

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.evaluation.forecast import Forecast

_UPPER_QUANTILE = 0.975  # Of a two-sided 95% interval.
_MAX_AREA_MISMATCH = 0.02  # Ours: two grids over one region differ a little along its outline.


@dataclass(frozen=True)
class Gain:
    """The information gain in nats for each event, and its 95% interval. NaN stands for what is not defined."""

    value: float
    low: float
    high: float


def information_gain(rates: Floats, other_rates: Floats, excess: float = 0.0) -> Gain:
    """The CSEP's paired T-test: the mean of ln(rate / other rate) over N events, less ``excess``/N.

    The rates are those of two forecasts in each event's bin. ``excess`` is the first forecast's expected number of
    events less the other's. A gain above 0 favours the first.

    >>> round(information_gain(np.array([2.0, 8.0]), np.array([1.0, 1.0])).value, 3)  # ln 4
    1.386
    """
    from scipy.special import stdtrit

    events = rates.size
    if not events or not ((rates > 0) & (other_rates > 0)).all():
        return Gain(math.nan, math.nan, math.nan)
    log_ratios = np.log(rates / other_rates)
    gain = float(log_ratios.mean() - excess / events)
    if events == 1:
        return Gain(gain, math.nan, math.nan)
    students_t = stdtrit(events - 1, _UPPER_QUANTILE)
    margin = float(students_t * log_ratios.std(ddof=1)) / math.sqrt(events)
    return Gain(gain, gain - margin, gain + margin)


def gain_over_even_spread(forecast: Forecast, bins: Integers) -> Gain:
    """The mean, over the events in ``bins``, of ln(their cell's share of the rate / its share of the area)."""
    rows, _ = forecast.rows_and_columns(bins)
    shares_of_rate = forecast.expected.sum(axis=1) / forecast.expected.sum()
    areas = forecast.field.areas(forecast.cells)
    shares_of_area = areas / areas.sum()
    return information_gain(shares_of_rate[rows], shares_of_area[rows])


def gain_over_other(forecast: Forecast, other: Forecast, events: Catalog) -> Gain:
    """The gain on ``events``, which ``forecast`` must all cover.

    Rates are compared for each km², so the grids may differ. Magnitudes count only if both have the same bins of them.
    """
    areas = forecast.field.areas(forecast.cells)
    other_areas = other.field.areas(other.cells)
    other_bins = other.bins_of(events)
    uncovered = int((other_bins < 0).sum())
    if uncovered or abs(areas.sum() / other_areas.sum() - 1) > _MAX_AREA_MISMATCH:
        raise InputError(
            f"--rate covers {areas.sum():,.0f} km² and --other-rate {other_areas.sum():,.0f} km², "
            f"and {uncovered:,} events lie in the first alone. "
            "Give an --extent or --region that both cover."
        )
    by_magnitude = forecast.edges.size == other.edges.size and np.allclose(forecast.edges, other.edges)
    return information_gain(
        _rates_per_km2(forecast, forecast.bins_of(events), areas, by_magnitude),
        _rates_per_km2(other, other_bins, other_areas, by_magnitude),
        excess=float(forecast.expected.sum() - other.expected.sum()),
    )


def _rates_per_km2(forecast: Forecast, bins: Integers, areas: Floats, by_magnitude: bool) -> Floats:
    rows, columns = forecast.rows_and_columns(bins)
    rates = forecast.expected[rows, columns] if by_magnitude else forecast.expected.sum(axis=1)[rows]
    return rates / areas[rows]
