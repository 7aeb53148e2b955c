"""Epicentres in WGS 84 degrees."""

from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc
import pyproj

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError
from seisgeo.geometry.crs import to_degrees
from seisgeo.reading.columns import Roles
from seisgeo.reading.numbers import EAST_WEST, NORTH_SOUTH, decimal_mark, group_numbers, read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, as_text, shorten

REMEDY_IF_PROJECTED = "If they are projected coordinates, give their system with --crs."

# POINT (142.4 38.3), also with a Z or within MULTIPOINT.
_WKT_POINT = r"(?i)POINT\s*Z?\s*\(+\s*(?P<x>-?\d+\.?\d*)\s+(?P<y>-?\d+\.?\d*)"
_WGS84_CODES = ("EPSG:4326", "EPSG:4979")  # Without and with heights.
_LARGEST_SHARE_OFF_EARTH = 0.05  # More than this are no slips, and stop even a reading that is not strict.


class Epicentres(NamedTuple):
    """NaN where a coordinate is not given or cannot be read."""

    lon: Floats
    lat: Floats
    off_earth: Flags


def parse_crs(definition: str, what: str) -> pyproj.CRS:
    """A coordinate system that is tied to the Earth. ``what`` names its source in the error."""
    try:
        crs = pyproj.CRS(definition)
    except pyproj.exceptions.CRSError:
        crs = None
    if crs is None or not (crs.is_geographic or crs.is_projected):
        raise InputError(f"{what} is {shorten(definition)!r}, no known coordinate system. Give one such as EPSG:4326.")
    return crs


def thousands_mark(table: Table, roles: Roles) -> str:
    """The character that may group digits: the one that magnitudes and latitudes do not use for decimals."""
    witnesses = (roles.magnitudes[0], roles.found.get("lat", roles.magnitudes[-1]))
    has_decimal_commas = any(decimal_mark(table.columns[column]) == "," for column in witnesses)
    return "." if has_decimal_commas else ","


def read_epicentres(table: Table, roles: Roles, options: ReadOptions, thousands: str, *, strict: bool) -> Epicentres:
    """Longitudes in [-180, 180] and latitudes. A position off the Earth is an error if ``strict``, or if many are."""
    x, y, crs = _read_coordinates(table, roles, options, thousands)
    if crs is None or crs in _WGS84_CODES:
        lon, lat = x, y
    else:
        source_of_crs = "--crs" if options.crs else f"The coordinate system of {table.file}"
        lon, lat = _transform_to_degrees(table, x, y, parse_crs(crs, source_of_crs))

    given = ~(np.isnan(x) | np.isnan(y))
    off_earth = given & ~((np.abs(lat) <= 90) & (np.abs(lon) <= 360))
    if off_earth.any():
        are_many = off_earth.sum() > max(1, _LARGEST_SHARE_OFF_EARTH * given.sum()) or off_earth.all()
        if strict or are_many:
            raise _off_earth_error(table, x, y, off_earth)

    with np.errstate(invalid="ignore"):
        wrapped = np.round(lon - np.sign(lon) * 360, 10)  # Rounded, so that 289.7 gives the same as -70.3.
        return Epicentres(np.where(np.abs(lon) > 180, wrapped, lon), lat, off_earth)


def _read_coordinates(
    table: Table, roles: Roles, options: ReadOptions, thousands: str
) -> tuple[Floats, Floats, str | None]:
    """x, y and their coordinate system, if one is stated: from two columns, from one of WKT, or from geometries."""
    if "lon" in roles.found:
        is_projected = options.crs and parse_crs(options.crs, "--crs").is_projected
        grouping = thousands if is_projected else ""  # Degrees have no thousands.
        x = read_numbers(table.columns[roles.found["lon"]], marks=EAST_WEST, thousands=grouping).values
        y = read_numbers(table.columns[roles.found["lat"]], marks=NORTH_SOUTH, thousands=grouping).values
        if roles.unit("lon") == "west":
            x = _negated_unless_signed(x)
        if roles.unit("lat") == "south":
            y = _negated_unless_signed(y)
        return x, y, options.crs

    if "wkt" in roles.found:
        groups = pc.extract_regex(as_text(table.columns[roles.found["wkt"]]), _WKT_POINT)
        return group_numbers(groups, "x"), group_numbers(groups, "y"), options.crs

    assert table.points is not None
    crs = options.crs or table.points.crs
    if crs is None:
        raise InputError(f"{table.file} has no coordinate system (CRS). Give it with --crs, such as EPSG:4326.")
    return table.points.x, table.points.y, crs


def _negated_unless_signed(degrees: Floats) -> Floats:
    """Degrees under a header that says west or south as negative, unless the column has minus signs already."""
    return degrees if (degrees < 0).any() else -degrees


def _transform_to_degrees(table: Table, x: Floats, y: Floats, crs: pyproj.CRS) -> tuple[Floats, Floats]:
    lon, lat = to_degrees(crs.to_2d()).transform(x, y)
    if crs.is_projected and len(table) > 1:
        largest = max(np.nanmax(np.abs(x), initial=0), np.nanmax(np.abs(y), initial=0))
        if largest <= 360:
            raise InputError(
                f"{table.file} is said to be in {crs.name}, but its coordinates look like degrees. "
                "If they are, give --crs EPSG:4326."
            )
    return lon, lat


def _off_earth_error(table: Table, x: Floats, y: Floats, off_earth: Flags) -> InputError:
    """The first such position, with the likeliest remedy."""
    row = int(off_earth.argmax())
    count = int(off_earth.sum())
    would_fit_if_swapped = np.nanmax(np.abs(x)) <= 90 and np.nanmax(np.abs(y)) <= 360
    if would_fit_if_swapped and (count > 1 or len(table) == 1):
        remedy = "Longitude and latitude look swapped: name them with --lon-column and --lat-column."
    elif count > len(table) / 2:
        remedy = REMEDY_IF_PROJECTED
    else:
        remedy = "Mend or remove such rows."
    others = f", as are {count - 1:,} more" if count > 1 else ""
    return InputError(
        f"{table.where(row)}: longitude {x[row]:.10g}, latitude {y[row]:.10g} is out of range{others}. {remedy}"
    )
