"""Epicentres in WGS 84 degrees, and depths in km."""

from typing import Any, NamedTuple

import numpy as np
import pyarrow.compute as pc

from seisgeo.arrays import Flags, Floats
from seisgeo.errors import InputError
from seisgeo.reading.clock import group_numbers
from seisgeo.reading.columns import Roles, is_own_catalog
from seisgeo.reading.numbers import EAST_WEST, NORTH_SOUTH, Numbers, decimal_mark, read_numbers
from seisgeo.reading.options import ReadOptions
from seisgeo.reading.table import Table, as_text, flags, shorten

_WKT = r"(?i)POINT\s*Z?\s*\(+\s*(?P<x>-?\d+\.?\d*)\s+(?P<y>-?\d+\.?\d*)"
_DEEPEST_KM, _HIGHEST_KM = 800.0, 9.0
_NO_DEPTH = (-999.0, -999.9, -9999.0, -99.0, -99.9, 999.0, 999.9, 9999.0)


class Epicentres(NamedTuple):
    """NaN where a coordinate is not given or cannot be read."""

    lon: Floats
    lat: Floats
    off_earth: Flags


def parse_crs(definition: str, what: str) -> Any:
    """A ``pyproj.CRS`` that is tied to the Earth."""
    import pyproj

    try:
        crs = pyproj.CRS(definition)
    except pyproj.exceptions.CRSError:
        crs = None
    if crs is None or not (crs.is_geographic or crs.is_projected):
        raise InputError(f"{what} is {shorten(definition)!r}, no known coordinate system. Give one such as EPSG:4326.")
    return crs


def read_epicentres(table: Table, roles: Roles, options: ReadOptions, thousands: str, *, strict: bool) -> Epicentres:
    """Longitudes in [-180, 180] and latitudes. A position off the Earth is an error if ``strict``, or if many are."""
    crs = options.crs
    if "lon" in roles.found:
        grouping = thousands if crs and parse_crs(crs, "--crs").is_projected else ""
        x = _signed(
            read_numbers(table.columns[roles.found["lon"]], marks=EAST_WEST, thousands=grouping),
            roles.unit("lon") == "west",
        )
        y = _signed(
            read_numbers(table.columns[roles.found["lat"]], marks=NORTH_SOUTH, thousands=grouping),
            roles.unit("lat") == "south",
        )
    elif "wkt" in roles.found:
        groups = pc.extract_regex(as_text(table.columns[roles.found["wkt"]]), _WKT)
        x, y = group_numbers(groups, "x"), group_numbers(groups, "y")
    else:
        assert table.points is not None
        x, y, crs = table.points.x, table.points.y, crs or table.points.crs
        if crs is None:
            raise InputError(f"{table.file} has no coordinate system (CRS). Give it with --crs, such as EPSG:4326.")

    lon, lat = x, y
    if crs not in (None, "EPSG:4326", "EPSG:4979"):
        import pyproj

        own = parse_crs(crs, "--crs" if options.crs else f"The coordinate system of {table.file}")
        lon, lat = pyproj.Transformer.from_crs(own.to_2d(), "EPSG:4326", always_xy=True).transform(x, y)
        if own.is_projected and max(np.nanmax(np.abs(part), initial=0) for part in (x, y)) <= 360 and len(table) > 1:
            raise InputError(
                f"{table.file} is said to be in {own.name}, but its coordinates look like degrees. "
                "If they are, give --crs EPSG:4326."
            )
    given = ~(np.isnan(x) | np.isnan(y))
    off_earth = given & ~((np.abs(lat) <= 90) & (np.abs(lon) <= 360))
    if off_earth.any() and (strict or off_earth.sum() > max(1, 0.05 * given.sum()) or off_earth.all()):
        raise _off_earth(table, x, y, off_earth)
    with np.errstate(invalid="ignore"):
        lon = np.where(np.abs(lon) > 180, np.round(lon - np.sign(lon) * 360, 10), lon)
    return Epicentres(lon, lat, off_earth)


def _signed(numbers: Numbers, counted_backward: bool) -> Floats:
    """Degrees west or south as negative, unless the column has signs of its own."""
    values = numbers.values
    return -values if counted_backward and not (values < 0).any() else values


def _off_earth(table: Table, x: Floats, y: Floats, off_earth: Flags) -> InputError:
    row, count = int(off_earth.argmax()), int(off_earth.sum())
    if np.nanmax(np.abs(x)) <= 90 and np.nanmax(np.abs(y)) <= 360 and (count > 1 or len(table) == 1):
        remedy = "Longitude and latitude look swapped: name them with --lon-column and --lat-column."
    elif count > len(table) / 2:
        remedy = "If they are projected coordinates, give their system with --crs."
    else:
        remedy = "Mend or remove such rows."
    others = f", as are {count - 1:,} more" if count > 1 else ""
    return InputError(
        f"{table.where(row)}: longitude {x[row]:.10g}, latitude {y[row]:.10g} is out of range{others}. {remedy}"
    )


def thousands_mark(table: Table, roles: Roles) -> str:
    """The mark that may group digits: the one that magnitudes and latitudes do not use for decimals."""
    columns = [*roles.magnitudes, *([roles.found["lat"]] if "lat" in roles.found else [])]
    return "." if "," in {decimal_mark(table.columns[column]) for column in columns[:1] + columns[-1:]} else ","


def read_depths(table: Table, roles: Roles, options: ReadOptions, thousands: str) -> Floats:
    """Depths in km, positive downward, NaN where unknown."""
    unit, _, upward = (options.depth_unit or roles.unit("depth")).partition("-")
    if "depth" in roles.found:
        column = table.columns[roles.found["depth"]]
        per_km = 1000.0 if unit == "m" else 1.0
        marks = {"km": per_km, "км": per_km, "m": per_km / 1000, "м": per_km / 1000}
        depth, unreadable = read_numbers(column, marks=marks, thousands=thousands)
        if unit != "m" and flags(pc.match_substring_regex(as_text(column.slice(0, 100)), r"\d\s*[mм]$")).any():
            unit = "km"
    elif table.points is not None and (options.depth_unit or table.format == "GeoJSON"):
        depth, unreadable = table.points.z.copy(), np.zeros(len(table), bool)
    else:
        return np.full(len(table), np.nan)

    usual = depth[~np.isnan(depth) & (depth != 0) & ~np.isin(depth, _NO_DEPTH)]
    if unit not in ("km", "m"):
        unit = "m" if _in_metres(table, usual) else "km"
    scale = 1000.0 if unit == "m" else 1.0
    settled = options.depth_unit or table.format in ("QuakeML", "ISF", "NDK") or is_own_catalog(table.names)
    if upward or (not settled and _counted_upward(table, usual / scale, unit)):
        scale = -scale
    unreadable |= np.isin(depth, (-999.0, -9999.0)) & (unit == "km")
    depth = depth / scale + 0.0
    unreadable |= (depth > _DEEPEST_KM) | (depth < -_HIGHEST_KM)
    if unreadable.any():
        depth[unreadable] = np.nan
        table.warnings.append(
            f"{table.where(int(unreadable.argmax()))}: the depth is unreadable or impossible. "
            f"Events kept without a depth for that reason: {unreadable.sum():,}."
        )
    return depth


def _in_metres(table: Table, depth: Floats) -> bool:
    too_deep = float((np.abs(depth) > _DEEPEST_KM).mean()) if depth.size else 0.0
    if too_deep > 0.5:
        table.warnings.append(f"{table.file}: most depths pass {_DEEPEST_KM:g}, so they were read as metres.")
    elif too_deep > 0.05 and too_deep * depth.size > 1.5:
        raise InputError(
            f"In {table.file}, {too_deep:.0%} of the depths pass {_DEEPEST_KM:g}, so they may be km or metres. "
            "Settle it with --depth-unit km or --depth-unit m."
        )
    return too_deep > 0.5


def _counted_upward(table: Table, depth: Floats, unit: str) -> bool:
    if not depth.size or (depth < 0).mean() <= 0.5:
        return False
    if depth.min() >= -_HIGHEST_KM or depth.max() > _HIGHEST_KM:
        raise InputError(
            f"Most depths in {table.file} are negative, so they may lie above sea level or be counted upward. "
            f"Settle it with --depth-unit {unit} or --depth-unit {unit}-up."
        )
    table.warnings.append(f"{table.file}: depths are negative downward, so their sign was turned.")
    return True
