"""Reading the traces near the map, and telling what was wrong with them."""

from collections.abc import Sequence

import numpy as np
import shapely

from seisgeo.errors import InputError
from seisgeo.geometry import Extent
from seisgeo.loading.lines import Lines
from seisgeo.log import Log
from seisgeo.options import Source
from seisgeo.options.declared import PshaOptions
from seisgeo.reading.fault_cells import MM_A_YEAR
from seisgeo.reading.fault_fields import Role
from seisgeo.reading.faults import SHORTEST_KM, Expected, FaultReading, Flaw, read_traces
from seisgeo.reading.files import name_of
from seisgeo.reading.vocabulary import fold

_SLOWEST_MEASURED_MM = 0.05  # A layer whose fastest fault is slower may be in metres.
# Each is given the file, the count, and the first name.
_WHAT_BECAME_OF: dict[Flaw, str] = {
    "broken": "{}: {} traces were left out as they are no lines, cross themselves or have a stray vertex, such as {}.",
    "short": f"{{}}: {{}} traces were left out because they are shorter than {SHORTEST_KM:g} km, such as {{}}.",
    "small": "{}: {} traces reach no more than M 6.5, and were left to the seismicity, such as {}.",
    "unreadable slip": "{}: {} traces have a slip rate that is no number, such as {}.",
    "zero slip": "{}: {} traces have a slip rate of 0, which was taken for unknown, such as {}.",
    "negative slip": "{}: {} traces have a negative slip rate, whose sign was taken for the sense of slip, such as {}.",
    "absurd slip": "{}: {} traces slip faster than any on Earth, and their rates were not used, such as {}.",
    "dip": "{}: {} traces have a dip outside 5° to 90°, and were given the usual one, such as {}.",
    "dip_direction": "{}: {} traces have a direction of dip that cannot be read or lies along them, such as {}.",
    "rake": "{}: {} traces have a rake that cannot be read or lies outside −180° to 360°, such as {}.",
    "depths": "{}: {} traces have impossible depths in km, and were given the usual ones, such as {}.",
    "max_mag": "{}: {} traces have an impossible largest magnitude, and were given that of their area, such as {}.",
    "coupling": "{}: {} traces have a coupling outside 0 to 1, and were given the usual one, such as {}.",
}


def read_near(
    source: Source, lines: Lines, near: Extent, expected: Expected, options: PshaOptions, *, named_fields: bool
) -> FaultReading:
    """The features that reach into a box, and those that have no line to tell where they are."""
    pieces = lines.traces
    is_wanted = np.ones(lines.layer.shapes.size, bool)
    is_wanted[pieces.feature] = False
    is_point = shapely.get_type_id(lines.layer.shapes) == shapely.GeometryType.POINT
    if is_point.all():
        raise InputError(f"{name_of(source)} holds points. Give a layer of lines.")
    is_wanted[pieces.feature[near.contains(pieces.lon[0], pieces.lat[0])]] = True
    given: dict[Role, str | None] = {
        "name": options.fault_name_field,
        "slip_rate": options.slip_rate_field,
        "dip": options.dip_field,
        "dip_direction": options.dip_direction_field,
        "rake": options.rake_field,
        "upper_depth": options.upper_depth_field,
        "lower_depth": options.lower_depth_field,
    }
    fields = {role: name for role, name in given.items() if name and named_fields}
    unit_mm = MM_A_YEAR[fold(options.slip_unit)] if options.slip_unit and named_fields else None
    return read_traces(name_of(source), lines.layer, np.flatnonzero(is_wanted), expected, fields, unit_mm)


def tell_of_flaws(file: str, reading: FaultReading, used: Sequence[int], expected: Expected, log: Log) -> None:
    """For the traces with these numbers. If most slip rates are absurd, they are in another unit."""
    names_with = dict(reading.unusable)
    for number in used:
        for flaw in reading.flaws[number]:
            names_with.setdefault(flaw, []).append(reading.traces[number].name)
    too_fast = len(names_with.get("absurd slip", ()))
    if too_fast > sum(reading.traces[number].slip_mm > 0 for number in used):
        raise InputError(
            f"{too_fast:,} traces of {file} slip more than {expected.fastest_mm:g} mm a year, which none does. "
            "Check the field of the slip rate and its unit."
        )
    slips_mm = [slip_mm for number in used if (slip_mm := reading.traces[number].slip_mm) > 0]
    if slips_mm and max(slips_mm) < _SLOWEST_MEASURED_MM:
        log.warn(
            f"No trace of {file} slips more than {max(slips_mm):.2g} mm a year. "
            "If they are in metres a year, give --slip-unit m/yr."
        )
    if described := "; ".join(f"{role.replace('_', ' ')}: {name}" for role, name in reading.fields.items()):
        log.note(f"The fields of {file} were read as follows ({described}).")
    for flaw, words in _WHAT_BECAME_OF.items():
        if names := names_with.get(flaw):
            log.warn(words.format(file, f"{len(names):,}", names[0]))
