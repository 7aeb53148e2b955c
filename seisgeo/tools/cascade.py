"""``seisgeo cascade``: sizes of events from a multiplicative cascade."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.extremes import Cascade, Excesses, cascade_sizes, find_characteristic, fit_gpd
from seisgeo.extremes.cascade import PRESETS, fitted_beta, magnitudes_of, tail_of
from seisgeo.loading.loader import Loader
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CascadeOptions, OptionName
from seisgeo.plots.tail import RankedSizes, cascade_recurrence
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.tables import LargeTable


@dataclass(frozen=True)
class Inputs:
    """The cascade has none."""


def load(options: CascadeOptions, loader: Loader) -> Inputs:
    """There is nothing to read."""
    return Inputs()


def compute(inputs: Inputs, options: CascadeOptions, log: Log) -> Result:
    """Draw the sizes, and fit their straight part and their tail."""
    log.stage("Running the cascade")
    choices = Choices(options, log)
    cascade = _cascade(options, choices)
    rng = np.random.default_rng(options.seed)
    sizes = cascade_sizes(cascade, options.events, rng, log.progress)

    ordered = np.sort(sizes)
    beta = fitted_beta(ordered, cascade)
    if math.isnan(beta):
        log.warn("The sizes have no straight part to fit β to. Give more --events, or weaker nonlinear terms.")
    beta_theory = cascade.beta
    tail = tail_of(ordered, options.tail_share)
    xi = _fitted_xi(tail, log)
    surplus = find_characteristic(tail, rng)

    figures: Figures = {
        "events": sizes.size,
        "beta": beta,
        "beta_theory": beta_theory,
        "largest": ordered[-1],
        "xi": xi,
        "characteristic_p_value": surplus.p_value,
        "characteristic_events": round(surplus.number) if surplus.is_significant() else 0,
    }
    draw = partial(cascade_recurrence, RankedSizes.of(ordered), beta=beta, beta_theory=beta_theory, xi=xi)
    del ordered  # Up to 160 MB, which the table needs for itself.
    return Result(figures, [_size_table(sizes), Plot("cascade.png", draw)], choices)


def _cascade(options: CascadeOptions, choices: Choices) -> Cascade:
    """The preset, with the values that the user gave in place of the preset's."""
    preset = PRESETS[options.preset]

    def given_or_preset(name: OptionName, given: float | None, of_preset: float) -> float:
        return choices.use(name, of_preset) if given is None else given

    return Cascade(
        probability=given_or_preset("probability", options.probability, preset.probability),
        growth=given_or_preset("growth", options.growth, preset.growth),
        spread=given_or_preset("spread", options.spread, preset.spread),
        r2=given_or_preset("r2", options.r2, preset.r2),
        r3=given_or_preset("r3", options.r3, preset.r3),
        r4=given_or_preset("r4", options.r4, preset.r4),
        a2=given_or_preset("a2", options.a2, preset.a2),
        a3=given_or_preset("a3", options.a3, preset.a3),
        a4=given_or_preset("a4", options.a4, preset.a4),
    )


def _fitted_xi(tail: Excesses, log: Log) -> float | None:
    try:
        return float(fit_gpd(tail).xi)
    except InputError:
        log.warn("The Pareto fit does not converge, so there is no ξ: the largest events pile up at one size.")
        return None


def _size_table(sizes: Floats) -> LargeTable:
    return LargeTable("sizes.csv", pa.table({"size": sizes, "magnitude": magnitudes_of(sizes).astype(np.float32)}))
