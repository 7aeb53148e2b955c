"""``seisgeo coupled-cascade``: two multiplicative cascades whose spectra and ω are known."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.fractal.spectra import cascade_spectrum, coupled_cascade, field_spectrum, stretch
from seisgeo.loading.loader import Loader
from seisgeo.log import Log
from seisgeo.options.choices import Choices
from seisgeo.options.declared import CoupledCascadeOptions
from seisgeo.plots.spectrum import cascade_plots
from seisgeo.products.result import Figures, Plot, Result
from seisgeo.products.tables import Table
from seisgeo.toolkit.spectra import spectra_table, spectrum_figures

_EXAMPLE_MULTIPLIERS = (0.4, 0.3, 0.2, 0.1)
_MAX_BOXES_ACROSS = 1024


@dataclass(frozen=True)
class Inputs:
    """This tool reads nothing."""


def load(options: CoupledCascadeOptions, loader: Loader) -> Inputs:
    """Refuse multipliers that make no cascade, or too large a one."""
    multipliers = options.multipliers or _EXAMPLE_MULTIPLIERS
    parts_across = math.isqrt(len(multipliers))
    if parts_across < 2 or parts_across**2 != len(multipliers) or min(multipliers) == max(multipliers):
        raise InputError("--multipliers needs 4, 9 or 16 shares that are not all equal, such as 0.4,0.3,0.2,0.1.")
    boxes_across = parts_across**options.levels
    if boxes_across > _MAX_BOXES_ACROSS:
        raise InputError(
            f"--levels {options.levels} makes {boxes_across:,} boxes a side; the limit is {_MAX_BOXES_ACROSS:,}. "
            "Give fewer levels."
        )
    return Inputs()


def compute(inputs: Inputs, options: CoupledCascadeOptions, log: Log) -> Result:
    """Generate the two fields, and measure their spectra beside the exact ones."""
    log.stage("Generating the cascades")
    choices = Choices(options, log)
    multipliers = np.array(options.multipliers or choices.choose("multipliers", _EXAMPLE_MULTIPLIERS, "an example"))
    rng = np.random.default_rng(options.seed)
    seismic_field, energy_field = coupled_cascade(multipliers, options.omega, options.levels, rng)

    parts_across = math.isqrt(multipliers.size)
    divisions = [parts_across**level for level in range(options.levels + 1)]
    seismic = field_spectrum(seismic_field, divisions)
    energy = field_spectrum(energy_field, divisions)
    measured = stretch(seismic, energy)

    figures: Figures = {"omega": measured.omegas, "shift": measured.shift, **spectrum_figures(seismic, energy)}
    spectra = spectra_table(
        seismic=seismic,
        energy=energy,
        exact_seismic=cascade_spectrum(multipliers),
        exact_energy=cascade_spectrum(multipliers**options.omega),
    )
    draw = partial(cascade_plots, seismic, energy, measured, seismic_field=seismic_field, energy_field=energy_field)
    products = (spectra, _fields_table(seismic_field, energy_field), Plot("multifractal.png", draw))
    return Result(figures, products, choices)


def _fields_table(seismic_field: Floats, energy_field: Floats) -> Table:
    row, column = np.indices(seismic_field.shape)
    columns: dict[str, Iterable[object]] = {
        "row": row.ravel().tolist(),
        "column": column.ravel().tolist(),
        "seismic": seismic_field.ravel().tolist(),
        "energy": energy_field.ravel().tolist(),
    }
    return Table.of_columns("measures.csv", columns)
