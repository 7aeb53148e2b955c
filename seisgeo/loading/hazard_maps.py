"""Loading maps of hazard and observations of shaking, in units that can be compared."""

from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np

from seisgeo.arrays import Floats, Times
from seisgeo.errors import InputError
from seisgeo.geometry.field import Field
from seisgeo.hazard.units import (
    PLAUSIBLE_RANGES,
    QUANTITY_OF_UNIT,
    Quantity,
    are_comparable,
    converted,
    in_standard_unit,
)
from seisgeo.loading.loader import Loader
from seisgeo.loading.rasters import load_raster
from seisgeo.options import Source
from seisgeo.reading.numbers import read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.records import read_records
from seisgeo.reading.sites import Sites

# Other ways in which a raster's tag may state a unit, in lower case.
_UNIT_OF_SPELLING = {
    "%g": "percent-g",
    "gal": "cm/s2",
    "m/s²": "m/s2",
    "cm/s²": "cm/s2",
    "msk-64": "intensity",
    "mmi": "intensity",
}
# The fields that are taken for observations without being named. The name pga says nothing of its unit.
_UNIT_OF_FIELD = {**dict.fromkeys(("intensity", "mmi", "msk", "mcs", "ems"), "intensity"), "pga": None, "pga_g": "g"}


class MapParameters(NamedTuple):
    """The names of the two parameters that give a map and its unit."""

    raster: Literal["map", "other"]
    unit: Literal["unit", "other_unit"]


CHECKED_MAP = MapParameters("map", "unit")
OTHER_MAP = MapParameters("other", "other_unit")


@dataclass(frozen=True)
class HazardMap:
    """A raster whose values are in ``quantity``."""

    field: Field
    quantity: Quantity


@dataclass(frozen=True, match_args=False)
class ObservationOptions(Protocol):
    """What the user may say of a layer of observations."""

    observations_layer: str | None
    observed_field: str | None
    observed_unit: Literal["g", "percent-g", "m/s2", "cm/s2", "intensity", "magnitude"] | None

    def as_values(self) -> dict[str, Any]:
        """All options by name, among which are those that name columns."""


@dataclass(frozen=True)
class Observations:
    """A value for each site, which is NaN where its field holds no number."""

    sites: Sites
    values: Floats
    time: Times  # NaT where there is none.
    were_converted: bool  # From intensity to PGA, or back.


def load_hazard_map(
    source: Source, unit: str | None, names: MapParameters, loader: Loader, *, wanted: Quantity | None = None
) -> HazardMap:
    """A map in the quantity that is ``wanted``, or else in that of its unit. ``unit`` overrides the raster's tag."""
    field = load_raster(names.raster, source, loader)
    flag = loader.flag(names.raster)
    tagged = field.tags.get("unit", "").lower()
    unit = unit or _UNIT_OF_SPELLING.get(tagged, tagged)
    if unit not in QUANTITY_OF_UNIT:
        raise InputError(
            f"{flag} does not state a unit of hazard. "
            f"Give it with {loader.flag(names.unit)}: g, percent-g, m/s2, cm/s2, intensity or magnitude."
        )
    quantity = wanted or QUANTITY_OF_UNIT[unit]
    return HazardMap(replace(field, values=_as_quantity(field.values, unit, quantity, flag)), quantity)


def load_observations(source: Source, options: ObservationOptions, loader: Loader, *, wanted: Quantity) -> Observations:
    """The points of ``--observations``, with their values in the quantity that is ``wanted``."""
    reading = replace(ReadOptions.from_values(options.as_values()), layer=options.observations_layer)
    records = read_records(source, "--observations", reading)
    sites = records.sites
    if records.why_undated:
        loader.log.warn(f"The times of --observations could not be read. {records.why_undated}")
    loader.register("observations", source)
    field = _observed_field(sites, options.observed_field)
    unit = options.observed_unit or _UNIT_OF_FIELD.get(field.lower())
    if not unit:
        raise InputError(f"Give the unit of the field {field} with --observed-unit, such as g, cm/s2 or intensity.")

    assert sites.fields is not None  # A field has just been found among them.
    values = read_numbers(sites.fields[field]).values
    missing = np.isnan(values)
    if missing.all():
        raise InputError(f"The field {field} holds no numbers. Write intensities in Arabic figures.")
    if missing.any():
        loader.log.warn(f"Observations without a number, which were left out: {missing.sum():,}.")
    values = _as_quantity(values, unit, wanted, "--observations")
    return Observations(sites, values, records.time, were_converted=QUANTITY_OF_UNIT[unit] != wanted)


def _observed_field(sites: Sites, given: str | None) -> str:
    names = [] if sites.fields is None else sites.fields.column_names
    field = given or next((name for name in names if name.lower() in _UNIT_OF_FIELD), None)
    if field is None or field not in names:
        raise InputError(
            "Name the field of --observations that holds the values with --observed-field: "
            f"{', '.join(names) or 'it has none'}."
        )
    return field


def _as_quantity(values: Floats, unit: str, wanted: Quantity, flag: str) -> Floats:
    """Convert, after checking that the values are plausible in their unit."""
    given = QUANTITY_OF_UNIT[unit]
    values = in_standard_unit(values, unit)
    lowest = np.nanmin(values)
    highest = np.nanmax(values)
    low, high = PLAUSIBLE_RANGES[given]
    if lowest < low or highest > high:
        raise InputError(
            f"Read as {unit}, {flag} runs from {lowest:.3g} to {highest:.3g} {given}, outside {low} to {high}. "
            "Check its unit and nodata."
        )
    if not are_comparable(given, wanted):
        raise InputError(f"--map is in {wanted} and {flag} in {given}; a magnitude compares only with a magnitude.")
    return converted(values, given, wanted)
