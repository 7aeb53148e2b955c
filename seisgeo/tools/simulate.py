"""``seisgeo simulate``: catalogs whose truth is known."""

from dataclasses import replace

import numpy as np
import pyarrow as pa

from seisgeo.arrays import Floats
from seisgeo.catalog import YEAR, Catalog, Period
from seisgeo.errors import InputError
from seisgeo.synthetic import KNOWN_SETS, known_catalog
from seisgeo.synthetic.sequences import Aftershocks, add_aftershocks, draw_background, draw_magnitudes, max_productivity
from seisgeo.tools.events import Records, write_catalog
from seisgeo.tools.job import Job
from seisgeo.tools.rates import Rates, load_rates


def run(job: Job) -> None:
    """Draw and write."""
    if job["rate"] and job["set"]:
        raise InputError("Give either --rate or --set, not both.")
    with job.step("read", "Reading the maps", until=0.1):
        rates = load_rates(job) if job["rate"] else None

    with job.step("compute", "Drawing events", until=0.3):
        rng, start, step = np.random.default_rng(job["seed"]), np.datetime64(job["start"], "us"), job["delta_m"]
        period = Period(start, start + job["years"] * YEAR.astype("timedelta64[us]"))
        if job["min_mag"] is None:
            job.choose("min_mag", rates.mc if rates else 4.0, "the rate's Mc" if rates else "a usual value")
        # The lowest rounded magnitude stands for a whole step.
        low = (np.ceil(job["min_mag"] / step - 1e-6) - 0.5) * step if step else job["min_mag"]
        if job["max_mag"] <= max(low, job["min_mag"]):
            raise InputError(f"--max-mag {job['max_mag']:g} must be above the lowest magnitude, {job['min_mag']:g}.")
        catalog, b = _from_maps(job, rates, period, low, rng) if rates else _on_set(job, period, low, rng)
        parent = np.full(len(catalog), -1)
        if job["aftershocks"]:
            if job["productivity"] is None:
                most = max_productivity(b, job["max_mag"] - low)
                job.choose("productivity", min(Aftershocks.productivity, most), "a usual value at which sequences end")
            law = Aftershocks(job["productivity"], job["omori_p"], job["omori_c"])
            catalog, parent = add_aftershocks(catalog, b, period.end, rng, law, min_mag=low, max_mag=job["max_mag"])
        if step:
            catalog = replace(catalog, magnitude=np.round(np.round(catalog.magnitude / step) * step, 6))
    job.results.update(
        background_events=int((parent < 0).sum()), years=job["years"], start=str(period.start), end=str(period.end)
    )
    if not len(catalog):
        job.warn("No event fell in so short a time. Give more --years.")

    with job.step("write", "Writing the catalog", until=1):
        texts = {"mag_type": "Mw", "event_type": "earthquake", "source": "simulated"}
        fields = {name: pa.repeat(text, len(catalog)) for name, text in texts.items()}
        fields["event_id"] = pa.array(np.arange(len(catalog)) + 1).cast(pa.string())
        fields |= {"true_parent": pa.array(parent + 1, mask=parent < 0), "true_background": pa.array(parent < 0)}
        write_catalog(job, Records(catalog, pa.table(fields)))


def _from_maps(job: Job, rates: Rates, period: Period, low: float, rng: np.random.Generator) -> tuple[Catalog, Floats]:
    b, values = rates.slopes("Drawing magnitudes"), rates.field.values.copy()
    # A map that does not state its rounding counts the magnitudes that are Mc or more as written here.
    threshold = rates.threshold if "mc_threshold" in rates.field.tags else rates.mc - job["delta_m"] / 2
    values.flat[rates.field.cells] = rates.yearly * 10 ** (-b * (low - threshold))
    return draw_background(replace(rates.field, values=values), b, period, rng, min_mag=low, max_mag=job["max_mag"])


def _on_set(job: Job, period: Period, low: float, rng: np.random.Generator) -> tuple[Catalog, Floats]:
    job.values["set"], job.values["b_value"] = job["set"] or "plane", job["b_value"] or 1.0
    job.results["dimension"] = KNOWN_SETS[job["set"]].dimension
    job.note(f"The events lie on the set {job['set']}, with b = {job['b_value']:g}.")
    catalog = known_catalog(
        job["set"], job["events"], rng, centre=job["centre"] or (0, 0), side=job["side"], years=job["years"]
    )
    b, time = np.full(len(catalog), job["b_value"]), catalog.time + (period.start - np.datetime64("2000-01-01"))
    return replace(catalog, time=time, magnitude=draw_magnitudes(rng, b, low, job["max_mag"])), b
