"""``seisgeo check-hazard``: a hazard map against what happened, or against another map."""

import json
import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry import KM_PER_DEGREE
from seisgeo.geometry.field import Field
from seisgeo.geometry.grid import round_size
from seisgeo.hazard import Setting, intensity_from_pga, pga_from_intensity, shebalin_blake
from seisgeo.hazard.intensity import SHEBALIN_BLAKE
from seisgeo.hazard.verification import alert_shares, error_diagram
from seisgeo.plots.hazard import write_check_plots, write_distributions
from seisgeo.products.scale import Scale
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.sites import read_sites
from seisgeo.tools.inputs import Area, day, load_area, load_catalog, register_input, select_events
from seisgeo.tools.job import Job
from seisgeo.tools.maps import all_nodes, write_map
from seisgeo.tools.rates import load_raster
from seisgeo.writing.tables import write_table
from seisgeo.writing.vector_styles import write_category_style
from seisgeo.writing.vectors import point_wkb, write_layer

_IN_G = {"g": 1.0, "percent-g": 0.01, "m/s2": 1 / 9.80665, "cm/s2": 1 / 980.665}
_SPELLINGS = {
    "%g": "percent-g",
    "gal": "cm/s2",
    "m/s²": "m/s2",
    "cm/s²": "cm/s2",
    "msk-64": "intensity",
    "mmi": "intensity",
}
_LIMITS = {"g": (0, 20), "intensity": (0, 12.5), "magnitude": (-5, 10.5)}


@dataclass(frozen=True)
class _Observed:
    lon: Floats
    lat: Floats
    values: Floats  # In the map's quantity.
    fields: dict[str, Any]


def run(job: Job) -> None:
    """Read, compare and write."""
    if job["catalog"] and job["observations"]:
        raise InputError("Give either a catalog or --observations, not both.")
    if not (job["catalog"] or job["observations"] or job["other"]):
        raise InputError("Give a catalog, --observations or --other to check --map against.")
    with job.step("read", "Reading the maps", until=0.4):
        area = load_area(job)
        field, quantity = _load_map(job, "map", "unit", None)
        other = _load_map(job, "other", "other_unit", quantity)[0] if job["other"] else None
        observed = (
            _events(job, area, field, quantity)
            if job["catalog"]
            else _observations(job, area, quantity)
            if job["observations"]
            else None
        )
    job.results["quantity"] = quantity

    with job.step("compute", "Comparing", until=0.6):
        cells = field.cells[area.contains(*field.points(field.cells))]
        if not cells.size:
            raise InputError(f"--map has no value within --region and --extent; it covers {field.extent}.")
    with job.step("write", "Writing the results", until=1):
        if observed:
            _check(job, field, cells, observed, quantity)
        if other:
            _compare(job, area, field, other, quantity)


def _converted(values: Floats, unit: str, wanted: str | None, option: str) -> tuple[Floats, str]:
    values, quantity = (values * _IN_G[unit], "g") if unit in _IN_G else (values, unit)
    low, high = _LIMITS[quantity]
    if np.nanmin(values) < low or np.nanmax(values) > high:
        raise InputError(
            f"Read as {unit}, {option} runs from {np.nanmin(values):.3g} to {np.nanmax(values):.3g} {quantity}, "
            f"outside {low} to {high}. Check its unit and nodata."
        )
    if wanted in (None, quantity):
        return values, quantity
    if "magnitude" in (wanted, quantity):
        raise InputError(
            f"--map is in {wanted} and {option} in {quantity}; a magnitude compares only with a magnitude."
        )
    return (pga_from_intensity if wanted == "g" else intensity_from_pga)(values), str(wanted)


def _load_map(job: Job, name: str, unit_name: str, wanted: str | None) -> tuple[Field, str]:
    field = load_raster(job, name)
    tagged = field.tags.get("unit", "").lower()
    unit = job[unit_name] or _SPELLINGS.get(tagged, tagged)
    if unit not in (*_IN_G, *_LIMITS):
        raise InputError(
            f"{job.flag(name)} does not state a unit of hazard. Give it with {job.flag(unit_name)}: g, percent-g, "
            "m/s2, cm/s2, intensity or magnitude."
        )
    values, quantity = _converted(field.values, unit, wanted, job.flag(name))
    return replace(field, values=values), quantity


def _events(job: Job, area: Area, field: Field, quantity: str) -> _Observed:
    """Each event's magnitude, or its shaking at the epicentre by the map's own model."""
    try:
        used = dict(json.loads(field.tags.get("parameters", "{}")))
    except (ValueError, TypeError):
        used = {}
    made_until = field.tags.get("end")
    if job["start"] is None and made_until:
        job.values["start"] = made_until
        job.note(f"Chose --start {made_until}: the map's own events end there.")
    elif made_until and job["start"][:10] < made_until:
        job.warn(f"The map was made from events up to {made_until}, so it has seen some of these.")
    catalog = load_catalog(job).catalog
    for name, usual in (("max_depth", None if np.isnan(catalog.depth_km).all() else 100.0), ("vs30", 760.0)):
        job.values[name] = used.get(name, usual) if job[name] is None else job[name]
    job.values["model"] = job["model"] or used.get("model", "akkar2014")
    events, period = select_events(job, catalog, area)
    events = events[field.locate(events.lon, events.lat) >= 0]
    if not len(events):
        raise InputError(f"No selected event from {day(period.start)} on lies within --map ({field.extent}).")
    if job["min_mag"] is None:
        job.choose(
            "min_mag",
            min(6.0, math.floor(np.sort(events.magnitude)[-20:][0] * 10) / 10),
            "6, or lower to leave 20 events",
        )
        events = events.select(min_mag=job["min_mag"])
    depth = np.maximum(
        np.nan_to_num(events.depth_km, nan=used.get("depth", 10)), 10
    )  # Shallower depths are poorly known.
    values = events.magnitude
    if quantity == "g" or "Worden" in field.tags.get("description", ""):
        setting = Setting(
            job["model"], mechanism=used.get("mechanism", "strike-slip"), finite=used.get("rupture") != "point"
        )
        values = np.empty(len(events))
        for km in np.unique(depth.round()):
            own = depth.round() == km
            values[own] = np.exp(
                replace(setting, depth_km=km).log_pga(events.magnitude[own], 0 * depth[own], job["vs30"])
            )
        values = values if quantity == "g" else intensity_from_pga(values)
    elif quantity == "intensity":
        values = np.clip(
            shebalin_blake(events.magnitude, depth, tuple(used.get("intensity_coefficients", SHEBALIN_BLAKE))), 1, 12
        )
    if quantity != "magnitude":
        job.note("Shaking is that which the model gives at each epicentre, not a record. --observations takes records.")
    times = np.datetime_as_string(events.time, "s", "UTC")
    return _Observed(
        events.lon, events.lat, values, {"time": times, "magnitude": events.magnitude, "depth_km": events.depth_km}
    )


def _observations(job: Job, area: Area, quantity: str) -> _Observed:
    sites = read_sites(job["observations"], "--observations", job["observations_layer"])
    register_input(job, "observations")
    listed = [] if sites.fields is None else sites.fields.column_names
    usual = {"intensity": "intensity", "mmi": "intensity", "msk": "intensity", "pga": None, "pga_g": "g"}
    name = job["observed_field"] or next((own for own in listed if own.lower() in usual), None)
    if name is None or name not in listed:
        raise InputError(
            "Name the field of --observations that holds the values with --observed-field: "
            f"{', '.join(listed) or 'it has none'}."
        )
    if not (unit := job["observed_unit"] or usual.get(name.lower())):
        raise InputError(f"Give the unit of the field {name} with --observed-unit, such as g, cm/s2 or intensity.")
    values = read_numbers(sites.fields[name]).values
    if np.isnan(values).all():
        raise InputError(f"The field {name} holds no numbers. Write intensities in Arabic figures.")
    if np.isnan(values).any():
        job.warn(f"Observations without a number, which were left out: {np.isnan(values).sum():,}.")
    keep = ~np.isnan(values) & area.contains(sites.lon, sites.lat)
    values = _converted(values, unit, quantity, "--observations")[0]
    return _Observed(
        sites.lon[keep], sites.lat[keep], values[keep], {"site": np.array(sites.names, dtype=object)[keep]}
    )


def _check(job: Job, field: Field, cells: Any, observed: _Observed, quantity: str) -> None:
    mapped = field.at(observed.lon, observed.lat)
    known, excess = ~np.isnan(mapped), observed.values - mapped
    if not known.any():
        raise InputError(
            f"None of the {known.size:,} observations lies on a cell of --map that has a value ({field.extent})."
        )
    if not known.all():
        job.warn(
            f"{(~known).sum():,} of {known.size:,} lie where the map has no value. Inside its region, on a map of "
            "Mmax, each is a miss too."
        )
    missed, values, areas = excess > 1e-6, field.values.ravel()[cells], field.areas(cells)
    level = (
        job["alert"]
        if job["alert"] is not None
        else job.choose("alert", float(f"{np.median(observed.values):.3g}"), "the median of what was observed")
    )
    strong = known & (observed.values >= level) if job["observations"] else known
    job.results.update(
        events=known.size, unmapped=int((~known).sum()), misses=int(missed.sum()), miss_share=missed.sum() / known.sum()
    )
    job.results.update(
        largest_miss=excess[missed].max(initial=0),
        mean_miss=excess[missed].mean() if missed.any() else 0.0,
        mean_margin=-excess[known].mean(),
    )
    job.results["alert_share"] = alert_shares(values, areas, np.array([level]))[0]
    diagram = error_diagram(values, areas, mapped[strong]) if strong.any() else None
    job.results["area_skill"] = diagram[3] if diagram else None
    if diagram:
        write_table(
            job.folder / "error_diagram.csv",
            ("level", "alert_share", "missed_share"),
            list(zip(*diagram[:3], strict=True))[1:],
        )
    outcome = np.where(known, np.where(missed, "missed", "within the map"), "no value")
    columns = {**observed.fields, "observed": observed.values, "mapped": mapped, "excess": excess, "outcome": outcome}
    write_layer(job.folder / "outcomes.gpkg", columns, point_wkb(observed.lon, observed.lat), "Point")
    write_category_style(
        job.folder / "outcomes.qml",
        "marker",
        "outcome",
        {"within the map": "#27476e", "no value": "#9aa3ad", "missed": "#c8451d"},
    )
    rows = np.flatnonzero(missed)[np.argsort(-excess[missed])]
    write_table(
        job.folder / "misses.csv",
        ("longitude", "latitude", *columns),
        zip(*(own[rows].tolist() for own in (observed.lon, observed.lat, *columns.values())), strict=True),
    )
    write_check_plots(job.folder / "check.png", observed.values[known], mapped[known], diagram, quantity)


def _compare(job: Job, area: Area, field: Field, other: Field, quantity: str) -> None:
    grid = field.grid()
    cell = grid.cell if grid else round_size(math.sqrt(field.areas(field.cells[:1])[0]) / KM_PER_DEGREE)
    nodes = all_nodes(area if area.box else Area(None, grid.extent if grid else field.extent), cell)
    first, second = (own.at(nodes.lon, nodes.lat) for own in (field, other))
    both = ~np.isnan(first + second)
    if not both.any():
        raise InputError(f"--map ({field.extent}) and --other ({other.extent}) have no cell in common.")
    difference, weights = first - second, np.cos(np.radians(nodes.lat[both]))
    job.results.update(cells_compared=int(both.sum()), mean_difference=np.average(difference[both], weights=weights))
    job.results["share_higher"] = np.average(difference[both] > 0, weights=weights)
    reach = float(f"{np.percentile(np.abs(difference[both]), 98):.1g}") or 1.0
    write_map(
        job, "difference", nodes, difference, Scale("RdBu_r", -reach, reach), "The map less the other.", unit=quantity
    )
    write_distributions(job.folder / "distributions.png", first[both], second[both], weights, quantity)
