"""``seisgeo multifractal``: spectra of the seismic and energy fields in a square."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.catalog import Catalog, Period
from seisgeo.fractal.square import (
    MIN_EVENTS,
    SquareSpectra,
    box_fields,
    choose_finest_grid,
    energy_recurrence,
    events_in_square,
    measure_spectra,
)
from seisgeo.geometry.area import EVERYWHERE
from seisgeo.loading.catalogs import load_catalog
from seisgeo.loading.loader import Loader
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import MultifractalOptions
from seisgeo.plots.spectrum import catalog_spectra_plots
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.tables import Table
from seisgeo.toolkit.selection import period_figures, select_magnitudes, select_period
from seisgeo.toolkit.sites import choose_place, too_few_near
from seisgeo.toolkit.spectra import spectra_table, spectrum_figures


@dataclass(frozen=True)
class Inputs:
    """What ``load`` gives ``compute``."""

    catalog: Catalog


def load(options: MultifractalOptions, loader: Loader) -> Inputs:
    """Read the catalog."""
    return Inputs(load_catalog(options.catalog, options, loader))


def compute(inputs: Inputs, options: MultifractalOptions, log: Log) -> Result:
    """Measure both spectra in the square, and estimate ω in four ways."""
    log.stage("Measuring the spectra")
    choices = Choices(options, log)
    in_period, period = select_period(options, inputs.catalog, log)
    centre = options.centre or _choose_centre(in_period, options, choices)
    events, min_mag = _select_in_square(in_period, period, centre, options, choices, log)

    fields = box_fields(events, centre, options.side, options.grids)
    finest_grid = options.grids or choices.choose(
        "grids", choose_finest_grid(fields), "the emptiest box is then down to about one event"
    )
    spectra = measure_spectra(fields, finest_grid)
    recurrence = energy_recurrence(events.magnitude, min_mag)
    _warn_of_doubtful_omega(spectra, log)

    figures: Figures = {
        **period_figures(period),
        "events": len(events),
        "omega": [recurrence.omega, *spectra.stretch.omegas],
        "shift": spectra.stretch.shift,
        **spectrum_figures(spectra.seismic, spectra.energy),
    }
    products = (
        spectra_table(seismic=spectra.seismic, energy=spectra.energy),
        _sensitivity_table(spectra),
        Plot("multifractal.png", partial(catalog_spectra_plots, spectra, recurrence)),
    )
    return Result(figures, products, choices)


def _choose_centre(in_period: Catalog, options: MultifractalOptions, choices: Choices) -> tuple[float, float]:
    """If --min-mag leaves no event, any place will do: the selection in the square then refuses it."""
    large_enough = in_period.select(min_mag=options.min_mag)
    return choose_place("centre", large_enough if len(large_enough) else in_period, options.side / 2, choices)


def _select_in_square(
    in_period: Catalog,
    period: Period,
    centre: tuple[float, float],
    options: MultifractalOptions,
    choices: Choices,
    log: Log,
) -> tuple[Catalog, float]:
    """The square's events from the minimum magnitude up, and that magnitude, which is chosen for the square alone."""
    in_square = events_in_square(in_period, centre, options.side)
    min_mag = options.min_mag
    if len(in_square) >= MIN_EVENTS:
        events, min_mag = select_magnitudes(in_square, period, EVERYWHERE, min_mag, choices, log)
        if len(events) >= MIN_EVENTS:
            return events, min_mag
    raise too_few_near(len(in_square.select(min_mag=min_mag)), MIN_EVENTS, "--centre", in_period)


def _warn_of_doubtful_omega(spectra: SquareSpectra, log: Log) -> None:
    if spectra.is_too_even:
        log.warn("The events are spread too evenly for a multifractal spectrum, so only the first ω means anything.")
    elif spectra.depends_on_grids:
        lowest = np.nanmin(spectra.nearby_omegas)
        highest = np.nanmax(spectra.nearby_omegas)
        log.warn(
            f"With two grids more or fewer, ω from the spectra runs from {lowest:.2f} to {highest:.2f}. "
            "See sensitivity.csv."
        )


def _sensitivity_table(spectra: SquareSpectra) -> Table:
    rows = [(float(grid), *stretch.omegas, stretch.shift) for grid, stretch in spectra.stretch_by_grid.items()]
    return Table("sensitivity.csv", ("grids", "by_width", "by_left_branch", "by_fit", "shift"), rows)
