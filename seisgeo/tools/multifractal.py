"""``seisgeo multifractal``: spectra of the seismic and energy fields in a square."""

import math
from pathlib import Path

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog
from seisgeo.errors import InputError
from seisgeo.fractal.spectra import ENERGY_SLOPE, ORDERS, Spectrum, box_measures, recurrence_omega, spectrum, stretch
from seisgeo.geometry.plane import project_km
from seisgeo.geometry.sphere import distance_km
from seisgeo.plots.spectrum import write_spectrum_plots
from seisgeo.tools.inputs import load_catalog, select_magnitudes, select_period
from seisgeo.tools.job import Job
from seisgeo.tools.sites import place_or_busiest, too_few_near
from seisgeo.writing.tables import write_table

MIN_EVENTS = 100
_FEWEST_GRIDS, _MOST_GRIDS = 3, 32


def run(job: Job) -> None:
    """Read, measure and write."""
    with job.step("read", "Reading the catalog", until=0.3):
        whole = load_catalog(job).catalog

    with job.step("compute", "Measuring the spectra", until=0.8):
        timely, period = select_period(job, whole)
        centre = place_or_busiest(job, "centre", timely.select(min_mag=job["min_mag"]) or timely, job["side"] / 2)
        square = _in_square(timely, centre, job["side"])
        if len(square) < MIN_EVENTS or len(catalog := select_magnitudes(job, square, period)) < MIN_EVENTS:
            raise too_few_near(len(square.select(min_mag=job["min_mag"])), MIN_EVENTS, "--centre", timely)
        x, y = (own / job["side"] + 0.5 for own in project_km(catalog.lon, catalog.lat, *centre))
        divisions = range(1, max(_MOST_GRIDS, job["grids"] or 0) + 1)
        counts = box_measures(x, y, np.ones(x.size), divisions)
        energies = box_measures(x, y, 10 ** (ENERGY_SLOPE * (catalog.magnitude - catalog.magnitude.max())), divisions)
        if np.count_nonzero(counts[_FEWEST_GRIDS - 1]) < 3:
            raise InputError("The events fill only a corner of the square. Give a smaller --side.")
        if job["grids"] is None:
            lonely = next((n for n, own in zip(divisions, counts, strict=True) if own[own > 0].min() <= 1), _MOST_GRIDS)
            job.choose("grids", max(lonely, _FEWEST_GRIDS), "the emptiest box is then down to about one event")
        tried = sorted({*range(_FEWEST_GRIDS, min(max(2 * job["grids"], 12), _MOST_GRIDS) + 1), job["grids"]})
        spectra = {n: (spectrum(counts[:n], divisions[:n]), spectrum(energies[:n], divisions[:n])) for n in tried}
        found = {n: stretch(*own) for n, own in spectra.items()}
        graph = recurrence_omega(catalog.magnitude, job["min_mag"])
        best, (seismic, energy) = found[job["grids"]], spectra[job["grids"]]
        sensitivity = np.array(
            [(n, own.by_width, own.by_left_branch, own.by_fit, own.shift) for n, own in found.items()]
        )
        _judge(job, sensitivity, seismic)
    omega = [graph[0], best.by_width, best.by_left_branch, best.by_fit]
    job.results.update(events=len(catalog), omega=omega, shift=best.shift, **spectrum_figures(seismic, energy))

    with job.step("write", "Writing the spectra", until=1):
        write_spectra(job.folder / "spectra.csv", seismic=seismic, energy=energy)
        write_table(
            job.folder / "sensitivity.csv",
            ("grids", "by_width", "by_left_branch", "by_fit", "shift"),
            sensitivity.tolist(),
        )
        write_spectrum_plots(
            job.folder / "multifractal.png",
            seismic,
            energy,
            best,
            graph=graph,
            sensitivity=(job["grids"], sensitivity),
        )


def _in_square(catalog: Catalog, centre: tuple[float, float], side: float) -> Catalog:
    near = catalog[distance_km(catalog.lon, catalog.lat, *centre) <= side]
    return near[np.abs(project_km(near.lon, near.lat, *centre)).max(axis=0, initial=0) <= side / 2]


def _judge(job: Job, sensitivity: Floats, seismic: Spectrum) -> None:
    near = sensitivity[np.abs(sensitivity[:, 0] - job["grids"]) <= 2, 1:4]
    if np.isnan(near).all() or np.ptp(seismic.a) < 0.5:
        job.warn("The events are spread too evenly for a multifractal spectrum, so only the first ω means anything.")
    elif np.nanmax(near) - np.nanmin(near) > 0.2 or math.isnan(near.sum()):
        job.warn(
            f"With two grids more or fewer, ω from the spectra runs from {np.nanmin(near):.2f} to "
            f"{np.nanmax(near):.2f}. See sensitivity.csv."
        )


def spectrum_figures(seismic: Spectrum, energy: Spectrum) -> dict[str, list[float]]:
    """The ranges of a."""
    return {"a_seismic": [seismic.a.min(), seismic.a.max()], "a_energy": [energy.a.min(), energy.a.max()]}


def write_spectra(path: Path, **spectra: Spectrum) -> None:
    """τ, a and f of each spectrum, by q."""
    columns = {f"{part}_{name}": getattr(own, part) for name, own in spectra.items() for part in ("tau", "a", "f")}
    write_table(path, ("q", *columns), zip(ORDERS.round(2), *columns.values(), strict=True))
