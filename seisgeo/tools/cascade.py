"""``seisgeo cascade``: sizes of events from a multiplicative cascade."""

import math
from dataclasses import fields

import numpy as np
import pyarrow as pa

from seisgeo.errors import InputError
from seisgeo.extremes import Cascade, Excesses, cascade_sizes, find_characteristic, fit_gpd
from seisgeo.extremes.cascade import fitted_beta
from seisgeo.plots.tail import write_cascade_plot
from seisgeo.tools.job import Job
from seisgeo.writing.tables import write_columns

PRESETS = {
    "straight": Cascade(),
    "bent-down": Cascade(spread=0.5, r2=1),
    "characteristic": Cascade(spread=0.5, r2=1, r3=1, r4=1),
}
_MOST_IN_TAIL = 20_000


def run(job: Job) -> None:
    """Draw, fit and write."""
    for field in fields(Cascade):
        if job[field.name] is None:
            job.values[field.name] = getattr(PRESETS[job["preset"]], field.name)
    cascade, rng = (
        Cascade(**{field.name: job[field.name] for field in fields(Cascade)}),
        np.random.default_rng(job["seed"]),
    )

    with job.step("compute", "Running the cascade", until=0.6):
        sizes = cascade_sizes(cascade, job["events"], rng, job.progress)
        ordered = np.sort(sizes)
        top = np.log10(ordered[-min(max(round(job["tail_share"] * sizes.size), 50), _MOST_IN_TAIL) - 1 :]) / 1.5
        excesses = Excesses(top[0], top[1:] - top[0])
        job.results.update(
            events=sizes.size,
            beta=fitted_beta(ordered, cascade),
            beta_theory=cascade.beta,
            largest=ordered[-1],
            xi=None,
        )
        if math.isnan(job.results["beta"]):
            job.warn("The sizes have no straight part to fit β to. Give more --events, or weaker nonlinear terms.")
        try:
            job.results["xi"] = fit_gpd(excesses).xi
        except InputError:
            job.warn("The Pareto fit does not converge, so there is no ξ: the largest events pile up at one size.")
        bump = find_characteristic(excesses, rng)
        job.results.update(
            characteristic_p_value=bump.p_value, characteristic_events=round(bump.number) if bump.p_value <= 0.05 else 0
        )

    with job.step("write", "Writing the sizes", until=1):
        write_cascade_plot(job.folder / "cascade.png", ordered, job.results)
        del ordered
        write_columns(
            job.folder / "sizes.csv", pa.table({"size": sizes, "magnitude": (np.log10(sizes) / 1.5).astype(np.float32)})
        )
