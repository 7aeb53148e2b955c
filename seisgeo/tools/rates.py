"""Maps of λ and b as a tool's input."""

import math
from dataclasses import dataclass, replace

import numpy as np

from seisgeo.arrays import Floats
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.reading.rasters import read_raster
from seisgeo.tools.inputs import register_input
from seisgeo.tools.job import Job

_MAX_B = 5.0


@dataclass(frozen=True)
class Rates:
    """Events a year in each cell of ``field``, and the b of its ``cells`` if that is known."""

    field: Field
    b: Floats | None
    mc: float
    threshold: float  # The true magnitude from which a rounded one reached ``mc``.

    @property
    def yearly(self) -> Floats:
        """The rate of each of the field's ``cells``."""
        return self.field.values.ravel()[self.field.cells]

    def slopes(self, why: str) -> Floats:
        """``b``, which is needed for the reason ``why``."""
        if self.b is None:
            raise InputError(f"{why} needs b. Give --b-map, such as the b_value.tif of regime, or one --b-value.")
        return self.b


def load_raster(job: Job, name: str) -> Field:
    """The raster of a parameter."""
    field = read_raster(job[name], job.flag(name))
    register_input(job, name)
    return field


def number_tag(field: Field, *names: str) -> float | None:
    """The first of these tags that holds a number."""
    for name in names:
        try:
            if math.isfinite(number := float(field.tags.get(name, ""))):
                return number
        except ValueError:
            continue
    return None


def load_rates(job: Job, rate: str = "rate", b_map: str = "b_map") -> Rates:
    """Read λ with its Mc, and b at the centres of its cells."""
    field, flag = load_raster(job, rate), job.flag(rate)
    if field.tags.get("tool") and "cell" not in field.tags.get("unit", "cell"):
        raise InputError(f"{flag} is a map of {field.tags.get('description')!r}. Give the lambda.tif of regime.")
    if np.nanmin(field.values) < 0 or not np.nanmax(field.values) > 0:
        raise InputError(
            f"{flag} has values from {np.nanmin(field.values):g} to {np.nanmax(field.values):g}. It must hold events "
            "a year in each cell, not their logarithm; check its nodata."
        )
    tagged = number_tag(field, "mc", "min_mag")
    if tagged is None and job["mc"] is None:
        raise InputError(f"{flag} does not say from which magnitude it counts events. Give that Mc with --mc.")
    if tagged is not None and job["mc"] is not None and abs(tagged - job["mc"]) > 1e-6 and rate == "rate":
        raise InputError(f"--mc is {job['mc']:g}, but {flag} counts events from M {tagged:g}. Leave --mc out.")
    mc = job["mc"] if tagged is None else tagged
    threshold = number_tag(field, "mc_threshold")
    rates = Rates(field, None, mc, mc if threshold is None else threshold)
    return replace(rates, b=_slopes(job, field, b_map))


def _slopes(job: Job, field: Field, b_map: str) -> Floats | None:
    cells, fallback = field.cells, job["b_value"] or number_tag(field, "b_regional")
    if not job[b_map]:
        if fallback and not job["b_value"]:
            job.note(f"Without {job.flag(b_map)}, b is the regional {fallback:.3g} everywhere.")
        return None if fallback is None else np.full(cells.size, fallback)
    other, flag = load_raster(job, b_map), job.flag(b_map)
    if not other.tags.get("description", "b").lower().startswith("b") and other.tags.get("tool"):
        raise InputError(f"{flag} is a map of {other.tags['description']!r}. Give the b_value.tif of regime.")
    b = other.at(*field.points(cells))
    if (other.values.shape, other.transform) != (field.values.shape, field.transform):
        job.note(f"{flag} is on another grid, and was read at the centres of the rate's cells.")
    idle = field.values.ravel()[cells] == 0
    if (wrong := ((b <= 0) | (b > _MAX_B)) & ~idle).any():
        raise InputError(
            f"{flag} has b = {b[wrong][0]:g}, and {wrong.sum():,} cells in all outside 0 to {_MAX_B:g}. Mend them, or "
            "make them nodata and give --b-value."
        )
    if (missing := np.isnan(b) & ~idle).any():
        if not job["b_value"]:
            raise InputError(
                f"{flag} has no value for {missing.sum():,} of the {cells.size:,} cells with a rate. Give --b-value "
                "for those."
            )
        job.warn(f"{flag} has no value for {missing.sum():,} cells, which were given --b-value.")
    return np.where(idle, 1.0, np.where(missing, job["b_value"] or 1.0, b))
