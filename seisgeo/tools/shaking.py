"""What the tools of hazard share: sources' settings by zone, the soil, and the set of probabilities."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from seisgeo.arrays import Floats, Integers
from seisgeo.catalog import Catalog
from seisgeo.declarations import check_value
from seisgeo.errors import InputError
from seisgeo.hazard import MODELS, Setting, yearly_rate
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.regions import Zones
from seisgeo.reading.table import as_text
from seisgeo.tools.job import Job
from seisgeo.tools.rates import load_raster

MAX_SETTINGS = 64
_ZONE_FIELDS = {
    "model": ("model",),
    "depth": ("depth_km", "depth"),
    "mechanism": ("mechanism",),
    "max_mag": ("max_mag", "mmax", "m_max"),
}
_VS30 = (50, 5000)


@dataclass(frozen=True)
class Chance:
    """A probability in a time, and the end of its files' names."""

    suffix: str
    probability: float
    years: float

    @property
    def rate(self) -> float:
        """A year."""
        return yearly_rate(self.probability, self.years)

    @property
    def tags(self) -> dict[str, str]:
        """For a raster."""
        return {"probability": f"{self.probability:g}", "years": f"{self.years:g}"}

    def __str__(self) -> str:
        return f"{100 * self.probability:g}% in {self.years:g} years"


def chances(job: Job) -> list[Chance]:
    """The one that was asked for, and the zoning set."""
    return [Chance("", job["probability"], job["years"]), *(Chance(f"_{own}in50", own / 100, 50) for own in (10, 5, 1))]


@dataclass(frozen=True)
class Sources:
    """The sources of each setting, and every source's largest magnitude."""

    groups: dict[Setting, Integers]
    max_mag: Floats


def settle_depth(job: Job, events: Catalog) -> None:
    """Choose ``--depth`` in whole km, unless it was given."""
    if job["depth"] is None:
        known = events.depth_km[~np.isnan(events.depth_km)]
        median = float(max(round(np.median(known)), 10)) if known.size else 10.0
        job.choose("depth", median, "the events' median, and at least 10 km")


def assign(job: Job, zones: Zones | None, lon: Floats, lat: Floats) -> Sources:
    """Each source takes its values from the first zone that holds it, and the rest from the options."""
    settings = [Setting(job["model"], job["depth"], job["mechanism"], job["rupture"] == "finite")]
    number, max_mag = np.zeros(lon.size, int), np.full(lon.size, float(job["max_mag"]))
    if zones:
        for region, own in zip(zones.regions, _zone_values(job, zones), strict=True):
            inside = (number == 0) & region.contains(lon, lat)
            number[inside], max_mag[inside] = len(settings), own.pop("max_mag", job["max_mag"])
            settings.append(replace(settings[0], depth_km=own.pop("depth", job["depth"]), **own))
        if not number.any():
            raise InputError("No source lies within --zones. Check that they cover the map.")
        job.note(f"{np.count_nonzero(number):,} of {lon.size:,} sources lie in the zones.")
    groups: dict[Setting, Integers] = {
        own: np.flatnonzero(np.array([other == own for other in settings])[number]) for own in dict.fromkeys(settings)
    }
    groups = {own: sources for own, sources in groups.items() if sources.size}
    if len(groups) > MAX_SETTINGS:
        raise InputError(
            f"--zones has {len(groups)} combinations of model, depth and mechanism; the limit is {MAX_SETTINGS}. "
            "Round the depths."
        )
    return Sources(groups, max_mag)


def has_source_fields(zones: Zones | None) -> bool:
    """Whether zones say anything of their sources."""
    listed = zones.fields.column_names if zones and zones.fields is not None else []
    return any(name.lower() in names for name in listed for names in _ZONE_FIELDS.values())


def _zone_values(job: Job, zones: Zones) -> list[dict[str, Any]]:
    listed = {name.lower(): name for name in (zones.fields.column_names if zones.fields is not None else [])}
    fields = {
        option: next((listed[name] for name in names if name in listed), None) for option, names in _ZONE_FIELDS.items()
    }
    if not any(fields.values()):
        raise InputError(
            "--zones needs a field named model, depth_km, mechanism or max_mag. It has: "
            f"{', '.join(listed.values()) or 'none'}."
        )
    rows: list[dict[str, Any]] = [{} for _ in zones.names]
    for parameter in job.tool.parameters:
        if field := fields.get(parameter.name):
            numbers = read_numbers(zones.fields[field])
            for k, text in enumerate(as_text(zones.fields[field]).to_pylist()):
                value = text if parameter.choices or numbers.unreadable[k] else numbers.values[k]
                try:
                    rows[k] |= {parameter.name: check_value(parameter, value)} if value == value and value != "" else {}
                except InputError as error:
                    raise InputError(f"The field {field} of {zones.names[k]}: {error}") from None
            if empty := sum(parameter.name not in row for row in rows):
                job.warn(f"{empty} of {len(rows)} zones have no {field}, and were given {parameter.flag}.")
    return rows


def soil_at(job: Job, lon: Floats, lat: Floats) -> Floats:
    """Vs30 at sites; NaN where the raster has none and ``--vs30`` is not given."""
    if not job["vs30_map"]:
        job.values["vs30"] = job["vs30"] or 760.0
        return np.full(lon.size, job["vs30"])
    vs30 = load_raster(job, "vs30_map").at(lon, lat)
    if (wrong := (vs30 < _VS30[0]) | (vs30 > _VS30[1])).any():
        raise InputError(
            f"--vs30-map has {vs30[wrong][0]:g} at {wrong.sum():,} sites, outside {_VS30[0]} to {_VS30[1]} m/s. Check "
            "its unit and nodata."
        )
    if (missing := np.isnan(vs30)).all():
        raise InputError("--vs30-map has no value at any site. Check that it covers the map.")
    if missing.any():
        done = (
            f"they were given {job['vs30']:g} m/s." if job["vs30"] else "they have no PGA. --vs30 gives them a value."
        )
        job.warn(f"--vs30-map has no value at {missing.sum():,} of {lon.size:,} sites; {done}")
    return np.where(missing, job["vs30"] or np.nan, vs30)


def report_range(job: Job, model: str, what: str, magnitudes: Floats, km: Floats, vs30: Floats) -> None:
    """Warn of use outside a model's range. ``what`` names the things that ``magnitudes`` and ``km`` belong to."""
    own, faults = MODELS[model], []
    for values, (low, high), name in (
        (magnitudes, own.magnitudes, f"magnitudes of {what}"),
        (km, (0, own.max_km), f"distances in km of {what}"),
        (vs30, own.vs30, "Vs30 of the sites"),
    ):
        if (outside := (values < low - 1e-6) | (values > high + 1e-6)).any():
            faults.append(
                f"{name}, {np.nanmin(values):.4g} to {np.nanmax(values):.4g}, pass {low:g} to {high:g} in "
                f"{outside.mean():.0%} of cases"
            )
    if faults:
        job.warn(f"{model} is used outside its range: the {'; the '.join(faults)}.")


def assumptions(job: Job, sources: Sources) -> dict[str, str]:
    """The tags that say what a map of shaking rests on."""
    soil = "from a raster" if job["vs30_map"] else f"{job['vs30']:g} m/s"
    ours = f"magnitudes taken as Mw; one depth for each zone; {job['rupture']} ruptures; Vs30 {soil}; capped magnitudes"
    models = ", ".join(sorted({own.model for own in sources.groups}))
    return {"model": models, "assumptions": f"A research map, not a building code's. Ours: {ours}."}
