"""``seisgeo evaluate``: a forecast of rates against a catalog."""

import math
from dataclasses import replace

import numpy as np

from seisgeo.arrays import Integers
from seisgeo.catalog import MAGNITUDE_TOLERANCE, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.evaluation import Forecast, Gain, information_gain, likelihood_test, number_test
from seisgeo.plots.regime import write_test_plots
from seisgeo.reading.forecasts import is_forecast, read_forecast
from seisgeo.recurrence.b_value import rounding_of
from seisgeo.tools.inputs import Area, load_area, load_catalog, register_input, select_period, warn_if_unsteady
from seisgeo.tools.job import Job
from seisgeo.tools.rates import Rates, load_rates

_TOP_MAGNITUDE = 9.0


def run(job: Job) -> None:
    """Read, test and write."""
    with job.step("read", "Reading the forecast and the catalog", until=0.2):
        area = load_area(job)
        job.meanwhile(lambda: likelihood_test(np.ones(1), np.zeros(1, int), simulations=1))
        models = [
            _load(job, rate, b_map) for rate, b_map in (("rate", "b_map"), ("other_rate", "other_b_map")) if job[rate]
        ]
        whole = load_catalog(job).catalog

    with job.step("compute", "Simulating catalogs", until=0.9):
        catalog, period = select_period(job, whole)
        lowest = max(own.mc if isinstance(own, Rates) else float(own.edges[0]) for own in models)
        if job["min_mag"] is None:
            job.choose("min_mag", lowest, "the forecast starts there")
        elif job["min_mag"] < lowest - MAGNITUDE_TOLERANCE:
            raise InputError(
                f"--min-mag {job['min_mag']:g} is below the forecast's lowest magnitude, {lowest:g}. Raise it."
            )
        forecast, *others = (_within(_forecast(job, own, catalog, period), area) for own in models)
        bins = forecast.bins_of(catalog)
        tested, bins, sizes = catalog[bins >= 0], bins[bins >= 0], forecast.edges.size
        if not bins.size:
            job.warn("No event lies in the forecast's cells and magnitudes, so only the N and L tests can be made.")
        warn_if_unsteady(job, tested.time, period)
        by_cell, total = forecast.expected.sum(axis=1), float(forecast.expected.sum())
        at_least, at_most = number_test(total, bins.size)
        job.results.update(
            events=bins.size,
            expected_events=total,
            n_test=min(at_least, at_most),
            n_test_at_least=at_least,
            n_test_at_most=at_most,
        )

        cases = {"l": (forecast.expected, bins)}
        cases |= {"s": (by_cell, bins // sizes)} if bins.size else {}
        cases |= {"m": (forecast.expected.sum(axis=0), bins % sizes)} if bins.size and sizes > 1 else {}
        tests = {}
        for done, (name, case) in enumerate(cases.items(), start=1):
            tests[name] = likelihood_test(
                *case, conditional=name != "l", simulations=job["simulations"], seed=job["seed"], threads=job["threads"]
            )
            job.progress(done / len(cases))
        for name in "lsm":
            job.results[f"{name}_test"] = tests[name].quantile if name in tests else None
            job.results[f"{name}_log_likelihood"] = tests[name].observed if name in tests else None

        areas = forecast.field.areas(forecast.cells)
        gains = {
            "information_gain": information_gain((by_cell / total)[bins // sizes], (areas / areas.sum())[bins // sizes])
        }
        if impossible := int((forecast.expected.ravel()[bins] == 0).sum()):
            job.warn(
                f"{impossible:,} events fell where the forecast has a rate of 0, so it fails and has no information "
                "gain."
            )
        if others:
            gains["gain_over_other"] = _compare(forecast, others[0], tested, bins)
        for name, gain in gains.items():
            job.results.update({name: gain.value, f"{name}_low": gain.low, f"{name}_high": gain.high})
        failed = ["N"] * (job.results["n_test"] < 0.025) + [
            name.upper() for name, test in tests.items() if test.quantile < 0.05
        ]
        job.results["failed"] = ", ".join(failed) or "none"

    with job.step("write", "Drawing the tests", until=1):
        write_test_plots(job.folder / "tests.png", total, bins.size, tests, gains)


def _load(job: Job, rate: str, b_map: str) -> Rates | Forecast:
    if not is_forecast(job[rate]):
        return load_rates(job, rate, b_map)
    register_input(job, rate)
    return read_forecast(job[rate])


def _forecast(job: Job, model: Rates | Forecast, catalog: Catalog, period: Period) -> Forecast:
    """The events expected in the period, from --min-mag up."""
    low = job["min_mag"]
    if isinstance(model, Forecast):
        if job["forecast_years"] is None:
            job.warn(
                f"A CSEP forecast does not state its period, and was taken to be for these {period.years:.3g} years. "
                "--forecast-years scales it."
            )
        # Rounded magnitudes from 5.0 up are the bin that starts at 4.95.
        kept = model.edges >= low - 0.05 - MAGNITUDE_TOLERANCE
        if not kept.any():
            raise InputError(f"--min-mag {low:g} is above the forecast's last bin. Lower it.")
        scale = period.years / (job["forecast_years"] or period.years)
        return replace(model, edges=model.edges[kept], expected=model.expected[:, kept] * scale)
    total, cells = model.yearly * period.years, model.field.cells
    if model.b is None and abs(low - model.mc) < MAGNITUDE_TOLERANCE:
        return Forecast(model.field, cells, np.array([low]), total[:, None])
    b, above = (
        model.slopes(f"Testing from M {low:g} and not {model.mc:g}"),
        catalog.magnitude[catalog.matches(min_mag=low)],
    )
    # The map and the catalog may be rounded differently. A map that does not say is taken to be rounded alike.
    true_low = (
        rounding_of(above, low)[1]
        if above.size and "mc_threshold" in model.field.tags
        else low - model.mc + model.threshold
    )
    edges = np.round(low + 0.1 * np.arange(max(math.ceil((_TOP_MAGNITUDE - low) / 0.1), 1)), 6)
    return Forecast.from_law(model.field, cells, total * 10 ** (-b * (true_low - model.threshold)), b, edges)


def _within(forecast: Forecast, area: Area) -> Forecast:
    inside = area.contains(*forecast.field.points(forecast.cells))
    if not forecast.expected[inside].any():
        raise InputError(f"The forecast has no rate within --region and --extent; it covers {forecast.field.extent}.")
    return (
        forecast
        if inside.all()
        else replace(forecast, cells=forecast.cells[inside], expected=forecast.expected[inside])
    )


def _compare(forecast: Forecast, other: Forecast, events: Catalog, bins: Integers) -> Gain:
    """Rates are compared per km², so the grids may differ; and by magnitude too, if the bins are the same."""
    own_bins, areas = other.bins_of(events), [own.field.areas(own.cells) for own in (forecast, other)]
    if (own_bins < 0).any() or abs(areas[0].sum() / areas[1].sum() - 1) > 0.02:
        raise InputError(
            f"--rate covers {areas[0].sum():,.0f} km² and --other-rate {areas[1].sum():,.0f} km², and "
            f"{(own_bins < 0).sum():,} "
            "events lie in the first alone. Give an --extent or --region that both cover."
        )
    alike = forecast.edges.size == other.edges.size and np.allclose(forecast.edges, other.edges)
    densities = []
    for own, found, area in zip((forecast, other), (bins, own_bins), areas, strict=True):
        rows = found // own.edges.size
        densities.append((own.expected.ravel()[found] if alike else own.expected.sum(axis=1)[rows]) / area[rows])
    return information_gain(densities[0], densities[1], float(forecast.expected.sum() - other.expected.sum()))
