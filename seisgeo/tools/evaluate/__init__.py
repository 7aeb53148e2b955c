"""``seisgeo evaluate``: a forecast of rates against a catalog."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.evaluation import Forecast, Gain
from seisgeo.evaluation.assessment import LETTERS, Assessment, assess
from seisgeo.evaluation.consistency import load_kernels
from seisgeo.evaluation.gain import gain_over_even_spread, gain_over_other
from seisgeo.evaluation.magnitude_bins import edges_to_test, true_rise
from seisgeo.geometry.area import Area
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.loading.places import load_area
from seisgeo.loading.rates import MAIN_RATE, OTHER_RATE, RateParameters, Rates, load_rates
from seisgeo.log import Log
from seisgeo.options import Source
from seisgeo.options.choices import Choices
from seisgeo.options.declared import EvaluateOptions
from seisgeo.plots.regime import forecast_tests
from seisgeo.products.checks import report_checks
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.reading.forecasts import is_forecast, read_forecast
from seisgeo.regime.checks import rates_above
from seisgeo.toolkit.selection import period_figures, select_period, warn_if_unsteady
from seisgeo.tools.evaluate.verdicts import forecast_checks, warn_of_narrow_failures

# What a user can give to be tested: maps of λ and b, or a CSEP forecast.
Model = Rates | Forecast


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog
    area: Area
    model: Model
    other_model: Model | None


def load(options: EvaluateOptions, loader: Loader) -> Inputs:
    """Read the region, the one or two models, and the catalog."""
    area = load_area(options, loader)
    loader.meanwhile(load_kernels)
    model = _load_model(options.rate, options.b_map, MAIN_RATE, options, loader)
    other_model = None
    if options.other_rate:
        other_model = _load_model(options.other_rate, options.other_b_map, OTHER_RATE, options, loader)
    return Inputs(load_catalog(options.catalog, options, loader), area, model, other_model)


def _load_model(
    rate: Source, b_map: Source | None, names: RateParameters, options: EvaluateOptions, loader: Loader
) -> Model:
    if isinstance(rate, str) and is_forecast(rate):
        loader.register(names.rate, rate)
        return read_forecast(rate)
    return load_rates(rate, b_map, options, loader, names)


def compute(inputs: Inputs, options: EvaluateOptions, log: Log) -> Result:
    """Test the model against the events that it covers, and compare it with an even spread and the other model."""
    log.stage("Simulating catalogs")
    choices = Choices(options, log)
    catalog, period = select_period(options, inputs.catalog, log)
    min_mag = _min_mag(inputs, options.min_mag, choices)

    def as_forecast(model: Model) -> Forecast:
        if isinstance(model, Forecast):
            return _within(inputs.area, _from_csep(model, min_mag, period, options.forecast_years, log))
        return _within(inputs.area, _from_maps(model, min_mag, period, catalog))

    forecast = as_forecast(inputs.model)
    other = as_forecast(inputs.other_model) if inputs.other_model else None
    events, bins = _covered_events(forecast, catalog, log)
    warn_if_unsteady(events, period, log)

    assessment = assess(
        forecast,
        bins,
        simulations=options.simulations,
        seed=options.seed,
        threads=options.threads,
        progress=log.progress,
    )
    _warn_of_impossible_events(forecast, bins, log)
    over_even_spread = gain_over_even_spread(forecast, bins)
    over_other = gain_over_other(forecast, other, events) if other else None

    checks = forecast_checks(assessment, min_mag, period)
    warn_of_narrow_failures(assessment, checks, log)
    figures: Figures = {
        **report_checks(checks, log),
        **period_figures(period),
        **_test_figures(assessment),
        **_gain_figures("information_gain", over_even_spread),
        **_gain_figures("gain_over_other", over_other),
        "failed": ", ".join(assessment.failed) or "none",
    }
    plot = Plot("tests.png", partial(forecast_tests, assessment, over_even_spread, over_other))
    return Result(figures, [plot], choices)


def _min_mag(inputs: Inputs, given: float | None, choices: Choices) -> float:
    """``--min-mag``, or the lowest magnitude that both models cover."""
    models = [model for model in (inputs.model, inputs.other_model) if model]
    lowest = max(model.mc if isinstance(model, Rates) else float(model.edges[0]) for model in models)
    if given is None:
        return choices.choose("min_mag", lowest, "the forecast starts there")
    if given < lowest - MAGNITUDE_TOLERANCE:
        raise InputError(f"--min-mag {given:g} is below the forecast's lowest magnitude, {lowest:g}. Raise it.")
    return given


def _from_csep(forecast: Forecast, min_mag: float, period: Period, forecast_years: float | None, log: Log) -> Forecast:
    """The events that a CSEP forecast expects in the period, from ``min_mag`` up."""
    if forecast_years is None:
        forecast_years = period.years
        log.warn(
            f"A CSEP forecast does not state its period, and was taken to be for these {period.years:.3g} years. "
            "--forecast-years scales it."
        )
    return forecast.from_magnitude(min_mag).for_period(period.years, made_for_years=forecast_years)


def _from_maps(rates: Rates, min_mag: float, period: Period, catalog: Catalog) -> Forecast:
    """The events that maps of λ and b expect in the period, from ``min_mag`` up as ``catalog`` rounds magnitudes."""
    field = rates.field
    from_mc = rates.yearly * period.years
    if rates.b is None and abs(min_mag - rates.mc) < MAGNITUDE_TOLERANCE:
        return Forecast(field, field.cells, edges=np.array([min_mag]), expected=from_mc[:, None])
    b = rates.required_b(f"Testing from M {min_mag:g} and not {rates.mc:g}")
    rise = true_rise(
        catalog, min_mag, mc=rates.mc, true_mc=rates.threshold, map_states_rounding="mc_threshold" in field.tags
    )
    return Forecast.from_law(field, field.cells, rates_above(from_mc, b, rise), b, edges_to_test(min_mag))


def _within(area: Area, forecast: Forecast) -> Forecast:
    inside = area.takes(forecast.field, forecast.cells)
    if not forecast.expected[inside].any():
        raise InputError(f"The forecast has no rate within --region and --extent; it covers {forecast.field.extent}.")
    return forecast.in_cells(inside)


def _covered_events(forecast: Forecast, catalog: Catalog, log: Log) -> tuple[Catalog, Integers]:
    """The events that lie in one of the forecast's bins, and those bins."""
    bins = forecast.bins_of(catalog)
    is_covered = bins >= 0
    if not is_covered.any():
        log.warn("No event lies in the forecast's cells and magnitudes, so only the N and L tests can be made.")
    return catalog[is_covered], bins[is_covered]


def _warn_of_impossible_events(forecast: Forecast, bins: Integers, log: Log) -> None:
    if impossible := int((forecast.expected.ravel()[bins] == 0).sum()):
        log.warn(
            f"{impossible:,} events fell where the forecast has a rate of 0, so it fails and has no information gain."
        )


def _test_figures(assessment: Assessment) -> Figures:
    figures: Figures = {
        "events": assessment.observed_events,
        "expected_events": assessment.expected_events,
        "n_test": assessment.smaller_tail,
        "n_test_at_least": assessment.chance_of_at_least,
        "n_test_at_most": assessment.chance_of_at_most,
    }
    for letter in LETTERS:
        test = assessment.likelihood_tests.get(letter)
        figures[f"{letter.lower()}_test"] = test.quantile if test else None
        figures[f"{letter.lower()}_log_likelihood"] = test.observed if test else None
    return figures


def _gain_figures(name: str, gain: Gain | None) -> Figures:
    return {name: gain.value, f"{name}_low": gain.low, f"{name}_high": gain.high} if gain else {}
