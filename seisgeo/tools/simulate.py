"""``seisgeo simulate``: catalogs whose truth is known."""

from dataclasses import dataclass, replace

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.loading.loader import Loader
from seisgeo.loading.rates import Rates, load_rates
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import SimulateOptions
from seisgeo.products.events import Records
from seisgeo.products.result import Figures, Result
from seisgeo.regime.checks import rates_above
from seisgeo.synthetic import KNOWN_SETS, known_catalog
from seisgeo.synthetic.known_sets import moved_to_start
from seisgeo.synthetic.magnitudes import (
    USUAL_B,
    USUAL_MIN_MAG,
    assumed_true_mc,
    draw_magnitudes,
    lowest_true_magnitude,
    rounded,
)
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks, choose_productivity, draw_background
from seisgeo.toolkit.events import catalog_figures, catalog_products


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    rates: Rates | None  # None for a catalog on a known set.


@dataclass(frozen=True)
class _Simulation:
    """What all the draws share. The magnitudes are true ones, which are rounded only at the end."""

    period: Period
    min_mag: float
    max_mag: float
    rng: np.random.Generator


def load(options: SimulateOptions, loader: Loader) -> Inputs:
    """Read the maps, if any were given."""
    if options.rate and options.set:
        raise InputError("Give either --rate or --set, not both.")
    return Inputs(load_rates(options.rate, options.b_map, options, loader) if options.rate else None)


def compute(inputs: Inputs, options: SimulateOptions, log: Log) -> Result:
    """Draw the background, add its aftershocks, and round the magnitudes."""
    log.stage("Drawing events")
    choices = Choices(options, log)
    simulation = _set_up(inputs.rates, options, choices)

    figures: Figures = {}
    if inputs.rates:
        catalog, b_of_event = _draw_from_maps(inputs.rates, simulation, options.delta_m)
    else:
        set_name = choices.use("set", options.set or "plane")
        b = choices.use("b_value", options.b_value or USUAL_B)
        log.note(f"The events lie on the set {set_name}, with b = {b:g}.")
        catalog, b_of_event = _draw_on_set(set_name, b, simulation, options)
        figures["dimension"] = KNOWN_SETS[set_name].dimension

    parent: Integers = np.full(len(catalog), -1)
    if options.aftershocks:
        catalog, parent = _with_aftershocks(catalog, b_of_event, simulation, options, choices)
    catalog = replace(catalog, magnitude=rounded(catalog.magnitude, options.delta_m))
    if not len(catalog):
        log.warn("No event fell in so short a time. Give more --years.")

    figures |= {
        "background_events": int((parent < 0).sum()),
        "years": options.years,
        "start": str(simulation.period.start),
        "end": str(simulation.period.end),
        **catalog_figures(catalog),
    }
    return Result(figures, catalog_products(options.tool, _with_truth(catalog, parent), options.export), choices)


def _set_up(rates: Rates | None, options: SimulateOptions, choices: Choices) -> _Simulation:
    if options.min_mag is not None:
        min_mag = options.min_mag
    elif rates:
        min_mag = choices.choose("min_mag", rates.mc, "the rate's Mc")
    else:
        min_mag = choices.choose("min_mag", USUAL_MIN_MAG, "a usual value")
    true_min_mag = lowest_true_magnitude(min_mag, options.delta_m)
    if options.max_mag <= max(true_min_mag, min_mag):
        raise InputError(f"--max-mag {options.max_mag:g} must be above the lowest magnitude, {min_mag:g}.")
    start = np.datetime64(options.start, "us")
    period = Period(start, start + options.years * YEAR.astype("timedelta64[us]"))
    return _Simulation(period, true_min_mag, options.max_mag, np.random.default_rng(options.seed))


def _draw_from_maps(rates: Rates, simulation: _Simulation, delta_m: float) -> tuple[Catalog, Floats]:
    """The background, and each event's b."""
    b = rates.required_b("Drawing magnitudes")
    true_mc = rates.threshold if "mc_threshold" in rates.field.tags else assumed_true_mc(rates.mc, delta_m)
    from_min_mag = rates.field.values.copy()
    from_min_mag.flat[rates.field.cells] = rates_above(rates.yearly, b, simulation.min_mag - true_mc)
    return draw_background(
        replace(rates.field, values=from_min_mag),
        b,
        simulation.period,
        simulation.rng,
        min_mag=simulation.min_mag,
        max_mag=simulation.max_mag,
    )


def _draw_on_set(name: str, b: float, simulation: _Simulation, options: SimulateOptions) -> tuple[Catalog, Floats]:
    """The background, and each event's b. Magnitudes are drawn anew, as those of ``known_catalog`` have no bound."""
    centre = options.centre or (0, 0)
    catalog = known_catalog(name, options.events, simulation.rng, centre=centre, side=options.side, years=options.years)
    b_of_event = np.full(len(catalog), b)
    magnitude = draw_magnitudes(simulation.rng, b_of_event, simulation.min_mag, simulation.max_mag)
    return replace(moved_to_start(catalog, simulation.period.start), magnitude=magnitude), b_of_event


def _with_aftershocks(
    background: Catalog, b_of_event: Floats, simulation: _Simulation, options: SimulateOptions, choices: Choices
) -> tuple[Catalog, Integers]:
    """All events, and the index of each one's parent or -1."""
    productivity = options.productivity
    if productivity is None:
        usual = choose_productivity(b_of_event, simulation.max_mag - simulation.min_mag)
        productivity = choices.choose("productivity", usual, "a usual value at which sequences end")
    return add_aftershocks(
        background,
        b_of_event,
        simulation.period.end,
        simulation.rng,
        Aftershocks(productivity, options.omori_p, options.omori_c),
        min_mag=simulation.min_mag,
        max_mag=simulation.max_mag,
    )


def _with_truth(catalog: Catalog, parent: Integers) -> Records:
    """With the usual fields of a catalog, and those that hold the truth. Events are numbered from 1."""
    events = len(catalog)
    fields = {
        "mag_type": pa.repeat("Mw", events),
        "event_type": pa.repeat("earthquake", events),
        "source": pa.repeat("simulated", events),
        "event_id": pa.array(np.arange(events) + 1).cast(pa.string()),
        "true_parent": pa.array(parent + 1, mask=parent < 0),
        "true_background": pa.array(parent < 0),
    }
    return Records(catalog, pa.table(fields))
