"""``seisgeo coupled-cascade``: two multiplicative cascades whose spectra and ω are known."""

import math

import numpy as np

from seisgeo.errors import InputError
from seisgeo.fractal.spectra import cascade_spectrum, coupled_cascade, spectrum, stretch
from seisgeo.plots.spectrum import write_spectrum_plots
from seisgeo.tools.job import Job
from seisgeo.tools.multifractal import spectrum_figures, write_spectra
from seisgeo.writing.tables import write_table

MAX_SIDE = 1024


def run(job: Job) -> None:
    """Generate, measure and write."""
    multipliers, levels = (
        np.array(job["multipliers"] or job.choose("multipliers", [0.4, 0.3, 0.2, 0.1], "an example")),
        job["levels"],
    )
    side = math.isqrt(multipliers.size)
    if side < 2 or side**2 != multipliers.size or np.ptp(multipliers) == 0:
        raise InputError("--multipliers needs 4, 9 or 16 shares that are not all equal, such as 0.4,0.3,0.2,0.1.")
    if side**levels > MAX_SIDE:
        raise InputError(
            f"--levels {levels} makes {side**levels:,} boxes a side; the limit is {MAX_SIDE:,}. Give fewer."
        )

    with job.step("compute", "Generating the cascades", until=0.6):
        fields = coupled_cascade(multipliers, job["omega"], levels, np.random.default_rng(job["seed"]))
        divisions = [side**level for level in range(levels + 1)]
        seismic, energy = (
            spectrum([own.reshape(n, -1, n, len(own) // n).sum(axis=(1, 3)) for n in divisions], divisions)
            for own in fields
        )
        exact = cascade_spectrum(multipliers), cascade_spectrum(multipliers ** job["omega"])
        found = stretch(seismic, energy)
    job.results.update(
        omega=[found.by_width, found.by_left_branch, found.by_fit],
        shift=found.shift,
        **spectrum_figures(seismic, energy),
    )

    with job.step("write", "Writing the spectra", until=1):
        write_spectra(
            job.folder / "spectra.csv", seismic=seismic, energy=energy, exact_seismic=exact[0], exact_energy=exact[1]
        )
        columns = (*np.indices(fields[0].shape), *fields)
        write_table(
            job.folder / "measures.csv",
            ("row", "column", "seismic", "energy"),
            zip(*(own.ravel().tolist() for own in columns), strict=True),
        )
        write_spectrum_plots(job.folder / "multifractal.png", seismic, energy, found, fields=fields)
