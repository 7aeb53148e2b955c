"""``seisgeo recurrence``: Mc, b and rates."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from seisgeo import recurrence
from seisgeo.arrays import Floats
from seisgeo.catalog import Catalog, Period
from seisgeo.errors import InputError
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.plots.recurrence import write_recurrence_plots, write_zone_plots
from seisgeo.products.scale import Scale
from seisgeo.recurrence.b_value import MIN_EVENTS
from seisgeo.recurrence.periods import Level, Weichert, latest_mc
from seisgeo.tools.inputs import day, load_area, load_catalog, select_events, warn_if_unsteady, without_placeholders
from seisgeo.tools.job import Job
from seisgeo.tools.maps import cell_for, choose_nodes, write_map
from seisgeo.tools.zones import for_each_zone, load_zones, write_zones
from seisgeo.writing.tables import write_table

_METHODS: dict[str, Callable[[Floats], float | None]] = {
    "curvature": recurrence.mc_by_curvature,
    "stability": recurrence.mc_by_stability,
    "fit": recurrence.mc_by_fit,
}


def run(job: Job) -> None:
    """Read, estimate and write."""
    given = _parse_table(job["completeness"]) if job["completeness"] else None
    with job.step("read", "Reading the catalog", until=0.2):
        area, zones = load_area(job), load_zones(job)
        whole = without_placeholders(job, load_catalog(job).catalog)

    with job.step("compute", "Estimating Mc and b", until=0.5):
        catalog, period = select_events(job, whole, area)
        largest = float(catalog.magnitude.max())
        if job["max_mag"] is None:
            job.choose("max_mag", round(largest + 0.5, 2), "the largest magnitude plus 0.5")
        elif job["max_mag"] < largest:
            raise InputError(
                f"--max-mag {job['max_mag']:g} is below the largest magnitude selected, {largest:g}. Raise it."
            )
        figures, table, fit = _figures(job, catalog, period, given)
        job.results.update(figures)
        _warn(job, catalog, period)
        through_time = recurrence.mc_through_time(catalog)
        if zones:
            inside = [np.flatnonzero(region.contains(catalog.lon, catalog.lat)) for region in zones.regions]
            rows = for_each_zone(job, zones, lambda k: _figures(job, catalog[inside[k]], period, given)[0])

    with job.step("compute", "Mapping Mc", until=0.8):
        around = whole.select(start=job["start"], end=job["end"], min_mag=job["min_mag"], max_depth_km=job["max_depth"])
        cell = cell_for(job, area, catalog)
        radius = job["radius"] or job.choose(
            "radius", round(min(5 * cell * KM_PER_DEGREE, 500), 1), "five cells, up to 500 km"
        )
        nodes = choose_nodes(area, cell, catalog, all_cells=False, required=False)
        mc = recurrence.map_mc(
            around, nodes.lon, nodes.lat, radius_km=radius, threads=job["threads"], progress=job.progress
        )
        if np.isnan(mc).all():
            job.warn(f"mc.tif is empty: no cell has 50 events within {radius:g} km. Give a larger --radius.")

    with job.step("write", "Writing the results", until=1):
        note = f"{day(period.start)} to {day(period.end)}; the 200 nearest events within {radius:g} km."
        write_map(job, "mc", nodes, mc, Scale.fitting(mc, "cividis_r"), note)
        write_recurrence_plots(job.folder / "recurrence.png", catalog, period, figures, through_time, table, fit)
        _write_tables(job, table, fit, through_time)
        if zones:
            write_zones(job, zones, rows, "b")
            if fitted := [(row, catalog.magnitude[own]) for row, own in zip(rows, inside, strict=True) if "b" in row]:
                write_zone_plots(job.folder / "zone_recurrence.png", fitted)


def _parse_table(text: str) -> list[Level]:
    entries = [re.fullmatch(r"\s*(-?\d{1,4})\s*:\s*(-?\d+\.?\d*)\s*", entry) for entry in re.split("[,;]", text)]
    table = sorted(
        (float(own[2]), np.datetime64(int(own[1]) - 1970, "Y").astype("datetime64[us]")) for own in entries if own
    )
    if len({magnitude for magnitude, _ in table}) != len(entries) or not all(-5 <= own <= 10 for own, _ in table):
        raise InputError(f"--completeness needs a year for each magnitude, such as 1900:6.5,1964:5; it has {text!r}.")
    return table


def _figures(
    job: Job, catalog: Catalog, period: Period, given: list[Level] | None
) -> tuple[dict[str, Any], list[Level], Weichert | None]:
    magnitudes = catalog.magnitude
    if len(catalog) < MIN_EVENTS:
        raise InputError(f"{len(catalog)} events are too few: Mc and b need {MIN_EVENTS}. Widen the selection.")
    found = {name: method(magnitudes) for name, method in _METHODS.items()}
    mc = found.get(job["mc_method"]) if job["mc"] is None else job["mc"]
    if mc is None and job["mc_method"] == "auto":
        plain, steady = recurrence.mc_by_curvature(magnitudes), recurrence.choose_min_mag(catalog, period)
        mc = steady if steady > plain + 0.25 else plain
    if mc is None:
        raise InputError(
            f"--mc-method {job['mc_method']} finds no Mc for these events. Choose curvature, or give --mc."
        )
    if mc < magnitudes.min() - recurrence.magnitude_step(magnitudes) + 1e-6:
        raise InputError(f"--mc {mc:g} is below the smallest magnitude selected, {magnitudes.min():g}. Raise it.")
    b = recurrence.estimate_b(magnitudes, mc=mc)
    figures: dict[str, Any] = {"events": len(catalog), "mc": mc, **{f"mc_{name}": own for name, own in found.items()}}
    figures |= {"events_complete": b.events, "rate": b.events / period.years, "b": b.b, "b_error": b.error}
    bender = recurrence.estimate_b_bender(magnitudes, mc=mc, max_mag=job["max_mag"])
    figures |= {"b_bender": bender.b, "b_bender_error": bender.error, "b_positive": None, "b_positive_error": None}
    with suppress(InputError):  # It has under half of the events to go on.
        positive = recurrence.estimate_b_positive(magnitudes, mc=mc)
        figures |= {"b_positive": positive.b, "b_positive_error": positive.error}

    if given:
        if late := [start for _, start in given if start >= period.end]:
            raise InputError(
                f"--completeness has a period from {day(late[0])}, but the events end on {day(period.end)}."
            )
        # Years before the first event count, unless --start has cut them off.
        table = [(level, max(start, period.start) if job["start"] else start) for level, start in given]
    else:
        table = recurrence.completeness_table(
            catalog, period, mc if job["mc"] is not None else min(mc, latest_mc(catalog))
        )
    try:
        fit = recurrence.weichert(catalog, table, period.end, job["max_mag"])
    except InputError:
        if given:
            raise
        return figures, table, None
    figures["weichert_min_mag"] = table[0][0]
    return (
        figures | {f"weichert_{name}": float(getattr(fit, name)) for name in ("b", "b_error", "rate", "rate_error")},
        table,
        fit,
    )


def _warn(job: Job, catalog: Catalog, period: Period) -> None:
    figures = job.results
    mc, steady = figures["mc"], recurrence.choose_min_mag(catalog, period)
    if mc < figures["mc_curvature"] - 0.25:
        job.warn(f"The catalog looks incomplete below M {figures['mc_curvature']:g}, so b from {mc:g} up is too low.")
    elif mc < steady - 0.25:
        job.warn(
            f"Mc {mc:g} holds for the best recorded years only; through the whole period it is about {steady:g}. b and "
            f"the rate may be too low: give --mc {steady:g} or a later --start, or use Weichert's figures."
        )
    elif job["mc"] is None and job["mc_method"] == "auto" and mc > figures["mc_curvature"]:
        job.note(f"Mc is {mc:g} through the whole period; maximum curvature speaks for the best recorded years only.")
    warn_if_unsteady(job, catalog.select(min_mag=mc).time, period)


def _write_tables(job: Job, table: list[Level], fit: Weichert | None, through_time: tuple[Any, Any, Floats]) -> None:
    write_table(
        job.folder / "completeness.csv", ("magnitude", "complete_from"), [(m, day(start)) for m, start in table]
    )
    rows = [(day(first), day(last), mc) for first, last, mc in zip(*through_time, strict=True)]
    write_table(job.folder / "mc_time.csv", ("first_day", "last_day", "mc"), rows)
    columns = (fit.magnitudes, fit.counts, fit.years.round(3), fit.counts / fit.years) if fit else ()
    write_table(
        job.folder / "counts.csv", ("magnitude", "events", "complete_years", "rate"), zip(*columns, strict=True)
    )
